"""Finds the coming hours of this week and next that have too few tutors, for a manager's Home."""

from collections import defaultdict
from datetime import date, datetime

from ....errors import UserError
from ....sheets.read_week import Reading
from ....sheets.record.shifts import Shift, as_schedule
from ....solver.audit import audit
from ....solver.calendar import DAY, spans
from ....solver.english import count, listed, long_date
from ...slack.blocks import context, section
from ...slack.escaping import escaped
from ...slack.feature import HomeGap, HomeItem, HomeRank
from ...slack.home import with_control
from ...slack.interaction import Interaction
from ...slack.tutor_text import shift_times, zone_of
from ...workflow.published_weeks import PublishedWeeks

MOST_GAPS = 5


def coming_gaps(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    """Sets the shifts as they are now against demand that may be some minutes old, so that a view costs no read."""
    bot, now = interaction.bot, interaction.now()
    this_week = weeks.first_day(now)
    published = [
        day for day in (this_week, weeks.week_after(this_week)) if weeks.published.includes(weeks.calendar(day))
    ]
    gaps, items = [], []
    for first_day in published:
        try:
            reading = bot.slow_changing_reading(first_day)
        except UserError:
            reading = None
        if reading is None or reading.errors:
            items.append(_cannot_tell(first_day, bot.command, now))
        else:
            gaps += _gaps(reading, weeks, now)
    if published and not gaps and not items:
        return [HomeItem(HomeRank.COMING, [section(_no_gaps(weeks, published, now))])]

    zone = zone_of(None, interaction.asker, weeks)
    for number, (gap, lack) in enumerate(gaps[:MOST_GAPS], 1):
        line = section(f":warning: *{shift_times(Shift('', gap.start, gap.end), zone)}* · {lack}")
        blocks = [with_control(line, (feature.beside_gap(gap, weeks) for feature in bot.features))]
        if number == MOST_GAPS < len(gaps):
            blocks.append(context(f"Later gaps: {len(gaps) - MOST_GAPS:,}. `{bot.command} audit` lists a week's."))
        items.append(HomeItem(HomeRank.COMING, blocks, gap.start))
    return items


def _gaps(reading: Reading, weeks: PublishedWeeks, now: datetime) -> list[tuple[HomeGap, str]]:
    """Gives each stretch that is under a minimum or has nobody on, with what it lacks."""
    calendar = reading.week.calendar
    schedule = as_schedule(weeks.shifts.of_week(calendar), calendar, reading.roster)[0]
    found = audit(reading.week, schedule, reading.limits)
    lacking: defaultdict[int, set[str]] = defaultdict(set)
    for floor, _, _ in found.gaps:
        if floor.rule != "hours":
            lacking[floor.slot].add(floor.topic)
    ahead = {slot for slot in (*lacking, *found.unstaffed) if calendar.slot(now) <= slot < calendar.size}
    empty = {slot for slot in ahead if not found.staff[slot]}

    gaps = []
    for span in sorted((*spans(empty), *spans(ahead - empty))):
        topics = sorted({topic for slot in span.slots for topic in lacking[slot] if topic})
        too_few = f"too few for {escaped(listed(topics, 3), 200)}" if topics else "too few tutors"
        gap = HomeGap(calendar.first_day, calendar.time(span.start), calendar.time(span.end))
        gaps.append((gap, "nobody on" if span.start in empty else too_few))
    return gaps


def _no_gaps(weeks: PublishedWeeks, first_days: list[date], now: datetime) -> str:
    """Says that there are none, and how many shifts that counts on although their tutors are away."""
    in_doubt = {
        shift
        for person, shifts in weeks.by_person.items()
        for day in first_days
        for off in weeks.time_off(person, day)
        for shift in shifts
        if max(off.start, now) < shift.end and shift.start < off.end
    }
    text = f"No gaps in the published shifts up to {long_date(weeks.week_after(first_days[-1]) - DAY)}"
    return f":warning: {text}, but time off falls on {count(len(in_doubt), 'shift')}." if in_doubt else f"{text}."


def _cannot_tell(first_day: date, slash: str, now: datetime) -> HomeItem:
    text = (
        f":warning: I cannot look for gaps in the week of {long_date(first_day)}. `{slash} check {first_day}` says why."
    )
    return HomeItem(HomeRank.COMING, [section(text)], now)
