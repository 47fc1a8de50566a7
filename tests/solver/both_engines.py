"""Runs a test once on each engine."""

import pytest

from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options

on_both_engines = pytest.mark.parametrize("engine", ["ilp", "hybrid"])


def solved(week, engine):
    """A tiny week ends on a proof, so the time limit is never met."""
    return solve(week, Options(engine, time_limit=60, workers=1, explain=False))


def outcomes(result):
    return [attempt.outcome for attempt in result.attempts]


def best(week, engine):
    return solved(week, engine).best


def hours(week, engine):
    """The hours that the best schedule gives each tutor."""
    return [sorted(worked) for worked in best(week, engine).worked]
