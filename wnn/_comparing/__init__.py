"""Comparing methods fairly: one protocol to split, run and score, and the verdict on its runs."""
