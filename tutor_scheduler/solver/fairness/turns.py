"""Whose turn it is at each night, or each day of the weekend."""

from collections.abc import Sequence, Set
from typing import NamedTuple

from ..audit import Audit
from ..calendar import Span, slots_of, spans
from ..problem import Problem
from ..shift_choices import Choices

NEXT_IN_LINE = 0.5  # the least reluctance out of turn, so that the turn also outweighs a tutor's share of hours


class Turn(NamedTuple):
    """One tutor's part in the week's turns."""

    # For each hour that goes round: 0 if it is their turn, and else up to 1 for whoever has had the most.
    reluctance: dict[int, float]
    due: tuple[Span, ...]  # the shift that they are expected to work, for each turn that is theirs


def turns(problem: Problem, baseline: Audit) -> list[Turn]:
    """Queues the tutors for each turn by the hours that they have had. Hours that a tutor prefers are left out.

    Those at the front are expected to work it, in the numbers of `baseline`, and so move back for the next. That
    shares out one week's nights, although the engines value each hour on its own. A tutor who could work none of the
    baseline's shifts in full stays at the front, and holds nobody up.
    """
    week = problem.week
    reluctance: list[dict[int, float]] = [{} for _ in week.tutors]
    due: list[list[Span]] = [[] for _ in week.tutors]
    for kind in week.fairness.take_turns_at:
        had = [tutor.recent_turns.get(kind, 0.0) for tutor in week.tutors]
        for slots in week.calendar.turns(kind):
            staffed = {slot for slot in slots if baseline.staff[slot]}
            offered = [(own.usable & slots) - t.preferred for t, own in zip(week.tutors, problem.choices, strict=True)]
            queue = sorted((n for n, hours in enumerate(offered) if hours & staffed), key=had.__getitem__)
            chosen = (slots_of(problem.choices[n].unfixed(baseline.schedule[n])) & offered[n] for n in queue)
            vacant = [hours for hours in chosen if hours]
            front = 0
            while vacant and front < len(queue):
                n, front = queue[front], front + 1
                for hours in vacant:
                    if shift := _shortest_with(problem.choices[n], hours):
                        had[n] += week.calendar.to_hours(len(hours))
                        due[n].append(shift)
                        vacant.remove(hours)
                        break
            for position, n in enumerate(queue, 1):
                further = (position - front) / max(1, len(queue) - front)
                behind = NEXT_IN_LINE + (1 - NEXT_IN_LINE) * further if position > front else 0.0
                for slot in offered[n]:
                    reluctance[n][slot] = max(behind, reluctance[n].get(slot, 0.0))
    return [Turn(own, tuple(shifts)) for own, shifts in zip(reluctance, due, strict=True)]


def _shortest_with(own: Choices, hours: Set[int]) -> Span | None:
    """Gives a tutor's shortest shift that has the first unbroken run of some hours."""
    run = spans(hours)[0]
    covering = (shift for shift in (*own.run_ons, *own.shifts) if shift.start <= run.start and run.end <= shift.end)
    return min(covering, key=lambda shift: shift.length, default=None)


def in_the_way_of(turn: Turn, own: Choices, usual: Sequence[Span]) -> set[int]:
    """Gives the hours of the usual shifts that a tutor's rules do not allow beside their turns.

    Those furthest from a turn are kept first.
    """
    if not turn.due:
        return set()
    kept: list[Span] = []
    for shift in turn.due:
        if own.fit_together(sorted([*kept, shift])):
            kept.append(shift)
    shifts = sorted(own.unfixed(usual), key=lambda shift: -min(abs(shift.start - due.start) for due in turn.due))
    for shift in shifts:
        if own.fit_together(sorted([*kept, shift])):
            kept.append(shift)
    return set(slots_of(shift for shift in shifts if shift not in kept))
