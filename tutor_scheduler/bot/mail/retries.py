"""The order in which letters are tried, so that one that always fails holds up no other."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from ...sheets.record.messages import Key
from .letters import Letter

GAP = timedelta(seconds=30)  # between two tries of one letter


class Tries(NamedTuple):
    failed: int
    last: datetime


@dataclass
class Retries:
    """This is not stored: after a restart, every letter that is still due is simply tried at once."""

    _tries: dict[Key, Tries] = field(default_factory=dict)

    def has_failed(self, letter: Letter) -> bool:
        return letter.key in self._tries

    def note_failure(self, letter: Letter, now: datetime) -> None:
        earlier = self._tries[letter.key].failed if self.has_failed(letter) else 0
        self._tries[letter.key] = Tries(earlier + 1, now)

    def keep_only(self, letters: Sequence[Letter]) -> None:
        self._tries = {letter.key: self._tries[letter.key] for letter in letters if self.has_failed(letter)}

    def next_batch(self, letters: Sequence[Letter], now: datetime, size: int) -> list[Letter]:
        """Gives new letters first, but leaves a third of the batch for those that have failed least often."""
        new = [letter for letter in letters if not self.has_failed(letter)]
        again = [letter for letter in letters if self.has_failed(letter) and now >= self._tries[letter.key].last + GAP]
        again.sort(key=lambda letter: self._tries[letter.key])
        places_for_new = size - min(len(again), size // 3)
        return [*new[:places_for_new], *again][:size]
