"""Made-up students: a service's true demand, and histories drawn from it. As a program, it writes the sample's."""

import csv
import sys
from collections.abc import Sequence
from datetime import date, datetime, time

import numpy as np

from tutor_scheduler.solver.calendar import HOUR
from tutor_scheduler.solver.forecast.history import HOURS, History

MONDAY = date(2025, 1, 6)
DAYS = np.array([1.1, 1.15, 1.15, 1.05, 0.7, 0.6, 0.9])

SAMPLE_MONDAY, SAMPLE_WEEKS, SAMPLE_STUDENTS = date(2026, 11, 9), 6, 640
SAMPLE_TOPICS = {
    **{"Algebra": 24, "Essay Writing": 18, "Calculus": 13, "Chemistry": 11, "Physics": 8, "Geometry": 7},
    **{"Statistics": 6, "Biology": 5, "Literature": 3, "French": 2, "Spanish": 2, "History": 1},
}


def demand(sizes: Sequence[float], random: np.random.Generator, night: float = 0.04) -> np.ndarray:
    """Makes up each topic's share of students by hour of the week. Each peaks at its own time after school."""
    day, hour = np.divmod(np.arange(HOURS), 24)
    peaks = random.normal(18.5, 1, (len(sizes), 1)) - 2.5 * (day >= 5)
    apart = (hour - peaks + 12) % 24 - 12
    shape = night + np.exp(-(apart**2) / 13) + 0.4 * np.exp(-((hour - 12) ** 2) / 10)
    shape *= (DAYS * random.lognormal(0, 0.1, (len(sizes), 7)))[:, day]
    return shape / shape.sum(axis=1, keepdims=True) * np.array(sizes)[:, None] / sum(sizes)


def means(shape: np.ndarray, levels: Sequence[float], random: np.random.Generator, luck: float = 0.04) -> np.ndarray:
    """Gives the expected students by topic, week and hour. Each week and each day has some luck of its own."""
    weekly = np.array(levels) * random.lognormal(0, luck, len(levels))
    daily = random.lognormal(0, luck, (len(levels), 7)).repeat(24, axis=1)
    return shape[:, None] * weekly[:, None] * daily


def drawn(expected: np.ndarray, random: np.random.Generator, first_day: date = MONDAY) -> History:
    topics = tuple(f"Topic {n + 1}" for n in range(len(expected)))
    return History(first_day, topics, random.poisson(expected).astype(np.float32))


def main() -> None:
    random = np.random.default_rng(0)
    shape = demand(list(SAMPLE_TOPICS.values()), random, night=0.02)
    counts = random.poisson(means(shape, SAMPLE_STUDENTS * 1.02 ** np.arange(SAMPLE_WEEKS), random, luck=0.02))
    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(["Start", "Topic", "Students"])
    for hour, students in enumerate(counts.reshape(len(counts), -1).T):
        start = datetime.combine(SAMPLE_MONDAY, time()) + hour * HOUR
        out.writerows(
            [f"{start:%Y-%m-%d %H:%M}", topic, n] for topic, n in zip(SAMPLE_TOPICS, students, strict=True) if n
        )


if __name__ == "__main__":
    main()
