"""The paper's lemmas and bounds, as functions."""

from wnn.theory._bounds import error_bound
from wnn.theory._compression import Encoding, encode, rebuild, rebuild_unordered
from wnn.theory._lemma import lemma_balls

__all__ = ["Encoding", "encode", "error_bound", "lemma_balls", "rebuild", "rebuild_unordered"]
