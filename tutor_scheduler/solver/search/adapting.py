"""After each sweep, prices follow what has been scarce: money, targets, floors and room."""

from typing import Any

from .arrays import Climate, Layout, State
from .compiling import inlined, unsigned
from .tallies import set_margins

PULL_STEP = 0.1
PENALTY_GROWTH, PENALTY_DECAY = 1.1, 0.997
FIRST_PENALTY, LEAST_PENALTY = 3.0, 0.3
DEAREST = 1e9  # keeps every sum finite


@inlined
def adapt(layout: Layout, state: State, climate: Climate) -> None:
    _adapt_price(layout, state.totals[0], climate)
    for index in state.aimed:
        if _adapt_target(state.tallies[index]):
            _refresh(layout, state, climate, index)
    decay = 1.0 if state.totals[0].price > climate.hold_above else PENALTY_DECAY
    for index in state.guarded:
        _adapt_rules(state.tallies[index], climate, decay)
        _refresh(layout, state, climate, index)


@inlined
def _adapt_price(layout: Layout, totals: Any, climate: Climate) -> None:
    """Moves the price of pay: by part of the surcharge for overspending, and by a drift that reaches any scale."""
    overspent = (totals.cost - layout.budget) / layout.mean_rate
    drift = 0.03 * min(1.0, max(-1.0, overspent / len(layout.tutors))) + (0.002 if overspent > 0 else -0.002)
    step = 0.1 * climate.stiffness * overspent + drift * (totals.price + climate.temperature)
    totals.price = min(DEAREST, max(0.0, totals.price + step))


@inlined
def _adapt_target(tally: Any) -> bool:
    before: float = tally.target_pull
    tally.target_pull = _nudged(before, tally.target - tally.count)
    return bool(tally.target_pull != before)


@inlined
def _adapt_rules(tally: Any, climate: Climate, decay: float) -> None:
    """Moves a penalty towards the least that keeps its rule. A ceiling's has no cap, to outbid any floor."""
    needed = max(tally.floor, tally.wanted if climate.shortfall else 0)
    tally.floor_pull = _nudged(tally.floor_pull, needed - tally.count)
    tally.ceiling_push = _nudged(tally.ceiling_push, tally.count - tally.ceiling)
    if tally.count > tally.ceiling:
        tally.penalty = min(tally.penalty * PENALTY_GROWTH, DEAREST)
    elif tally.count < tally.floor:
        tally.penalty = min(tally.penalty * PENALTY_GROWTH, climate.most_penalty)
    else:
        tally.penalty = max(tally.penalty * decay, LEAST_PENALTY)


@inlined
def _nudged(pull: float, direction: int) -> float:
    return min(1.0, max(0.0, pull + PULL_STEP * ((direction > 0) - (direction < 0))))


@inlined
def _refresh(layout: Layout, state: State, climate: Climate, index: int) -> None:
    row = index // unsigned(layout.size)
    if row < len(state.margins):  # a tutor's own hours are priced at their turn
        set_margins(layout, state, climate, row, index - row * layout.size)
