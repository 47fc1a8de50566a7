"""A week's demand and a schedule as arrays, and the students that a seed draws. Times are in slots."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...errors import UserError
from ..forecast.array_types import Flags, Floats, Ints
from ..forecast.service_level import ServiceLevel
from ..week import Schedule, TopicHour, Week
from .event_loop import Arrivals, Team, run_queues

MOST_STUDENTS = 2_000_000  # in a week


class SimulatedWeek(NamedTuple):
    """One simulated week, by student."""

    students: Arrivals
    answered: Floats
    tutor: Ints
    wait: Floats  # in minutes
    in_time: Flags

    @property
    def slot(self) -> Ints:
        return self.students.arrives.astype(np.int64)


@dataclass(frozen=True)
class Scenario:
    """All of a simulation that does not depend on the schedule."""

    service: ServiceLevel
    topics: tuple[str, ...]
    expected: Floats  # students by slot and topic
    shut_out: float
    closes: Floats  # by slot: when the service next closes
    teaches: Flags  # by tutor and topic
    capacity: Ints  # by tutor
    step: int  # minutes in a slot

    @classmethod
    def of(cls, week: Week, students: Mapping[TopicHour, float], service: ServiceLevel) -> "Scenario":
        topics = tuple(sorted({topic for (topic, _), mean in students.items() if mean > 0}))
        columns = {topic: column for column, topic in enumerate(topics)}
        expected = np.zeros((week.size, len(topics)))
        for (topic, slot), mean in students.items():
            if mean > 0 and 0 <= slot < week.size:
                expected[slot, columns[topic]] = mean
        closed = np.array([week.max_staff.get(slot) == 0 for slot in range(week.size)])
        closes = np.minimum.accumulate(np.where(closed, np.arange(week.size), np.inf)[::-1])[::-1]
        teaches = np.array([[topic in tutor.topics for topic in topics] for tutor in week.tutors], bool)
        return cls(
            service,
            topics,
            expected=expected * ~closed[:, None],
            shut_out=float(expected[closed].sum()),
            closes=closes,
            teaches=teaches.reshape(len(week.tutors), len(topics)),
            capacity=np.array([tutor.capacity or service.capacity for tutor in week.tutors], np.int64),
            step=week.calendar.step,
        )

    def team(self, schedule: Schedule) -> Team:
        slots, topics = self.expected.shape
        seats = np.zeros((slots, len(schedule)), np.int64)
        for tutor, shifts in enumerate(schedule):
            for shift in shifts:
                seats[max(0, shift.start) : max(0, shift.end), tutor] = self.capacity[tutor]
        # Between equally free tutors the first is chosen, so those whom fewer students could use come first.
        order = np.argsort(self.teaches @ self.expected.sum(axis=0), kind="stable")
        present, sizes = [], np.zeros((slots, topics + 1), np.int64)
        for slot in range(slots):
            on = order[seats[slot, order] > 0]
            present.append(on[np.nonzero(self.teaches[on].T)[1]])
            sizes[slot, 1:] = self.teaches[on].sum(axis=0)
        return Team(
            seats,
            topics=np.nonzero(self.teaches)[1].copy(),
            first_topic=np.append(0, np.cumsum(self.teaches.sum(axis=1))),
            present=np.concatenate(present),
            first_present=sizes.cumsum().reshape(sizes.shape),
        )

    def weeks(self, team: Team, seed: int, count: int, surge: float = 0.0, stream: int = 0) -> Iterator[SimulatedWeek]:
        """Simulates `count` weeks.

        Streams keep the students that a schedule was made for from those it is judged on.
        """
        means = self.expected.ravel() * max(0.0, 1 + surge)
        if not means.sum() <= MOST_STUDENTS:
            raise UserError(
                f"That is {means.sum():,.0f} students a week, and at most {MOST_STUDENTS:,} can be simulated. "
                "Check the History tab and the surge."
            )
        cells = np.flatnonzero(means)
        for number in range(count):
            random = np.random.default_rng([stream, number, seed % 2**64])
            students = self._draw(np.repeat(cells, random.poisson(means[cells])), random)
            answered, tutor = run_queues(students, team)
            # Someone who would wait for ever is counted until the week ends.
            left = np.where(students.leaves < np.inf, students.leaves, len(self.expected))
            wait = self.step * (np.where(tutor >= 0, answered, left) - students.arrives)
            yield SimulatedWeek(students, answered, tutor, wait, (tutor >= 0) & (wait <= self.service.wait))

    def _draw(self, cells: Ints, random: np.random.Generator) -> Arrivals:
        slot, topic = np.divmod(cells, max(1, len(self.topics)))
        arrives = slot + random.uniform(0, 1 - 1e-9, len(cells))  # so that rounding cannot reach the next slot
        order = np.argsort(arrives)
        arrives, length = arrives[order], random.exponential(self.service.session / self.step, len(cells))
        leaves = self.closes[slot]
        if self.service.patience is not None:
            # However impatient, a student stays long enough to be taken by a tutor who is free.
            patience = random.exponential(self.service.patience / self.step, len(cells))
            leaves = np.minimum(leaves, arrives + patience + 1e-9)
        return Arrivals(arrives, leaves, length, topic[order])
