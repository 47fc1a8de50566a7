"""What there is to keep of the tutors' usual weeks."""

from collections.abc import Sequence, Set

from ..calendar import Span, spans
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
    """Takes out the shifts that add nothing now, and then such ends of shifts, so that costs fall when demand does."""
    week, wanted = problem.week, problem.wanted
    usual = problem.audit(workable(problem, hours))
    cover, staff = usual.cover.copy(), usual.staff.copy()
    kept = list(hours)
    spare = [len(worked) - wanted.get(Floor("hours", tutor=n), 0) for n, worked in enumerate(usual.worked)]

    def is_needed(n: int, slot: int) -> bool:
        tutor = week.tutors[n]
        keys = ((topic, slot) for topic in tutor.topics)
        return (
            any(cover[key] <= max(week.targets.get(key, 0), week.minimums.get(key, 0)) for key in keys)
            or staff[slot] <= week.min_staff.get(slot, 0)
            or slot in tutor.preferred
        )

    def let_go(n: int, slots: Set[int]) -> bool:
        """Takes some hours from a tutor, if nothing needs them."""
        if len(slots) > spare[n] or any(is_needed(n, slot) for slot in slots):
            return False
        kept[n] -= slots
        spare[n] -= len(slots)
        staff.subtract(slots)
        cover.subtract((topic, slot) for topic in week.tutors[n].topics for slot in slots)
        return True

    dearest_first = sorted(range(len(kept)), key=lambda n: -week.tutors[n].rate)
    left: dict[int, list[Span]] = {}
    for n in dearest_first:
        left[n] = [shift for shift in problem.choices[n].unfixed(usual.schedule[n]) if not let_go(n, set(shift.slots))]
    for n, shifts in left.items():
        own = problem.choices[n]
        for at, shift in enumerate(shifts):
            if is_needed(n, shift.start) and is_needed(n, shift.end - 1):
                continue
            for part in _legal_parts(own, shift):
                is_legal = own.fit_together([*shifts[:at], part, *shifts[at + 1 :]])
                if is_legal and let_go(n, set(shift.slots).difference(part.slots)):
                    shifts[at] = part
                    break
    return kept


def _legal_parts(own: Choices, shift: Span) -> list[Span]:
    """Lists the legal shifts that lie within a longer one, shortest first."""
    within = (part for part in (*own.run_ons, *own.shifts) if shift.start <= part.start and part.end <= shift.end)
    return sorted((part for part in within if part != shift), key=lambda part: part.length)
