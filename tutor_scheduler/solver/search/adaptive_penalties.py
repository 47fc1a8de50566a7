"""After each sweep, prices follow what has been scarce: money, targets, floors and room."""

from typing import Any

from .arrays import ChainState, Instance, Parameters
from .compiling import inlined, unsigned
from .tallies import set_margins

PULL_STEP = 0.1
PENALTY_GROWTH, PENALTY_DECAY = 1.1, 0.997
FIRST_PENALTY, LEAST_PENALTY = 3.0, 0.3
DEAREST = 1e9  # keeps every sum finite


@inlined
def adapt(instance: Instance, state: ChainState, params: Parameters) -> None:
    totals = state.totals[0]
    totals.price = _moved_price(instance, params, totals.price, (totals.cost - instance.budget) / instance.mean_rate)
    totals.hour_price = _moved_price(instance, params, totals.hour_price, totals.hours - instance.values.most_hours)
    for index in state.with_target:
        if _adapt_target(state.tallies[index]):
            _refresh(instance, state, params, index)
    decay = 1.0 if totals.price > params.hold_above else PENALTY_DECAY
    for index in state.with_limit:
        _adapt_rules(state.tallies[index], params, decay)
        _refresh(instance, state, params, index)


@inlined
def _moved_price(instance: Instance, params: Parameters, price: float, overspent: float) -> float:
    """Moves the price of an hour: by part of the surcharge for overspending, and by a drift that reaches any scale."""
    drift = 0.03 * min(1.0, max(-1.0, overspent / len(instance.tutors))) + (0.002 if overspent > 0 else -0.002)
    step = 0.1 * params.stiffness * overspent + drift * (price + params.temperature)
    return min(DEAREST, max(0.0, price + step))


@inlined
def _adapt_target(tally: Any) -> bool:
    before: float = tally.target_pull
    tally.target_pull = _nudged(before, tally.target - tally.count)
    return bool(tally.target_pull != before)


@inlined
def _adapt_rules(tally: Any, params: Parameters, decay: float) -> None:
    """Moves a penalty towards the least that keeps its rule. A ceiling's has no cap, to outbid any floor."""
    needed = max(tally.floor, tally.wanted if params.shortfall else 0)
    tally.floor_pull = _nudged(tally.floor_pull, needed - tally.count)
    tally.ceiling_push = _nudged(tally.ceiling_push, tally.count - tally.ceiling)
    if tally.count > tally.ceiling:
        tally.penalty = min(tally.penalty * PENALTY_GROWTH, DEAREST)
    elif tally.count < tally.floor:
        tally.penalty = min(tally.penalty * PENALTY_GROWTH, params.most_penalty)
    else:
        tally.penalty = max(tally.penalty * decay, LEAST_PENALTY)


@inlined
def _nudged(pull: float, direction: int) -> float:
    return min(1.0, max(0.0, pull + PULL_STEP * ((direction > 0) - (direction < 0))))


@inlined
def _refresh(instance: Instance, state: ChainState, params: Parameters, index: int) -> None:
    row = index // unsigned(instance.size)
    if row < len(state.margins):  # a tutor's own hours are priced at their turn
        set_margins(instance, state, params, row, index - row * instance.size)
