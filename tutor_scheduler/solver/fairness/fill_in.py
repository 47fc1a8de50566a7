"""Gives back the wanted hours that were taken from one tutor for evenness, and that went to nobody else."""

from heapq import heapify, heappop, heappush

from ..audit import Audit
from ..engines.working_schedule import Move, WorkingSchedule
from ..floors import Floor, Floors
from ..problem import Problem
from ..tutor_values import TutorValues
from ..week import Schedule


def fill_in(problem: Problem, values: TutorValues, floors: Floors, schedule: Schedule, baseline: Audit) -> Schedule:
    """Adds wanted hours, first for whoever stands lowest in their range, until the team has the baseline's again."""
    spare = baseline.staff.total() - problem.audit(schedule).staff.total()
    working = WorkingSchedule(problem.with_values(values.without_hour_prices()), floors, schedule)

    def place(tutor: int) -> int:
        table, hours = values.by_tutor[tutor].imbalance, working.counts[Floor("hours", tutor=tutor)]
        return table[hours + 1] - table[hours] if hours + 1 < len(table) else table[-1]

    queue = [(place(n), n) for n in range(len(schedule))]
    heapify(queue)
    while queue and spare > 0:
        _, tutor = heappop(queue)
        for move in _most_wanted_first(working, tutor):
            if len(move.hours) <= spare and working.take_if_better(move):
                spare -= len(move.hours)
                heappush(queue, (place(tutor), tutor))
                break
    return problem.schedule(working.chosen)


def _most_wanted_first(working: WorkingSchedule, tutor: int) -> list[Move]:
    """Lists a tutor's ways to work more of the hours that lack tutors. Of equals, a longer shift comes first."""
    week, own = working.problem.week, working.problem.choices[tutor]
    lacking = {
        slot
        for slot in own.usable
        for topic in week.tutors[tutor].topics
        if working.counts[Floor("topic", topic, slot)] < week.targets.get((topic, slot), 0)
    }
    moves = (move for move in working.lengthenings(tutor) if not lacking.isdisjoint(move.hours))
    return sorted(filter(working.has_room, moves), key=lambda move: (len(move.hours.keys() - lacking), not move.old))
