"""The pictures, as PNG. People's text is never parsed as mathematics."""

import io
import warnings
from collections.abc import Sequence

from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import PercentFormatter, StrMethodFormatter

from ...sheets.views.coverage import colours
from ...sheets.views.look import LEGEND, UNDER_MINIMUM
from ...solver.audit import Audit
from ...solver.calendar import DAYS
from ...solver.result import BudgetPoint
from ...solver.week import Week
from .text import week_of

MOST_TOPICS = 70
INK, QUIET = "#1F3A5F", "#666666"


def coverage_picture(audit: Audit) -> bytes:
    week, every = audit.week, colours(audit)
    rows = dict(list(every.items())[:MOST_TOPICS])
    figure = Figure(figsize=(12, 1.9 + max(len(rows), 1) * (0.2 if len(rows) > 20 else 0.3)), layout="constrained")
    axes = figure.subplots()
    if rows:
        axes.imshow(
            [[to_rgb(f"#{fill}") for fill in row] for row in rows.values()], aspect="auto", interpolation="nearest"
        )
    axes.hlines([row - 0.5 for row in range(len(rows))], -0.5, week.size - 0.5, colors="white", linewidth=1.5)

    days = [week.calendar.day_slots(day) for day in range(7)]
    axes.vlines([slots[0] - 0.5 for slots in days[1:]], -0.5, len(rows) - 0.5, colors=INK, linewidth=0.8)
    ticks = [(slot - 0.5, hour) for slot, (_, hour) in enumerate(week.calendar.clock) if hour % 6 == 0]
    axes.set_xticks([at for at, _ in ticks], [f"{hour:02}" for _, hour in ticks], color=QUIET, fontsize=9)
    axes.set_xlabel(f"Hour, in {week.calendar.zone.key}. Important topics are in bold.", color=QUIET, fontsize=9)
    axes.secondary_xaxis("top").set_xticks([slots[12] - 0.5 for slots in days], DAYS, fontsize=11)

    important = {topic for topic, _ in week.minimums}
    axes.set_yticks(range(len(rows)), [_short(topic) for topic in rows], parse_math=False, fontsize=10)
    for text, topic in zip(axes.get_yticklabels(), rows, strict=True):
        text.set_fontweight("bold" if topic in important else "normal")
    shares = [str(audit.by_topic.get(topic, "")) for topic in rows]
    axes.secondary_yaxis("right").set_yticks(range(len(rows)), shares, fontsize=10)
    for each in (axes, *axes.child_axes):
        each.tick_params(length=0)
        each.spines[:].set_visible(False)

    more = f" (the first {len(rows)} of {len(every)} topics)" * (len(rows) < len(every))
    title = f"Coverage {audit.coverage} in the {week_of(week)}{more}"
    figure.suptitle(title, x=0.01, ha="left", fontsize=15, fontweight="bold", color=INK)
    key = [Patch(color=f"#{fill}", label=meaning) for fill, meaning in LEGEND.items()]
    key.append(Patch(facecolor="white", edgecolor="#BBBBBB", label="Not wanted"))
    figure.legend(handles=key, loc="outside lower center", ncols=len(key), frameon=False)
    return _png(figure)


def budget_picture(week: Week, points: Sequence[BudgetPoint]) -> bytes:
    figure = Figure(figsize=(9, 5), layout="constrained")
    axes = figure.subplots()
    axes.plot([point.budget / 100 for point in points], [point.coverage.share for point in points], color=INK)
    for point in points:
        at, colour = (point.budget / 100, point.coverage.share), f"#{UNDER_MINIMUM}" if point.tier is None else INK
        axes.plot(*at, "o", color=colour)
        label = f"{point.coverage}\n{'no tier' if point.tier is None else f'tier {point.tier}'}"
        axes.annotate(label, at, (-2, 7), textcoords="offset points", ha="center", fontsize=9, color=colour)
    if week.budget is not None:
        axes.axvline(week.budget / 100, color=QUIET, linestyle=":", label="Today's budget")
        axes.legend(loc="lower right", frameon=False)
    axes.margins(x=0.06, y=0.18)
    axes.set(xlabel="Weekly budget", ylabel="Coverage")
    axes.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(axis="y", color="#E5E5E5")
    axes.set_title(f"What a budget buys in the {week_of(week)}", loc="left", fontweight="bold", color=INK)
    return _png(figure)


def _short(topic: str) -> str:
    return topic if len(topic) <= 32 else topic[:31] + "…"


def _png(figure: Figure) -> bytes:
    content = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(content, format="png", dpi=120)
    return content.getvalue()
