"""What a long History tab costs `check` and a hand-over, beside the last release. Every history here is made up."""

import csv
import gc
import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from itertools import chain
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
import openpyxl

from tests.bot.service import InProcess
from tests.servers.google.server import GoogleServer
from tests.workbooks import PLAN, opener_for
from tutor_scheduler.bot.features.cover.actions import accept
from tutor_scheduler.bot.workflow.batches import Batches
from tutor_scheduler.bot.workflow.change_shifts import takers
from tutor_scheduler.bot.workflow.current_shifts import CurrentShifts
from tutor_scheduler.bot.workflow.plan import with_figures
from tutor_scheduler.bot.workflow.published_weeks import is_published_weeks_tab, read_published_weeks
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.services import Services
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.sheets.record.cover_requests import CoverRequest, CoverState
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import Shift, stored
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.solver.audit import Audit
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options

from .common import MONDAY, WEEKS, load
from .release import PRESENT, RELEASE, Measured, run_command, unpacked

TEAM = WEEKS / "tutors-100"
NOW = datetime(2027, 1, 6, 17, tzinfo=UTC)
STUDENTS = 4500  # a week
HAND_OVERS = 15
Rows = Iterable[list[Any]]


def counts(weeks: int) -> Iterator[tuple[datetime, str, int]]:
    """Makes up how many students came for each of the team's topics, in each hour before NOW's week."""
    targets, random = load(TEAM).targets, np.random.default_rng(0)
    topics = sorted({topic for topic, _ in targets})
    shape = np.array([[targets.get((topic, hour), 0) for topic in topics] for hour in range(168)])
    first = datetime.combine(MONDAY, datetime.min.time()) - timedelta(weeks=weeks + 1)
    for hour in range(168 * weeks):
        start, came = first + timedelta(hours=hour), random.poisson(shape[hour % 168] * STUDENTS / shape.sum())
        yield from ((start, topic, students) for topic, students in zip(topics, came.tolist(), strict=True))


def by_hour(weeks: int) -> Rows:
    rows = ([start.isoformat(" ", "minutes"), topic, students] for start, topic, students in counts(weeks))
    return chain([["Start", "Topic", "Students"]], rows)


def by_student(weeks: int) -> Rows:
    random = np.random.default_rng(1)
    yield ["Start", "Topic", "Minutes"]
    for start, topic, students in counts(weeks):
        for _ in range(students):
            yield [str(start + timedelta(seconds=int(3600 * random.random()))), topic, 5 + int(50 * random.random())]


def team() -> dict[str, Rows]:
    return {path.stem: list(csv.reader(path.read_text("utf-8").splitlines())) for path in TEAM.glob("*.csv")}


def as_folder(path: Path, tabs: dict[str, Rows]) -> Path:
    path.mkdir()
    for name, rows in tabs.items():
        with (path / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return path


def as_xlsx(path: Path, tabs: dict[str, Rows]) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in tabs.items():
        tab = book.create_sheet(name)
        for row in rows:
            tab.append(row)
    book.save(path)
    return path


def check(code: Path, workbook: object, **variables: str) -> Measured:
    done = run_command(code, "check", workbook, "--week", MONDAY, **variables)
    if done.status:
        raise SystemExit(done.stdout + done.stderr)
    return done


def compare(title: str, codes: dict[str, Path], without: object, with_history: object, **variables: str) -> None:
    for name, code in codes.items():
        plain, long = (check(code, workbook, **variables) for workbook in (without, with_history))
        print(
            f"{title}, {name}: {long.seconds:.1f} s ({long.cpu_seconds:.1f} s of CPU), "
            f"{long.megabytes - plain.megabytes:.0f} MB more than without History, which takes {plain.seconds:.1f} s",
            flush=True,
        )


def published(services: Services, best: Audit) -> Services:
    run = with_figures(Run(MONDAY, NOW, "a benchmark"), best)
    publish(services, run, stored(best.week, best.schedule), may_replace=False)
    return services


def seconds_to_hand_over(services: Services, shift: Shift, taker: str) -> float:
    """Times a tutor's taking a shift, from the fresh read to the write."""
    weeks = read_published_weeks(services.workbook.read(is_published_weeks_tab), NOW)
    cover = CoverRequest(shift, NOW, asked=(taker,))
    services.write(weeks.snapshot, weeks.covers.save(NOW, cover))
    gc.collect()
    began = time.perf_counter()
    outcome = accept(Batches(services), weeks, cover, taker)
    seconds = time.perf_counter() - began
    assert outcome.state in (CoverState.TAKEN, CoverState.ACCEPTED), outcome
    return seconds


def hand_overs(
    title: str, opener: Opener, typed: object, forecast: object, best: Audit, google: GoogleServer | None = None
) -> None:
    """Makes the same hand-overs by turns in two workbooks, as a bot would that has read each once."""
    moment = NOW
    both = [Services(opener.open(str(book)), opener, InProcess(), now=lambda: moment) for book in (typed, forecast)]
    for services in both:
        published(services, best)
    pairs, busy = [], set[str]()
    weeks = read_published_weeks(both[0].workbook.read(is_published_weeks_tab), NOW)
    current = CurrentShifts(lambda day: both[0].read(fixed_week(day), keep_past=True), weeks, NOW)
    for shift in weeks.shifts.all:
        free = () if shift.tutor in busy or len(pairs) == HAND_OVERS else takers(current, shift)
        if taker := next((person.key for person in free if person.key not in busy), None):
            busy |= {shift.tutor, taker}
            moment += timedelta(minutes=2)  # so that on Google each has to look for a change
            if google:
                google.clock.advance(120)
            pairs.append([seconds_to_hand_over(services, shift, taker) for services in both])
    without, with_forecast = map(median, zip(*pairs, strict=True))
    ratio = median(second / first for first, second in pairs)  # of neighbours in time, since a host's speed drifts
    print(
        f"{title}: a hand-over takes {with_forecast:.2f} s with a forecast, {without:.2f} s without: {ratio:.2f} times",
        flush=True,
    )


def main(parts: list[str]) -> None:
    best = solve(load(TEAM), Options(time_limit=1, explain=False)).best
    assert best is not None
    forecasting = {"Settings": [*team()["Settings"], ["Demand", "forecast"]]}
    with tempfile.TemporaryDirectory() as scratch, unpacked() as release:
        folder, present = Path(scratch), {"now": PRESENT}
        codes = present | {RELEASE: release}
        for code in codes.values():
            check(code, TEAM)
        if "hours" in parts:
            long = as_folder(folder / "hours", team() | forecasting | {"History": by_hour(104)})
            compare("104 weeks by the hour, CSV", codes, TEAM, long)
            hand_overs("104 weeks by the hour, CSV", Opener(), shutil.copytree(TEAM, folder / "typed"), long, best)
        if "students" in parts:
            long = as_folder(folder / "students", team() | {"History": by_student(52)})
            compare("52 weeks by the student, CSV", present, TEAM, long)
        if "xlsx" in parts:
            without = as_xlsx(folder / "team.xlsx", team())
            long = as_xlsx(folder / "long.xlsx", team() | {"History": by_hour(8)})
            compare("8 weeks by the hour, .xlsx", present, without, long)
        if "google" in parts:
            with GoogleServer() as google:
                google.add(without_key := f"{PLAN}0", team())
                google.add(PLAN, team() | forecasting | {"History": list(by_hour(8))})
                gc.freeze()  # or the bot would pay for collecting the local server's cells
                variables = {"GOOGLE_CREDENTIALS": json.dumps(google.key), "GOOGLE_SHEETS_API_URL": google.url}
                compare("8 weeks by the hour, Google", present, without_key, PLAN, **variables)
                google.clock.advance(60)
                hand_overs("8 weeks by the hour, Google", opener_for(google), without_key, PLAN, best, google)


if __name__ == "__main__":
    os.environ["NO_GCE_CHECK"] = "true"
    main(sys.argv[1:] or ["hours", "students", "xlsx", "google"])
