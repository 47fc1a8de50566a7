"""Finds the coming hours of this week and next that have too few tutors, for a manager's Home."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from ....errors import UserError
from ....sheets.inputs.time_off import Absence, hours_off
from ....sheets.read_week import Reading
from ....sheets.record.shifts import Shift, as_schedule
from ....solver.audit import Audit, audit
from ....solver.calendar import DAY, Span, slots_of, spans
from ....solver.english import listed, long_date
from ...slack.blocks import context, section
from ...slack.escaping import escaped
from ...slack.feature import HomeGap, HomeItem, HomeRank
from ...slack.home import with_control
from ...slack.interaction import Interaction
from ...slack.tutor_text import shift_times, zone_of
from ...workflow.published_weeks import PublishedWeeks

MOST_GAPS = 5


class Gap(NamedTuple):
    hours: HomeGap
    lack: str
    is_from_time_off: bool  # so it is a shift to hand over, and not hours to add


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
        return [HomeItem(HomeRank.COMING, [section(_no_gaps(weeks, published))])]

    zone = zone_of(None, interaction.asker, weeks)
    for number, (gap, lack, is_from_time_off) in enumerate(gaps[:MOST_GAPS], 1):
        line = section(f":warning: *{shift_times(Shift('', gap.start, gap.end), zone)}* · {lack}")
        controls = (feature.beside_gap(gap, weeks) for feature in bot.features)
        blocks = [line if is_from_time_off else with_control(line, controls)]
        if number == MOST_GAPS < len(gaps):
            blocks.append(context(f"Later gaps: {len(gaps) - MOST_GAPS:,}. `{bot.command} audit` lists a week's."))
        items.append(HomeItem(HomeRank.COMING, blocks, gap.start))
    return items


def _gaps(reading: Reading, weeks: PublishedWeeks, now: datetime) -> list[Gap]:
    """Gives each stretch that is under a minimum or has nobody on, once the tutors who are off are left out."""
    calendar = reading.week.calendar
    scheduled = as_schedule(weeks.shifts.of_week(calendar), calendar, reading.roster)[0]

    def without_time_off(key: str, own: tuple[Span, ...]) -> tuple[Span, ...]:
        away = weeks.away.during(weeks.roster.one(key), calendar.start, calendar.end)
        off = hours_off([Absence(each.start, each.end) for each in away], calendar)
        return spans(slots_of(own) - off) if off & slots_of(own) else own

    worked = tuple(map(without_time_off, (person.key for person in reading.roster.active), scheduled))
    found = audit(reading.week, worked, reading.limits)
    lacking = _lacking(found)
    lacking_anyway = lacking if worked == scheduled else _lacking(audit(reading.week, scheduled, reading.limits))
    ahead = {slot for slot in lacking if calendar.slot(now) <= slot < calendar.size}
    empty, from_time_off = {slot for slot in ahead if not found.staff[slot]}, ahead - lacking_anyway.keys()
    kinds = [slots & cause for slots in (empty, ahead - empty) for cause in (from_time_off, ahead - from_time_off)]

    gaps = []
    for span in sorted(span for slots in kinds for span in spans(slots)):
        topics = sorted({topic for slot in span.slots for topic in lacking[slot] if topic})
        too_few = f"too few for {escaped(listed(topics, 3), 200)}" if topics else "too few tutors"
        lack, is_from_time_off = "nobody on" if span.start in empty else too_few, span.start in from_time_off
        hours = HomeGap(calendar.first_day, calendar.time(span.start), calendar.time(span.end))
        gaps.append(Gap(hours, f"{lack}, because of time off" if is_from_time_off else lack, is_from_time_off))
    return gaps


def _lacking(found: Audit) -> dict[int, set[str]]:
    """Gives each slot that has too few tutors, with any topics that it lacks."""
    lacking = defaultdict(set, {slot: set[str]() for slot in found.unstaffed})
    for floor, _, _ in found.gaps:
        if floor.rule != "hours":
            lacking[floor.slot].add(floor.topic)
    return dict(lacking)


def _no_gaps(weeks: PublishedWeeks, first_days: Sequence[date]) -> str:
    return f"No gaps in the published shifts up to {long_date(weeks.week_after(first_days[-1]) - DAY)}."


def _cannot_tell(first_day: date, slash: str, now: datetime) -> HomeItem:
    text = (
        f":warning: I cannot look for gaps in the week of {long_date(first_day)}. `{slash} check {first_day}` says why."
    )
    return HomeItem(HomeRank.COMING, [section(text)], now)
