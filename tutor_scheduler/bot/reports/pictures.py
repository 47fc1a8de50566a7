"""The pictures, as PNG. People's text is never parsed as mathematics."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from ...sheets.cells.styles import LEGEND, UNDER_MINIMUM
from ...sheets.views.coverage import colours_by_topic
from ...solver.audit import Audit
from ...solver.audit_text import lowered_lines, unstaffed_summary
from ...solver.calendar import DAYS
from ...solver.floors import limits
from ...solver.result import BudgetPoint
from ...solver.week import Week
from .text import week_of

MOST_TOPICS = 70
WIDTH = 12  # inches
INK, QUIET = "#1F3A5F", "#666666"
BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 1}


def coverage_picture(audit: Audit) -> bytes:
    week, every = audit.week, colours_by_topic(audit)
    rows = dict(list(every.items())[:MOST_TOPICS])
    # Margins are set in inches, since laying them out automatically takes longer than drawing.
    grid = max(len(rows), 1) * (0.2 if len(rows) > 20 else 0.32)
    left, height = 0.3 + 0.095 * max((len(short(topic)) for topic in rows), default=0), grid + 1.8
    if audit.unstaffed:
        height += 0.3  # for a second line under the title
    figure = Figure(figsize=(WIDTH, height))
    axes = figure.add_axes((left / WIDTH, 0.95 / height, (WIDTH - left - 0.75) / WIDTH, grid / height))
    axes.set_axis_off()
    cells = [[to_rgb(f"#{fill}") for fill in row] for row in rows.values()] or [[(1, 1, 1)]]
    axes.imshow(cells, extent=(0, week.size, len(cells), 0), aspect="auto", interpolation="nearest")
    axes.hlines(range(len(rows)), 0, week.size, colors="white", linewidth=1.5)

    def write(text: str, x: float, y: float, offset: tuple[int, int], align: str, **style: Any) -> None:
        place: dict[str, Any] = {"textcoords": "offset points", "ha": align, "va": "center", "annotation_clip": False}
        axes.annotate(text, (x, y), offset, parse_math=False, **place, **style)

    days = [week.calendar.day_slots(day) for day in range(7)]
    axes.vlines([slots[0] for slots in days[1:]], 0, len(cells), colors=INK, linewidth=0.8)
    for name, slots in zip(DAYS, days, strict=True):
        write(name, slots[12], 0, (0, 10), "center", fontsize=11)
    for slot, (_, hour) in enumerate(week.calendar.clock):
        if hour % 6 == 0:
            write(f"{hour:02}", slot, len(cells), (0, -9), "center", color=QUIET, fontsize=9)
    remark = f"Hour, in {week.calendar.zone.key}. Important topics are in bold."
    write(remark, week.size / 2, len(cells), (0, -25), "center", color=QUIET, fontsize=9)
    important = {topic for topic, _ in week.minimums}
    for row, topic in enumerate(rows):
        write(short(topic), 0, row + 0.5, (-5, 0), "right", fontweight="bold" if topic in important else "normal")
        write(str(audit.by_topic.get(topic, "")), week.size, row + 0.5, (5, 0), "left")

    more = f" (the first {len(rows)} of {len(every)} topics)" * (len(rows) < len(every))
    what = "Closest schedule: coverage" if audit.tier is None else "Coverage"
    title = f"{what} {audit.coverage} in the {week_of(week)}{more}"
    figure.text(0.012, 1 - 0.35 / height, title, fontsize=15, fontweight="bold", color=INK)
    if audit.unstaffed:
        warning = f"{unstaffed_summary(audit)}, shown in black."
        figure.text(0.012, 1 - 0.65 / height, warning, fontsize=12, fontweight="bold", color=f"#{UNDER_MINIMUM}")
    key = [Patch(color=f"#{fill}", label=meaning) for fill, meaning in LEGEND.items()]
    key.append(Patch(facecolor="white", edgecolor="#BBBBBB", label="Not wanted"))
    figure.legend(handles=key, loc="lower center", ncols=len(key), frameon=False)
    return png(figure)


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
    lowered = [f"At every budget, {line}" for line in lowered_lines(len(limits(week).lowered))]
    axes.set(xlabel="\n".join(["Weekly budget", *lowered]), ylabel="Coverage")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#E5E5E5")
    axes.set_title(f"What a budget buys in the {week_of(week)}", loc="left", fontweight="bold", color=INK)
    return png(figure)


def short(topic: str) -> str:
    return topic if len(topic) <= 32 else topic[:31] + "…"


def png(figure: Figure) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format="png", dpi=120)
    return content.getvalue()
