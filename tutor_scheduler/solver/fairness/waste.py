"""Takes out the paid hours that add nothing, where no one tutor could drop them alone."""

from dataclasses import replace
from itertools import permutations

from ..calendar import Span
from ..engines.working_schedule import Move, WorkingSchedule
from ..floors import Floors
from ..problem import Deadline, Options, Problem
from ..week import Schedule
from .light_weeks import is_light, search_briefly
from .pricing import budget_is_spent


def without_waste(
    problem: Problem, floors: Floors, schedule: Schedule, options: Options, deadline: Deadline
) -> Schedule:
    """Seeks a schedule that is as good, with fewer hours. In a large week a spent budget has seen to that already."""
    if not is_light(problem) and budget_is_spent(problem.audit(schedule)):
        return schedule
    values = problem.values
    if values is None or values.most_hours is not None or values == values.without_hour_prices():
        return _leaner(problem, floors, schedule, options, deadline)
    # Nothing limits the team's hours, so shifts may have been split and padded out just to share them.
    lean = _leaner(problem.with_values(values.without_hour_prices()), floors, schedule, options, deadline.share(0.5))
    hours = problem.audit(lean).staff.total()
    if hours >= problem.audit(schedule).staff.total():
        return schedule
    return _leaner(problem.with_values(replace(values, most_hours=hours)), floors, lean, options, deadline)


def _leaner(problem: Problem, floors: Floors, schedule: Schedule, options: Options, deadline: Deadline) -> Schedule:
    searched = search_briefly(problem, floors, schedule, options, deadline, thrifty=True)
    lean = _if_no_worse(problem, schedule, searched)
    return _if_no_worse(problem, lean, _overlaps_joined(problem, floors, lean)) if is_light(problem) else lean


def _overlaps_joined(problem: Problem, floors: Floors, schedule: Schedule) -> Schedule:
    """Gives two shifts that overlap to one of their tutors, wherever that is better. A brief search can miss this."""
    working = WorkingSchedule(problem, floors, schedule)

    def join(giver: int, given: Span, taker: int, own: Span) -> bool:
        whole = Span(min(given.start, own.start), max(given.end, own.end))
        if giver == taker or whole.length >= given.length + own.length:
            return False
        legal, gain = problem.choices[taker], Move(taker, own, whole)
        is_legal = (whole in legal.shifts or whole in legal.run_ons) and working.fits(gain)
        return is_legal and working.take_if_better(Move(giver, given, new=None), gain)

    def join_any() -> bool:
        shifts = [(n, shift) for n, chosen in enumerate(working.chosen) for shift in sorted(chosen)]
        return any(join(*giving, *taking) for giving, taking in permutations(shifts, 2))

    while join_any():
        pass
    return problem.schedule(working.chosen)


def _if_no_worse(problem: Problem, schedule: Schedule, other: Schedule) -> Schedule:
    """Gives the other schedule if it has more merit and loses no score or Target, and else the first."""
    given, found = problem.audit(schedule), problem.audit(other)
    loses_nothing = found.slot_score >= given.slot_score and found.coverage.met >= given.coverage.met
    return found.schedule if loses_nothing and found.merit > given.merit else schedule
