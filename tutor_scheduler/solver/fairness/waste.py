"""Takes out the paid hours that add nothing, where no one tutor could drop them alone."""

from dataclasses import replace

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
    given = problem.audit(schedule)
    found = problem.audit(search_briefly(problem, floors, schedule, options, deadline, thrifty=True))
    loses_nothing = found.slot_score >= given.slot_score and found.coverage.met >= given.coverage.met
    return found.schedule if loses_nothing and found.merit > given.merit else schedule
