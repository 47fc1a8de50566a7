"""Finds the coming hours of this week and next that have too few tutors, for a manager's Home."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.record.shifts import Shift
from ....solver.audit import Audit
from ....solver.calendar import DAY, Span, spans
from ....solver.english import listed, long_date
from ...slack.blocks import context, section, sections
from ...slack.escaping import escaped
from ...slack.feature import HomeGap, HomeItem, HomeRank
from ...slack.home import with_control
from ...slack.interaction import Interaction
from ...slack.tutor_text import shift_times, zone_of
from ...workflow.nobody_on import as_published, as_stretches, as_worked, untaught
from ...workflow.published_weeks import PublishedWeeks

MOST_GAPS, MOST_LESSER = 5, 3


class Gap(NamedTuple):
    hours: HomeGap
    lack: str
    is_from_time_off: bool  # so it is a shift to hand over, and not hours to add

    def line(self, zone: ZoneInfo) -> str:
        times, cause = shift_times(Shift("", self.hours.start, self.hours.end), zone), ", because of time off"
        return f"*{times}* · {escaped(self.lack, 200)}{cause if self.is_from_time_off else ''}"


def coming_gaps(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    """Sets the shifts as they are now against demand that may be some minutes old, so that a view costs no read."""
    bot, now = interaction.bot, interaction.now()
    this_week = weeks.first_day(now)
    published = [
        day for day in (this_week, weeks.week_after(this_week)) if weeks.published.includes(weeks.calendar(day))
    ]
    gaps: list[Gap] = []
    lesser: list[Gap] = []
    items = []
    for first_day in published:
        try:
            reading = bot.slow_changing_reading(first_day)
        except UserError:
            reading = None
        if reading is None or reading.errors:
            items.append(_cannot_tell(first_day, bot.command, now))
            continue
        scheduled, calendar = as_published(reading, weeks), reading.week.calendar
        worked, ahead = as_worked(scheduled, weeks), range(max(0, calendar.slot(now)), calendar.size)
        gaps += _gaps(scheduled, worked, ahead)
        lesser += _lesser_gaps(scheduled, worked, ahead)
    if published and not (gaps or lesser or items):
        return [HomeItem(HomeRank.COMING, [section(_no_gaps(weeks, published))])]

    zone = zone_of(None, interaction.asker, weeks)
    for number, gap in enumerate(gaps[:MOST_GAPS], 1):
        line = section(f":warning: {gap.line(zone)}")
        controls = (feature.beside_gap(gap.hours, weeks) for feature in bot.features)
        blocks = [line if gap.is_from_time_off else with_control(line, controls)]
        if number == MOST_GAPS < len(gaps):
            blocks.append(context(f"Later gaps: {len(gaps) - MOST_GAPS:,}. `{bot.command} audit` lists a week's."))
        items.append(HomeItem(HomeRank.COMING, blocks, gap.hours.start))
    if lesser:
        lesser.sort(key=lambda gap: not gap.is_from_time_off)
        lines = [f":warning: {gap.line(zone)}" for gap in lesser[:MOST_LESSER]]
        if len(lesser) > MOST_LESSER:
            lines.append(
                f"And {len(lesser) - MOST_LESSER:,} more like these. The workbook's Coverage tab has each hour."
            )
        items.append(HomeItem(HomeRank.COMING, sections(lines), lesser[0].hours.start))
    return items


def _gaps(scheduled: Audit, worked: Audit, ahead: range) -> list[Gap]:
    """Gives each stretch that is under a minimum or has nobody on, once the tutors who are off are left out."""
    lacking = {slot: topics for slot, topics in _lacking(worked).items() if slot in ahead}
    empty, from_time_off = {slot for slot in lacking if not worked.staff[slot]}, lacking.keys() - _lacking(scheduled)
    causes = (from_time_off, lacking.keys() - from_time_off)
    kinds = [slots & cause for slots in (empty, lacking.keys() - empty) for cause in causes]

    gaps = []
    for span in sorted(span for slots in kinds for span in spans(slots)):
        topics = sorted({topic for slot in span.slots for topic in lacking[slot] if topic})
        too_few = f"too few for {listed(topics, 3)}" if topics else "too few tutors"
        lack = "nobody on" if span.start in empty else too_few
        gaps.append(Gap(_hours(worked, span), lack, span.start in from_time_off))
    return gaps


def _lesser_gaps(scheduled: Audit, worked: Audit, ahead: range) -> list[Gap]:
    """Gives those that miss no minimum: a topic has nobody on, or time off has taken it under its Target."""
    lacking = _lacking(worked)
    missed = {
        (topic, slot)
        for (topic, slot), target in worked.week.targets.items()
        if slot in ahead and worked.staff[slot] and worked.cover[topic, slot] < target
        if topic not in lacking.get(slot, ())
    }
    nobody, from_time_off = (
        missed & untaught(worked),
        {key for key in missed if worked.cover[key] < scheduled.cover[key]},
    )
    kinds = [
        (nobody & from_time_off, "nobody on for", True),
        (from_time_off - nobody, "under the Target for", True),
        (nobody - from_time_off, "nobody on for", False),
    ]
    return [
        Gap(_hours(worked, stretch.span), f"{lack} {stretch.names}", is_from_time_off)
        for topic_hours, lack, is_from_time_off in kinds
        for stretch in as_stretches(topic_hours)
    ]


def _hours(found: Audit, span: Span) -> HomeGap:
    calendar = found.week.calendar
    return HomeGap(calendar.first_day, calendar.time(span.start), calendar.time(span.end))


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
