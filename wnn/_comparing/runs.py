"""The plain record of a comparison: what was run, and how it did. It holds no statistics."""

from dataclasses import dataclass

from wnn._basics.types import Bools, Floats, Ints

# The method that every comparison runs, as the baseline that keeps everything.
ALL_POINTS = "1nn"


@dataclass(frozen=True, eq=False)
class Score:
    """One kept set, tested.

    Attributes
    ----------
    indices, weights : the kept rows, as positions among the training rows, and their weights.
    is_wrong : for each test row, whether it got another label than its own. For several draws of
        random rows it is the share of them that got it wrong, and the rest is about the first.
    consistent : whether it gets every training row right. This is measured.
    seconds : how long the choosing took, without the testing.
    map_numbers, share_stored, helped : what a learned map costs, and whether it helped.
    """

    indices: Ints
    weights: Floats
    is_wrong: Bools | Floats
    consistent: bool
    seconds: float
    map_numbers: int = 0
    share_stored: float = 0.0
    helped: bool = False

    @property
    def size(self) -> int:
        return len(self.indices)

    @property
    def error(self) -> float:
        return float(self.is_wrong.mean())


@dataclass(frozen=True, eq=False)
class Outcome:
    """One method, at one size, in one repeat.

    Attributes
    ----------
    asked_size : one of `sizes`, as it was given; or None if the method chose its own size.
    seed : the seed that the method got, or None if it heeds none.
    score : with a test set, the repeats of a method that is not random share one score.
    random : as many random rows, drawn afresh in each repeat. None beside all the points.
    """

    method: str
    asked_size: float | None
    repeat: int
    seed: int | None
    score: Score
    random: Score | None


@dataclass(frozen=True)
class Failure:
    """A run of a plug-in that gave no answer. The `message` names the plug-in."""

    method: str
    asked_size: float | None
    repeat: int
    message: str


@dataclass(frozen=True, eq=False)
class Record:
    """The runs so far, in the order of their repeats. The last repeat may be incomplete.

    Attributes
    ----------
    entries : each method with each asked size. All the points come first.
    repeats : how many were asked for.
    training_count, test_count : the numbers of rows, which are the same in every repeat.
    held_out : for each repeat, the rows of X that it tests on, ascending. The other rows, in their
        order, are its training rows. With a test set this is empty.
    notes : sentences on the data, such as that a class is too small to be tested.
    """

    entries: tuple[tuple[str, float | None], ...]
    repeats: int
    training_count: int
    test_count: int
    held_out: tuple[Ints, ...] = ()
    notes: tuple[str, ...] = ()
    outcomes: tuple[Outcome, ...] = ()
    failures: tuple[Failure, ...] = ()

    @property
    def has_test_set(self) -> bool:
        return not self.held_out

    @property
    def repeats_done(self) -> int:
        return (len(self.outcomes) + len(self.failures)) // len(self.entries)

    @property
    def share_done(self) -> float:
        return (len(self.outcomes) + len(self.failures)) / (len(self.entries) * self.repeats)
