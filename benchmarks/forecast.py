"""The forecast against the four-week mean, on made-up histories and on any history file that is given."""

import argparse
import csv
import time
from collections.abc import Iterator
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from tutor_scheduler.sheets.cells.findings import Findings
from tutor_scheduler.sheets.inputs.history.read import read_history
from tutor_scheduler.sheets.inputs.topics import Topics
from tutor_scheduler.sheets.stores.workbook import Snapshot, Tab
from tutor_scheduler.solver.calendar import WEEK, Calendar
from tutor_scheduler.solver.forecast.forecast import forecast, four_week_mean
from tutor_scheduler.solver.forecast.history import History

from .arrivals import demand, drawn, means

UTC = ZoneInfo("UTC")  # a History is already on the wall clock
HOLIDAYS = [9, 17, 18, 27, 35, 36, 45]


def made_up(seed: int) -> Iterator[tuple[str, History, list[int]]]:
    """Gives each history, and the weeks of it to forecast."""
    random, year, later = np.random.default_rng(seed), np.arange(52), list(range(8, 52))

    def history(topics: int, levels: np.ndarray) -> History:
        return drawn(means(demand(1 / np.arange(1, topics + 1), random), levels, random), random)

    yield "Steady: 2,000 a week, 8 topics", history(8, np.full(52, 2000)), later
    yield "Tripling in a year, from 2,000", history(8, 2000 * 3 ** (year / 52)), later
    yield "Growing 8% a week, from 500", history(8, 500 * 1.08 ** year[:26]), later[:18]
    yield "Sparse: 150 a week, 47 topics", history(47, np.full(52, 150)), later
    yield "Sparse: 20 a week, 1 topic", history(1, np.full(52, 20)), later
    holidays = history(8, np.where(np.isin(year, HOLIDAYS), 700, 2000))
    yield "Ordinary weeks, among holidays at 35%", holidays, [week for week in later if week not in HOLIDAYS]
    yield "A lasting rise of 60%", history(8, np.where(year[:30] < 18, 2000, 3200)), later[10:22]
    yield "Two weeks of history, 2,000 a week", history(8, np.full(4, 2000)), [3]


def scores(history: History, weeks: list[int]) -> np.ndarray:
    """Gives the errors by measure and method. Each week is forecast from data that ended a week before it."""
    found = []
    for week in weeks:
        first_day, came = history.first_day_of(week), history.counts[:, week]
        earlier, known = history.before(first_day - WEEK), ~np.isnan(came)
        ours = np.zeros(came.shape)
        for (topic, slot), mean in forecast(earlier, Calendar(first_day, UTC)).students.items():
            ours[history.topics.index(topic), slot] = mean
        misses = np.array([np.where(known, guess - came, 0) for guess in (ours, four_week_mean(earlier))])
        hourly = np.abs(misses.sum(axis=1))[:, known.any(axis=0)].mean(axis=1)
        found.append([hourly, np.abs(misses[:, known]).mean(axis=1), (misses[:, known] ** 2).mean(axis=1)])
    return np.mean(found, axis=0)


def read(path: Path, zone: ZoneInfo) -> History:
    with path.open(newline="", encoding="utf-8-sig") as file:
        snapshot, findings = (
            Snapshot(("History",), {"History": Tab("History", list(csv.reader(file)))}, None),
            Findings(),
        )
    history = read_history(snapshot, zone, Topics(), findings)
    for finding in findings.worst_first():
        print(finding)
    if history is None:
        raise SystemExit(f"{path} is not a History tab.")
    return history


def row(name: str, found: np.ndarray) -> str:
    hourly, absolute, squared = found
    cells = [f"{hourly[0]:.2f} / {hourly[1]:.2f}", *(f"{a:.3f} / {b:.3f}" for a, b in (absolute, np.sqrt(squared)))]
    return f"| {name} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.forecast", description=__doc__)
    parser.add_argument("file", type=Path, nargs="?", help="a History tab as CSV, whose second half is forecast")
    parser.add_argument("--zone", type=ZoneInfo, default=UTC, help="the file's time zone")
    parser.add_argument("--seeds", type=int, nargs="+", default=range(101, 106), help="for the made-up histories")
    given = parser.parse_args()
    print("Each cell is the forecast's error / the four-week mean's.\n")
    print("| History | MAE an hour | MAE a topic-hour | RMSE a topic-hour |\n| --- | --: | --: | --: |")
    if given.file:
        history = read(given.file, given.zone)
        weeks = [week for week in range(max(3, history.weeks // 2), history.weeks) if history.known[week].any()]
        print(row(f"`{given.file.name}`, {len(weeks)} weeks", scores(history, weeks)))
    for cases in zip(*map(made_up, given.seeds), strict=True):
        print(row(cases[0][0], np.mean([scores(history, weeks) for _, history, weeks in cases], axis=0)))

    random = np.random.default_rng(0)
    large = drawn(means(demand(1 / np.arange(1, 48), random), np.full(104, 4000), random), random)
    began = time.process_time()
    forecast(large, Calendar(large.first_day_of(105), UTC))
    print(f"\nOne forecast from two years of 47 topics: {time.process_time() - began:.2f} s of CPU.")


if __name__ == "__main__":
    main()
