"""The heuristics, one per file. Each takes a sample of two or more classes and a run."""
