"""Keeps thousands of bad rows from giving thousands of messages."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ....solver.forecast.array_types import Flags
from ...cells.findings import Findings, Place

SHOWN = 3  # messages of each kind


class BadRows(NamedTuple):
    """The rows that have one kind of fault."""

    kind: str
    flags: Flags
    describe: Callable[[int], tuple[Place, str]]  # gives the cell and the message, from a place in `flags`


@dataclass
class CappedWarnings:
    """Shows each kind of warning a few times, and counts the rest: an export repeats its mistakes."""

    findings: Findings
    kinds: Counter[tuple[str, str]] = field(default_factory=Counter)

    def skip(self, kind: str, place: Place, message: str) -> None:
        self.kinds[place.tab, kind] += 1
        if self.kinds[place.tab, kind] <= SHOWN:
            self.findings.skip(place, message)

    def skip_rows(self, *faults: BadRows) -> None:
        """Warns as `skip` would for each row in turn, but words only the messages that may be shown."""
        shown = [(int(at), n) for n, fault in enumerate(faults) for at in np.flatnonzero(fault.flags)[:SHOWN]]
        for at, n in sorted(shown):
            self.skip(faults[n].kind, *faults[n].describe(at))
        for kind, flags, describe in faults:
            if (others := int(flags.sum()) - SHOWN) > 0:
                self.kinds[describe(int(flags.argmax()))[0].tab, kind] += others

    def close(self) -> None:
        """Says how many of each kind were not shown."""
        for (tab, kind), times in self.kinds.items():
            if times > SHOWN:
                self.findings.skip(Place(tab), f"The same goes for {times - SHOWN:,} more: {kind}.")
