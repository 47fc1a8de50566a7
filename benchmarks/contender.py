"""One solve in a process of its own, so that its time and memory are its own. It prints its answer as JSON.

Imports are late, so that no contender loads another's libraries.

    python -m benchmarks.contender NAME FOLDER SECONDS SEED
"""

import json
import sys
from pathlib import Path
from typing import Any

from tutor_scheduler.solver.problem import EngineName, Options
from tutor_scheduler.solver.week import Week

from .common import load, peak_megabytes


def ours(engine: EngineName, week: Week, limit: float, seed: int) -> dict[str, Any]:
    from tutor_scheduler.solver.ladder import solve

    result = solve(week, Options(engine, time_limit=limit, seed=seed, explain=False))
    return {
        "outcomes": [attempt.outcome for attempt in result.attempts],
        "schedules": [(result.seconds, result.best.schedule)] if result.best else [],
    }


def theirs(name: str, week: Week, limit: float, seed: int) -> dict[str, Any]:
    from .paper_model import degrade_gracefully
    from .paper_solvers import cp_sat, scip

    solver = {"paper-cp-sat": cp_sat, "paper-scip": scip}[name]
    answer = degrade_gracefully(week, Options(time_limit=limit, seed=seed), solver)
    return {"outcomes": answer.outcomes, "schedules": answer.schedules}


def main(name: Any, folder: str, limit: str, seed: str) -> None:
    run = theirs if name.startswith("paper") else ours
    answer = run(name, load(Path(folder)), float(limit), int(seed))
    print(json.dumps(answer | {"megabytes": peak_megabytes()}))


if __name__ == "__main__":
    main(*sys.argv[1:])
