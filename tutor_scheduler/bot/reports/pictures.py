"""The coverage picture, and the style that every picture shares. People's text is never parsed as mathematics."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ...sheets.cells.colours_and_fonts import LEGEND, UNDER_MINIMUM
from ...sheets.views.coverage import colours_by_topic
from ...solver.audit import Audit
from ...solver.audit_text import unstaffed_summary
from ...solver.calendar import DAYS, Calendar
from ...solver.week import Week
from .report import week_of

MOST_TOPICS = 70
WIDTH = 12  # inches
INK, QUIET = "#1F3A5F", "#666666"


def coverage_picture(audit: Audit, *, is_what_if: bool = False) -> bytes:
    week, every = audit.week, colours_by_topic(audit)
    rows = dict(list(every.items())[:MOST_TOPICS])
    # Margins are set in inches, since laying them out automatically takes longer than drawing.
    grid = max(len(rows), 1) * (0.2 if len(rows) > 20 else 0.32)
    left, height = 0.3 + 0.095 * max((len(shortened(topic)) for topic in rows), default=0), grid + 1.8
    if audit.unstaffed:
        height += 0.3  # for a second line under the title
    figure = Figure(figsize=(WIDTH, height))
    axes = figure.add_axes((left / WIDTH, 0.95 / height, (WIDTH - left - 0.75) / WIDTH, grid / height))
    axes.set_axis_off()
    cells = [[to_rgb(f"#{fill}") for fill in row] for row in rows.values()] or [[(1, 1, 1)]]
    axes.imshow(cells, extent=(0, week.size, len(cells), 0), aspect="auto", interpolation="nearest")
    axes.hlines(range(len(rows)), 0, week.size, colors="white", linewidth=1.5)
    _label_days_and_hours(axes, week, bottom=len(cells))
    _label_topics(axes, audit, [*rows])
    more = f" (the first {len(rows)} of {len(every)} topics)" if len(rows) < len(every) else ""
    _add_title_and_legend(figure, audit, "What if: " if is_what_if else "", more)
    return png(figure)


def _label_days_and_hours(axes: Axes, week: Week, bottom: int) -> None:
    days = [week.calendar.day_slots(day) for day in week.calendar.weekdays]
    axes.vlines([slots[0] for slots in days[1:]], 0, bottom, colors=INK, linewidth=0.8)
    for day, slots in zip(week.calendar.weekdays, days, strict=True):
        write(axes, DAYS[day], (slots[12 * week.calendar.per_hour], 0), (0, 10), "center", fontsize=11)
    for slot, label in hour_labels(week.calendar).items():
        write(axes, label, (slot, bottom), (0, -9), "center", color=QUIET, fontsize=9)
    remark = f"Hour, in {week.calendar.zone.key}. Important topics are in bold."
    write(axes, remark, (week.size / 2, bottom), (0, -25), "center", color=QUIET, fontsize=9)


def hour_labels(calendar: Calendar) -> dict[int, str]:
    """Gives the label of every sixth hour, by the slot that starts it."""
    times = enumerate(calendar.clock_minutes)
    return {slot: f"{minute // 60:02}" for slot, (_, minute) in times if minute % (6 * 60) < calendar.step}


def _label_topics(axes: Axes, audit: Audit, topics: Sequence[str]) -> None:
    important = {topic for topic, _ in audit.week.minimums}
    for row, topic in enumerate(topics):
        weight = "bold" if topic in important else "normal"
        write(axes, shortened(topic), (0, row + 0.5), (-5, 0), "right", fontweight=weight)
        write(axes, str(audit.by_topic.get(topic, "")), (audit.week.size, row + 0.5), (5, 0), "left")


def _add_title_and_legend(figure: Figure, audit: Audit, opening: str, remark: str) -> None:
    what, height = "Closest schedule: coverage" if audit.tier is None else "Coverage", figure.get_figheight()
    title = f"{opening}{what} {audit.coverage} in the {week_of(audit.week)}{remark}"
    figure.text(0.012, 1 - 0.35 / height, title, fontsize=15, fontweight="bold", color=INK)
    if audit.unstaffed:
        warning = f"{unstaffed_summary(audit)}, shown in black."
        figure.text(0.012, 1 - 0.65 / height, warning, fontsize=12, fontweight="bold", color=f"#{UNDER_MINIMUM}")
    key = [Patch(color=f"#{fill}", label=meaning) for fill, meaning in LEGEND.items()]
    key.append(Patch(facecolor="white", edgecolor="#BBBBBB", label="Not wanted"))
    figure.legend(handles=key, loc="lower center", ncols=len(key), frameon=False)


def write(axes: Axes, text: str, at: tuple[float, float], offset: tuple[int, int], align: str, **style: Any) -> None:
    place: dict[str, Any] = {"textcoords": "offset points", "ha": align, "va": "center", "annotation_clip": False}
    axes.annotate(text, at, offset, parse_math=False, **place, **style)


def shortened(topic: str) -> str:
    return topic if len(topic) <= 32 else topic[:31] + "…"


def png(figure: Figure) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format="png", dpi=120)
    return content.getvalue()
