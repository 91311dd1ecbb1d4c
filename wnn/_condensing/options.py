"""The table of options: the arguments of `condense` that some methods heed and others do not.

Each is declared here once, and each row of the table of methods lists those that it heeds. The
checks, the warnings and the command line's flags follow from the two tables.
"""

import inspect
import math
import warnings
from argparse import ArgumentTypeError
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from wnn._basics.checks import as_size, as_weights, positive_number, whole_number
from wnn._basics.types import Floats
from wnn._problem.run import Selection
from wnn._problem.sample import Sample


@dataclass(frozen=True)
class Option:
    """What an option is.

    Attributes
    ----------
    help : what it sets, in a few words. The command line adds the methods that heed it.
    check : turns a given value into what the method reads from its `Run`, or raises ValueError.
    parse : turns the text after its flag into a value. Without it, the option has no flag.
    metavar : stands for the value in the command line's help.
    choices : the only values that the flag takes, if they are few.
    strict : it changes what is asked for, so a method that does not heed it raises an error. For
        any other option, such a method only warns.
    run_field : the field of `Run` that holds it, if that has another name.
    """

    name: str
    default: Any
    help: str
    check: Callable[[Any, Sample], Any]
    parse: Callable[[str], Any] | None = None
    metavar: str | None = None
    choices: tuple[str, ...] | None = None
    strict: bool = False
    run_field: str | None = None

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def is_default(self, value: Any) -> bool:
        return value is None or (isinstance(value, Real | str) and value == self.default)


class NoEffectWarning(UserWarning):
    """An argument was accepted, but changes nothing. Its `args` are its name and the reason."""

    def __str__(self) -> str:
        return " ".join(self.args)


def warn_of_no_effect(argument: str, reason: str) -> None:
    warn_at_caller(NoEffectWarning(argument, reason))


def warn_at_caller(warning: Warning) -> None:
    """The warning points at the caller's own line, however deep in the library it is raised."""
    frame = inspect.currentframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith("wnn."):
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)


def _checked_time_limit(value: Any, _sample: Sample) -> float | None:
    seconds = positive_number(value, "time_limit", or_zero=True)
    return None if math.isinf(seconds) else seconds


def _checked_class_weight(value: Any, sample: Sample) -> Floats:
    _, first_rows, counts = np.unique(sample.codes, return_index=True, return_counts=True)
    if isinstance(value, Mapping):
        labels = list(sample.labels[first_rows])
        known = set(labels)
        unknown = ", ".join(repr(key) for key in value if key not in known)
        if unknown:
            warn_of_no_effect("class_weight", f"has no effect for {unknown}: y has no such label.")
        return as_weights([value.get(label, 1) for label in labels], len(labels))
    if not isinstance(value, str) or value != "balanced":
        raise ValueError(f'class_weight must be "balanced", a dict or None, not {value!r}.')
    return 1 / counts


def _checked_start(value: Any, sample: Sample) -> Selection | None:
    """The start's rows that are in this sample, as positions in it."""
    from wnn._condensing.result import Condensed  # It imports the methods, which import this file.

    if not isinstance(value, Condensed):
        raise ValueError("start must be a result; wnn.verify makes one from rows and weights.")
    return sample.selection_of(value.indices, value.weights)


def _count_or_share(text: str) -> float:
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is neither a count nor a share") from None


_ALL = (
    Option(
        "time_limit",
        default=None,
        help="seconds after which the best set so far is returned",
        check=_checked_time_limit,
        parse=float,
        metavar="S",
    ),
    Option(
        "seed",
        default=0,
        help="makes random choices repeatable",
        check=lambda value, _: whole_number(value, "seed"),
        parse=int,
    ),
    Option(
        "effort",
        default=None,
        help="how long to work, where 1 is the usual amount",
        check=lambda value, _: positive_number(value, "effort"),
        parse=float,
    ),
    Option(
        "max_errors",
        default=0,
        help="how many points may be wrong",
        check=lambda value, _: whole_number(value, "max_errors"),
        parse=int,
        metavar="N",
        strict=True,
    ),
    Option(
        "size",
        default=None,
        help="how many points to keep, as a count or a share",
        check=lambda value, sample: as_size(value, len(sample) + len(sample.set_aside)),
        parse=_count_or_share,
        metavar="N",
        strict=True,
    ),
    Option(
        "class_weight",
        default=None,
        help="count every class equally",
        check=_checked_class_weight,
        parse=str,
        choices=("balanced",),
        strict=True,
        run_field="class_weights",
    ),
    Option(
        "start",
        default=None,
        help="a result to begin from",
        check=_checked_start,
    ),
    Option(
        "record_steps",
        default=False,
        help="note each point as it is kept",
        check=lambda value, _: [] if value else None,
        run_field="steps",
    ),
)

OPTIONS = {option.name: option for option in _ALL}
# The learning of a metric heeds these, whatever the method.
LEARNING_HEEDS = ("time_limit", "seed", "effort")
