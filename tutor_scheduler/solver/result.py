"""What a solve hands back. It holds plain values, so that it can cross from the solver's process."""

from dataclasses import dataclass

from .audit import Audit
from .problem import EngineName, Outcome


@dataclass(frozen=True)
class Attempt:
    tier: int
    outcome: Outcome
    seconds: float


@dataclass(frozen=True)
class Progress:
    """The attempts so far, and what the solver is doing now."""

    attempts: tuple[Attempt, ...]
    doing: str


@dataclass(frozen=True)
class Result:
    engine: EngineName
    attempts: tuple[Attempt, ...]
    best: Audit | None  # None when no tier gave a schedule
    seconds: float
    optimal: bool = False
    bound: float | None = None  # a proved limit on the score in the tier that was reached
