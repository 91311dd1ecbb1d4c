"""Local search over subsets, with free weights or fixed ones."""
