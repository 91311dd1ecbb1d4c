"""`wnn-fit`: a given number of weighted points, chosen for low error on new ones."""
