"""Built-in point sets, and the two constructions of the paper's Lemma 2."""

from wnn.datasets._catalogue import CATALOGUE, held_out, load
from wnn.datasets._lemma import interleaved_columns, parallel_rows

__all__ = ["CATALOGUE", "held_out", "interleaved_columns", "load", "parallel_rows"]
