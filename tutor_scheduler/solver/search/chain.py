"""One thread's walk through schedules, and the best one that it has seen."""

from typing import NamedTuple

import numpy as np

from ..problem import Deadline
from .adapting import FIRST_PENALTY
from .annealing import polishing
from .arrays import NO_CEILING, TOTALS, Climate, Flags, Layout, Records, Scratch, State
from .packing import Packed
from .simd import LANES, aligned, whole_lanes
from .sweeps import adopt, take_turns

# Steps of the inner loops between two looks at the clock: a few milliseconds.
WORK_AT_A_TIME = 2e6


class Standing(NamedTuple):
    """What ranks a chain's best schedule: hours under the floors, then `Merit`. Those to be kept small are negated."""

    under: float
    score: float
    uneven: float
    filled: float
    cost: float


class Chain:
    def __init__(self, packed: Packed, tallies: Records, seed: int, start: Flags | None = None) -> None:
        self.layout, self.scratch = packed.layout, new_scratch(packed.layout)
        self.state = _new_state(packed, tallies.copy())
        self.totals = self.state.totals[0]
        self.totals["cost"], self.totals["random"] = packed.fixed_cost, seed
        self.turns_at_a_time = _turns_at_a_time(self.layout)
        # The fixed shifts alone break nothing but floors, so there is always a best.
        adopt(self.layout, self.state, Climate(), self.state.working)
        if start is not None:
            adopt(self.layout, self.state, Climate(), start)

    @property
    def standing(self) -> Standing:
        return Standing(*self.state.standing.tolist())

    @property
    def legal(self) -> bool:
        return self.standing.under == 0

    def meets(self, targets: float) -> bool:
        return self.legal and bool(self.totals["best_met"] >= targets)

    def run(self, climate: Climate, turns: int) -> None:
        take_turns(self.layout, self.state, climate, self.scratch, turns)

    def polish(self, deadline: Deadline) -> None:
        """Goes back to the best schedule, and changes one tutor at a time for as long as that improves it."""
        climate, tutors = polishing(self.layout), len(self.layout.tutors)
        adopt(self.layout, self.state, climate, self.state.best)
        penalties = self.state.tallies["penalty"].copy()
        self.state.tallies["penalty"], self.totals["price"] = climate.most_penalty, 0.0
        turns, idle = min(tutors, self.turns_at_a_time), 0
        while idle < tutors and deadline.left:
            before = self.standing
            self.run(climate, turns)
            idle = idle + turns if self.standing == before else 0
        self.state.tallies["penalty"] = penalties


def new_scratch(layout: Layout) -> Scratch:
    tutors = layout.tutors
    hours = int((tutors["end_hour"] - tutors["first_hour"]).max(initial=0))
    totals = whole_lanes(int(tutors["hours_left"].max(initial=0)) + 1)
    layers = int(tutors["shifts_left"].max(initial=0)) + 2
    return Scratch(
        sums=np.zeros(2 * layout.size + LANES),
        running=np.zeros(hours + 1),
        values=np.zeros((tutors["end_shift"] - tutors["first_shift"]).max(initial=0)),
        endings=np.zeros(totals),
        table=aligned((layers, hours + 1, layout.padding + totals), -np.inf),
        plan=np.zeros(hours, np.uint8),
    )


def _new_state(packed: Packed, tallies: Records) -> State:
    layout = packed.layout
    tallies["penalty"] = FIRST_PENALTY
    guarded = (tallies["floor"] > 0) | (tallies["wanted"] > 0) | (tallies["ceiling"] < NO_CEILING)
    return State(
        working=np.zeros(len(layout.hours), np.uint8),
        tallies=tallies,
        aimed=np.flatnonzero(tallies["curve"]).astype(np.uint32),
        guarded=np.flatnonzero(guarded).astype(np.uint32),
        margins=np.zeros((packed.staffing_row + 1, 2 * layout.size + LANES)),
        totals=_totals(tallies, len(layout.tutors)),
        best=np.zeros(len(layout.hours), np.uint8),
        standing=np.full(len(Standing._fields), -np.inf),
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


def _turns_at_a_time(layout: Layout) -> int:
    """Estimates the turns between looks at the clock. Timing them would make a search unrepeatable."""
    tutors = layout.tutors
    planning = (tutors["end_shift"] - tutors["first_shift"]) * (1 + tutors["hours_left"] // LANES)
    pricing = (tutors["end_hour"] - tutors["first_hour"]) * (tutors["end_topic"] - tutors["first_topic"])
    sweep = np.sum(planning * (1 + tutors["shifts_left"] / 4) + pricing / 2 + 50) + layout.size
    return 1 + int(WORK_AT_A_TIME * len(tutors) / sweep)
