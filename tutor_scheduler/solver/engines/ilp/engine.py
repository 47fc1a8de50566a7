"""The `ilp` engine: every question is put to CP-SAT."""

from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from ortools.sat.python.cp_model import LinearExpr

from ...audit import Audit
from ...floors import Floors
from ...problem import Deadline, Improved, Options, Problem, Verdict
from ...week import Schedule
from ..tie_breaks import spread, trim
from .cp_sat import StopAt, run_cp_sat
from .model import Model, OutOfTimeError, soft_minimums, whole_model
from .neighbourhoods import Neighbourhoods
from .objective import Objective
from .proofs import decide

NEIGHBOURHOOD_SECONDS = 0.25
PATIENCE = 60  # neighbourhoods in a row that may bring nothing


@dataclass(frozen=True)
class IlpEngine:
    problem: Problem
    options: Options

    def try_quickly(self, floors: Floors, deadline: Deadline) -> Verdict:
        return decide(self.problem, floors, self.options, deadline, proving=self.problem.small)

    def try_harder(self, floors: Floors, quick_verdict: Verdict, deadline: Deadline) -> Verdict:
        verdict = decide(self.problem, floors, self.options, deadline.share(0.5))
        if verdict.outcome != "undecided":
            return verdict
        other_seed = replace(self.options, seed=self.options.seed + 1)
        return decide(self.problem, floors, other_seed, deadline, proving=False)

    def approach(self, floors: Floors, deadline: Deadline) -> Schedule:
        bare = self.problem.bare
        with suppress(OutOfTimeError):
            model = whole_model(self.problem, {}, deadline)
            model.cp.minimize(soft_minimums(model, floors, self.problem.audit(bare)))
            model.cp.clear_hints()  # type: ignore[no-untyped-call]
            return run_cp_sat(model, self.options, deadline, proving=self.problem.small).schedule or bare
        return bare

    def cheapen(self, floors: Floors, start: Schedule, deadline: Deadline) -> Schedule:
        with suppress(OutOfTimeError):
            model = whole_model(self.problem, floors, deadline)
            model.hint(start)
            model.cp.minimize(model.pay())
            return run_cp_sat(model, self.options, deadline, proving=self.problem.small).schedule or start
        return start

    def improve(self, floors: Floors, start: Schedule, deadline: Deadline) -> Improved:
        """Improves by neighbourhoods, which gain most on a large week, then on the whole model, which gives a bound."""
        if self.problem.small:
            whole = self.optimise(floors, start, deadline.share(0.5))
            if whole.optimal:
                return whole
            start = whole.schedule
        start = self._by_neighbourhoods(floors, start, deadline.share(0.85))
        whole = self.optimise(floors, start, deadline.share(0.8))
        if whole.optimal:
            return whole
        trimmed = trim(self.problem, whole.schedule, deadline)
        return replace(whole, schedule=spread(self.problem, floors, trimmed, deadline))

    def optimise(self, floors: Floors, start: Schedule, deadline: Deadline) -> Improved:
        """Solves the whole model for the score and then, if that is proved best, for each tie-break in turn."""
        best, improved = self.problem.audit(start), Improved(start)
        enough = self.options.enough(self.problem.week)
        if _done(best, floors, enough):
            return improved
        with suppress(OutOfTimeError):
            model, objective, goal = _scored(self.problem, floors, best, deadline)
            model.cp.maximize(goal)
            legal = not best.under(floors)
            answer = run_cp_sat(model, self.options, deadline, StopAt(objective.met, enough) if legal else None)
            per_topic_hour = objective.scale * self.problem.week.calendar.per_hour
            bound = answer.bound / per_topic_hour if legal and answer.bound is not None else None
            proved = answer.optimal
            for tie_break in (*objective.tie_breaks, None):
                if answer.schedule is None:
                    break
                found = self.problem.audit(answer.schedule)
                best = max(best, found, key=lambda each: (-each.hours_under(floors), each.merit))
                improved = Improved(best.schedule, proved, bound)
                if not proved or tie_break is None:
                    break
                model.cp.add(goal >= answer.value)
                model.cp.clear_hints()  # type: ignore[no-untyped-call]
                model.hint(best.schedule)
                goal = tie_break()
                model.cp.maximize(goal)
                answer = run_cp_sat(model, self.options, deadline.share(0.5))
        return improved

    def _by_neighbourhoods(self, floors: Floors, start: Schedule, deadline: Deadline) -> Schedule:
        def rank(audit: Audit) -> tuple[int, Fraction, int]:
            return -audit.hours_under(floors), audit.merit.score, -audit.pay

        best, idle = self.problem.audit(start), 0
        parts, enough = Neighbourhoods(self.problem, Random(self.options.seed)), self.options.enough(self.problem.week)
        with suppress(OutOfTimeError):
            while idle < PATIENCE and not _done(best, floors, enough):
                model, objective, score = _scored(parts.next(best.schedule), floors, best, deadline)
                # Hours that add nothing are given up, which leaves their pay for the next neighbourhood.
                hours = LinearExpr.sum([on for own in model.on for on in own.values()])
                model.cp.maximize(10 * score - objective.scale * hours)
                answer = run_cp_sat(model, replace(self.options, workers=1), deadline.share(1, NEIGHBOURHOOD_SECONDS))
                parts.adapt(solved=answer.optimal)
                found = self.problem.audit(answer.schedule or best.schedule)
                idle = 0 if rank(found) > rank(best) else idle + 1
                best = max(found, best, key=rank)
        return best.schedule


def _scored(problem: Problem, floors: Floors, start: Audit, deadline: Deadline) -> tuple[Model, Objective, LinearExpr]:
    """Builds a model hinted with `start`, and what to maximise. Floors that `start` breaks are mended first."""
    held = {} if start.under(floors) else floors
    model = whole_model(problem, held, deadline)
    model.hint(start.schedule)
    objective = Objective(model, held, start)
    if held is floors:
        return model, objective, objective.score
    return model, objective, objective.score - objective.reach * soft_minimums(model, floors, start)


def _done(audit: Audit, floors: Floors, enough: float) -> bool:
    return audit.coverage.met >= enough and not audit.under(floors)
