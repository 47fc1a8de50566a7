"""What can stay of a published week: the breaches that were accepted, and the shifts that are still legal."""

from dataclasses import replace

from ..audit import Breach, audit
from ..calendar import Span, slots_of
from ..engines.working_schedule import Move, WorkingSchedule
from ..floors import Limits
from ..problem import Problem
from ..shift_rules import GAP, REST
from ..week import Schedule, Week
from .result import WeekToRepair

OF_TWO_SHIFTS = (GAP.name, REST.name)  # such a breach gives the span of only one of them


def tolerating(week: Week, published: WeekToRepair) -> Week:
    """Gives the week in which each accepted breach may stay, and none can grow."""
    if not published.accepted:
        return week
    found = audit(week.judged_whole(), published.schedule, Limits({}, {}))
    accepted = [breach for breach in found.breaches if breach.message in published.accepted]
    others = [breach for breach in found.breaches if breach not in accepted]
    tutors = list(week.tutors)
    for n in {breach.tutor for breach in accepted if breach.tutor is not None}:
        held = [
            shift
            for shift in published.schedule[n]
            if any(b.tutor == n and (b.rule in OF_TWO_SHIFTS or not b.span or _touches(b, shift)) for b in accepted)
            if not any(b.tutor == n and _touches(b, shift) for b in others)
        ]
        tutors[n] = replace(tutors[n], held=week.inside(held), recorded=tutors[n].recorded.union(week.tail_of(held)))
    too_many = slots_of(breach.span for breach in accepted if breach.rule == "max staffing" and breach.span)
    crowded = {slot: found.staff[slot] for slot in sorted(too_many)}
    budget = found.cost if any(breach.rule == "budget" for breach in accepted) else week.budget
    return replace(week, tutors=tuple(tutors), max_staff={**week.max_staff, **crowded}, budget=budget)


def _touches(breach: Breach, shift: Span) -> bool:
    return breach.span is not None and breach.span.start < shift.end and shift.start < breach.span.end


def salvaged(problem: Problem, published: WeekToRepair) -> Schedule:
    """Keeps the longest legal part of each shift.

    Where money, room or a tutor's hours run out, protected shifts are served first, and then minimum hours.
    """
    working, order = WorkingSchedule(problem, {}, problem.bare), []
    for n, (own, shifts) in enumerate(zip(problem.choices, published.schedule, strict=True)):
        for at, old in enumerate(shifts):
            unprotected = published.protected.isdisjoint((n, slot) for slot in old.slots)
            above_minimum = sum(shift.length for shift in shifts[:at]) >= own.rules.min_slots
            order.append((unprotected, above_minimum, n, old))
    for _, _, n, old in sorted(order):
        own = problem.choices[n]
        parts = [part for part in (*own.run_ons, *own.shifts) if old.start <= part.start and part.end <= old.end]
        for part in sorted(parts, key=lambda part: -part.length):
            if working.fits(move := Move(n, old=None, new=part)) and working.has_room(move):
                working.take(move)
                break
    return problem.schedule(working.chosen)
