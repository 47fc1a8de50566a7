"""One thread's walk through schedules, and the best one that it has seen."""

from typing import NamedTuple

import numpy as np

from ..problem import Deadline
from .adaptive_penalties import FIRST_PENALTY
from .annealing import for_polish
from .arrays import NO_CEILING, TOTALS, ChainState, HourFlags, Instance, Parameters, Records, Scratch
from .packing import PackedProblem
from .simd import LANES, aligned, whole_lanes
from .sweeps import adopt, take_turns

# Steps of the inner loops between two looks at the clock: a few milliseconds.
WORK_AT_A_TIME = 2e6


class ChainRank(NamedTuple):
    """What ranks a chain's best schedule: hours under the floors, then `Merit`. Those to be kept small are negated."""

    under: float
    score: float
    uneven: float
    filled: float
    cost: float


class Chain:
    def __init__(self, packed: PackedProblem, tallies: Records, seed: int, start: HourFlags | None = None) -> None:
        self.instance, self.scratch = packed.instance, new_scratch(packed.instance)
        self.state = _new_state(packed, tallies.copy())
        self.totals = self.state.totals[0]
        self.totals["cost"], self.totals["random"] = packed.fixed_cost, seed
        self.turns_at_a_time = _turns_at_a_time(self.instance)
        # The fixed shifts alone break nothing but floors, so there is always a best.
        adopt(self.instance, self.state, Parameters(), self.state.working)
        if start is not None:
            adopt(self.instance, self.state, Parameters(), start)

    @property
    def rank(self) -> ChainRank:
        return ChainRank(*self.state.rank.tolist())

    @property
    def legal(self) -> bool:
        return self.rank.under == 0

    def meets(self, targets: float) -> bool:
        return self.legal and bool(self.totals["best_met"] >= targets)

    def run(self, params: Parameters, turns: int) -> None:
        take_turns(self.instance, self.state, params, self.scratch, turns)

    def polish(self, deadline: Deadline) -> None:
        """Goes back to the best schedule, and changes one tutor at a time for as long as that improves it."""
        params, tutors = for_polish(self.instance), len(self.instance.tutors)
        adopt(self.instance, self.state, params, self.state.best)
        penalties = self.state.tallies["penalty"].copy()
        self.state.tallies["penalty"] = params.most_penalty
        self.totals["price"] = self.totals["hour_price"] = 0.0
        turns, idle = min(tutors, self.turns_at_a_time), 0
        while idle < tutors and deadline.left:
            before = self.rank
            self.run(params, turns)
            idle = idle + turns if self.rank == before else 0
        self.state.tallies["penalty"] = penalties


def new_scratch(instance: Instance) -> Scratch:
    tutors = instance.tutors
    hours = int((tutors["end_hour"] - tutors["first_hour"]).max(initial=0))
    nodes = int((tutors["end_node"] - tutors["first_node"]).max(initial=0))
    totals = whole_lanes(int(tutors["hours_left"].max(initial=0)) + 1)
    layers = int(tutors["shifts_left"].max(initial=0)) + 2
    return Scratch(
        sums=np.zeros(2 * instance.size + LANES),
        running=np.zeros(hours + 1),
        values=np.zeros((tutors["end_shift"] - tutors["first_shift"]).max(initial=0)),
        endings=np.zeros(totals),
        table=aligned((layers, nodes, instance.padding + totals), -np.inf),
        plan=np.zeros(hours, np.uint8),
    )


def _new_state(packed: PackedProblem, tallies: Records) -> ChainState:
    instance = packed.instance
    tallies["penalty"] = FIRST_PENALTY
    with_limit = (tallies["floor"] > 0) | (tallies["wanted"] > 0) | (tallies["ceiling"] < NO_CEILING)
    return ChainState(
        working=np.zeros(len(instance.hours), np.uint8),
        tallies=tallies,
        with_target=np.flatnonzero(tallies["curve"]).astype(np.uint32),
        with_limit=np.flatnonzero(with_limit).astype(np.uint32),
        margins=np.zeros((packed.staffing_row + 1, 2 * instance.size + LANES)),
        totals=_totals(tallies, len(instance.tutors)),
        best=np.zeros(len(instance.hours), np.uint8),
        rank=np.full(len(ChainRank._fields), -np.inf),
    )


def _totals(tallies: Records, tutors: int) -> Records:
    """Adds up the fixed shifts. Their preferred hours are the same in every schedule, and are left out."""
    totals = np.zeros(1, TOTALS)
    count, target = tallies["count"].astype(np.int64), tallies["target"]
    short = np.maximum(0, tallies["wanted"] - count)
    totals["met"] = np.sum((target > 0) & (count >= target))
    totals["filled"] = np.minimum(count, target).sum()
    totals["short"] = short.sum()
    totals["uneven"] = np.sum(short[len(short) - tutors :] ** 2)
    totals["under"] = np.maximum(0, tallies["floor"] - count).sum()
    return totals


def _turns_at_a_time(instance: Instance) -> int:
    """Estimates the turns between looks at the clock. Timing them would make a search unrepeatable."""
    tutors = instance.tutors
    planning = (tutors["end_arc"] - tutors["first_arc"]) * (1 + tutors["hours_left"] // LANES)
    pricing = (tutors["end_hour"] - tutors["first_hour"]) * (tutors["end_topic"] - tutors["first_topic"])
    sweep = np.sum(planning * (1 + tutors["shifts_left"] / 4) + pricing / 2 + 50) + instance.size
    return 1 + int(WORK_AT_A_TIME * len(tutors) / sweep)
