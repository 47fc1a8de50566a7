"""The search's inner loop: each tutor in turn takes their best week, and prices follow what is overused."""

import numpy as np

from ..tutor_values import PER_TARGET
from .adaptive_penalties import adapt
from .arrays import NOISE, ChainState, HourFlags, Instance, Parameters, Scratch
from .best_week_for_tutor import best_week
from .compiling import inlined, kernel, unsigned
from .shift_values import price_endings, price_hours, price_shifts
from .tallies import assign, hours_tally, set_margins
from .tutor_prices import add_hour_values, add_total_values, prefer_usual_week

# Copying a schedule takes time in proportion to the tutors, so it is considered only this often in a sweep.
LOOKS_PER_SWEEP = 128


@kernel
def adopt(instance: Instance, state: ChainState, params: Parameters, working: HourFlags) -> None:
    """Moves to another schedule."""
    for n in range(len(instance.tutors)):
        assign(instance, state, params, n, working, instance.tutors[n].first_hour)
    _keep_if_best(instance, state)


@kernel
def take_turns(instance: Instance, state: ChainState, params: Parameters, scratch: Scratch, turns: int) -> None:
    totals, tutors = state.totals[0], len(instance.tutors)
    for row in range(len(state.margins)):
        for slot in range(instance.size):
            set_margins(instance, state, params, row, slot)
    until_look = 0
    for _ in range(turns):
        n = totals.turn
        _plan(instance, state, params, scratch, n)
        assign(instance, state, params, n, scratch.plan, offset=0)
        until_look -= 1
        if params.greedy:
            _keep_or_undo(instance, state, params, n)
        elif until_look <= 0:
            until_look = tutors // LOOKS_PER_SWEEP
            if _keep_if_best(instance, state) and totals.under == 0 and totals.met >= params.enough:
                return
        totals.turn = n + 1
        if n + 1 == tutors:
            totals.turn = 0
            adapt(instance, state, params)


@inlined
def _plan(instance: Instance, state: ChainState, params: Parameters, scratch: Scratch, n: int) -> None:
    tutor, totals = instance.tutors[n], state.totals[0]
    totals.random = totals.random * np.uint64(6364136223846793005) + np.uint64(1)  # a linear congruential generator
    worked = price_hours(instance, state, params, tutor, scratch)
    price_endings(instance, state, params, tutor, hours_tally(instance, state, n), worked, scratch)
    if instance.values.in_use:
        add_hour_values(instance, tutor, scratch)
        add_total_values(instance, state, params, n, worked, scratch)
    price_shifts(instance, params, tutor, scratch, unsigned(totals.random >> np.uint64(40)) % NOISE)
    best_week(instance, tutor, scratch)
    if instance.values.in_use and instance.values.whole_week[n]:
        noise = instance.noise[unsigned(totals.random >> np.uint64(28)) % NOISE]
        prefer_usual_week(instance, params, n, scratch, noise)


@inlined
def _compare(instance: Instance, state: ChainState) -> int:
    """Gives 1 if the schedule beats the best, whose rank it then takes, 0 if it is as good, and else -1."""
    totals = state.totals[0]
    if totals.over or totals.cost > instance.budget or totals.hours > instance.values.most_hours:
        return -1
    score = instance.per_target * totals.met - instance.per_shortfall * totals.short
    score += instance.per_preferred * totals.preferred + instance.per_target * totals.value / PER_TARGET
    rank = (-float(totals.under), score, -float(totals.uneven), float(totals.filled), -float(totals.cost))
    for part in range(len(rank)):
        if rank[part] < state.rank[part]:
            return -1
        if rank[part] > state.rank[part]:
            for each in range(len(rank)):
                state.rank[each] = rank[each]
            totals.best_met = totals.met
            return 1
    return 0


@inlined
def _keep_if_best(instance: Instance, state: ChainState) -> bool:
    better = _compare(instance, state) > 0
    if better:
        for index in range(len(state.best)):
            state.best[index] = state.working[index]
    return better


@inlined
def _keep_or_undo(instance: Instance, state: ChainState, params: Parameters, n: int) -> None:
    tutor = instance.tutors[n]
    if _compare(instance, state) < 0:
        assign(instance, state, params, n, state.best, tutor.first_hour)
    for index in range(tutor.first_hour, tutor.end_hour):
        state.best[index] = state.working[index]
