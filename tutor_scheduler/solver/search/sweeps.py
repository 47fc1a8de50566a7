"""The search's inner loop: each tutor in turn takes their best week, and prices follow what is overused."""

import numpy as np

from .adapting import adapt
from .arrays import NOISE, Climate, Flags, Layout, Scratch, State
from .best_week import best_week
from .compiling import inlined, kernel, unsigned
from .pricing import price_endings, price_hours, price_shifts
from .tallies import assign, hours_tally, set_margins

# Copying a schedule takes time in proportion to the tutors, so it is considered only this often in a sweep.
LOOKS_PER_SWEEP = 128


@kernel
def adopt(layout: Layout, state: State, climate: Climate, working: Flags) -> None:
    """Moves to another schedule."""
    for n in range(len(layout.tutors)):
        assign(layout, state, climate, n, working, layout.tutors[n].first_hour)
    _keep_if_best(layout, state)


@kernel
def take_turns(layout: Layout, state: State, climate: Climate, scratch: Scratch, turns: int) -> None:
    totals, tutors = state.totals[0], len(layout.tutors)
    for row in range(len(state.margins)):
        for slot in range(layout.size):
            set_margins(layout, state, climate, row, slot)
    until_look = 0
    for _ in range(turns):
        n = totals.turn
        _plan(layout, state, climate, scratch, n)
        assign(layout, state, climate, n, scratch.plan, offset=0)
        until_look -= 1
        if climate.greedy:
            _keep_or_undo(layout, state, climate, n)
        elif until_look <= 0:
            until_look = tutors // LOOKS_PER_SWEEP
            if _keep_if_best(layout, state) and totals.under == 0 and totals.met >= climate.enough:
                return
        totals.turn = n + 1
        if n + 1 == tutors:
            totals.turn = 0
            adapt(layout, state, climate)


@inlined
def _plan(layout: Layout, state: State, climate: Climate, scratch: Scratch, n: int) -> None:
    tutor, totals = layout.tutors[n], state.totals[0]
    totals.random = totals.random * np.uint64(6364136223846793005) + np.uint64(1)  # a linear congruential generator
    worked = price_hours(layout, state, climate, tutor, scratch)
    price_shifts(layout, climate, tutor, scratch, unsigned(totals.random >> np.uint64(40)) % NOISE)
    price_endings(layout, state, climate, tutor, hours_tally(layout, state, n), worked, scratch)
    best_week(layout, tutor, scratch)


@inlined
def _compare(layout: Layout, state: State) -> int:
    """Gives 1 if the schedule beats the best, whose rank it then takes, 0 if it is as good, and else -1."""
    totals = state.totals[0]
    if totals.over or totals.cost > layout.budget:
        return -1
    score = layout.per_target * totals.met - layout.per_shortfall * totals.short
    score += layout.per_preferred * totals.preferred
    standing = (-float(totals.under), score, -float(totals.uneven), float(totals.filled), -float(totals.cost))
    for part in range(len(standing)):
        if standing[part] < state.standing[part]:
            return -1
        if standing[part] > state.standing[part]:
            for each in range(len(standing)):
                state.standing[each] = standing[each]
            totals.best_met = totals.met
            return 1
    return 0


@inlined
def _keep_if_best(layout: Layout, state: State) -> bool:
    better = _compare(layout, state) > 0
    if better:
        for index in range(len(state.best)):
            state.best[index] = state.working[index]
    return better


@inlined
def _keep_or_undo(layout: Layout, state: State, climate: Climate, n: int) -> None:
    tutor = layout.tutors[n]
    if _compare(layout, state) < 0:
        assign(layout, state, climate, n, state.best, tutor.first_hour)
    for index in range(tutor.first_hour, tutor.end_hour):
        state.best[index] = state.working[index]
