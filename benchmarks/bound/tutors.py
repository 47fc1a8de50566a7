"""The sellers: each tutor's best legal week, given what each of their slots earns."""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from tutor_scheduler.solver.calendar import slots_of
from tutor_scheduler.solver.floors import Floor, Floors
from tutor_scheduler.solver.problem import Problem

Integers = NDArray[np.int64]
IMPOSSIBLE = -(2**60)


class Seller(NamedTuple):
    """A tutor's `shift_graph` as arrays. Waiting is an edge too, with no slots."""

    edges: Integers  # from node, to node, start, end, and 1 if it counts as a shift; in the order of their nodes
    nodes: int
    shifts_left: int
    fixed: Integers  # the slots that every week of theirs has
    by_total: Integers  # what each number of further slots adds to the score, or IMPOSSIBLE if under the floor


def seller(problem: Problem, floors: Floors, tutor: int, per_point: int) -> Seller:
    own, floor = problem.choices[tutor], Floor("hours", tutor=tutor)
    every, edges = (*own.run_ons, *own.shifts), []
    for n, node in enumerate(own.graph):
        edges.append((n, node.after_waiting, 0, 0, 0))
        for shift, after in zip(node.shifts, node.after_shifts, strict=True):
            edges.append((n, after, *every[shift], shift >= len(own.run_ons)))
    totals = own.fixed_hours + np.arange(own.hours_left + 1)
    shortfall = np.maximum(0, problem.wanted.get(floor, 0) - totals)
    penalty = int(problem.week.shortfall_weight * per_point)
    return Seller(
        edges=np.array(edges, dtype=np.int64).reshape(-1, 5),
        nodes=len(own.graph) + 1,
        shifts_left=own.shifts_left,
        fixed=np.array(sorted(slots_of(own.fixed)), dtype=np.int64),
        by_total=np.where(totals >= floors.get(floor, 0), -penalty * shortfall, IMPOSSIBLE),
    )


def best_week(own: Seller, earnings: Integers, sold: Integers) -> int:
    """Gives the most that a tutor can earn, exactly, and marks those slots in `sold`, which starts as zeros."""
    before = np.concatenate(([0], earnings.cumsum()))
    ahead = np.full((own.nodes, own.shifts_left + 1, len(own.by_total)), IMPOSSIBLE)
    ahead[-1] = own.by_total
    _best_path(own.edges, before, ahead, sold)
    sold[own.fixed] = 1
    return int(ahead[0, 0, 0] + earnings[own.fixed].sum())


@njit(cache=True)
def _best_path(edges: Integers, before: Integers, ahead: Integers, sold: Integers) -> None:
    """Fills `ahead` back from its last node, and marks the best path in `sold`.

    `ahead` is the most that is still to be earned from each node, with so many shifts and slots already used.
    `before` is what all the slots before each one earn.
    """
    _, shift_counts, totals = ahead.shape
    for edge in range(len(edges) - 1, -1, -1):
        node, after, start, end, counts = edges[edge]
        earned, length = before[end] - before[start], end - start
        for shifts in range(shift_counts - counts):
            here, there = ahead[node, shifts], ahead[after, shifts + counts]
            for slots in range(totals - length):
                here[slots] = max(here[slots], earned + there[slots + length])

    at = shifts = slots = 0
    for edge in range(len(edges)):
        node, after, start, end, counts = edges[edge]
        if node == at and shifts + counts < shift_counts and slots + end - start < totals:
            later = ahead[after, shifts + counts, slots + end - start]
            if ahead[at, shifts, slots] == before[end] - before[start] + later:
                for slot in range(start, end):
                    sold[slot] = 1
                at, shifts, slots = after, shifts + counts, slots + end - start
