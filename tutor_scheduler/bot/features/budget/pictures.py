"""Draws coverage against budget."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from ....sheets.cells.colours_and_fonts import UNDER_MINIMUM
from ....solver.audit_text import lowered_lines
from ....solver.floors import limits
from ....solver.result import BudgetPoint
from ....solver.week import Week
from ...reports.pictures import INK, QUIET, png
from ...reports.report import week_of

BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 1}


def budget_picture(week: Week, points: Sequence[BudgetPoint]) -> bytes:
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.subplots()
    axes.plot([point.budget / 100 for point in points], [point.coverage.share for point in points], color=INK)
    for point in points:
        at, colour = (point.budget / 100, point.coverage.share), f"#{UNDER_MINIMUM}" if point.tier is None else INK
        axes.plot(*at, "o", color=colour)
        label = f"{point.coverage}\n{'no tier' if point.tier is None else f'tier {point.tier}'}"
        axes.annotate(
            label, at, (-2, 9), textcoords="offset points", ha="center", fontsize=9, color=colour, bbox=BACKING
        )
    if week.budget is not None:
        axes.axvline(week.budget / 100, color=QUIET, linestyle=":", label="Today's budget")
        axes.legend(loc="lower right", frameon=False)
    axes.margins(x=0.06, y=0.18)
    lowered = [f"At every budget, {line}" for line in lowered_lines(limits(week).lowered_count)]
    axes.set(xlabel="\n".join(["Weekly budget", *lowered]), ylabel="Coverage")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#E5E5E5")
    axes.set_title(f"What a budget buys in the {week_of(week)}", loc="left", fontweight="bold", color=INK)
    return png(figure)
