"""When an exact method stops, and whose set it returns, without a solver, a thread or a clock."""

from dataclasses import replace
from itertools import product

import pytest

from wnn._exact import decision
from wnn._exact.decision import Action, Standing, next_action


def work_of(steps):
    return decision._HEAD_START + steps * decision._WORK_PER_STEP


UNDER_WAY = Standing(
    size=12,
    found_at_step=3,
    steps=5,
    lower_bound=10,
    solver_work=work_of(8),
    solver_has_minimum=False,
    solver_gave_up=False,
    has_time_limit=True,
    out_of_time=False,
    search_is_held_back=False,
)


def action(**changes):
    return next_action(replace(UNDER_WAY, **changes))


def test_the_search_goes_on_while_its_size_is_above_the_bound():
    assert action() is Action.STEP_SEARCH
    assert action(has_time_limit=False) is Action.STEP_SEARCH


def test_a_minimum_that_the_search_found_with_no_more_work_is_returned_at_once():
    assert action(size=10, solver_work=work_of(3)) is Action.RETURN_SEARCH_SET
    assert action(size=10, solver_has_minimum=True) is Action.RETURN_SEARCH_SET


def test_a_minimum_that_the_search_found_with_more_work_waits_for_the_solver():
    late = {"size": 10, "solver_work": work_of(3) - 1}
    assert action(**late) is Action.WAIT_FOR_SOLVER
    assert action(**late, solver_has_minimum=True) is Action.RETURN_SOLVER_SET
    assert action(**late, solver_gave_up=True) is Action.RETURN_SEARCH_SET


def test_the_solver_s_minimum_waits_until_the_search_has_worked_as_much():
    assert action(solver_has_minimum=True, steps=7) is Action.STEP_SEARCH
    assert action(solver_has_minimum=True, steps=8) is Action.RETURN_SOLVER_SET


def test_a_proof_within_the_head_start_needs_no_step():
    easy = action(solver_has_minimum=True, solver_work=work_of(0), steps=0, found_at_step=0)
    assert easy is Action.RETURN_SOLVER_SET


def test_out_of_time_the_smaller_set_is_returned():
    assert action(out_of_time=True) is Action.RETURN_SEARCH_SET
    assert action(out_of_time=True, solver_has_minimum=True) is Action.RETURN_SOLVER_SET


def test_after_the_solver_gives_up_only_a_time_limit_keeps_the_search_going():
    assert action(solver_gave_up=True) is Action.STEP_SEARCH
    assert action(solver_gave_up=True, has_time_limit=False) is Action.RETURN_SEARCH_SET


def test_the_search_is_held_back_only_while_the_solver_runs():
    assert action(search_is_held_back=True) is Action.WAIT_FOR_SOLVER
    assert action(search_is_held_back=True, solver_gave_up=True) is Action.STEP_SEARCH
    assert action(search_is_held_back=True, solver_has_minimum=True) is Action.STEP_SEARCH


def race(search_needs, solver_needs, solver_speed):
    """The last action, when each side needs this many steps' work to reach the minimum of 10."""
    steps = 0
    for turn in range(1000):
        solver_steps = min(solver_needs, turn * solver_speed)
        found = steps >= search_needs
        chosen = action(
            size=10 if found else 12,
            found_at_step=search_needs if found else 0,
            steps=steps,
            solver_work=work_of(solver_steps),
            solver_has_minimum=solver_steps == solver_needs,
        )
        if chosen is Action.STEP_SEARCH:
            steps += 1
        elif chosen is not Action.WAIT_FOR_SOLVER:
            return chosen
    pytest.fail("The race did not end.")


@pytest.mark.parametrize("solver_speed", [0.1, 1, 100])
def test_the_side_that_needs_less_work_wins_at_any_speed(solver_speed):
    for search_needs, solver_needs in product(range(7), repeat=2):
        search_wins = search_needs <= solver_needs
        expected = Action.RETURN_SEARCH_SET if search_wins else Action.RETURN_SOLVER_SET
        assert race(search_needs, solver_needs, solver_speed) is expected
