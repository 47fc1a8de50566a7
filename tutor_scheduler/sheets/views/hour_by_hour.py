"""Chooses the slots that get a row or a column of their own, so that a fine Time step does not swell the views."""

from collections.abc import Sequence

from ...solver.calendar import Calendar


def slots_to_show(calendar: Calendar, contents: Sequence[object]) -> list[int]:
    """Gives each slot that starts an hour, or whose contents differ from those of the slot before."""
    return [
        slot
        for slot, (_, minute) in enumerate(calendar.clock_minutes)
        if minute % 60 == 0 or not slot or contents[slot] != contents[slot - 1]
    ]
