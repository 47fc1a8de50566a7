"""Draws the forecast: by hour, by week beside the history, and by topic."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter

from ....sheets.cells.colours_and_fonts import FAR, MET
from ....sheets.inputs.history.expected_demand import ExpectedDemand
from ....solver.calendar import DAYS, WEEK, Calendar
from ....solver.english import long_date
from ....solver.forecast.forecast import PastWeek
from ....solver.forecast.history import History, hours_of_week
from ...reports.pictures import INK, WIDTH, png, shortened

MOST_WEEKS, MOST_TOPICS = 26, 12
CAME, PARTLY, FORECAST_THEN = f"#{MET}", "#DDDDDD", f"#{FAR}"


def forecast_picture(calendar: Calendar, expected_demand: ExpectedDemand, past: Sequence[PastWeek]) -> bytes:
    history, total = expected_demand.history.before(calendar.first_day, MOST_WEEKS), expected_demand.forecast.total
    figure = Figure(figsize=(WIDTH, 7.5), layout="constrained")
    panels = figure.subplot_mosaic([["hours", "hours"], ["weeks", "topics"]], width_ratios=[3, 2])
    _draw_hours(panels["hours"], calendar, expected_demand, history)
    _draw_weeks(panels["weeks"], calendar, total, history, past)
    _draw_topics(panels["topics"], expected_demand)
    for axes in panels.values():
        axes.spines[["top", "right"]].set_visible(False)
    title = f"About {total:,.0f} students in the week of {long_date(calendar.first_day)}"
    figure.suptitle(title, x=0.012, ha="left", fontsize=15, fontweight="bold", color=INK)
    return png(figure)


def _draw_hours(axes: Axes, calendar: Calendar, expected_demand: ExpectedDemand, history: History) -> None:
    expected = np.zeros(calendar.size)
    for (_, slot), students in expected_demand.forecast.students.items():
        expected[slot] += students * calendar.per_hour
    latest = np.flatnonzero(_whole_weeks(history))[-1]
    came = np.nansum(history.counts[:, latest], axis=0)[hours_of_week(calendar)]
    axes.stairs(came, fill=True, color=CAME, label=f"Came in the week of {long_date(history.first_day_of(latest))}")
    axes.stairs(expected, color=INK, linewidth=1.8, label="Forecast")
    days = [calendar.day_slots(day) for day in calendar.weekdays]
    axes.set_xticks([slots[12 * calendar.per_hour] for slots in days], [DAYS[day] for day in calendar.weekdays])
    axes.set_xticks([slots[0] for slots in days], minor=True)
    axes.tick_params(axis="x", length=0)
    axes.grid(axis="x", which="minor", color=PARTLY)
    axes.margins(x=0)
    _titled(axes, "Students an hour")


def _draw_weeks(axes: Axes, calendar: Calendar, total: float, history: History, past: Sequence[PastWeek]) -> None:
    came, whole, numbers = np.nansum(history.counts, axis=(0, 2)), _whole_weeks(history), np.arange(history.weeks)
    axes.bar(numbers[whole], came[whole], color=CAME, label="Came")
    if came[~whole].any():
        axes.bar(numbers[~whole], came[~whole], color=PARTLY, label="Part missing")
    planned = (calendar.first_day - history.first_day) // WEEK
    place = min(planned, history.weeks + 4)  # so that an old history is not squeezed into a corner
    axes.bar(place, total, color=INK, label="Forecast")
    if shown := [week for week in past if week.first_day >= history.first_day]:
        then = [(week.first_day - history.first_day) // WEEK for week in shown]
        axes.plot(then, [week.forecast for week in shown], "o", color=FORECAST_THEN, label="As forecast before")
    step = 1 + place // 8
    ticks = {n: history.first_day_of(n) for n in range(0, min(history.weeks, place - step + 1), step)}
    ticks[place] = calendar.first_day
    axes.set_xticks([*ticks], [f"{day.day} {day:%b}" for day in ticks.values()])
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    _titled(axes, "A week")


def _draw_topics(axes: Axes, expected_demand: ExpectedDemand) -> None:
    totals: dict[str, float] = {}
    for (topic, _), students in expected_demand.forecast.students.items():
        totals[topic] = totals.get(topic, 0) + students
    busiest = sorted(totals, key=totals.__getitem__)[-MOST_TOPICS:]
    bars = axes.barh(range(len(busiest)), [totals[topic] for topic in busiest], color=INK)
    axes.set_yticks(range(len(busiest)), [*map(shortened, busiest)], parse_math=False)
    axes.bar_label(bars, fmt="{:,.0f}", padding=3)
    axes.set(xticks=[], ylim=(len(busiest) - max(len(busiest), 6) - 0.6, len(busiest) - 0.4))
    axes.margins(x=0.12)
    axes.spines["bottom"].set_visible(False)
    axes.set_title("By topic" if len(totals) <= MOST_TOPICS else "The busiest topics", loc="left")


def _whole_weeks(history: History) -> np.ndarray:
    """Says of each week whether about as much of it is known as of any."""
    known = history.known.sum(axis=1)
    return np.asarray(known >= 0.95 * known.max())


def _titled(axes: Axes, title: str) -> None:
    axes.set_title(title, loc="left")
    axes.legend(loc="lower right", bbox_to_anchor=(1, 0.98), ncols=4, frameon=False, columnspacing=1, handletextpad=0.4)
