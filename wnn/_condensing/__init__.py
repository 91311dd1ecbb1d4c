"""The front door: the table of methods, running one, and its result."""
