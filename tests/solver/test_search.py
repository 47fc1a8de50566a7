"""The search against the audit, and against trying everything."""

from datetime import date
from fractions import Fraction
from math import inf
from zoneinfo import ZoneInfo

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from tutor_scheduler.solver.calendar import Calendar
from tutor_scheduler.solver.problem import Deadline, Options, Problem
from tutor_scheduler.solver.search import Search
from tutor_scheduler.solver.week import Rules, Tutor, Week

NEVER = Deadline(inf)
CALENDARS = [Calendar(date(2027, *day), ZoneInfo("America/Toronto")) for day in ((1, 11), (3, 8), (11, 1))]
TOPICS = ("Algebra", "Biology", "Chemistry")


@st.composite
def weeks(draw):
    calendar = draw(st.sampled_from(CALENDARS))
    starts = st.sampled_from([0, 2, 5, 9, 24, 27, 60, 100, 160, 164])
    runs = st.builds(lambda start, n: range(start, min(start + n, calendar.size)), starts, st.integers(1, 30))
    hours = st.lists(runs, max_size=5).map(lambda found: frozenset().union(*found))
    shortest = draw(st.integers(1, 4))
    longest, gap = shortest + draw(st.sampled_from([0, 1, 3, 30])), draw(st.sampled_from([0, 2, 8, 20]))
    tutors = st.builds(
        Tutor,
        name=st.just("Ada"),
        email=st.just("ada@example.org"),
        rate=st.sampled_from([0, 1500, 2250]),
        min_hours=st.integers(0, 8),
        max_hours=st.sampled_from([0, 5, 8, 20, 40, 200]),
        topics=st.frozensets(st.sampled_from(TOPICS)),
        available=hours,
        preferred=hours,
        pinned=st.sampled_from([frozenset(), frozenset(), frozenset(range(24, 24 + shortest))]),
        recorded=st.sampled_from([frozenset(), frozenset({-1}), frozenset({calendar.size}), frozenset({2, 3, 4})]),
    )

    def by_hour(most):
        return {slot: count for count in range(1, most + 1) for slot in draw(hours)}

    weights = st.sampled_from([Fraction(0), Fraction(1, 10), Fraction(5), Fraction(10**6)])
    return Week(
        calendar,
        tuple(draw(st.lists(tutors, max_size=5))),
        targets={(topic, slot): count for topic in TOPICS for slot, count in by_hour(2).items()},
        minimums={(TOPICS[0], slot): count for slot, count in by_hour(1).items()},
        min_staff=by_hour(1),
        max_staff={slot: count - 1 for slot, count in by_hour(3).items()},
        budget=draw(st.sampled_from([None, 0, 20_000, 60_000])),
        rules=Rules(shortest, longest, draw(st.sampled_from([1, 2, 5, 50])), gap),
        shortfall_weight=draw(weights),
        preference_weight=draw(weights),
        now=draw(st.sampled_from([0, 0, 3])),
    )


@settings(derandomize=True, deadline=None, max_examples=100)
@given(weeks(), st.sampled_from([0, 3, 11]), st.sampled_from([Search.find, Search.improve]))
def test_every_schedule_passes_the_audit_whatever_the_rules(week, tier, run):
    problem = Problem(week)
    assume(not problem.audit(problem.schedule([] for _ in week.tutors)).breaches)
    floors = problem.floors(tier)

    found = run(Search(problem, Options(workers=1)), floors, NEVER, sweeps=30)

    audit = problem.audit(found.closest)
    assert not audit.breaches
    assert found.legal == (None if audit.under(floors) else found.closest)
