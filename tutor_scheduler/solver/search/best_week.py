"""One tutor's best week, exactly, by dynamic programming. The personal rules hold for it by construction.

`table[layer, start, padding + hours]` is the most that shifts from `start` on can add, with `hours` to spare and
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
def _fill(instance: Instance, tutor: Any, scratch: Scratch, layer: int, counted: int) -> None:
    """Fills one layer of the table. `counted` is 1 if each start uses up a layer, and 0 if starts are free."""
    table, values, shifts = scratch.table, scratch.values, instance.shifts[tutor.first_shift : tutor.end_shift]
    for hours in range(0, tutor.hours_left + 1, LANES):
        column = instance.padding + hours
        best = load(scratch.endings, (hours,))
        store(table, (layer, tutor.end_hour - tutor.first_hour, column), best)
        for n in range(len(shifts) - 1, -1, -1):
            shift = shifts[unsigned(n)]
            rest = load(table, (layer - counted * shift.starts, shift.next_start, column - shift.length))
            best = larger(best, add(rest, repeat(values[unsigned(n)])))
            store(table, (layer, shift.start, column), best)


@inlined
def _trace(instance: Instance, tutor: Any, scratch: Scratch, layer: int, counted: int) -> int:
    """Follows the table's choices into `scratch.plan`, and returns how many shifts they start."""
    table, plan = scratch.table, scratch.plan
    for hour in range(tutor.end_hour - tutor.first_hour):
        plan[hour] = 0
    column, n, started = instance.padding + tutor.hours_left, 0, 0
    while n < tutor.end_shift - tutor.first_shift:
        shift = instance.shifts[unsigned(tutor.first_shift + n)]
        next_layer, next_column = layer - counted * shift.starts, column - shift.length
        rest = table[unsigned(next_layer), shift.next_start, unsigned(next_column)]
        if rest + scratch.values[unsigned(n)] < table[unsigned(layer), shift.start, unsigned(column)]:
            n += 1
            continue
        for hour in range(shift.length):
            plan[unsigned(shift.start + hour)] = 1
        layer, column, n, started = next_layer, next_column, shift.next_shift, started + shift.starts
    return started
