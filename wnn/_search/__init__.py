"""Local search over subsets and free weights."""
