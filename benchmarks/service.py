"""The service around the solver, against the tests' local Slack and Google servers. Needs Linux."""

import csv
import gc
import os
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from statistics import median
from typing import Any

from tests.bot.service import CHANNEL, MIA, TUTOR, Service, refused_for_rate
from tests.workbooks import MANAGER, MONDAY
from tutor_scheduler.bot.features.generate.series_in_slack import run_series
from tutor_scheduler.bot.slack.outbox.sender import SECONDS_BETWEEN, Sender
from tutor_scheduler.bot.workflow.archiving import archive_old_shifts
from tutor_scheduler.bot.workflow.draw_views import draw_views
from tutor_scheduler.bot.workflow.plan import with_figures
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.week_names import pick_week, weeks_from
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import stored
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options

from .common import WEEKS

CROWD = 50
REPEATS = 5


def workbook(name: str, seconds: int) -> dict[str, list[list[Any]]]:
    tabs = {path.stem: list(csv.reader(path.read_text("utf-8").splitlines())) for path in (WEEKS / name).glob("*.csv")}
    tabs["Settings"] += [["Managers", MANAGER], ["Time limit", seconds]]
    return tabs


def resident_megabytes(pid: int) -> float:
    """Gives the memory of a process and all its descendants."""
    try:
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        children = [int(n) for path in Path(f"/proc/{pid}/task").glob("*/children") for n in path.read_text().split()]
    except OSError:  # it has just ended
        return 0
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20 + sum(map(resident_megabytes, children))


def crowd_during_a_solve() -> None:
    """Times many commands during a solve: their acks, which nobody sees, and their answers.

    It generates twice, so that memory includes a drawn picture.
    """
    with Service(workbook("tutors-100", 15)) as service, ThreadPoolExecutor(CROWD) as people:
        slack, peak = service.slack, 0.0
        bot = subprocess.Popen(
            [sys.executable, "-m", "tutor_scheduler", "serve"], env=os.environ | service.environment()
        )

        def watch_until(words: str, times: int = 1) -> None:
            nonlocal peak
            deadline = time.monotonic() + 180
            while sum(words in post.shown for post in service.posts(MIA)) < times:
                assert time.monotonic() < deadline, f"The bot never said: {words}"
                peak = max(peak, resident_megabytes(bot.pid))
                time.sleep(0.02)

        try:
            watch_until("I am set up")
            slack.command(MIA, "generate", CHANNEL)
            watch_until("Improving")
            began = time.monotonic()
            acks = list(people.map(lambda _: slack.command(TUTOR, "status", CHANNEL).seconds, range(CROWD)))
            slack.wait_for(lambda: sum("Next run" in message.shown for message in slack.ephemerals(TUTOR)) == CROWD, 60)
            last_answer = time.monotonic() - began
            watch_until("Published at tier")
            slack.command(MIA, "generate", CHANNEL)
            watch_until("is waiting for approval")
        finally:
            bot.terminate()
            bot.wait()
    print(f"{CROWD} commands during a solve: slowest ack {max(acks):.2f} s, median {median(acks):.2f} s")
    print(f"  all answered in {last_answer:.2f} s; peak memory of the bot and its solver: {peak:.0f} MB")


def a_thousand_tutors() -> None:
    """Counts Google's requests over five weeks, by when old shifts are archived, and then a replacement."""
    with Service(workbook("tutors-1000", 5), timeout=120) as service:
        runs = []

        def count() -> None:
            calls = service.google.requests
            runs.append(
                [*(sum(call.kind == kind for call in calls) for kind in ("read", "write")), max(c.size for c in calls)]
            )
            calls.clear()

        service.clock().tick()
        for hours in (21, 168, 168, 168, 168):  # Thursday 09:00, each week
            service.pass_time(hours=hours)
            service.google.requests.clear()
            service.clock().tick()
            count()
        service.start().command("generate")
        count()
        service.click(service.report(), "replace")
        count()
        assert len(service.posts()) == 6, service.records("Runs")
    reads, writes, size = map(max, zip(*runs, strict=True))
    print(f"1,000 tutors: at most {reads} reads and {writes} writes in a run; largest request {size / 1e6:.2f} MB")


def a_term(seconds: int = 3) -> None:
    """Counts Google's requests as 13 weeks are drafted, approved and told, and then 10 are replaced."""
    with Service(tabs := workbook("tutors-100", seconds), timeout=120) as service:
        users = [service.slack.add_user(f"U{n:05}", row[1], row[0]) for n, row in enumerate(tabs["Tutors"][1:])]
        for name, value in {"Publish": "after approval", "Take turns at": "both", "Keep last week": "always"}.items():
            service.set(name, value)

        def count(step: str) -> None:
            calls = service.google.requests
            reads, writes = (sum(call.kind == kind for call in calls) for kind in ("read", "write"))
            size, refused = max(call.size for call in calls) / 1e6, len(refused_for_rate(service))
            print(f"  {step}: {reads} reads, {writes} writes, largest {size:.2f} MB, refused for rate: {refused}")
            calls.clear()
            service.pass_time(minutes=1)

        print("13 weeks for 100 tutors:")
        service.start()
        bot = service.context()
        bot.settings_and_runs()  # from which it learns who manages
        for press, weeks in (("publish", 13), ("replace", 10)):
            runs = [Run(day, service.now, "a benchmark") for day in weeks_from(MONDAY, weeks)]
            run_series(bot, runs, lambda _: None)
            count("draft")
            service.click(service.report(), press)
            count(press)
            service.deliver()
            count("tell")
        print(f"  posts: {len(service.posts())}; messages each: {dict(Counter(len(service.posts(u)) for u in users))}")


def a_thousand_messages() -> None:
    """Times telling every tutor, on the servers' clock and with a restart half way."""
    with Service(tabs := workbook("tutors-1000", 3), timeout=120) as service:
        users = [f"U{n:05}" for n in range(len(tabs["Tutors"]) - 1)]
        for user, (name, email, *_) in zip(users, tabs["Tutors"][1:], strict=True):
            service.slack.add_user(user, email, name)
        service.start().command("generate")
        service.google.requests.clear()
        began = service.now

        def until_half_way(seconds: float) -> bool:
            service.pass_time(seconds=seconds)
            return service.now > began + timedelta(seconds=SECONDS_BETWEEN * len(users) / 2)

        Sender(service.context(), until_half_way).deliver()
        first = sum(bool(service.posts(user)) for user in users)
        service.sender().deliver()
        minutes, told = (service.now - began) / timedelta(minutes=1), Counter(len(service.posts(u)) for u in users)
        reads, writes = (sum(call.kind == kind for call in service.google.requests) for kind in ("read", "write"))
        refused = len(refused_for_rate(service))
    print(f"1,000 tutors told in {minutes:.1f} minutes, {first} before the restart; messages each: {dict(told)}")
    print(f"  refused for rate: {refused}; Google: {reads / minutes:.0f} reads, {writes / minutes:.0f} writes a minute")


def seconds_to_read_and_write(service: Service) -> float:
    """Times one week's run, less the solve and Slack."""
    services = service.context().services
    began = time.perf_counter()
    reading = services.read_valid(pick_week("next week"))
    read = time.perf_counter() - began
    best = solve(reading.week, Options(time_limit=2, explain=False)).best
    assert best is not None
    run = with_figures(Run(reading.week.calendar.first_day, services.now(), "a benchmark"), best)
    began = time.perf_counter()
    recorded = publish(services, run, stored(best.week, best.schedule), may_replace=False)
    draw_views(services, recorded.review)
    services.update_run(run.id, lambda run: replace(run, to_do=()))
    seconds = read + time.perf_counter() - began
    archive_old_shifts(services)  # which the clock does afterwards
    service.pass_time(weeks=1)
    return seconds


def two_years_of_history() -> None:
    """Times a run at first and after two years. Five weeks are published, and copied to make 104."""
    with Service(workbook("tutors-100", 2)) as old:
        for _ in range(5):
            seconds_to_read_and_write(old)
        header, run, *runs = old.book.rows("Runs")
        earlier = [[f"r{n}", str(MONDAY - timedelta(weeks=n)), *run[2:]] for n in range(99, 0, -1)]
        old.book.put("Runs", [header, *earlier, run, *runs])
        header, *weeks = old.book.rows("Archive")
        old.book.put("Archive", [header, *weeks * 51])  # it holds two weeks by now
        gc.freeze()  # or the run would pay for collecting the local server's copy of the archive
        pairs = []
        for _ in range(REPEATS):
            with Service(workbook("tutors-100", 2)) as new:
                pairs.append((seconds_to_read_and_write(new), seconds_to_read_and_write(old)))
    first, later = map(median, zip(*pairs, strict=True))
    print(f"Read and write: {first:.2f} s at first, {later:.2f} s after two years: {later / first:.2f} times")


def checking() -> None:
    def seconds(name: str) -> float:
        began = time.perf_counter()
        command = [sys.executable, "-m", "tutor_scheduler", "check", str(WEEKS / name)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - began

    small, large = (median(seconds(name) for _ in range(REPEATS)) for name in ("tutors-100", "tutors-1000"))
    print(f"check: {small:.2f} s for 100 tutors, {large:.2f} s for 1,000: {large / small:.1f} times")


if __name__ == "__main__":
    os.environ["NO_GCE_CHECK"] = "true"
    measures = crowd_during_a_solve, a_thousand_tutors, a_term, a_thousand_messages, two_years_of_history, checking
    for measure in measures:
        if measure.__name__ in sys.argv[1:] or not sys.argv[1:]:
            measure()
