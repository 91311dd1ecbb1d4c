"""The classifier that condensing leaves, and its saved form."""

from wnn._model.model import Model

__all__ = ["Model"]
