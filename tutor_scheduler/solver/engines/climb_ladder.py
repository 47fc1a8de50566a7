"""Finds the first tier that can hold, spending the least on each."""

import time
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property

from ..audit import Audit
from ..floors import Floors
from ..problem import Deadline, Improved, Verdict
from ..result import Attempt, Progress
from ..week import Schedule
from .counting_proofs import counting_proof
from .interface import Engine

QUICK_SHARE = 0.25  # of the time left, for a quick try at one tier
HARDER_SHARE = 0.5  # for all the tiers that a quick try left undecided, if a later one gave a schedule
NO_SCHEDULE_SHARE = 0.85  # and if none did


class AuditError(Exception):
    """An engine gave a schedule that breaks a rule. This is a bug, and the schedule is never used."""


def implies(floors: Floors, core: Floors) -> bool:
    """Says whether the floors ask for at least what the core does."""
    return all(floors.get(floor, 0) >= need for floor, need in core.items())


def _rank(audit: Audit) -> tuple[int | Fraction, ...]:
    return -(audit.tier or 0), *audit.merit


class LadderClimb:
    """A search through the ladder's tiers: what is known of each so far, and the best schedule."""

    def __init__(self, engine: Engine, tell: Callable[[Progress], None] = lambda _: None) -> None:
        self.engine, self.problem, self.tell = engine, engine.problem, tell
        self.best: Audit | None = None
        self.cores: list[Floors] = []
        self._floors: dict[int, Floors] = {}
        self._verdicts: dict[int, Verdict] = {}
        self._seconds: dict[int, float] = {}
        self._fallback: Verdict | None = None  # on the loosest tier

    @property
    def tier(self) -> int | None:
        return self.best.tier if self.best else None

    @property
    def attempts(self) -> tuple[Attempt, ...]:
        """Lists the attempts up to the tier reached. A schedule proves its tier, even one that was left undecided."""
        return tuple(
            Attempt(tier, "feasible" if tier == self.tier else verdict.outcome, self._seconds[tier])
            for tier, verdict in self._verdicts.items()
            if self.tier is None or tier <= self.tier
        )

    @property
    def decided(self) -> bool:
        """Says whether every tier before the one reached is proved infeasible."""
        return not self._undecided()

    def offer(self, schedule: Schedule, floors: Floors | None = None) -> Audit:
        """Audits a schedule, against the floors that it is said to keep too, and keeps it if it is the best."""
        found = self.problem.audit(schedule)
        if found.breaches or found.under(floors or {}):
            raise AuditError(found.breaches[0].message if found.breaches else "The floors of the tier do not hold.")
        if found.tier is not None and (self.best is None or _rank(found) > _rank(self.best)):
            self.best = found
        return found

    def try_quickly(self, deadline: Deadline, first: int = 0) -> None:
        """Tries each tier briefly until one holds, so that a schedule exists before any hard question is asked."""
        for tier in range(first, len(self.problem.week.ladder)):
            self.tell(Progress(self.attempts, f"Trying tier {tier}"))
            began = time.monotonic()
            floors = self._floors[tier] = self.problem.floors(tier)
            verdict = self._known(tier, self._verdicts) or self._ruled_out(floors)
            self._record(tier, verdict or self._quick_verdict(floors, deadline), began)
            if self.tier is not None and self.tier <= tier:
                return

    def try_harder(self, deadline: Deadline) -> None:
        """Goes back to the tiers left undecided: in order, or from the last while there is no schedule at all."""
        allowed = deadline.share(HARDER_SHARE if self.best else NO_SCHEDULE_SHARE)
        tried: list[int] = []
        while deadline.left and (waiting := [tier for tier in self._undecided() if tier not in tried]):
            tier, began = waiting[0 if self.best else -1], time.monotonic()
            self.tell(Progress(self.attempts, f"Looking harder at tier {tier}"))
            share = allowed.share(1 / min(3, len({frozenset(self._floors[other].items()) for other in waiting})))
            known = self._known(tier, tried)
            self._record(tier, known or self.engine.try_harder(self._floors[tier], self._verdicts[tier], share), began)
            tried.append(tier)

    def improve(self, deadline: Deadline) -> tuple[Audit | None, Improved | None]:
        """Improves the best schedule or, with none, seeks the closest. Returns it, and what was proved of it."""
        problem, engine = self.problem, self.engine
        if self.best is not None and (tier := self.tier) is not None:
            self.tell(Progress(self.attempts, "Improving the schedule"))
            floors = problem.floors(tier)
            improved = engine.improve(floors, self.best.schedule, deadline)
            self.offer(improved.schedule, floors)
            return self.best, improved if self.tier == tier else None  # its proofs were for another tier
        if problem.audit(problem.bare).breaches:
            return None, None
        self.tell(Progress(self.attempts, "Looking for the closest schedule"))
        start = engine.approach(self._loosest, deadline.share(0.3))
        return self.offer(engine.improve(self._loosest, start, deadline).schedule), None

    @cached_property
    def _loosest(self) -> Floors:
        return min(map(self.problem.floors, range(len(self.problem.week.ladder))), key=lambda each: sum(each.values()))

    def _quick_verdict(self, floors: Floors, deadline: Deadline) -> Verdict:
        """Asks the engine briefly. After the first miss it tries the loosest tier, to have some schedule early.

        If even that gives none, no tier that asks for more is tried.
        """
        fallback = self._fallback
        if fallback is not None and fallback.outcome != "feasible" and implies(floors, self._loosest):
            return fallback
        verdict = Verdict("undecided")
        if deadline.left:
            verdict = self.engine.try_quickly(floors, deadline.share(QUICK_SHARE))
        if verdict.outcome == "undecided" and self.best is None and fallback is None and floors != self._loosest:
            self._fallback = self._ruled_out(self._loosest) or self.engine.try_quickly(
                self._loosest, deadline.share(0.5)
            )
            if self._fallback.schedule is not None:
                self.offer(self._fallback.schedule, self._loosest)
        return verdict

    def _undecided(self) -> list[int]:
        return [attempt.tier for attempt in self.attempts if attempt.outcome == "undecided"]

    def _known(self, tier: int, tried: Iterable[int]) -> Verdict | None:
        """Gives what follows from the best schedule, or from a tier that was tried with the same floors."""
        if tier == self.tier:
            return Verdict("feasible")
        return next((self._verdicts[other] for other in tried if self._floors[other] == self._floors[tier]), None)

    def _ruled_out(self, floors: Floors) -> Verdict | None:
        """Rules floors out without an engine, by counting or by a core that is already known."""
        if proof := counting_proof(self.problem, floors):
            return Verdict("infeasible", core=proof.core)
        return next((Verdict("infeasible", core=core) for core in self.cores if implies(floors, core)), None)

    def _record(self, tier: int, verdict: Verdict, began: float) -> None:
        self._verdicts[tier] = verdict
        if verdict.schedule is not None:
            self.offer(verdict.schedule, self._floors[tier])
        if verdict.core is not None and verdict.core not in self.cores:
            self.cores.append(verdict.core)
            for other, floors in self._floors.items():
                if self._verdicts[other].outcome == "undecided" and implies(floors, verdict.core):
                    self._verdicts[other] = verdict
        self._seconds[tier] = self._seconds.get(tier, 0.0) + time.monotonic() - began
