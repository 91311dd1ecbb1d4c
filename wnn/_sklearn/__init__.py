"""Condensing for scikit-learn and imbalanced-learn."""
