"""Keeps the counts, what one more or fewer is worth in each, and the schedule's totals, as hours come and go."""

from typing import Any

from .arrays import NO_CEILING, ChainState, HourFlags, Instance, Parameters
from .compiling import inlined, unsigned
from .tutor_prices import week_value


@inlined
def hours_tally(instance: Instance, state: ChainState, n: int) -> Any:
    return state.tallies[len(state.margins) * instance.size + n]


@inlined
def _target_worth(instance: Instance, params: Parameters, tally: Any, count: int) -> float:
    """Gives what rising to `count` does for the target."""
    missing = min(unsigned(tally.target - count), unsigned(instance.credit.shape[1] - 1))  # wraps when past the target
    value: float = params.credit * instance.credit[tally.curve, missing]
    value += params.fullness if count <= tally.target else 0.0
    value += params.target - params.target_blend if count == tally.target else 0.0
    value += params.target_blend * tally.target_pull if count >= tally.target else 0.0
    return value


@inlined
def _rule_worth(params: Parameters, tally: Any, count: int) -> float:
    """Gives what rising to `count` does for the floors and the ceiling."""
    exact: float = params.shortfall * (count <= tally.wanted)
    exact += tally.penalty * ((count <= tally.floor) - (count > tally.ceiling))
    lately: float = tally.floor_pull * (params.shortfall + tally.penalty * (tally.floor > 0))
    lately -= tally.ceiling_push * tally.penalty
    return float(exact + params.rule_blend * (lately - exact))


@inlined
def set_margins(instance: Instance, state: ChainState, params: Parameters, row: int, slot: int) -> None:
    tally = state.tallies[unsigned(row * instance.size + slot)]
    for working in range(2):
        count = tally.count + 1 - working
        worth = _target_worth(instance, params, tally, count)
        if tally.wanted or tally.floor or tally.ceiling < NO_CEILING:
            worth += _rule_worth(params, tally, count)
        state.margins[unsigned(row), unsigned(2 * slot + working)] = worth


@inlined
def assign(instance: Instance, state: ChainState, params: Parameters, n: int, plan: HourFlags, offset: int) -> None:
    """Gives a tutor the hours flagged in `plan` from `offset` on. Only the hours that change cost any work."""
    tutor, totals, own = instance.tutors[n], state.totals[0], hours_tally(instance, state, n)
    if instance.values.in_use:
        totals.value += week_value(instance, n, plan, offset) - week_value(instance, n, state.working, tutor.first_hour)
    for position in range(tutor.end_hour - tutor.first_hour):
        index = unsigned(tutor.first_hour + position)
        planned = plan[unsigned(offset + position)]
        if planned == state.working[index]:
            continue
        state.working[index] = planned
        hour, change = instance.hours[index], 1 if planned else -1
        for topic in range(tutor.first_topic, tutor.end_topic):
            row = instance.topics[unsigned(topic)]
            _count(totals, state.tallies[unsigned(row * instance.size + hour.slot)], change)
            set_margins(instance, state, params, row, hour.slot)
        totals.uneven -= max(0, own.wanted - own.count) ** 2
        _count(totals, own, change)
        totals.uneven += max(0, own.wanted - own.count) ** 2
        totals.preferred += change * hour.preferred
        totals.cost += change * tutor.rate
        totals.hours += change


@inlined
def _count(totals: Any, tally: Any, change: int) -> None:
    higher = tally.count + (change > 0)
    tally.count += change
    totals.met += change * (higher == tally.target)
    totals.filled += change * (higher <= tally.target)
    totals.short -= change * (higher <= tally.wanted)
    totals.under -= change * (higher <= tally.floor)
    totals.over += change * (higher > tally.ceiling)
