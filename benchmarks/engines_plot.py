"""Score and coverage against time, with a panel for each week."""

from math import ceil
from pathlib import Path
from statistics import median
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .contender_runs import CONTENDERS, Run, grouped

# Colours that stay distinct with colour blindness.
COLOURS = {"paper-cp-sat": "#D55E00", "paper-scip": "#CC79A7", "ilp": "#009E73", "hybrid": "#0072B2"}
MARKERS = {"paper-cp-sat": "s", "paper-scip": "D", "ilp": "^", "hybrid": "o"}
MEASURES: dict[str, dict[str, Any]] = {
    "score": {"linestyle": "-", "linewidth": 1.8},
    "coverage": {"linestyle": ":", "linewidth": 1.3},
}
ACROSS = 4
DEPTH = 6  # points of score shown below the weakest result, since first schedules are far worse


def draw(runs: list[Run], path: Path) -> None:
    runs = [run for run in runs if run.contender in COLOURS]
    weeks = grouped(runs)
    across, down = min(ACROSS, len(weeks) + 1), ceil((len(weeks) + 1) / ACROSS)
    figure = Figure(figsize=(3.3 * across, 3.1 * down + 0.4), layout="constrained")
    panels = list(figure.subplots(down, across, squeeze=False).flat)
    longest = max((run.limit for run in runs), default=1)
    for panel, (week, groups) in zip(panels, weeks.items(), strict=False):
        for contender in COLOURS:
            if by_limit := [seeds for (name, _), seeds in groups.items() if name == contender]:
                draw_lines = _traces if contender.startswith("paper") else _results
                draw_lines(panel, contender, by_limit)
        _frame(panel, week, [run for run in runs if run.week == week], longest)
    for panel in panels[len(weeks) :]:
        panel.axis("off")

    keys = [Line2D([], [], color=COLOURS[name], marker=MARKERS[name], label=CONTENDERS[name]) for name in COLOURS]
    keys += [Line2D([], [], color="0.3", label=name.capitalize(), **style) for name, style in MEASURES.items()]
    panels[len(weeks)].legend(handles=keys, loc="center", frameon=False)
    figure.supxlabel("Seconds of solving (log scale)", fontsize=11)
    figure.supylabel("Percent of targets (higher is better)", fontsize=11)
    figure.savefig(path, dpi=130)


def _traces(panel: Axes, contender: str, by_limit: list[list[Run]]) -> None:
    """Draws each better schedule of the longest runs."""
    for run in (run for run in by_limit[-1] if run.points):
        seconds = [*(point.seconds for point in run.points), max(run.limit, run.points[-1].seconds)]
        for measure, style in MEASURES.items():
            values = [getattr(point, measure) for point in (*run.points, run.points[-1])]
            panel.step(seconds, values, where="post", color=COLOURS[contender], **style)
        panel.plot(seconds[-1], run.points[-1].score, color=COLOURS[contender], marker=MARKERS[contender])


def _results(panel: Axes, contender: str, by_limit: list[list[Run]]) -> None:
    """Draws the median of separate runs at each limit, with a bar for the range of scores."""
    ends = [points for seeds in by_limit if (points := [run.points[-1] for run in seeds if run.points])]
    seconds = [median(point.seconds for point in points) for points in ends]
    for measure, style in MEASURES.items():
        values = [median(getattr(point, measure) for point in points) for points in ends]
        marker = MARKERS[contender] if measure == "score" else "_"
        panel.plot(seconds, values, color=COLOURS[contender], marker=marker, **style)
    lows, highs = ([pick(point.score for point in points) for points in ends] for pick in (min, max))
    panel.vlines(seconds, lows, highs, color=COLOURS[contender])


def _frame(panel: Axes, week: str, runs: list[Run], longest: float) -> None:
    panel.set_title(week, loc="left", fontsize=11, fontweight="bold")
    panel.set_xscale("log")
    panel.set_xlim(min(1, *(run.limit / 2 for run in runs)), 1.6 * longest)
    panel.xaxis.set_major_formatter("{x:g}")
    panel.xaxis.set_minor_formatter("")
    panel.spines[["top", "right"]].set_visible(False)
    panel.grid(color="0.92")
    if ends := [run.points[-1] for run in runs if run.points]:
        panel.set_ylim(bottom=max(panel.get_ylim()[0], min(end.score for end in ends) - DEPTH))
        panel.set_ylim(top=max(max(end.score, end.coverage) for end in ends) + 1.5)
    empty = {run.contender for run in runs} - {run.contender for run in runs if run.points}
    note = "\n".join(f"{CONTENDERS[name]}:\nno schedule" for name in sorted(empty))
    panel.text(0.02, 0.03, note, transform=panel.transAxes, fontsize=8, color="0.3")
