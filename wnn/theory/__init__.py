"""The paper's lemmas and bounds, as functions."""

from wnn.theory._lemma import lemma_balls

__all__ = ["lemma_balls"]
