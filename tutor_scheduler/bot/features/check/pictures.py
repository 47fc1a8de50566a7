"""Draws who offers which hours against the demand, so that a misreading shows at a glance."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from ....solver.calendar import DAYS
from ....solver.english import count
from ....solver.week import Tutor, Week
from ...reports.pictures import INK, QUIET, WIDTH, hour_labels, png, shortened, write
from ...reports.report import week_of

MOST_NAMES = 100  # with more tutors, each is a thin line with no name
TOTALS_HEIGHT, CROWD_HEIGHT = 1.5, 9  # inches
OFFERED, PREFERRED, NOT_WANTED, TOO_FEW, ALERT = "#7FB2E0", "#1F5FA8", "#EEEEEE", "#F6B9A8", "#B3261E"


def availability_picture(week: Week) -> bytes:
    """Draws the totals for each hour, and below them a row for each tutor."""
    is_named = len(week.tutors) <= MOST_NAMES
    tutors = week.tutors if is_named else sorted(week.tutors, key=_first_hours)
    row_height = 0.17 if len(tutors) > 20 else 0.3
    grid = max(len(tutors), 1) * row_height if is_named else CROWD_HEIGHT
    longest = max((len(shortened(tutor.name)) for tutor in tutors), default=0) if is_named else 0
    # Margins are set in inches, since laying them out automatically takes longer than drawing.
    left, height = max(0.8, 0.3 + 0.08 * longest), grid + TOTALS_HEIGHT + 2.35
    figure, x, width = Figure(figsize=(WIDTH, height)), left / WIDTH, (WIDTH - left - 0.75) / WIDTH
    totals = figure.add_axes((x, (grid + 1.25) / height, width, TOTALS_HEIGHT / height))
    rows = figure.add_axes((x, 0.9 / height, width, grid / height))
    _draw_totals(totals, week)
    _draw_rows(rows, week, tutors)
    if is_named:
        _name_rows(rows, week)
    else:
        rows.set_ylabel(f"{count(len(tutors), 'tutor')}, in the order of their first hour", color=QUIET)
    for axes in (totals, rows):
        _mark_days_and_hours(axes, week)
    _add_title_and_legend(figure, week)
    return png(figure)


def tutors_wanted(week: Week) -> Counter[int]:
    """Gives the fewest tutors who could meet each hour's demand. One tutor counts for every topic that they teach."""
    wanted = Counter(week.min_staff)
    for (_, slot), need in (*week.targets.items(), *week.minimums.items()):
        wanted[slot] = max(wanted[slot], need)
    return wanted


def short_hours(week: Week) -> set[int]:
    """Gives the hours in which fewer tutors are on offer than are wanted, for any one topic or in all."""
    by_topic = Counter((topic, slot) for tutor in week.tutors for topic in tutor.topics for slot in tutor.available)
    offering = _tutors_offering(week)
    short = {slot for slot, wanted in tutors_wanted(week).items() if offering[slot] < wanted}
    return short | {slot for (topic, slot), target in week.targets.items() if by_topic[topic, slot] < target}


def _tutors_offering(week: Week) -> Counter[int]:
    return Counter(slot for tutor in week.tutors for slot in tutor.available)


def _first_hours(tutor: Tutor) -> tuple[bool, list[int]]:
    return not tutor.available, sorted(tutor.available)


def _draw_totals(axes: Axes, week: Week) -> None:
    slots, offering, wanted, short = range(week.size), _tutors_offering(week), tutors_wanted(week), short_hours(week)
    top = 1.1 * max(1, *offering.values(), *wanted.values(), 0)
    axes.stairs([top if slot in short else 0 for slot in slots], fill=True, color=TOO_FEW, linewidth=0)
    axes.stairs([offering[slot] for slot in slots], fill=True, color=OFFERED, linewidth=0)
    axes.stairs([wanted[slot] for slot in slots], color="black", linewidth=1.3)
    axes.set_ylim(0, top)
    axes.set_ylabel("Tutors", color=QUIET)
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    for day, name in enumerate(DAYS):
        write(
            axes, name, (week.calendar.day_slots(day)[12 * week.calendar.per_hour], top), (0, 10), "center", fontsize=11
        )


def _draw_rows(axes: Axes, week: Week, tutors: Sequence[Tutor]) -> None:
    wanted = tutors_wanted(week)
    background = [to_rgb("white" if wanted[slot] else NOT_WANTED) for slot in range(week.size)]
    cells = np.array([background] * max(len(tutors), 1))
    for row, tutor in enumerate(tutors):
        offered = tutor.available.intersection(range(week.size))
        cells[row, [*offered]] = to_rgb(OFFERED)
        cells[row, [*offered & tutor.preferred]] = to_rgb(PREFERRED)
    axes.imshow(cells, extent=(0, week.size, len(cells), 0), aspect="auto", interpolation="nearest")
    axes.set_yticks([])
    axes.set_xlabel(f"Hour, in {week.calendar.zone.key}. Time off is already taken out.", color=QUIET, fontsize=9)


def _name_rows(axes: Axes, week: Week) -> None:
    axes.hlines(range(len(week.tutors)), 0, week.size, colors="white", linewidth=1.5)
    for row, tutor in enumerate(week.tutors):
        style = {"fontsize": 9, "color": "black" if tutor.available else ALERT}
        write(axes, shortened(tutor.name), (0, row + 0.5), (-5, 0), "right", **style)
        write(
            axes,
            f"{week.calendar.hours_figure(len(tutor.available))} h",
            (week.size, row + 0.5),
            (5, 0),
            "left",
            **style,
        )


def _mark_days_and_hours(axes: Axes, week: Week) -> None:
    labels = hour_labels(week.calendar)
    axes.set_xlim(0, week.size)
    axes.set_xticks([*labels], [*labels.values()])
    axes.tick_params(colors=QUIET, labelsize=9)
    axes.spines[:].set_color("#BBBBBB")
    for day in week.calendar.weekdays[1:]:
        axes.axvline(week.calendar.day_slots(day)[0], color=INK, linewidth=0.8)


def _add_title_and_legend(figure: Figure, week: Week) -> None:
    height, offering = figure.get_figheight(), sum(bool(tutor.available) for tutor in week.tutors)
    hours, short = count(week.hours_offered, "hour"), len(short_hours(week))
    summary = f"{hours} from {offering:,} of {count(len(week.tutors), 'tutor')}."
    if short:
        summary += f" Too few are on offer for some topic in {week.calendar.hours_figure(short)} of the week's hours."
    figure.text(0.012, 1 - 0.35 / height, f"Hours offered in the {week_of(week)}", size=15, weight="bold", color=INK)
    figure.text(0.012, 1 - 0.62 / height, summary, size=11, color=INK)
    fills = {"Offered": OFFERED, "Preferred": PREFERRED, "Too few on offer": TOO_FEW, "No demand": NOT_WANTED}
    key = [Patch(color=fill, label=meaning) for meaning, fill in fills.items()]
    key.append(Patch(facecolor="white", edgecolor="black", label="Wanted, in the busiest topic"))
    figure.legend(handles=key, loc="lower center", ncols=len(key), frameon=False)
