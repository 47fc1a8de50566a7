"""Keeps the counts, what one more or fewer is worth in each, and the schedule's totals, as hours come and go."""

from typing import Any

from .arrays import NO_CEILING, Climate, Flags, Layout, State
from .compiling import inlined, unsigned


@inlined
def hours_tally(layout: Layout, state: State, n: int) -> Any:
    return state.tallies[len(state.margins) * layout.size + n]


@inlined
def _target_worth(layout: Layout, climate: Climate, tally: Any, count: int) -> float:
    """Gives what rising to `count` does for the target."""
    missing = min(unsigned(tally.target - count), unsigned(layout.credit.shape[1] - 1))  # wraps when past the target
    value: float = climate.credit * layout.credit[tally.curve, missing]
    value += climate.fullness if count <= tally.target else 0.0
    value += climate.target - climate.target_blend if count == tally.target else 0.0
    value += climate.target_blend * tally.target_pull if count >= tally.target else 0.0
    return value


@inlined
def _rule_worth(climate: Climate, tally: Any, count: int) -> float:
    """Gives what rising to `count` does for the floors and the ceiling."""
    exact: float = climate.shortfall * (count <= tally.wanted)
    exact += tally.penalty * ((count <= tally.floor) - (count > tally.ceiling))
    lately: float = tally.floor_pull * (climate.shortfall + tally.penalty * (tally.floor > 0))
    lately -= tally.ceiling_push * tally.penalty
    return float(exact + climate.rule_blend * (lately - exact))


@inlined
def set_margins(layout: Layout, state: State, climate: Climate, row: int, slot: int) -> None:
    tally = state.tallies[unsigned(row * layout.size + slot)]
    for working in range(2):
        count = tally.count + 1 - working
        worth = _target_worth(layout, climate, tally, count)
        if tally.wanted or tally.floor or tally.ceiling < NO_CEILING:
            worth += _rule_worth(climate, tally, count)
        state.margins[unsigned(row), unsigned(2 * slot + working)] = worth


@inlined
def assign(layout: Layout, state: State, climate: Climate, n: int, plan: Flags, offset: int) -> None:
    """Gives a tutor the hours flagged in `plan` from `offset` on. Only the hours that change cost any work."""
    tutor, totals, own = layout.tutors[n], state.totals[0], hours_tally(layout, state, n)
    for position in range(tutor.end_hour - tutor.first_hour):
        index = unsigned(tutor.first_hour + position)
        planned = plan[unsigned(offset + position)]
        if planned == state.working[index]:
            continue
        state.working[index] = planned
        hour, change = layout.hours[index], 1 if planned else -1
        for topic in range(tutor.first_topic, tutor.end_topic):
            row = layout.topics[unsigned(topic)]
            _count(totals, state.tallies[unsigned(row * layout.size + hour.slot)], change)
            set_margins(layout, state, climate, row, hour.slot)
        totals.uneven -= max(0, own.wanted - own.count) ** 2
        _count(totals, own, change)
        totals.uneven += max(0, own.wanted - own.count) ** 2
        totals.preferred += change * hour.preferred
        totals.cost += change * tutor.rate


@inlined
def _count(totals: Any, tally: Any, change: int) -> None:
    higher = tally.count + (change > 0)
    tally.count += change
    totals.met += change * (higher == tally.target)
    totals.filled += change * (higher <= tally.target)
    totals.short -= change * (higher <= tally.wanted)
    totals.under -= change * (higher <= tally.floor)
    totals.over += change * (higher > tally.ceiling)
