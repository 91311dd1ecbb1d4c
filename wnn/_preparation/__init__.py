"""How the rows of a file become points."""
