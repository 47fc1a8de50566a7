"""Brings `TutorValues` into a tutor's turn. A search without them calls none of this."""

from typing import Any

import numpy as np

from ..tutor_values import PER_TARGET
from .arrays import ChainState, HourFlags, Instance, Parameters, Scratch
from .compiling import inlined, unsigned

# In temperatures: how much harder a whole week is to keep while it is hot. One week is few beside all the others.
RESTLESSNESS = 3.0


@inlined
def week_value(instance: Instance, n: int, plan: HourFlags, offset: int) -> int:
    """Gives `TutorValue.of` the hours flagged in `plan` from `offset` on, less what the fixed hours add."""
    tutor, values = instance.tutors[n], instance.values
    value, hours, is_usual = 0, 0, True
    for position in range(tutor.end_hour - tutor.first_hour):
        index, planned = unsigned(tutor.first_hour + position), plan[unsigned(offset + position)]
        is_usual &= planned == values.usual[index]
        if planned:
            value += values.by_hour[index]
            hours += 1
    return int(value + values.by_total[n, hours] + (values.whole_week[n] if is_usual else 0))


@inlined
def add_hour_values(instance: Instance, tutor: Any, scratch: Scratch) -> None:
    """Adds the value of each hour to `scratch.running`."""
    running = 0.0
    for position in range(tutor.end_hour - tutor.first_hour):
        running += instance.values.by_hour[unsigned(tutor.first_hour + position)] / PER_TARGET
        scratch.running[position + 1] += running


@inlined
def add_total_values(
    instance: Instance, state: ChainState, params: Parameters, n: int, worked: int, scratch: Scratch
) -> None:
    """Adds the value of each weekly total to `scratch.endings`, and the price of using up the team's hours."""
    tutor, totals = instance.tutors[n], state.totals[0]
    spare, charged = instance.values.most_hours - totals.hours + worked, 0.0
    for hours in range(tutor.hours_left + 1):
        value = instance.values.by_total[n, hours] / PER_TARGET - charged
        scratch.endings[unsigned(tutor.hours_left - hours)] += -np.inf if params.greedy and hours > spare else value
        charged += max(0.0, totals.hour_price + params.stiffness * (hours + 0.5 - spare))


@inlined
def prefer_usual_week(instance: Instance, params: Parameters, n: int, scratch: Scratch, noise: float) -> None:
    """Puts the usual week in `scratch.plan` if, with the value of keeping it whole, it beats what is planned."""
    tutor, values = instance.tutors[n], instance.values
    usual = _priced(tutor, scratch, values.usual, tutor.first_hour) + values.whole_week[n] / PER_TARGET
    if usual + RESTLESSNESS * params.temperature * noise > _priced(tutor, scratch, scratch.plan, 0):
        for position in range(tutor.end_hour - tutor.first_hour):
            scratch.plan[position] = values.usual[unsigned(tutor.first_hour + position)]


@inlined
def _priced(tutor: Any, scratch: Scratch, plan: HourFlags, offset: int) -> float:
    """Gives what a week is worth at this turn's prices, without noise."""
    value, hours = 0.0, 0
    for position in range(tutor.end_hour - tutor.first_hour):
        if plan[unsigned(offset + position)]:
            value += scratch.running[position + 1] - scratch.running[position]
            hours += 1
    return float(value + scratch.endings[unsigned(tutor.hours_left - hours)])
