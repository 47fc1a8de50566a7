"""Runs many seeded weeks of arriving students against a schedule, and sums up how they fared."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ..forecast.array_types import Floats, Ints
from ..forecast.service_level import ServiceLevel
from ..result import Progress
from ..week import Schedule, TopicHour, Week
from .result import Estimate, HourStats, SimulationResult, WaitStats
from .scenario import Scenario, SimulatedWeek

WORST_HOURS = 10
MOST_WORK, FEWEST_WEEKS = 20_000_000, 10  # beyond so many students in all, fewer weeks are run


def simulate(
    week: Week,
    schedule: Schedule,
    students: Mapping[TopicHour, float],
    service: ServiceLevel,
    seed: int = 0,
    weeks: int = 100,
    surge: float = 0.0,
) -> SimulationResult:
    """Simulates a schedule. A surge of 0.3 is 30% more students. One seed gives any schedule the same students."""
    scenario = Scenario.of(week, students, service)
    team, (slots, topics) = scenario.team(schedule), scenario.expected.shape
    weeks = max(1, min(weeks, max(FEWEST_WEEKS, int(MOST_WORK / max(1, scenario.expected.sum() * (1 + surge))))))
    shift_ends = _shift_ends(team.seats)
    by_slot, by_topic, late = np.zeros((weeks, 4, slots)), np.zeros((weeks, 4, topics)), np.zeros(slots * topics)
    taken, overtime, long_waits = np.zeros((weeks, len(schedule))), np.zeros(weeks), np.zeros(weeks)
    for n, simulated in enumerate(scenario.weeks(team, seed, weeks, surge)):
        slot, topic = simulated.slot, simulated.students.topic
        by_slot[n], by_topic[n] = _sums(simulated, slot, slots), _sums(simulated, topic, topics)
        late += np.bincount(slot * topics + topic, ~simulated.in_time, len(late))
        taken[n], overtime[n] = _work(simulated, shift_ends)
        long_waits[n] = np.quantile(simulated.wait, 0.9) if len(slot) else 0

    overall, offered, late = by_slot.sum(axis=2), team.seats.sum(axis=0), late.reshape(slots, topics)
    worst = [slot for slot in np.argsort(-late.sum(axis=1), kind="stable")[:WORST_HOURS].tolist() if late[slot].any()]
    on_shift, loads = np.count_nonzero(team.seats, axis=1), taken.mean(axis=0) / np.maximum(offered, 1)
    return SimulationResult(
        weeks,
        surge,
        _served(overall),
        long_wait=_ratio(long_waits * overall[:, 0], overall[:, 0]),
        load=_ratio(taken.sum(axis=1), np.full(weeks, float(offered.sum()))),
        tutor_loads=tuple(float(load) if seats else None for load, seats in zip(loads, offered, strict=True)),
        overtime=_ratio(overtime / week.calendar.per_hour, np.ones(weeks)),
        by_topic={name: _served(by_topic[:, :, column]) for column, name in enumerate(scenario.topics)},
        worst_hours=tuple(
            HourStats(slot, int(on_shift[slot]), _served(by_slot[:, :, slot]), scenario.topics[late[slot].argmax()])
            for slot in worst
        ),
        shut_out=scenario.shut_out * max(0.0, 1 + surge),
    )


def simulate_each(
    week: Week,
    schedule: Schedule,
    students: Mapping[TopicHour, float],
    service: ServiceLevel,
    seed: int,
    surges: Sequence[float],
    tell: Callable[[Progress], None],
) -> list[SimulationResult]:
    tell(Progress((), "Simulating students"))
    return [simulate(week, schedule, students, service, seed, surge=surge) for surge in surges]


def _sums(simulated: SimulatedWeek, group: Ints, groups: int) -> Floats:
    """Adds up each group's students, those answered in time, those never answered, and the minutes waited."""
    return np.array(
        [np.bincount(group, each, groups) for each in (None, simulated.in_time, simulated.tutor < 0, simulated.wait)]
    )


def _shift_ends(seats: Ints) -> Ints:
    """Gives, by slot and tutor, the first slot from then on in which the tutor is off."""
    off = np.where(seats > 0, len(seats), np.arange(len(seats))[:, None])
    return np.minimum.accumulate(off[::-1])[::-1]


def _work(simulated: SimulatedWeek, shift_ends: Ints) -> tuple[Floats, float]:
    """Gives each tutor's time in conversation on shift, and how long all of them stay on afterwards, in slots."""
    slots, tutors = shift_ends.shape
    within = simulated.answered < slots
    begins, tutor = simulated.answered[within], simulated.tutor[within]
    ends, shift_end = begins + simulated.students.length[within], shift_ends[begins.astype(np.int64), tutor]
    over = ends > shift_end
    stays = np.zeros((slots + 1, tutors))
    np.maximum.at(stays, (shift_end[over], tutor[over]), (ends - shift_end)[over])
    return np.bincount(tutor, np.minimum(ends, shift_end) - begins, tutors).astype(float), float(stays.sum())


def _served(sums: Floats) -> WaitStats:
    students, in_time, gave_up, waited = sums.T
    shares = _ratio(in_time, students, empty=1.0), _ratio(gave_up, students)
    return WaitStats(float(students.mean()), *shares, _ratio(waited, students))


def _ratio(parts: Floats, wholes: Floats, empty: float = 0.0) -> Estimate:
    """Estimates a ratio from each week's sums. Weeks are independent, while the students of one queue are not."""
    if not wholes.any():
        return Estimate(empty, empty, empty, 0.0)
    value, weeks = parts.sum() / wholes.sum(), len(wholes)
    low, high = np.quantile(parts[wholes > 0] / wholes[wholes > 0], [0.05, 0.95])
    error = np.sqrt(np.sum((parts - value * wholes) ** 2) * weeks / max(1, weeks - 1)) / wholes.sum()
    student_t = 1.96 + 2.4 / max(1, weeks - 1) + 3 / max(1, weeks - 1) ** 2  # within 1% from five weeks on
    return Estimate(float(value), float(min(low, value)), float(max(high, value)), float(student_t * error))
