"""What an exact method does next, given how far the search and the solver have come.

Both sides may find a minimum, and their sets may differ. The one that needed less work is returned.
Work is counted and not timed, so a proof gives the same set on every run and on every machine.
"""

from dataclasses import dataclass
from enum import Enum, auto

# Both are in the solver's unit of work, the propagation.
_HEAD_START = 1_000_000  # An easy proof ends within this, and then need not wait for the search.
_WORK_PER_STEP = 200_000  # One step of the search counts as this much.


class Action(Enum):
    RETURN_SEARCH_SET = auto()
    RETURN_SOLVER_SET = auto()
    WAIT_FOR_SOLVER = auto()
    STEP_SEARCH = auto()


@dataclass(frozen=True, kw_only=True)
class Standing:
    """How far both sides have come at one moment."""

    size: int  # of the search's best set
    found_at_step: int  # when the search found that set
    steps: int  # that the search has made
    lower_bound: int
    solver_work: int  # in propagations
    solver_has_minimum: bool
    solver_gave_up: bool
    has_time_limit: bool
    out_of_time: bool
    search_is_held_back: bool  # A small set is left to the solver alone at first.


def next_action(now: Standing) -> Action:
    search_has_minimum = now.size == now.lower_bound
    solver_work_in_steps = (now.solver_work - _HEAD_START) / _WORK_PER_STEP
    search_was_first = now.found_at_step <= solver_work_in_steps
    if search_has_minimum and (search_was_first or now.solver_gave_up):
        return Action.RETURN_SEARCH_SET

    # Until the search has done as much work as the solver did, it may still turn out to be first.
    search_was_second = search_has_minimum or now.steps >= solver_work_in_steps
    if now.solver_has_minimum and (search_was_second or now.out_of_time):
        return Action.RETURN_SOLVER_SET

    # With no proof to come and no time limit, nothing else would end the search.
    if now.out_of_time or (now.solver_gave_up and not now.has_time_limit):
        return Action.RETURN_SEARCH_SET

    solver_is_running = not (now.solver_has_minimum or now.solver_gave_up)
    if search_has_minimum or (now.search_is_held_back and solver_is_running):
        return Action.WAIT_FOR_SOLVER
    return Action.STEP_SEARCH
