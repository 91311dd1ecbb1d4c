"""The learned distance: a linear map, fitted together with the kept points and their weights."""
