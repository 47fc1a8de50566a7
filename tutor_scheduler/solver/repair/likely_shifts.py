"""Thins out a tutor's shifts for one round of a repair. At a finer step, all of them make a model too slow to solve."""

from collections.abc import Iterable
from dataclasses import replace

from ..calendar import Span, spans
from ..shift_choices import Choices


def likely_shifts(own: Choices, per_hour: int, worked: Iterable[Span], needed: Iterable[Span]) -> Choices:
    """Keeps the shifts that start or end as a `worked` one does, and those that lie between natural edges.

    Those are the whole hours, and the ends of the tutor's availability and of what is `needed`. A shift that is taken
    up in one round is `worked` in the next, and can then be lengthened or shortened by any number of slots.
    """
    present = {edge for shift in worked for edge in shift}
    natural = {edge for span in (*spans(own.usable), *needed) for edge in span}

    def is_likely(shift: Span) -> bool:
        natural_ends = sum(edge % per_hour == 0 or edge in natural for edge in shift)
        enough = 1 if shift.length in (own.rules.shortest, own.rules.longest) else 2
        return natural_ends >= enough or not present.isdisjoint(shift)

    return replace(own, shifts=tuple(filter(is_likely, own.shifts)))
