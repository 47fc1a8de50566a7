"""A solve with no time limit ends by the size of the week and by what its rounds gain."""

from dataclasses import replace
from math import inf

import pytest

from benchmarks.common import WEEKS, load
from tutor_scheduler.solver.engines import until_done, usual_time
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options, Problem
from tutor_scheduler.solver.search import Found
from tutor_scheduler.solver.week import Rules

from ..weeks import need, schedule, tutor, week

TOPICS = [f"Topic {n}" for n in range(10)]
WIDE = week(
    tutor("Ada", range(100), topics=TOPICS, max_hours=100),
    targets={key: 1 for topic in TOPICS for key in need(range(100), topic=topic)},
    rules=Rules(longest=100),
)


class Scripted:
    """A search whose rounds score these points, since each of Ada's hours is one. It is its own deadline and clock."""

    problem = Problem(WIDE)

    def __init__(self, points, glimpse_seconds, limit):
        self.points, self.glimpse_seconds, self.left = iter(points), glimpse_seconds, limit
        self.now, self.rounds = 0, []

    def share(self, part, most):
        self.rounds.append(min(most, part * self.left))
        return self

    def improve(self, floors, deadline, start, sweeps=None):
        seconds = self.glimpse_seconds if sweeps else self.rounds[-1]
        self.now, self.left = self.now + seconds, self.left - seconds
        found = schedule(range(next(self.points)))
        return Found(found, found)


def rounds_of(*points, glimpse_seconds=0.1, limit=inf):
    search = Scripted(points, glimpse_seconds, limit)
    best = until_done.improve_until_done(search, {}, schedule([]), search, clock=lambda: search.now)
    assert best == schedule(range(points[-1]))
    return search.rounds


USUAL = usual_time.usual_seconds(Problem(WIDE))


def test_a_week_that_has_settled_gets_the_usual_round_alone():
    assert rounds_of(70, 70) == [USUAL]


def test_a_week_that_is_still_gaining_gets_longer_rounds_until_it_stops():
    assert rounds_of(60, 70, 72, 72) == pytest.approx([USUAL, 3 * USUAL, 9 * USUAL])


def test_the_rounds_end_at_the_limit_however_much_they_gain():
    assert sum(rounds_of(10, 20, 30, 40, 50, glimpse_seconds=0.125, limit=30.125)) == pytest.approx(30)


def test_a_slow_host_gets_a_longer_round():
    assert rounds_of(70, 70, glimpse_seconds=2) == [6]


def test_a_larger_week_gets_more_time_but_less_for_each_tutor():
    weeks = (load(WEEKS / name) for name in ("tutors-100", "tutors-300"))
    hundred, three_hundred = (usual_time.usual_seconds(Problem(each)) for each in weeks)

    assert hundred < three_hundred < 3 * hundred


def test_the_solve_ends_by_itself(monkeypatch):
    monkeypatch.setattr(usual_time, "USUAL_SECONDS", 0.1)
    monkeypatch.setattr(until_done, "NEGLIGIBLE", 5)
    unlimited = replace(load(WEEKS / "tutors-50"), minimums={})

    assert not Problem(unlimited).small
    assert solve(unlimited, Options(time_limit=86_400, stop_when_done=True, workers=1, explain=False)).best.tier == 0
