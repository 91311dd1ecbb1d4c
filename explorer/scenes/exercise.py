"""The exercise that a scene may carry. `explorer.answers.clues.posed` puts one on a scene."""

from operator import not_
from typing import Literal, Self

from pydantic import Field, model_validator

from explorer.scenes.checked import Count, Part, Text, Weight

# The exported page can mark no more than this.
MOST_POINTS_TO_KEEP_FROM = 2_000
# Among more points, nobody could find the next one by eye.
MOST_POINTS_TO_PICK_FROM = 500
MOST_ROUNDS = 20
MOST_PICKS = 1_000

SteppedMethod = Literal["wnn-greedy", "bc-greedy", "cnn", "rss", "mss"]


class Choice(Part):
    """Kept rows of the scene. Their weights count under WNN alone, and are ones if left out."""

    kept: list[Count] = Field(default=[])
    weights: list[Weight] = Field(default=[])

    @model_validator(mode="after")
    def _one_weight_each(self) -> Self:
        if len(self.weights) not in (0, len(self.kept)):
            raise ValueError("the kept rows do not match their weights")
        if len(set(self.kept)) < len(self.kept):
            raise ValueError("a row is kept twice")
        return self


class Exercise(Part):
    """A task on a scene's points, of one of two kinds. No mark is stored: the board works it out.

    "keep": keep `at_most` points and get none wrong under `rule`. It needs a `solution`, and may
    begin from `start`. The student's answer is the scene's one panel, which is chosen by hand.

    "next": pick the point that `method` keeps next, `rounds` times, after its first `given`
    points. The student's answer is `picks`: per round, the last wrong row and the right one.
    """

    kind: Literal["keep", "next"]
    prompt: Text
    rule: Literal["nn", "bc", "wnn"] | None = Field(default=None, exclude_if=not_)
    at_most: int | None = Field(default=None, ge=1, exclude_if=not_)
    solution: Choice | None = Field(default=None, exclude_if=not_)
    start: Choice | None = Field(default=None, exclude_if=not_)
    method: SteppedMethod | None = Field(default=None, exclude_if=not_)
    rounds: int | None = Field(default=None, ge=1, le=MOST_ROUNDS, exclude_if=not_)
    given: Count = Field(default=0, exclude_if=not_)
    picks: list[Count] = Field(default=[], max_length=MOST_PICKS, exclude_if=not_)

    @model_validator(mode="after")
    def _fields_suit_the_kind(self) -> Self:
        if not self.prompt.strip():
            raise ValueError("an exercise needs a prompt")
        if self.kind == "keep":
            needed = ["rule", "at_most", "solution"]
            foreign = ["method", "rounds", "given", "picks"]
        else:
            needed = ["method", "rounds"]
            foreign = ["rule", "at_most", "solution", "start"]
        for name in needed:
            if not getattr(self, name):
                raise ValueError(f'an exercise of the kind "{self.kind}" needs "{name}"')
        for name in foreign:
            if getattr(self, name):
                raise ValueError(f'an exercise of the kind "{self.kind}" takes no "{name}"')
        if self.solution and self.at_most and not 0 < len(self.solution.kept) <= self.at_most:
            count = len(self.solution.kept)
            raise ValueError(f"the solution keeps {count:,} points, not 1 to {self.at_most:,}")
        return self

    def check_against(self, classes: list[int]) -> None:
        """Raise a `ValueError` unless it can be set on points of these classes."""
        most = MOST_POINTS_TO_KEEP_FROM if self.kind == "keep" else MOST_POINTS_TO_PICK_FROM
        if len(classes) > most:
            raise ValueError(
                f"this kind of exercise is for up to {most:,} points, not {len(classes):,}"
            )
        if len(set(classes)) < 2:
            raise ValueError("an exercise needs points of at least two classes")
        chosen = [row for choice in (self.solution, self.start) if choice for row in choice.kept]
        if max(chosen + self.picks, default=0) >= len(classes):
            raise ValueError("the exercise names a row that the points do not have")
