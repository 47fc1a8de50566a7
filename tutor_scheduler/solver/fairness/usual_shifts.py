"""What there is to keep of the tutors' usual weeks."""

from collections.abc import Sequence

from ..calendar import Span, slots_of, spans
from ..floors import Floor
from ..problem import Problem
from ..shift_choices import Choices
from ..week import Schedule


def workable(problem: Problem, hours: Sequence[frozenset[int]]) -> Schedule:
    """Gives each tutor their fixed shifts, and those shifts among their `hours` that their own rules still allow."""
    return problem.schedule(_legal_shifts(own, usual) for own, usual in zip(problem.choices, hours, strict=True))


def _legal_shifts(own: Choices, hours: frozenset[int]) -> list[Span]:
    chosen: list[Span] = []
    for shift in own.unfixed(spans(hours)):
        if (shift in own.run_ons or shift in own.shifts) and own.fit_together([*chosen, shift]):
            chosen.append(shift)
    return chosen


def still_needed(problem: Problem, hours: Sequence[frozenset[int]]) -> list[frozenset[int]]:
    """Takes out of each tutor's hours the shifts that add nothing now, so that costs fall when demand does."""
    week, wanted = problem.week, problem.wanted
    usual = problem.audit(workable(problem, hours))
    cover, staff = usual.cover.copy(), usual.staff.copy()
    kept = list(hours)

    def is_needed(n: int, slot: int) -> bool:
        tutor = week.tutors[n]
        keys = ((topic, slot) for topic in tutor.topics)
        return (
            any(cover[key] <= max(week.targets.get(key, 0), week.minimums.get(key, 0)) for key in keys)
            or staff[slot] <= week.min_staff.get(slot, 0)
            or slot in tutor.preferred
        )

    for n in sorted(range(len(kept)), key=lambda n: -week.tutors[n].rate):
        spare = len(usual.worked[n]) - wanted.get(Floor("hours", tutor=n), 0)
        for shift in problem.choices[n].unfixed(usual.schedule[n]):
            if shift.length <= spare and not any(is_needed(n, slot) for slot in shift.slots):
                kept[n] -= slots_of([shift])
                spare -= shift.length
                staff.subtract(shift.slots)
                cover.subtract((topic, slot) for topic in week.tutors[n].topics for slot in shift.slots)
    return kept
