"""The formulation of Au and Hasan (ICORES 2020), with its equation numbers in brackets.

It differs from the paper only where that helps it. It has our floors, since the paper's count hours that no shift
can use. Variables that could only be 0 are left out, and so are (16) and (17) while a tier is being checked.
"""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import count

from tutor_scheduler.solver.calendar import spans
from tutor_scheduler.solver.floors import Floors, limits
from tutor_scheduler.solver.problem import Deadline, Options
from tutor_scheduler.solver.week import Schedule, Week

from .paper_solvers import AtMost, Ones, Program, Solver

TIER_SHARE = 0.5  # Algorithm 1 has no clock, so one hard tier could otherwise leave it without any schedule


def terms(variables: Iterable[int], coefficient: int = 1) -> dict[int, int]:
    return dict.fromkeys(variables, coefficient)


def during(variables: dict[int, int], start: int, length: int) -> list[int]:
    return [variables[slot] for slot in range(start, start + length) if slot in variables]


class Formulation:
    """The paper's variables: `x` for working an hour, `b` for a shift's beginning, and `z` for a target met."""

    def __init__(self, week: Week) -> None:
        if week.now or any(tutor.pinned or tutor.recorded for tutor in week.tutors):
            raise ValueError("The paper's model is benchmarked only on weeks without pins or published shifts.")
        self.week, numbers = week, count()
        self.x = [{slot: next(numbers) for slot in sorted(week.open_hours(tutor))} for tutor in week.tutors]  # (1)
        self.b = [{slot: next(numbers) for slot in x} for x in self.x]
        self.z = {key: next(numbers) for key in week.targets}
        self.size = next(numbers)
        self.rules = [*self._personal_rules(), *self._shared_rules()]

    def feasibility(self, floors: Floors) -> Program:
        return Program(self.size - len(self.z), [*self.rules, *self._floors(floors)])

    def optimisation(self, floors: Floors, start: Ones) -> Program:
        """Builds the program that meets the most targets (18)."""
        targets = self.week.targets
        met = {z for key, z in self.z.items() if len(start.intersection(self._cover(*key))) >= targets[key]}
        return Program(self.size, [*self.rules, *self._floors(floors), *self._demand()], self.z.values(), start | met)

    def schedule(self, ones: Ones) -> Schedule:
        return tuple(spans(slot for slot, variable in x.items() if variable in ones) for x in self.x)

    def _cover(self, topic: str, slot: int) -> list[int]:
        """Gives the variables of the paper's `c`. Without a topic, it counts every tutor."""
        pairs = zip(self.week.tutors, self.x, strict=True)
        return [x[slot] for tutor, x in pairs if slot in x and (not topic or topic in tutor.topics)]

    def _personal_rules(self) -> Iterator[AtMost]:
        rules = self.week.rules
        for tutor, x, b in zip(self.week.tutors, self.x, self.b, strict=True):
            yield AtMost(terms(x.values()), tutor.max_hours)  # (2)
            yield AtMost(terms(b.values()), rules.max_shifts)  # (3)
            for slot in x:
                before = during(x, slot - 1, 1)
                yield AtMost({b[slot]: rules.shortest} | terms(during(x, slot, rules.shortest), -1), 0)  # (5, 6)
                yield AtMost(terms(during(x, slot, rules.longest + 1)), rules.longest)  # (7)
                yield AtMost(terms(during(b, slot, rules.gap)), 1)  # (8)
                yield AtMost({x[slot]: 1, b[slot]: -1} | terms(before, -1), 0)  # (13)
                yield AtMost({b[slot]: 1, x[slot]: -1}, 0)  # (14)
                yield AtMost({b[slot]: 1} | terms(before), 1)  # (15)

    def _shared_rules(self) -> Iterator[AtMost]:
        for slot, most in self.week.max_staff.items():
            yield AtMost(terms(self._cover("", slot)), most)  # (10)
        if self.week.budget is not None:
            pay = {n: tutor.rate for tutor, x in zip(self.week.tutors, self.x, strict=True) for n in x.values()}
            yield AtMost(pay, self.week.budget)  # (12)

    def _floors(self, floors: Floors) -> Iterator[AtMost]:
        """Yields the rows that make the floors hold (4, 9, 11, 19-21)."""
        for floor, need in floors.items():
            given = self.x[floor.tutor].values() if floor.rule == "hours" else self._cover(floor.topic, floor.slot)
            yield AtMost(terms(given, -1), -need)

    def _demand(self) -> Iterator[AtMost]:
        covers = {key: self._cover(*key) for key in self.z}
        # The paper's Z of 50 would cut off schedules of a large team.
        big = max((*map(len, covers.values()), *self.week.targets.values()), default=0)
        for key, target in self.week.targets.items():
            yield AtMost(terms(covers[key], -1) | {self.z[key]: big}, big - target)  # (16)
            yield AtMost(terms(covers[key]) | {self.z[key]: -big}, target - 1)  # (17)


@dataclass
class Answer:
    """What a contender hands in."""

    outcomes: list[str] = field(default_factory=list)  # of each tier that was tried
    schedules: list[tuple[float, Schedule]] = field(default_factory=list)  # each with its time; the last one counts
    bound: float | None = None  # in targets


def degrade_gracefully(week: Week, options: Options, solver: Solver) -> Answer:
    """Follows Algorithm 1, and then the objective for the rest of the time."""
    started, deadline = time.monotonic(), Deadline.after(options.time_limit)
    model, known, answer = Formulation(week), limits(week), Answer()
    solutions: list[Ones] = []

    def found(ones: Ones) -> None:
        solutions[:] = [ones]
        answer.schedules.append((time.monotonic() - started, model.schedule(ones)))

    for floors in map(known.floors, week.ladder):
        if not deadline.left:
            break
        ending = solver(model.feasibility(floors), options, deadline.share(TIER_SHARE), found)
        answer.outcomes.append("feasible" if solutions else "infeasible" if ending.infeasible else "undecided")
        if solutions:
            answer.bound = solver(model.optimisation(floors, solutions[0]), options, deadline, found).bound
            break
    return answer
