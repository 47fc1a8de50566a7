"""The one hire that would raise coverage most."""

from collections import Counter
from dataclasses import replace
from statistics import median_high

from ..audit import Audit
from ..calendar import Span
from ..choices import choices
from ..engines.choice import engine_for
from ..problem import Deadline, Options, Problem
from ..result import Advice
from ..week import TopicHour
from .changes import Offer, applied, new_tutor
from .instructions import instructions

MOST_TOPICS = 6
LEAST_GAIN = 0.005  # in coverage; two runs of one week can differ by less


def best_hire(best: Audit, options: Options, deadline: Deadline) -> Advice | None:
    """The trial is shorter than a run, so it understates the gain."""
    week, offers = best.week, _offers(best) if deadline.left else ()
    if not offers or best.tier is None:
        return None
    problem = Problem(applied(week, offers))
    start, engine = (*best.schedule, ()), engine_for(problem, options)
    found = problem.audit(engine.improve(problem.floors(best.tier), start, deadline.share(0.9, 1.5)).schedule)
    gain = found.coverage.share - best.coverage.share
    if found.breaches or found.tier is None or found.tier > best.tier or gain < LEAST_GAIN or not found.schedule[-1]:
        return None
    outcome = f"That raises coverage from {best.coverage} to about {found.coverage}."
    return Advice("hire", f"{instructions(week, offers, None)} {outcome}", tier=found.tier)


def _offers(best: Audit) -> tuple[Offer, ...]:
    """Topics that someone already teaches together, in the shifts where one more tutor meets the most targets."""
    week = best.week
    full = {slot for slot, most in week.max_staff.items() if best.staff[slot] >= most}
    near = [key for key, target in week.targets.items() if best.cover[key] == target - 1 and key[1] not in full]
    near = [(topic, slot) for topic, slot in near if slot >= week.now]
    gains = Counter(topic for topic, _ in near)
    usual = min(MOST_TOPICS, median_high([len(tutor.topics) for tutor in week.tutors] or [1]))
    teams = {tutor.topics for tutor in week.tutors} | {frozenset({topic}) for topic in gains}
    sets = sorted(sorted(topics, key=lambda topic: (-gains[topic], topic))[: max(1, usual)] for topics in teams)
    topics = frozenset(max(sets, key=lambda topics: sum(gains[topic] for topic in topics), default=()))
    return tuple(Offer(len(week.tutors), shift, topics) for shift in _shifts(best, topics, near, full))


def _shifts(best: Audit, topics: frozenset[str], near: list[TopicHour], full: set[int]) -> list[Span]:
    week, worth = best.week, Counter(slot for topic, slot in near if topic in topics)
    tutor = replace(new_tutor(week), available=frozenset(range(week.size)) - full)
    shifts: list[Span] = []
    while True:
        legal = choices(week, tutor).shifts
        shift = max(legal, key=lambda each: (sum(worth[slot] for slot in each.slots), -each.length), default=None)
        if shift is None or not any(worth[slot] for slot in shift.slots):
            return shifts
        shifts.append(shift)
        tutor = replace(tutor, pinned=tutor.pinned | set(shift.slots))
