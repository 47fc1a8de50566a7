"""Steps that a small team's week always gets, however little time is left.

Loading OR-Tools on a busy host can use up a short time limit. These steps are bounded by work and take a fraction of a
second, so the settings are followed even then.
"""

from math import inf

from ..floors import Floors
from ..problem import Deadline, Options, Problem
from ..week import Schedule

MOST_TUTORS, MOST_SHIFTS = 25, 4000  # legal shifts, of all tutors together
SWEEPS = 1000


def is_light(problem: Problem) -> bool:
    return len(problem.choices) <= MOST_TUTORS and problem.legal_shifts <= MOST_SHIFTS


def unless_light(problem: Problem, deadline: Deadline) -> Deadline:
    """Lifts the deadline in a light week, for a step that ends by itself."""
    return Deadline(inf, deadline.called_off) if is_light(problem) else deadline


def search_briefly(
    problem: Problem, floors: Floors, start: Schedule, options: Options, deadline: Deadline, *, thrifty: bool = False
) -> Schedule:
    """Improves a schedule with a short search. The `ilp` engine has none, and leaves it as it is."""
    deadline = unless_light(problem, deadline)
    if options.engine != "hybrid" or not deadline.left:
        return start
    from ..search import Search

    search = Search(problem, options)
    return (search.economise if thrifty else search.improve)(floors, deadline, start, SWEEPS).legal or start
