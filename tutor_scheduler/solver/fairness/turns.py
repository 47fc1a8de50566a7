"""Whose turn it is at each night, or each day of the weekend."""

from math import ceil
from typing import NamedTuple

from ..audit import Audit
from ..problem import Problem


class Turn(NamedTuple):
    """One tutor's part in the week's turns."""

    # For each hour that goes round: 0 if it is their turn, and else up to 1 for whoever has had the most.
    reluctance: dict[int, float]
    due: bool  # some turn is theirs


def turns(problem: Problem, baseline: Audit) -> list[Turn]:
    """Queues the tutors for each turn by the hours that they have had. Hours that a tutor prefers are left out.

    Those at the front are expected to work it, in the numbers of `baseline`, and so move back for the next. That
    shares out one week's nights, although the engines value each hour on its own.
    """
    week = problem.week
    reluctance: list[dict[int, float]] = [{} for _ in week.tutors]
    due: set[int] = set()
    for kind in week.fairness.take_turns_at:
        had = [tutor.recent_turns.get(kind, 0.0) for tutor in week.tutors]
        for slots in week.calendar.turns(kind):
            staffed = {slot for slot in slots if baseline.staff[slot]}
            offered = [(own.usable & slots) - t.preferred for t, own in zip(week.tutors, problem.choices, strict=True)]
            queue = sorted((n for n, hours in enumerate(offered) if hours & staffed), key=had.__getitem__)
            worked = [hours for n in queue if (hours := len(baseline.worked[n] & offered[n]))]
            for n in queue[: len(worked)]:
                had[n] += week.calendar.to_hours(ceil(sum(worked) / len(worked)))
                due.add(n)
            for position, n in enumerate(queue, 1):
                behind = max(0, position - len(worked)) / max(1, len(queue) - len(worked))
                for slot in offered[n]:
                    reluctance[n][slot] = max(behind, reluctance[n].get(slot, 0.0))
    return [Turn(own, n in due) for n, own in enumerate(reluctance)]
