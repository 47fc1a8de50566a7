"""One tutor's best week, exactly, as the best path through their `shift_graph`. So their own rules always hold.

`table[layer, node, padding + hours]` is the most that shifts from `node` on can add, with `hours` to spare and
`layer - 1` shifts. Layer 0 and the padding stay at minus infinity, which rules out overdrawing.
"""

from typing import Any

from .arrays import Instance, Scratch
from .compiling import inlined, unsigned
from .simd import LANES, add, larger, load, repeat, store


@inlined
def best_week(instance: Instance, tutor: Any, scratch: Scratch) -> None:
    """Sets `scratch.plan` to the legal week with the highest sum of `scratch.values` and one of `scratch.endings`."""
    # The limit on shifts seldom binds, and without counting them one layer is enough.
    _fill(instance, tutor, scratch, layer=1, counted=0)
    if _trace(instance, tutor, scratch, layer=1, counted=0) > tutor.shifts_left:
        for layer in range(1, tutor.shifts_left + 2):
            _fill(instance, tutor, scratch, layer=layer, counted=1)
        _trace(instance, tutor, scratch, layer=tutor.shifts_left + 1, counted=1)


@inlined
def _is_split(tutor: Any) -> bool:
    """Says whether caps split the graph. If not, its arcs are just the shifts, which makes for quicker loops."""
    return bool(tutor.end_arc - tutor.first_arc > tutor.end_shift - tutor.first_shift)


@inlined
def _fill(instance: Instance, tutor: Any, scratch: Scratch, layer: int, counted: int) -> None:
    """Fills one layer of the table. `counted` is 1 if each start uses up a layer, and 0 if starts are free."""
    table, values, arcs = scratch.table, scratch.values, instance.arcs[tutor.first_arc : tutor.end_arc]
    is_split = _is_split(tutor)
    for hours in range(0, tutor.hours_left + 1, LANES):
        column = instance.padding + hours
        best = load(scratch.endings, (hours,))
        store(table, (layer, tutor.end_node - tutor.first_node - 1, column), best)
        for n in range(len(arcs) - 1, -1, -1):
            arc, shift = arcs[unsigned(n)], unsigned(n)
            if is_split:
                shift = unsigned(arc.shift)
                if arc.after_skipping:
                    best = load(table, (layer, arc.after_skipping, column))
            rest = load(table, (layer - counted * arc.starts, arc.after_shift, column - arc.length))
            best = larger(best, add(rest, repeat(values[shift])))
            store(table, (layer, arc.node, column), best)


@inlined
def _trace(instance: Instance, tutor: Any, scratch: Scratch, layer: int, counted: int) -> int:
    """Follows the table's choices into `scratch.plan`, and returns how many shifts they start."""
    table, plan, first_arcs = scratch.table, scratch.plan, instance.nodes[tutor.first_node : tutor.end_node]
    for hour in range(tutor.end_hour - tutor.first_hour):
        plan[hour] = 0
    column, n, started = instance.padding + tutor.hours_left, 0, 0
    arcs, is_split = instance.arcs[tutor.first_arc : tutor.end_arc], _is_split(tutor)
    while n < len(arcs):
        arc = arcs[unsigned(n)]
        shift = unsigned(arc.shift if is_split else n)
        next_layer, next_column = layer - counted * arc.starts, column - arc.length
        rest = table[unsigned(next_layer), arc.after_shift, unsigned(next_column)]
        if rest + scratch.values[shift] < table[unsigned(layer), arc.node, unsigned(column)]:
            n = first_arcs[arc.after_skipping] if is_split and arc.after_skipping else n + 1
            continue
        start = instance.shifts[unsigned(tutor.first_shift + shift)].start
        for hour in range(arc.length):
            plan[unsigned(start + hour)] = 1
        layer, column, n, started = next_layer, next_column, first_arcs[arc.after_shift], started + arc.starts
    return started
