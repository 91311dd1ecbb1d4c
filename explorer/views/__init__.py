"""One module per page. Pages are thin: the mathematics is in `wnn`."""
