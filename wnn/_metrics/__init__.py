"""The ways to measure a distance."""
