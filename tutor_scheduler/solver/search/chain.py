"""One thread's walk through schedules, and the best one that it has seen."""

from collections.abc import Callable

import numpy as np

from .arrays import NO_CEILING, TOTALS, Climate, Flags, Layout, Records, Scratch, State
from .lanes import LANES
from .packing import Packed
from .sweeps import adopt, take_turns

# Higher is better: fewer hours under the floors, and then as `Audit.merit`.
Standing = tuple[float, ...]
REACH = 64  # how far short of a target a tutor can still earn credit


class Chain:
    def __init__(self, packed: Packed, tallies: Records, seed: int) -> None:
        self.layout = layout = packed.layout
        self.scratch = new_scratch(layout)
        tallies = tallies.copy()
        tallies["penalty"] = 3.0
        self.state = State(
            working=np.zeros(len(layout.hours), np.uint8),
            tallies=tallies,
            guarded=np.flatnonzero((tallies["floor"] > 0) | (tallies["ceiling"] < NO_CEILING)).astype(np.uint32),
            margins=np.zeros((packed.staffing_row + 1, 2 * layout.size + LANES)),
            credit=np.zeros(REACH),
            totals=_totals(tallies, len(layout.tutors)),
            best=np.zeros(len(layout.hours), np.uint8),
            standing=np.full(5, -np.inf),
        )
        self.totals = self.state.totals[0]
        self.totals["cost"], self.totals["random"] = packed.fixed_cost, seed
        self.adopt(self.state.best)

    @property
    def standing(self) -> Standing:
        return tuple(self.state.standing.tolist())

    @property
    def legal(self) -> bool:
        return self.standing[0] == 0

    def adopt(self, working: Flags) -> None:
        adopt(self.layout, self.state, Climate(), working)

    def run(self, climate: Climate, turns: int) -> None:
        credit = self.state.credit
        credit[0] = climate.target
        credit[1:-1] = climate.near * climate.fade ** np.arange(REACH - 2)
        credit[:-1] += climate.fullness
        take_turns(self.layout, self.state, climate, self.scratch, turns)

    def polish(self, climate: Climate, go_on: Callable[[], bool]) -> None:
        """Goes back to the best schedule, and changes one tutor at a time for as long as that improves it."""
        self.adopt(self.state.best.copy())
        penalties, price = self.state.tallies["penalty"].copy(), float(self.totals["price"])
        self.state.tallies["penalty"], self.totals["price"] = climate.most_penalty, 0.0
        while True:
            before = self.standing
            self.run(climate, len(self.layout.tutors))
            if self.standing == before or not go_on():
                break
        self.state.tallies["penalty"], self.totals["price"] = penalties, price


def new_scratch(layout: Layout) -> Scratch:
    tutors = layout.tutors
    hours = int((tutors["end_hour"] - tutors["first_hour"]).max(initial=0))
    totals = int(tutors["hours_left"].max(initial=0)) + LANES
    layers = int(tutors["shifts_left"].max(initial=0)) + 2
    return Scratch(
        sums=np.zeros(2 * layout.size + LANES),
        running=np.zeros(hours + 1),
        values=np.zeros((tutors["end_shift"] - tutors["first_shift"]).max(initial=0)),
        endings=np.zeros(totals),
        table=np.full((layers, hours + 1, layout.longest + totals), -np.inf),
        plan=np.zeros(hours, np.uint8),
    )


def _totals(tallies: Records, tutors: int) -> Records:
    totals = np.zeros(1, TOTALS)
    count, target = tallies["count"].astype(np.int64), tallies["target"]
    short = np.maximum(0, tallies["wanted"] - count)
    totals["met"] = np.sum((target > 0) & (count >= target))
    totals["filled"] = np.minimum(count, target).sum()
    totals["short"] = short.sum()
    totals["uneven"] = np.sum(short[len(short) - tutors :] ** 2)
    totals["under"] = np.maximum(0, tallies["floor"] - count).sum()
    return totals
