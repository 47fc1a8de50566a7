"""The dynamic programme against trying every legal week."""

from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tutor_scheduler.solver.calendar import spans
from tutor_scheduler.solver.problem import Problem
from tutor_scheduler.solver.search.best_week_for_tutor import best_week
from tutor_scheduler.solver.search.chain import new_scratch
from tutor_scheduler.solver.search.compiling import kernel
from tutor_scheduler.solver.search.packing import PackedProblem
from tutor_scheduler.solver.week import Rules

from .. import brute_force
from ..weeks import examples, small_weeks, tutor, week


@kernel
def plan_the_first_tutor(instance, scratch):
    best_week(instance, instance.tutors[0], scratch)


def check(whole, every, seed):
    """Gives each shift and each total of hours a value at random, and compares with the best of `every` week."""
    random, problem = Random(seed), Problem(whole)
    own, packed = problem.choices[0], PackedProblem(problem, np.random.default_rng(0))
    values = {shift: random.uniform(-1, 2) for shift in (*own.run_ons, *own.shifts)}
    left = packed.instance.tutors[0]["hours_left"]
    endings = [random.uniform(-1, 1) for _ in range(left + 1)]
    scratch = new_scratch(packed.instance)
    scratch.values[:], scratch.endings[: left + 1] = list(values.values()), endings

    def value(shifts):
        chosen = set(own.unfixed(shifts))
        return sum(values[shift] for shift in chosen) + endings[left - sum(shift.length for shift in chosen)]

    plan_the_first_tutor(packed.instance, scratch)

    (planned,) = packed.schedule(scratch.plan)
    assert planned in every
    assert value(planned) == pytest.approx(max(map(value, every)))


@examples(100)
@given(small_weeks(most_tutors=1), st.integers(0, 1000))
def test_the_best_week_is_the_best_of_all_legal_weeks(whole, seed):
    check(whole, [spans(hours) for hours in brute_force.legal_weeks(whole, whole.tutors[0])], seed)


@pytest.mark.parametrize("seed", range(5))
def test_it_is_still_the_best_with_more_hours_than_one_vector_holds(seed):
    whole = week(tutor(available=range(45), max_hours=35), rules=Rules(15, 20, max_shifts=2, gap=0))
    shifts = Problem(whole).choices[0].shifts
    pairs = [(a, b) for a in shifts for b in shifts if a.end < b.start and a.length + b.length <= 35]
    check(whole, [(), *((shift,) for shift in shifts), *pairs], seed)
