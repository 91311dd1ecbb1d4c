"""Reading labelled points from the files that people have."""
