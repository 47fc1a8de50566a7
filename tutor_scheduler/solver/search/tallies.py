"""Keeps the counts, what one more or fewer is worth in each, and the schedule's totals, as hours come and go."""

from typing import Any

from .arrays import Climate, Flags, Layout, State
from .compiling import inlined, unsigned

# Where a floor and a ceiling cannot both hold, the floor must give way.
CEILING_WEIGHT = 1.0


@inlined
def hours_tally(layout: Layout, state: State, n: int) -> Any:
    return state.tallies[len(state.margins) * layout.size + n]


@inlined
def worth(state: State, climate: Climate, tally: Any, count: int) -> float:
    """What a tally gains by rising to `count`."""
    missing = min(unsigned(tally.target - count), unsigned(len(state.credit) - 1))  # wraps when past the target
    value: float = state.credit[missing]
    value += climate.shortfall if count <= tally.wanted else 0.0
    value += tally.penalty if count <= tally.floor else 0.0
    value -= CEILING_WEIGHT * tally.penalty if count > tally.ceiling else 0.0
    return value


@inlined
def set_margins(layout: Layout, state: State, climate: Climate, row: int, slot: int) -> None:
    tally = state.tallies[unsigned(row * layout.size + slot)]
    state.margins[unsigned(row), unsigned(2 * slot)] = worth(state, climate, tally, tally.count + 1)
    state.margins[unsigned(row), unsigned(2 * slot + 1)] = worth(state, climate, tally, tally.count)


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
