"""The classifier that condensing leaves, how its input is prepared, and its saved form."""

from wnn._model.model import Model

__all__ = ["Model"]
