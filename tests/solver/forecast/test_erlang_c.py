from fractions import Fraction
from math import factorial

import pytest

from tutor_scheduler.solver.forecast.erlang_c import answered_in_time, erlang_c, needs, tutors_for
from tutor_scheduler.solver.forecast.service_level import ServiceLevel


@pytest.mark.parametrize(("seats", "load"), [(1, 0.5), (3, 2), (11, 10), (30, 12.5), (420, 400)])
def test_erlang_c_is_its_formula_in_exact_arithmetic(seats, load):
    exact = Fraction(load)
    queued = exact**seats / factorial(seats) * seats / (seats - exact)
    formula = queued / (queued + sum(exact**n / factorial(n) for n in range(seats)))
    assert erlang_c(seats, load) == pytest.approx(float(formula), rel=1e-9)


def test_everyone_waits_in_an_overloaded_queue():
    assert erlang_c(4, 4) == 1
    assert answered_in_time(4, 9, ServiceLevel(session=30)) == 0


@pytest.mark.parametrize("students", [0.2, 3, 40, 1e6])
@pytest.mark.parametrize("capacity", [1, 3])
def test_a_target_is_the_fewest_tutors_who_meet_the_aim(students, capacity):
    service = ServiceLevel(capacity=capacity)
    tutors = tutors_for(students, service)
    enough, one_fewer = (answered_in_time(n * capacity, students, service) for n in (tutors, tutors - 1))
    assert one_fewer < service.in_time <= enough


def test_an_aim_of_everyone_still_has_an_answer():
    assert tutors_for(10, ServiceLevel()) < tutors_for(10, ServiceLevel(in_time=1)) < 12


def test_only_the_likely_hours_of_important_topics_get_a_minimum():
    students = {("Algebra", 0): 15.0, ("Algebra", 1): 0.2, ("Algebra", 2): 0.01, ("Art", 0): 15.0, ("Art", 1): 0.0}
    targets, minimums = needs(students, ServiceLevel(), {"Algebra"})
    assert targets == {("Algebra", 0): 6, ("Algebra", 1): 1, ("Art", 0): 6}
    assert minimums == {("Algebra", 0): 4}  # eight seats for 7.5 conversations


def test_a_minimum_is_never_above_its_target_however_low_the_aim():
    targets, minimums = needs({("Art", n): n / 2 for n in range(1, 60)}, ServiceLevel(in_time=0, wait=60), {"Art"})
    assert minimums == targets


def test_a_service_of_trickles_still_gets_targets():
    students = {("Art", slot): 0.05 for slot in range(100)}
    assert needs(students, ServiceLevel(), ()) == (dict.fromkeys(students, 1), {})
