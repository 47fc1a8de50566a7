"""Counts and cores: each must be true, and a core must have nothing to spare."""

from math import inf

import pytest
from hypothesis import given

from tutor_scheduler.solver.engines.counting_proofs import counting_proof, least_cost
from tutor_scheduler.solver.engines.ilp.proofs import decide, shrink
from tutor_scheduler.solver.problem import Deadline, Options, Problem

from ..weeks import RATE, examples, need, small_weeks, tutor, week

NEVER = Deadline(inf)
OPTIONS = Options("ilp", workers=1)
ADA, BEN = tutor("Ada", range(9, 15)), tutor("Ben", range(9, 15))
PROMISED = [tutor(name, range(9, 15), min_hours=4) for name in ("Ada", "Ben")]


@pytest.mark.parametrize(
    ("failing", "message"),
    [
        (
            week(tutor("Ada", pinned=range(3)), budget=RATE),
            "Shifts that are pinned or already worked cost 60, and the Weekly budget is 20.",
        ),
        (
            week(tutor("Ada", range(6), min_hours=1), budget=2 * RATE),
            "Giving every tutor their Min hours takes 3 hours in whole shifts, which cost 60. The Weekly budget is 40.",
        ),
        (
            week(ADA, BEN, minimums=need([9, 10], 2), max_staff={9: 1, 10: 1}),
            "Algebra needs 2 tutors on Monday 09:00–11:00, but Max tutors is 1 then.",
        ),
        (
            week(*PROMISED, max_staff=dict.fromkeys(range(9, 15), 1)),
            "Giving every tutor their Min hours takes 8 hours, but Max tutors leaves room for only 6.",
        ),
        (
            week(tutor("Ada", range(9, 15), max_hours=4), minimums=need(range(9, 15))),
            "The minimums for Algebra need 6 hours of tutoring over the week. "
            "Within their availability, Max hours and the shift rules, Ada can give only 4.",
        ),
        (
            week(ADA, min_staff=dict.fromkeys(range(9, 13), 1), budget=3 * RATE),
            "Having the minimum number of tutors on shift in every hour costs at least 80. The Weekly budget is 60.",
        ),
    ],
)
def test_a_count_says_what_does_not_add_up(failing, message):
    problem = Problem(failing)

    assert counting_proof(problem, problem.floors(0)).message == message


@examples(150)
@given(small_weeks())
def test_the_ilp_agrees_with_every_count(any_week):
    problem = Problem(any_week)
    floors = problem.floors(0)

    count = counting_proof(problem, floors)
    verdict = decide(problem, count.core if count else floors, OPTIONS, NEVER)

    assert count is None or verdict.outcome == "infeasible"
    assert verdict.schedule is None or problem.audit(verdict.schedule).cost >= least_cost(problem, floors)


def test_a_core_is_shrunk_until_no_floor_can_be_spared():
    ada, ben = tutor("Ada", [*range(9, 21), *range(60, 66)], min_hours=3), tutor("Ben", range(100, 106), min_hours=6)
    problem = Problem(week(ada, ben, minimums=need([9, 20, 60, 61, 100]), min_staff={62: 1}))

    core = shrink(problem, problem.floors(0), OPTIONS, NEVER)

    assert [(floor.topic, floor.slot) for floor in core] == [("Algebra", 9), ("Algebra", 20)]
