"""What a solve hands back. It holds plain values, so that it can cross from the solver's process."""

from dataclasses import dataclass, field

from .audit import Audit, Coverage
from .calendar import Span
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
    # Given once, as the explanations begin: the result as it will be, less its reasons and advice.
    unexplained: "Result | None" = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Reason:
    """Rules that cannot hold together, and the tiers that they rule out."""

    tiers: tuple[int, ...]
    message: str
    rules: tuple[str, ...] = field(default=(), compare=False)  # the names of those that were shown to take part


@dataclass(frozen=True)
class Ask:
    """Hours that some advice would have one tutor add to their availability."""

    tutor: int
    spans: tuple[Span, ...]
    sentence: str  # of the advice's message


@dataclass(frozen=True)
class Advice:
    """A change that was tried and that helps."""

    kind: str  # "budget", "hire", "availability", ...
    message: str
    amount: int | None = None  # for a budget, in cents
    tier: int | None = None  # the tier reached with the change
    asks: tuple[Ask, ...] = ()
    gist: str = field(default="", compare=False)  # a short form of the message


@dataclass(frozen=True)
class ForCoverage:
    """The figures of the schedule made for coverage, from which one made for students started."""

    coverage: Coverage
    in_time: float


@dataclass(frozen=True)
class Result:
    engine: EngineName
    attempts: tuple[Attempt, ...]
    best: Audit | None  # None when no tier gave a schedule
    seconds: float
    optimal: bool = False
    bound: float | None = None  # a proved limit on the score in the tier that was reached
    closest: Audit | None = None  # with no `best`: a schedule that breaks floors but no other rule
    reasons: tuple[Reason, ...] = ()
    advice: tuple[Advice, ...] = ()
    for_coverage: ForCoverage | None = None
    # The coverage of the best schedule found with steadiness and fairness left aside. None if they were given no
    # chance to cost any, or if there is no such schedule to compare with.
    without_fairness: Coverage | None = None

    @property
    def fairness_cost(self) -> Coverage | None:
        """Gives the Targets that were given up for steadiness and fairness, out of all Targets."""
        shown = self.best or self.closest
        if shown is None or self.without_fairness is None:
            return None
        return Coverage(max(0, self.without_fairness.met - shown.coverage.met), shown.coverage.total)


@dataclass(frozen=True)
class BudgetPoint:
    """What one budget buys. With no tier, the figures are those of the closest schedule."""

    budget: int
    tier: int | None
    coverage: Coverage
    cost: int
    shortfall: float  # hours
