import pickle
import subprocess
import sys
from dataclasses import replace
from math import exp

import ciw
import numpy as np
import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.solver.forecast.erlang_c import answered_in_time, erlang_c
from tutor_scheduler.solver.forecast.service_level import ServiceLevel
from tutor_scheduler.solver.simulation.scenario import Scenario
from tutor_scheduler.solver.simulation.simulate import simulate

from ..weeks import FALL_BACK, need, schedule, tutor, week

ALWAYS = range(168)
PATIENT = ServiceLevel(session=6, capacity=1, wait=1, patience=None)


def round_the_clock(tutors, students, service, **more):
    return simulate(week(*tutors), schedule(*[ALWAYS] * len(tutors)), need(ALWAYS, students), service, **more)


@pytest.mark.parametrize("capacities", [(None, None, None, None), (3, None)])
def test_it_agrees_with_erlang_c_when_nobody_gives_up(capacities):
    found = round_the_clock([replace(tutor(), capacity=n) for n in capacities], 28, PATIENT, weeks=60)
    waits, drain = erlang_c(4, 2.8), (4 - 2.8) / 6
    assert found.overall.in_time.value == pytest.approx(answered_in_time(4, 28, PATIENT), abs=0.01)
    assert found.overall.wait.value == pytest.approx(waits / drain, rel=0.06)
    assert found.long_wait.value == pytest.approx(np.log(10 * waits) / drain, rel=0.06)
    assert found.load.value == pytest.approx(0.7, abs=0.01)
    assert found.overall.gave_up.value == 0


def test_it_agrees_with_ciw_when_students_give_up():
    ciw.seed(1)
    network = ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(30 / 60)],
        service_distributions=[ciw.dists.Exponential(1 / 6)],
        reneging_time_distributions=[ciw.dists.Exponential(1 / 4)],
        number_of_servers=[3],
    )
    theirs = ciw.Simulation(network)
    theirs.simulate_until_max_time(30_000)
    records = theirs.get_all_records()
    waits, left = np.array([r.waiting_time for r in records]), np.array([r.record_type == "renege" for r in records])

    ours = round_the_clock([tutor()] * 3, 30, replace(PATIENT, patience=4), weeks=30).overall
    assert left.mean() > 0.2
    assert ours.gave_up.value == pytest.approx(left.mean(), abs=0.015)
    assert ours.in_time.value == pytest.approx(np.mean(~left & (waits <= 1)), abs=0.02)
    assert ours.wait.value == pytest.approx(waits.mean(), rel=0.07)


def test_a_tutor_of_two_topics_shares_their_seats_between_them():
    both = week(tutor(topics=["Algebra", "Biology"]))
    found = simulate(both, schedule(ALWAYS), need(ALWAYS, 3) | need(ALWAYS, 3, "Biology"), PATIENT, weeks=40)
    for served in found.by_topic.values():
        assert served.in_time.value == pytest.approx(answered_in_time(1, 6, PATIENT), abs=0.03)


def test_nobody_is_answered_by_the_wrong_tutor_or_kept_waiting_beside_a_free_seat():
    topics = [["A"], ["A", "B"], ["B", "C"], ["A", "B", "C"]]
    whole = week(*(replace(tutor(topics=own), capacity=n + 1) for n, own in enumerate(topics)))
    scenario = Scenario.of(
        whole, {(topic, slot): 6 for topic in "ABC" for slot in range(12)}, ServiceLevel(patience=25)
    )
    team = scenario.team(schedule(range(8), range(2, 6), [0, 1, 2, 7, 8, 9], range(4, 11)))
    for students, answered, by, wait, _ in scenario.weeks(team, seed=0, count=3):
        ends = answered + students.length

        def free(now, answered=answered, ends=ends, by=by):
            return team.seats[int(now)] - np.bincount(by[(answered <= now) & (now < ends)], minlength=4)

        for n in np.flatnonzero(by >= 0):
            assert scenario.teaches[by[n], students.topic[n]]
            assert students.arrives[n] <= answered[n] < students.leaves[n]
            assert free(answered[n])[by[n]] >= 0
        assert (wait > 0).sum() > 20
        for n in np.flatnonzero(wait > 0):
            for part in (0.01, 0.5, 0.99):
                seats = free(students.arrives[n] + part * wait[n] / 60)
                assert (seats[scenario.teaches[:, students.topic[n]]] <= 0).all()


def test_a_conversation_is_finished_after_its_shift():
    found = simulate(week(tutor()), schedule(range(3)), need(range(3), 60), ServiceLevel(capacity=1), weeks=300)
    assert found.overtime.value == pytest.approx(0.5, abs=0.08)  # what is left of a session is a whole one, on average
    assert 0.95 < found.tutor_loads[0] <= 1


def test_students_wait_through_an_hour_with_nobody_on():
    found = simulate(week(tutor()), schedule([6, 7, 8]), need([5], 20), replace(PATIENT, capacity=99))
    assert found.overall.wait.value == pytest.approx(30, abs=1.5)
    assert [(hour.slot, hour.tutors, hour.topic) for hour in found.worst_hours] == [(5, 0, "Algebra")]


def test_closing_turns_away_newcomers_and_those_who_are_waiting():
    found = simulate(week(tutor(), max_staff={6: 0}), schedule([7, 8, 9]), need([5, 6], 20), PATIENT)
    assert (found.shut_out, found.overall.gave_up.value) == (20, 1)
    assert found.overall.students == pytest.approx(20, abs=1.5)


def test_the_last_hours_tutors_clear_the_queue_however_long():
    late = range(160, 169)
    found = simulate(week(tutor(), calendar=FALL_BACK), schedule(late), need(late, 30), PATIENT, weeks=5)
    assert found.overall.gave_up.value == 0
    assert found.overall.wait.value > 300
    assert found.load.value <= 1


@pytest.mark.parametrize("tutors", [0, 1])
def test_with_no_shifts_everyone_gives_up(tutors):
    found = simulate(week(*[tutor()] * tutors), schedule(*[[]] * tutors), need(range(9), 50), ServiceLevel(), weeks=20)
    assert (found.overall.in_time.value, found.overall.gave_up.value, found.load.value) == (0, 1, 0)
    assert found.overall.wait.value == pytest.approx(10, rel=0.05)
    assert found.tutor_loads == (None,) * tutors


def test_with_no_students_nobody_is_late():
    found = simulate(week(tutor()), schedule(range(3)), {}, ServiceLevel(), weeks=2)
    assert (found.overall.students, found.overall.in_time.value, found.worst_hours) == (0, 1, ())


def test_a_thousand_tutors_share_the_work():
    found = simulate(
        week(*[tutor()] * 1000), schedule(*[range(3)] * 1000), need(range(3), 3000), ServiceLevel(), weeks=3
    )
    assert found.overall.in_time.value == 1
    assert found.load.value == pytest.approx(0.75 * (1 - (1 - exp(-6)) / 6), abs=0.02)  # it fills from empty


def test_a_seed_gives_the_same_students_whatever_the_schedule():
    def run(hours, **more):
        return simulate(week(tutor()), schedule(hours), need(range(9), 20), ServiceLevel(), weeks=10, **more)

    assert run(range(3)) == run(range(3)) != run(range(3), seed=-1)
    assert run(range(3)).overall.students == run(range(9)).overall.students
    assert run(range(3), surge=0.3).overall.students == pytest.approx(1.3 * 180, rel=0.06)


def test_the_intervals_hold_what_they_say():
    def run(seed, weeks):
        return simulate(
            week(tutor()), schedule(range(9)), need(range(9), 5), ServiceLevel(), seed, weeks
        ).overall.in_time

    truth, brief = run(0, 400), [run(seed, 8) for seed in range(1, 41)]
    assert sum(abs(each.value - truth.value) <= each.margin for each in brief) >= 34
    assert np.mean([each.margin for each in brief]) < 3 * np.std([each.value for each in brief])
    assert 82 <= sum(truth.low <= run(seed, 1).value <= truth.high for seed in range(1, 101)) <= 97


def test_an_absurd_surge_is_refused():
    with pytest.raises(UserError, match="can be simulated"):
        round_the_clock([tutor()], 10, ServiceLevel(), surge=1e6)


def test_forecasting_and_reading_an_outcome_load_no_solver():
    script = (
        "import pickle, sys, tutor_scheduler.solver.forecast.forecast, tutor_scheduler.solver.forecast.erlang_c;"
        "print(pickle.load(sys.stdin.buffer).weeks, *{'numba', 'ortools', 'scipy'} & set(sys.modules))"
    )
    outcome = pickle.dumps(round_the_clock([tutor()], 10, ServiceLevel(), weeks=2))
    assert subprocess.run([sys.executable, "-c", script], input=outcome, capture_output=True).stdout.strip() == b"2"
