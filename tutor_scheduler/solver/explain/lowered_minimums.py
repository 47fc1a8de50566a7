"""Whom to ask for the hours in which a minimum was lowered first, because too few tutors can work then.

No solve is needed. The hours are added to the schedule in hand, which is then audited.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ..audit import Audit
from ..breaches import personal_breaches
from ..calendar import Span, spans
from ..engines.least_budget import rounded_up
from ..problem import Problem
from ..result import Advice
from .advice_text import asks, gist, instructions
from .find_changes import shift_sized, shifts_over
from .hire_topics import full_hours
from .suggested_changes import ExtraAvailability, applied

MOST_PIECES, MOST_GAPS = 3, 8
MOST_SHIFTS, MOST_AUDITS = 60, 2  # tried for one gap


def lowered_advice(problem: Problem, best: Audit) -> tuple[Advice, ...]:
    """Advises a different tutor for each of the longest gaps of a week in tier 0. Each piece holds by itself."""
    pieces: list[Advice] = []
    filled: set[tuple[str, int]] = set()
    for topic, gap in _gaps(best)[:MOST_GAPS]:
        if len(pieces) == MOST_PIECES or any((topic, slot) in filled for slot in gap.slots):
            continue
        asked = {ask.tutor for piece in pieces for ask in piece.asks}
        tried = islice(_legal_additions(best, topic, gap, asked), MOST_AUDITS)
        for extra, found in ((extra, _with_shift(problem, best, extra)) for extra in tried):
            if not found.breaches and found.tier == 0:
                pieces.append(_advice(best, gap, extra, found))
                topics = {"", *best.week.tutors[extra.tutor].topics}
                filled.update((each, slot) for each in topics for slot in extra.span.slots)
                break
    return tuple(pieces)


def _gaps(best: Audit) -> list[tuple[str, Span]]:
    """Lists the stretches in which a topic, or else the staffing, has all who can work and still too few."""
    missing: dict[str, list[int]] = {}
    for floor, _, got in best.gaps:
        if floor.rule != "hours" and got >= best.limits.possible[floor]:
            missing.setdefault(floor.topic, []).append(floor.slot)
    gaps = [(topic, gap) for topic, slots in missing.items() for gap in shift_sized(best.week, slots)]
    return sorted(gaps, key=lambda pair: (-pair[1].length, pair[1].start))


def _legal_additions(best: Audit, topic: str, gap: Span, asked: set[int]) -> Iterator[ExtraAvailability]:
    """Yields hours over a gap that a tutor could work beside their shifts, with those that ask the least first."""
    week, ranked = best.week, []
    full = full_hours(best)
    for n, tutor in enumerate(week.tutors):
        is_away = not tutor.available or not tutor.time_off.isdisjoint(gap.slots)
        has_hours_left = week.calendar.to_hours(len(best.worked[n]) + gap.length) <= tutor.max_hours
        if n in asked or is_away or not has_hours_left or (topic and topic not in tutor.topics):
            continue
        distance = min(abs(slot - gap.start) for slot in tutor.available)
        for hours in dict.fromkeys([gap, *shifts_over(week, tutor, gap)]):  # the gap alone may lengthen a shift
            slots = set(hours.slots)
            if (new := slots - tutor.available) and slots.isdisjoint(best.worked[n]) and slots.isdisjoint(full):
                ranked.append((len(new), hours.length, distance, n, hours))
    for *_, n, hours in sorted(ranked)[:MOST_SHIFTS]:
        tutor = replace(week.tutors[n], available=week.tutors[n].available.union(hours.slots))
        if not any(personal_breaches(week, tutor, _joined(best.schedule[n], hours))):
            yield ExtraAvailability(n, hours, frozenset({topic} - {""}))


def _joined(shifts: tuple[Span, ...], hours: Span) -> tuple[Span, ...]:
    return spans(slot for span in (*shifts, hours) for slot in span.slots)


def _with_shift(problem: Problem, best: Audit, extra: ExtraAvailability) -> Audit:
    """Audits the schedule with the hours added, in the week as it would then be, money aside."""
    schedule = tuple(_joined(own, extra.span) if n == extra.tutor else own for n, own in enumerate(best.schedule))
    return problem.with_week(applied(problem.week, (extra,))).with_budget(None).audit(schedule)


def _advice(best: Audit, gap: Span, extra: ExtraAvailability, found: Audit) -> Advice:
    """Asks for the whole gap, even any of it that was offered, since in a published week a yes gives what was asked."""
    tutors = list(best.week.tutors)
    tutors[extra.tutor] = replace(tutors[extra.tutor], available=tutors[extra.tutor].available.difference(gap.slots))
    week, changes = replace(best.week, tutors=tuple(tutors)), (extra,)
    amount = rounded_up(found.cost) if week.budget is not None and found.cost > week.budget else None
    before, after = _missing(best), _missing(found)
    outcome = "That fills every gap under a minimum."
    if after:
        share = f"{week.calendar.hours_figure(before - after)} of the {week.calendar.duration(before, 'tutor-hour')}"
        outcome = f"That fills {share} short of the minimums."
    elif found.gaps:
        outcome = "That fills every hour that is under a minimum."
    message, short = (f"{words(week, changes, amount)} {outcome}" for words in (instructions, gist))
    return Advice("availability", message, amount, asks=asks(week, changes), gist=short)


def _missing(audit: Audit) -> int:
    return sum(gap.wanted - gap.got for gap in audit.gaps if gap.floor.rule != "hours")
