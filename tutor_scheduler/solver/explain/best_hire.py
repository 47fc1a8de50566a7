"""The one hire that would raise coverage most."""

from collections import Counter
from dataclasses import replace

from ..audit import Audit
from ..calendar import Span
from ..engines.interface import engine_for
from ..engines.usual_time import most_seconds
from ..fairness.trade import has_values
from ..problem import Deadline, Options, Problem
from ..result import Advice
from ..shift_choices import choices
from ..week import TopicHour
from .advice_text import gist, instructions
from .hire_topics import full_hours, one_tutor_short, topics_to_hire_for
from .suggested_changes import ExtraAvailability, applied, new_tutor

MOST_SECONDS = 1.5
LEAST_GAIN = 0.005  # in coverage; two solves of one week can differ by less


def best_hire(present: Problem, best: Audit, options: Options, deadline: Deadline) -> Advice | None:
    """Advises the hire that raises coverage most. Its solve is shorter than the week's, so it understates the gain."""
    week, extras = best.week, _hire_availability(best) if deadline.left else ()
    if not extras or best.tier is None:
        return None
    problem = present.with_week(applied(week, extras))
    start, engine = (*best.schedule, ()), engine_for(problem, options)
    trying = deadline.share(0.9, min(MOST_SECONDS, most_seconds(present, options, part=1 / 3)))
    found = problem.audit(engine.improve(problem.floors(best.tier), start, trying).schedule)
    gain = found.coverage.share - best.coverage.share
    if found.breaches or found.tier is None or found.tier > best.tier or gain < LEAST_GAIN or not found.schedule[-1]:
        return None
    raises = "With steadiness and fairness left aside, that raises" if has_values(week) else "That raises"
    outcome = f"{raises} coverage from {best.coverage} to about {found.coverage}."
    message, short = (f"{words(week, extras, budget=None)} {outcome}" for words in (instructions, gist))
    return Advice("hire", message, tier=found.tier, gist=short)


def _hire_availability(best: Audit) -> tuple[ExtraAvailability, ...]:
    """Picks topics that someone teaches together, and the shifts in which one more tutor meets the most targets."""
    week = best.week
    topics, one_short, full = topics_to_hire_for(best), one_tutor_short(best), full_hours(best)
    return tuple(ExtraAvailability(len(week.tutors), shift, topics) for shift in _shifts(best, topics, one_short, full))


def _shifts(best: Audit, topics: frozenset[str], one_short: list[TopicHour], full: set[int]) -> list[Span]:
    week, worth = best.week, Counter(slot for topic, slot in one_short if topic in topics)
    tutor = replace(new_tutor(week), available=frozenset(range(week.size)) - full)
    shifts: list[Span] = []
    while True:
        legal = choices(week, tutor).shifts
        shift = max(legal, key=lambda each: (sum(worth[slot] for slot in each.slots), -each.length), default=None)
        if shift is None or not any(worth[slot] for slot in shift.slots):
            return shifts
        shifts.append(shift)
        tutor = replace(tutor, pinned=tutor.pinned | set(shift.slots))
