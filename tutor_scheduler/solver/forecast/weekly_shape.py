"""How a week's students spread over topics and hours. Whatever has few students borrows from something broader."""

import numpy as np

from .array_types import TINY, Flags, Floats
from .history import HOURS
from .missing_data import SURPRISING, stretches

HALF_LIVES = np.array([1, 2, 4, 8, 16, 32, 64.0])  # weeks

_day, _hour = np.divmod(np.arange(HOURS), 24)
# Ways to group the hours of a week, each adding detail to those before it.
DETAILS = (_hour // 4, _hour // 2, _hour, _day >= 5, _day, (_day >= 5) * 24 + _hour, _day * 6 + _hour // 4)


def forecast_shape(counts: Floats, exposure: Floats, totals: Floats) -> Floats:
    """Forecasts each topic-hour's share of a week's students.

    `exposure` is each week's students where a count is known, and else 0. `totals` is each topic's rough share, which
    says how much of an hour is known when some topics are not.
    """
    overall_counts, overall_exposure = counts.sum(axis=0), np.einsum("twh,t->wh", exposure, totals)
    weights = _recency_weights(overall_counts[None], overall_exposure[None])[0]
    came, chances = weights @ overall_counts, weights @ overall_exposure
    overall = _refined(np.ones((1, HOURS)), came[None], chances[None])[0]
    overall /= overall.sum()

    # A topic's hours have fewer students to go by, and so are remembered for longer.
    longer = np.sqrt(weights)
    own = _refined(np.tile(overall, (len(counts), 1)), longer @ counts, longer @ exposure)
    own /= own.sum(axis=1, keepdims=True)
    by_week, seen = counts.sum(axis=2, keepdims=True), np.einsum("twh,th->tw", exposure, own)[..., None]
    recent = _recency_weights(by_week, seen)[..., None]
    sizes = (recent * by_week).sum(axis=1) / np.maximum((recent * seen).sum(axis=1), TINY)
    found: Floats = own * sizes / max(sizes.sum(), TINY)
    return found


def _recency_weights(counts: Floats, exposure: Floats) -> Floats:
    """Weighs each series' weeks by their age. Each half-life counts for as much as it foretold that series."""
    weeks = counts.shape[1]
    age = np.arange(weeks)[:, None] - np.arange(weeks)
    typical = counts.sum(axis=(1, 2), keepdims=True) / np.maximum(exposure.sum(axis=(1, 2), keepdims=True), TINY)
    misses = []
    for half_life in HALF_LIVES:
        earlier = np.where(age > 0, 0.5 ** (np.abs(age) / half_life), 0)
        mean = exposure * (earlier @ counts + TINY * typical) / (earlier @ exposure + TINY)
        # Each miss is measured against chance at the series' long-run rate, which is the same for every half-life.
        chance = exposure * counts.sum(axis=1, keepdims=True) / (exposure.sum(axis=1, keepdims=True) + TINY)
        misses.append(((counts - mean) ** 2 / (chance + 0.1))[:, 1:].sum(axis=(1, 2)))
    miss, cells = np.array(misses), np.count_nonzero(exposure[:, 1:], axis=(1, 2))
    bunching = np.maximum(1, miss.min(axis=0) / np.maximum(1, cells))
    trust = np.exp((miss.min(axis=0) - miss) / bunching / 2)
    known = exposure.max(axis=2) > 0
    last = weeks - 1 - known[:, ::-1].argmax(axis=1)
    decays = 0.5 ** (np.abs(last[:, None] - np.arange(weeks)) / HALF_LIVES[:, None, None]) * known
    weights = np.einsum("hs,hsw->sw", trust, decays / (decays.sum(axis=2, keepdims=True) + TINY))
    # Scaled so that weighted counts vary as much as real counts of their size would.
    scaled: Floats = weights * weights.sum(axis=1, keepdims=True) / ((weights**2).sum(axis=1, keepdims=True) + TINY)
    return scaled


def _refined(guess: Floats, came: Floats, exposure: Floats) -> Floats:
    """Adds each detail to a guess by series and hour, as far as the counts bear it out (gamma-Poisson Bayes)."""
    closed = np.zeros(guess.shape, np.bool_)
    for groups in (*DETAILS, np.arange(HOURS)):
        members: Floats = np.eye(groups.max() + 1)[groups.astype(int)]
        guess = guess * (came.sum(axis=1, keepdims=True) + TINY) / ((guess * exposure).sum(1, keepdims=True) + TINY)
        actual, expected = came @ members, (guess * exposure) @ members
        closed |= ((actual == 0) & (expected > SURPRISING)) @ members.T > 0
        # How much groups differ from the guess beyond chance: the variance of their true ratios to it.
        excess = ((actual - expected) ** 2 - actual) / (expected + 1)
        spread = max(0.0, excess.sum() / ((expected**2 / (expected + 1)).sum() + TINY))
        guess = guess * (((1 + spread * actual) / (1 + spread * expected)) @ members.T) * ~closed
        if groups is _hour:
            closed |= _closed_stretches(came, guess * exposure)
    return guess + TINY


def _closed_stretches(came: Floats, expected: Floats) -> Flags:
    """Flags closed times, such as Saturday evening, which would otherwise borrow other evenings' students."""
    closed = np.zeros(came.shape, np.bool_)
    for series, empty in enumerate((came == 0) & (expected > 0)):
        for stretch in stretches(empty):
            closed[series, stretch] = expected[series, stretch].sum() > SURPRISING
    return closed
