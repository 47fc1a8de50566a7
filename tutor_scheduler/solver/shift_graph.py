"""A tutor's weeks as the paths through a graph, which keep the rules that link one shift to the next.

Each node is a moment at which a shift could start. A path takes one of that node's shifts, or waits. Nodes are in time
order, and the one after the last is the end of the week. The weekly totals of hours and shifts are left to the walker.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, pairwise
from operator import or_
from typing import NamedTuple

from .calendar import Span
from .caps import CapCounter

# A node of the graph without caps, and the periods that were worked on the way to it.
State = tuple[int, int]


class Node(NamedTuple):
    shifts: Sequence[int]  # at least one, as positions among the tutor's shifts
    after_shifts: Sequence[int]  # the node that each leads to
    after_waiting: int


def by_start(shifts: Sequence[Span], next_start: Callable[[Span], int]) -> list[Node]:
    """Makes the graph with one node for each start. The shifts are given in order."""
    every_start = [shift.start for shift in shifts]
    starts = sorted(set(every_start))
    after = [bisect_left(starts, next_start(shift)) for shift in shifts]
    edges = [*(bisect_left(every_start, start) for start in starts), len(shifts)]
    return [Node(range(first, end), after[first:end], n + 1) for n, (first, end) in enumerate(pairwise(edges))]


def within_caps(graph: Sequence[Node], shifts: Sequence[Span], caps: CapCounter) -> list[Node]:
    """Splits each node of a `by_start` graph by what is left of the caps, and leaves out the paths that break one."""
    periods = [caps.periods(shift) for shift in shifts]
    at_node = [caps.periods(*(shifts[shift] for shift in node.shifts)) for node in graph]
    ahead = [*accumulate(reversed(at_node), or_, initial=0)][::-1]
    remembered = list(map(cache(caps.sharing_a_cap), ahead))
    allows = cache(caps.allows)
    pasts: list[dict[tuple[int, ...], int]] = [{} for _ in ahead]  # at each node, one for each summary

    @cache
    def state(n: int, worked: int) -> State:
        return n, pasts[n].setdefault(caps.summary(worked, ahead[n]), worked)

    state(0, 0)
    steps: dict[State, tuple[dict[int, State], State]] = {}
    for n, node in enumerate(graph):
        for worked in pasts[n].values():
            taking = {
                shift: state(after, more & remembered[after])
                for shift, after in zip(node.shifts, node.after_shifts, strict=True)
                if allows(more := worked | periods[shift])
            }
            steps[n, worked] = taking, state(n + 1, worked & remembered[n + 1])
    return _numbered(steps, end=state(len(graph), 0))


def _numbered(steps: dict[State, tuple[dict[int, State], State]], end: State) -> list[Node]:
    """Turns states into nodes. One that allows no shift is the same as the one that waiting leads to."""
    kept = [state for state, (taking, _) in steps.items() if taking]
    number = {state: n for n, state in enumerate([*kept, end])}
    for state, (_, waiting) in reversed(steps.items()):
        number.setdefault(state, number[waiting])
    return [
        Node(tuple(taking), [number[after] for after in taking.values()], number[waiting])
        for taking, waiting in map(steps.__getitem__, kept)
    ]
