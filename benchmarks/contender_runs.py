"""Starts one contender, has the audit score what it hands in, and keeps the results."""

import json
import subprocess
import sys
import time
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from tutor_scheduler.solver.calendar import Span
from tutor_scheduler.solver.problem import Problem
from tutor_scheduler.solver.week import Schedule, Week

from .common import MONDAY

CONTENDERS = {
    "paper-cp-sat": "Paper's model, CP-SAT",
    "paper-scip": "Paper's model, SCIP",
    "ilp": "Our ILP",
    "hybrid": "Our hybrid",
    "command": "Whole command",
}


@dataclass(frozen=True)
class Point:
    """One audited schedule. Coverage and score are percentages of the week's targets."""

    seconds: float
    tier: int
    coverage: float
    score: float
    shortfall: int
    cost: float


@dataclass(frozen=True)
class Run:
    contender: str
    week: str
    limit: float
    seed: int
    wall: float  # the whole process, with its start-up and reading
    points: list[Point] = field(default_factory=list)  # in time order; the last is the run's result
    outcomes: list[str] = field(default_factory=list)
    megabytes: float | None = None
    failure: str = ""


def measure(contender: str, folder: Path, problem: Problem, limit: float, seed: int) -> Run:
    arguments = ["benchmarks.contender", contender, folder, limit, seed]
    if contender == "command":
        arguments = ["tutor_scheduler", "generate", folder, "--week", MONDAY, "--time-limit", limit, "--seed", seed]
        arguments.append("--json")
    began = time.monotonic()
    try:
        child = subprocess.run(
            [sys.executable, "-m", *map(str, arguments)], capture_output=True, text=True, timeout=2 * limit + 120
        )
    except subprocess.TimeoutExpired:
        return Run(contender, folder.name, limit, seed, time.monotonic() - began, failure="overran its limit")
    wall = time.monotonic() - began
    try:
        answer = json.loads(child.stdout)
    except json.JSONDecodeError:
        print(child.stderr, file=sys.stderr)
        return Run(contender, folder.name, limit, seed, wall, failure=f"exit status {child.returncode}")
    if contender == "command":
        answer = _from_report(problem.week, answer, wall)

    points = [_audited(problem, seconds, shifts) for seconds, shifts in answer["schedules"]]
    if None in points:
        return Run(contender, folder.name, limit, seed, wall, failure="failed the audit")
    legal = [point for point in points if point]
    return Run(contender, folder.name, limit, seed, wall, legal, answer["outcomes"], answer.get("megabytes"))


def _from_report(week: Week, report: dict[str, Any], wall: float) -> dict[str, Any]:
    """Restates the command's JSON as a contender's answer."""
    shifts: dict[str, list[list[int]]] = {tutor.email: [] for tutor in week.tutors}
    for shift in report["shifts"]:
        shifts[shift["tutor"]].append([week.calendar.slot(datetime.fromisoformat(shift[e])) for e in ("start", "end")])
    return {
        "outcomes": [attempt["outcome"] for attempt in report["attempts"]],
        "schedules": [(wall, list(shifts.values()))] if report["status"] == "scheduled" else [],
    }


def _audited(problem: Problem, seconds: float, shifts: list[list[list[int]]]) -> Point | None:
    schedule: Schedule = tuple(tuple(Span(*shift) for shift in own) for own in shifts)
    audit = problem.audit(schedule)
    if audit.breaches or audit.tier is None:
        return None
    coverage, score = (_percent(problem.week, float(targets)) for targets in (audit.coverage.met, audit.score))
    return Point(round(seconds, 3), audit.tier, coverage, score, audit.shortfall_hours, audit.cost / 100)


def _percent(week: Week, targets: float) -> float:
    return round(100 * targets / len(week.targets), 3)


def save(path: Path, machine: str, runs: list[Run]) -> None:
    """Replaces the file in one step, so that an interruption leaves a whole one."""
    lines = ",\n".join(json.dumps(asdict(run)) for run in runs)
    partial = path.with_suffix(".partial")
    partial.write_text(f'{{"machine": {json.dumps(machine)}, "runs": [\n{lines}\n]}}\n')
    partial.replace(path)


def restore(path: Path) -> list[Run]:
    saved = json.loads(path.read_text())["runs"]
    return [Run(**run | {"points": [Point(**point) for point in run["points"]]}) for run in saved]


def grouped(runs: list[Run]) -> dict[str, dict[tuple[str, float], list[Run]]]:
    """Groups runs by week, and then by contender and limit: what is left differs only in its seed."""
    groups: dict[str, dict[tuple[str, float], list[Run]]] = {run.week: {} for run in runs}
    for run in sorted(runs, key=lambda run: (list(CONTENDERS).index(run.contender), run.limit)):
        groups[run.week].setdefault((run.contender, run.limit), []).append(run)
    return groups
