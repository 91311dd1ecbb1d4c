"""One reader for each format. Each gives raw columns, whose meaning is not yet decided."""
