"""Keeps thousands of bad rows from giving thousands of messages."""

from collections import Counter
from dataclasses import dataclass, field

from ...cells.findings import Findings, Place

SHOWN = 3  # messages of each kind


@dataclass
class CappedWarnings:
    """Shows each kind of warning a few times, and counts the rest: an export repeats its mistakes."""

    findings: Findings
    kinds: Counter[tuple[str, str]] = field(default_factory=Counter)

    def skip(self, kind: str, place: Place, message: str) -> None:
        self.kinds[place.tab, kind] += 1
        if self.kinds[place.tab, kind] <= SHOWN:
            self.findings.skip(place, message)

    def close(self) -> None:
        """Says how many of each kind were not shown."""
        for (tab, kind), times in self.kinds.items():
            if times > SHOWN:
                self.findings.skip(Place(tab), f"The same goes for {times - SHOWN:,} more: {kind}.")
