"""Anneals in rounds: short ones that find a first answer and settle easy weeks, then one for all that is left."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from itertools import repeat
from math import inf
from threading import Event

from ..problem import Deadline
from .arrays import HourFlags, Instance, Parameters
from .chain import Chain

FIRST_ROUND, GROWTH = 100, 4  # sweeps, and how much longer each round is than the one before
LAST_ROUND = 50  # the next round is the last, once what is left is less than this many times the latest
TIES_IF_LEGAL, TIES_IF_NOT = 3, 5  # rounds in a row that end with the best's score, before the search gives up
FEWEST_UPDATES = 40  # of the parameters, in a round
WINDING_UP = 40e-6  # seconds for each tutor, to polish and unpack


@dataclass(frozen=True)
class Restarts:
    new_chain: Callable[[HourFlags | None], Chain]
    params_at: Callable[[Instance, float], Parameters]  # by the progress of a round, from 0 to 1
    enough: float  # targets met by a legal schedule, at which to stop
    workers: int
    deadline: Deadline
    sweeps: float  # for each thread, or infinity
    stop: Event = field(default_factory=Event)

    def best(self, start: HourFlags | None) -> Chain:
        best = self.new_chain(start)
        if best.meets(self.enough) or not len(best.instance.hours):
            best.polish(self.deadline)
            return best
        length, left, ties, last = float(FIRST_ROUND), self.sweeps, 0, False
        while not (last or best.meets(self.enough)) and left > 0 and self.deadline.left:
            began = time.monotonic()
            last = length >= left
            # Only a fresh start can confirm that a score is the best there is.
            latest = self._round(None if ties and not last else start, min(length, left))
            tied = (latest.rank.under, latest.rank.score) == (best.rank.under, best.rank.score)
            ties = ties + 1 if tied else 0
            best = max(latest, best, key=lambda chain: chain.rank)
            if ties >= (TIES_IF_LEGAL if best.legal else TIES_IF_NOT):
                break
            start, left = best.state.best, left - length
            if self.sweeps < inf:
                running_out = left < LAST_ROUND * length
            else:
                running_out = self.deadline.left < LAST_ROUND * (time.monotonic() - began)
            length = inf if running_out else length * GROWTH
        return best

    def _round(self, start: HourFlags | None, sweeps: float) -> Chain:
        chains = [self.new_chain(start) for _ in range(self.workers)]
        self.stop.clear()
        with ThreadPoolExecutor(self.workers) as pool:
            try:
                list(pool.map(self._anneal, chains, repeat(sweeps)))
            finally:
                self.stop.set()  # an interrupt must not wait for the deadline
        return max(chains, key=lambda chain: chain.rank)

    def _anneal(self, chain: Chain, sweeps: float) -> None:
        tutors, began = len(chain.instance.tutors), time.monotonic()
        seconds = max(0.8 * self.deadline.left, self.deadline.left - 0.003 - WINDING_UP * tutors)
        turns, taken = sweeps * tutors, 0
        while self.deadline.left and not self.stop.is_set():
            by_time = (time.monotonic() - began) / seconds
            # A search bounded by work heeds the clock only after half of its time, and is repeatable until then.
            progress = max(taken / turns, by_time if self.sweeps == inf else 2 * by_time - 1)
            if progress >= 1:
                break
            more = int(min(chain.turns_at_a_time, turns / FEWEST_UPDATES + 1))
            chain.run(self.params_at(chain.instance, progress)._replace(enough=self.enough), more)
            taken += more
            if chain.meets(self.enough):
                if self.sweeps == inf:  # which thread is first would make a search unrepeatable
                    self.stop.set()
                break
        chain.polish(self.deadline)
