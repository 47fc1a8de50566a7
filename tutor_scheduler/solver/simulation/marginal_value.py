"""What one tutor more or fewer is worth in each hour, in students answered in time, as the simulation shows it.

A student is late when every tutor of their topic is full. So the late share of a topic-hour is modelled as

    exp(-relief * cover * (seats / seats now) ** steepness)

A tutor who joins adds to the cover of their own topics, and by their seats they also make everyone else less busy.
Simulating the schedule gives the relief, and simulating it again with more students gives the steepness.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..forecast.array_types import Flags, Floats, Ints
from ..week import Schedule
from .event_loop import Team
from .scenario import Scenario

STREAM = 1  # not the one that `simulate` reports on
PROBE = 0.25  # the surge that shows how an hour takes strain
ENOUGH, FEWEST_WEEKS, MOST_WEEKS = 200_000, 4, 200  # students to simulate, and the weeks that this may take
BORROWED = 5.0  # students: the weight of the whole hour's experience in that of one topic
STEEPEST = 12.0


class TutorPool(NamedTuple):
    """Tutors who can stand in for each other: those of one topic, or those with at least some number of seats."""

    members: Flags  # by tutor
    on: Ints  # by slot: how many of them are on shift
    gains: Floats  # by slot and n: what it gains to go from n of them to n + 1


@dataclass(frozen=True)
class SimulatedSchedule:
    """A schedule, and its simulated students. Every schedule meets the same ones, given one seed."""

    scenario: Scenario
    team: Team
    seed: int
    came: Floats  # by slot and topic, over all the weeks
    late: Floats

    @classmethod
    def of(cls, scenario: Scenario, schedule: Schedule, seed: int) -> "SimulatedSchedule":
        team = scenario.team(schedule)
        return cls(scenario, team, seed, *_count(scenario, team, seed, surge=0.0))

    @property
    def in_time(self) -> float:
        return float(1 - self.late.sum() / max(1, self.came.sum()))

    def pools(self) -> list[TutorPool]:
        cover = np.diff(self.team.first_present)
        relief = self._relief(cover)
        return [*self._topic_pools(cover, relief), *self._seat_pools(cover, relief)]

    def _topic_pools(self, cover: Ints, relief: Floats) -> Iterator[TutorPool]:
        scenario = self.scenario
        for topic, members in enumerate(scenario.teaches.T):
            late = scenario.expected[:, [topic]] * np.exp(-relief[:, [topic]] * np.arange(members.sum() + 1))
            yield TutorPool(members, cover[:, topic], -np.diff(late))

    def _seat_pools(self, cover: Ints, relief: Floats) -> Iterator[TutorPool]:
        """Yields a pool for each layer of seats, so that a tutor with more of them belongs to more pools."""
        scenario, on = self.scenario, self.team.seats > 0
        useful = scenario.teaches.any(axis=1)
        levels, seats = np.unique(scenario.capacity[useful]), self.team.seats[:, useful].sum(axis=1, keepdims=True)
        steepness = self._steepness(cover)[:, None]
        for level, height in zip(levels, np.diff(levels, prepend=0), strict=True):
            members = useful & (scenario.capacity >= level)
            now, share = on[:, members].sum(axis=1), height * members.sum() / scenario.capacity[useful].sum()
            added = (np.arange(members.sum() + 1) - now[:, None]) * height / share
            ease = np.maximum(0, 1 + added / np.maximum(seats, 1)) ** steepness
            late = np.zeros(ease.shape)
            for expected, exponent in zip(scenario.expected.T, (relief * cover).T, strict=True):
                late += expected[:, None] * np.exp(-exponent[:, None] * ease)
            yield TutorPool(members, now, -share * np.diff(late))

    def _relief(self, cover: Ints) -> Floats:
        """Estimates the relief by slot and topic.

        A rare topic goes by its hour, and an empty hour by the whole week.
        """
        came, late = self.came * (cover > 0), self.late * (cover > 0)
        low, high = np.full((len(came), 1), 1e-3), np.full((len(came), 1), 10.0)
        for _ in range(12):  # bisects for the one relief that would explain each hour's late students
            hourly = np.sqrt(low * high)
            too_low = (came * np.exp(-hourly * cover) - late).sum(axis=1, keepdims=True) > 0.5
            low, high = np.where(too_low, hourly, low), np.where(too_low, high, hourly)
        # A lone tutor in an empty hour is full about as often as Erlang's loss formula says.
        service, mean_reach = self.scenario.service, self.scenario.teaches.mean(axis=0)
        load = self.scenario.expected @ mean_reach[:, None] * service.session / self.scenario.step
        alone = service.capacity * np.log1p(1 / np.maximum(load, 1e-3))
        hourly = np.where(came.sum(axis=1, keepdims=True) >= BORROWED, hourly, alone)
        share = (late + BORROWED * np.exp(-hourly * cover)) / (came + BORROWED)
        relief: Floats = np.where(cover > 0, -np.log(np.maximum(share, 1e-300)) / np.maximum(cover, 1), hourly)
        return relief

    def _steepness(self, cover: Ints) -> Floats:
        """Estimates the steepness by slot. More students for the same seats are much like fewer seats for as many."""

        def exponent(came: Floats, late: Floats) -> Floats:
            found: Floats = -np.log(((late * (cover > 0)).sum(axis=1) + 0.5) / ((came * (cover > 0)).sum(axis=1) + 1))
            return found

        fall = exponent(self.came, self.late) / exponent(*_count(self.scenario, self.team, self.seed, PROBE))
        steepness: Floats = np.clip(np.log(fall) / np.log1p(PROBE), 0.5, STEEPEST)
        return steepness


def _count(scenario: Scenario, team: Team, seed: int, surge: float) -> tuple[Floats, Floats]:
    weeks = int(np.clip(ENOUGH / max(1, scenario.expected.sum()), FEWEST_WEEKS, MOST_WEEKS))
    came, late = np.zeros((2, scenario.expected.size))
    for simulated in scenario.weeks(team, seed, weeks, surge, STREAM):
        cell = simulated.slot * len(scenario.topics) + simulated.students.topic
        came += np.bincount(cell, minlength=len(came))
        late += np.bincount(cell[~simulated.in_time], minlength=len(late))
    return came.reshape(scenario.expected.shape), late.reshape(scenario.expected.shape)
