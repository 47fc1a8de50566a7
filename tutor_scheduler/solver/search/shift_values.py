"""What each of a tutor's shifts, and each weekly total of hours, is worth while everyone else stays put."""

from typing import Any

import numpy as np

from .arrays import ChainState, Instance, Parameters, Scratch
from .compiling import inlined, unsigned
from .simd import LANES, add, load, repeat, store


@inlined
def price_hours(instance: Instance, state: ChainState, params: Parameters, tutor: Any, scratch: Scratch) -> int:
    """Sets `scratch.running`, and returns how many of the hours the tutor works now."""
    summed_to, running, worked = 0, 0.0, 0
    for position in range(tutor.end_hour - tutor.first_hour):
        index = unsigned(tutor.first_hour + position)
        hour, working = instance.hours[index], state.working[index]
        column = 2 * hour.slot
        if column >= summed_to:  # hours come in runs, so the next few are summed along with this one
            sums = repeat(0.0)
            for topic in range(tutor.first_topic, tutor.end_topic):
                sums = add(sums, load(state.margins, (instance.topics[unsigned(topic)], column)))
            store(scratch.sums, (column,), sums)
            summed_to = column + LANES
        running += scratch.sums[unsigned(column + working)] + params.preference * hour.preferred
        scratch.running[position + 1] = running
        worked += working
    return worked


@inlined
def price_shifts(instance: Instance, params: Parameters, tutor: Any, scratch: Scratch, noise_from: int) -> None:
    """Sets `scratch.values`. Gumbel noise makes the best week much like a draw from the Boltzmann distribution."""
    for n in range(tutor.end_shift - tutor.first_shift):
        shift = instance.shifts[unsigned(tutor.first_shift + n)]
        value = scratch.running[unsigned(shift.start + shift.length)] - scratch.running[shift.start]
        scratch.values[n] = value + params.temperature * instance.noise[unsigned(noise_from + n)]


@inlined
def price_endings(
    instance: Instance, state: ChainState, params: Parameters, tutor: Any, own: Any, worked: int, scratch: Scratch
) -> None:
    """Sets `scratch.endings`, from the tutor's own floors and the budget."""
    totals, rate = state.totals[0], tutor.rate / instance.mean_rate
    spare = instance.budget - totals.cost + worked * tutor.rate
    price = totals.price - params.stiffness * (spare / instance.mean_rate + rate / 2)
    value = 0.0
    for hours in range(tutor.hours_left + 1):
        unaffordable = params.greedy and hours * tutor.rate > spare
        scratch.endings[unsigned(tutor.hours_left - hours)] = -np.inf if unaffordable else value
        count = own.count - worked + hours + 1
        price += params.stiffness * rate
        gain = own.penalty if count <= own.floor else 0.0
        gain += params.shortfall + params.evenness * (2 * (own.wanted - count) + 1) if count <= own.wanted else 0.0
        value += gain - max(0.0, price) * rate - params.thrift
