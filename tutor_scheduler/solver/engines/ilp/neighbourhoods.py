"""Parts of a week small enough to solve again, while the rest of its schedule is held still."""

from dataclasses import dataclass, replace
from random import Random

from ...calendar import slots_of
from ...problem import Problem
from ...week import Schedule


@dataclass
class Neighbourhoods:
    """Takes turns between some hours of many tutors and the whole week of a few, which moves money between days."""

    problem: Problem
    random: Random
    turn: int = 0

    def __post_init__(self) -> None:
        self.sizes = [150.0, 150.0]  # tutor-hours set free, for each kind

    def next(self, schedule: Schedule) -> Problem:
        self.turn += 1
        week, free = self.problem.week, self._free(self.sizes[self.turn % 2])
        held = {}
        for n, (tutor, shifts) in enumerate(zip(week.tutors, schedule, strict=True)):
            hours = free.get(n, set())
            loose = slots_of(shift for shift in shifts if not hours.isdisjoint(shift.slots))
            pinned, tail = week.inside(shifts) - loose, set(week.tail_of(shifts)) - loose
            available = tutor.available & (hours | loose) | week.kept_hours(tutor) & tutor.available
            held[n] = replace(
                tutor, available=available, pinned=tutor.pinned | pinned, pinned_nearby=tutor.pinned_nearby | tail
            )
        return self.problem.with_tutors(held)

    def adapt(self, *, solved: bool) -> None:
        """Keeps each kind at the size that can just be solved to optimality."""
        self.sizes[self.turn % 2] = min(1e5, max(20.0, self.sizes[self.turn % 2] * (1.1 if solved else 0.85)))

    def _free(self, size: float) -> dict[int, set[int]]:
        week, choices = self.problem.week, self.problem.choices
        length = week.size
        if not self.turn % 2:
            length = week.calendar.slots_within(2 * week.rules.longest + self.random.randrange(12))
        first = self.random.randrange(week.size)
        window = {(first + step) % week.size for step in range(length)}
        free = {}
        for n in self.random.sample(range(len(choices)), len(choices)):
            free[n] = window & choices[n].usable
            size -= week.calendar.to_hours(len(free[n]))
            if size <= 0:
                break
        return free
