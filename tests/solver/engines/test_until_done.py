"""A solve with no time limit ends by the work done and what it gained, and never by the clock."""

from dataclasses import replace
from math import inf

from benchmarks.common import WEEKS, load
from tutor_scheduler.solver.engines import until_done
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Deadline, Options, Problem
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
    """A search whose rounds score these points, since each of Ada's hours is one."""

    problem = Problem(WIDE)

    def __init__(self, *points):
        self.points, self.sweeps = iter(points), []

    def improve(self, floors, deadline, start, sweeps):
        self.sweeps.append(sweeps)
        found = schedule(range(next(self.points)))
        return Found(found, found)


def sweeps_of(*points):
    search = Scripted(*points)
    assert until_done.improve_until_done(search, {}, schedule([]), Deadline(inf)) == schedule(range(points[-1]))
    return search.sweeps


def test_a_week_that_has_settled_gets_the_usual_round_alone():
    assert sweeps_of(70, 70) == [500, 10_000]


def test_a_week_that_is_still_gaining_gets_longer_rounds_until_it_stops():
    assert sweeps_of(60, 70, 72, 72) == [500, 10_000, 30_000, 90_000]


def test_the_solve_ends_by_itself_and_one_seed_gives_one_schedule(monkeypatch):
    monkeypatch.setattr(until_done, "USUAL", 1000)
    monkeypatch.setattr(until_done, "NEGLIGIBLE", 5)
    unlimited = replace(load(WEEKS / "tutors-50"), minimums={})
    options = Options(time_limit=86_400, stop_when_done=True, workers=1, explain=False)

    assert not Problem(unlimited).small
    assert solve(unlimited, options).best.schedule == solve(unlimited, options).best.schedule
