"""Coverage in the six hours around Sunday's midnight, when it ends the week and when it lies inside one."""

import argparse
import json
import shutil
import subprocess
import sys
import tempfile
from datetime import UTC, date, datetime
from pathlib import Path

from tutor_scheduler.bot.workflow.audit_shifts import review_record
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.sheets.read_week import read_week
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.solver.audit import Coverage
from tutor_scheduler.solver.calendar import DAYS, WEEK, first_day_of

from .common import WEEKS

AROUND_MIDNIGHT = {(6, 21), (6, 22), (6, 23), (0, 0), (0, 1), (0, 2)}  # weekday and hour
CASES = {"cut": ("Monday", "no"), "crossing": ("Monday", "yes"), "thursday": ("Thursday", "yes")}


def publish(folder: Path, first_day: date, limit: float) -> None:
    options = ["--week", str(first_day), "--time-limit", str(limit), "--publish", "--json"]
    command = [sys.executable, "-m", "tutor_scheduler", "generate", str(folder), *options, "--out", f"{folder}-out"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode or json.loads(done.stdout)["status"] != "scheduled":
        raise SystemExit(f"The week of {first_day} was not published. {done.stderr} {done.stdout[:500]}")


def measure(source: Path, case: str, length: int, limit: float) -> None:
    """Publishes some weeks in order, and prints a row for all but the first."""
    starts_on, crosses = CASES[case]
    start = first_day_of(datetime.now(UTC).date() + 2 * WEEK, DAYS.index(starts_on))
    first_days, opener = [start + n * WEEK for n in range(length)], Opener()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(source, Path(scratch, "team")))
        with (folder / "Settings.csv").open("a", encoding="utf-8") as settings:
            settings.write(f"\nWeek starts on,{starts_on}\nShifts cross weeks,{crosses}\n")
        for first_day in first_days:
            publish(folder, first_day, limit)
        readings = (
            read_week(opener.open(str(folder)), opener, fixed_week(day), datetime.now(UTC)) for day in first_days
        )
        audits = [review_record(reading).audit for reading in readings]
    met = [
        found.cover[topic, slot] >= target
        for found in audits[1:]
        for (topic, slot), target in found.week.targets.items()
        if found.week.calendar.clock[slot] in AROUND_MIDNIGHT
    ]
    whole = Coverage(sum(found.coverage.met for found in audits[1:]), sum(found.coverage.total for found in audits[1:]))
    breaches = sum(len(found.breaches) for found in audits)
    print(f"| {starts_on} | {crosses} | {Coverage(sum(met), len(met))} | {whole} | {breaches} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("team", nargs="?", default="tutors-100", help="a name in benchmarks/weeks")
    parser.add_argument("--cases", nargs="+", choices=list(CASES), default=list(CASES))
    parser.add_argument("--weeks", type=int, default=5, help="how many to publish, at least 2")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each week")
    asked = parser.parse_args()
    print("| Week starts on | Shifts cross weeks | Around midnight | Whole week | Broken rules |")
    print("| --- | --- | --: | --: | --: |")
    for each in asked.cases:
        measure(WEEKS / asked.team, each, asked.weeks, asked.limit)
