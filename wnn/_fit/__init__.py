"""`wnn-fit` and `nn-fit`: a given number of points, chosen for low error on new ones."""
