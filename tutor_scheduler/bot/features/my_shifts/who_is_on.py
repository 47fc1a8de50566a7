"""Shows who is on: now, or on some days."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time
from itertools import groupby
from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import Person
from ....sheets.record.runs import State
from ....sheets.record.shifts import Shift
from ....solver.calendar import DAY, WEEK
from ....solver.english import count, listed
from ...slack.blocks import Block, Message, context, section, sections
from ...slack.escaping import escaped
from ...slack.feature import HomeItem, HomeRank
from ...slack.home import with_control
from ...slack.interaction import Interaction
from ...slack.tutor_text import period_text, shift_times, short_date, zone_of
from ...workflow.published_weeks import PublishedWeeks
from ...workflow.typed_dates import Period
from ...workflow.week_names import name_weeks

MOST_CHARACTERS = 6000
MOST_DAYS = 31
MOST_ON_HOME = 8  # shifts
WHERE_DRAFTS_ARE = "`{command} edit` lists its shifts, and `{command} status` has its buttons."


def working(weeks: PublishedWeeks, people: Sequence[Person]) -> dict[Shift, str]:
    """Gives these tutors' shifts, less their time off, each with its tutor's name."""
    return {
        part: person.name
        for person in people
        for shift in weeks.by_person.get(person, ())
        for part in weeks.away.worked(person, shift)
    }


def not_taken_over(
    weeks: PublishedWeeks, people: Sequence[Person], start: datetime, end: datetime, zone: ZoneInfo
) -> list[Block]:
    """Tells a manager of the hours that `working` leaves out, between two times."""
    missed = {
        part: person.name
        for person in people
        for shift in weeks.by_person.get(person, ())
        for part in weeks.away.missed(person, shift)
    }
    named = [f"{missed[part]} ({shift_times(part, zone)})" for part in _during(missed, start, end)]
    return [section(f":warning: *Off, and nobody has taken over:* {escaped(listed(named, 8), 1500)}.")] if named else []


def not_published(period: Period, weeks: PublishedWeeks, command: str) -> Message | None:
    """Tells a manager what to do next, if nothing of a period is published."""
    days = (period.first + n * DAY for n in range(min(MOST_DAYS, (period.last - period.first).days + 1)))
    first_days = sorted({weeks.first_day(datetime.combine(day, time(12), weeks.zone)) for day in days})
    if any(weeks.runs.published(day) or weeks.published.includes(weeks.calendar(day)) for day in first_days):
        return None
    text = f"Nothing is published for the {name_weeks(first_days)}."
    if any(weeks.runs.of_week(day, State.DRAFT) for day in first_days):
        step = f"A draft is waiting: {WHERE_DRAFTS_ARE.format(command=command)}"
    else:
        step = f"`{command} generate {first_days[-1]}` makes the schedule."
    return Message(text, [section(f"{text} {step}")])


def only_drafted(weeks: PublishedWeeks, first: date, last: date | None, command: str) -> list[Block]:
    """Points a manager to the drafts of unpublished weeks between two days, or from the first on."""
    drafted = {run.week for run in weeks.runs.all if run.state == State.DRAFT and not weeks.runs.published(run.week)}
    if not (days := sorted(day for day in drafted if first < day + WEEK and day <= (last or day))):
        return []
    return [section(f"A draft is waiting for the {name_weeks(days)}: {WHERE_DRAFTS_ARE.format(command=command)}")]


def on_now(shifts: Mapping[Shift, str], topic: str, now: datetime, zone: ZoneInfo) -> Message:
    """Shows who is on and who is next. `shifts` gives each one's tutor by name."""

    def clock(moment: datetime) -> str:
        local = moment.astimezone(zone)
        return (
            f"{local:%H:%M}" if local.date() == now.astimezone(zone).date() else f"{short_date(local)}, {local:%H:%M}"
        )

    def grouped(word: str, people: list[tuple[datetime, str]], most: int) -> list[str]:
        groups = groupby(sorted(people), key=lambda entry: entry[0])
        lines = [f"• {word} {clock(at)}: {escaped(listed([name for _, name in same], 25), 600)}" for at, same in groups]
        return lines[:most]

    on = [(shift.end, name) for shift, name in shifts.items() if shift.start <= now < shift.end]
    later = [(shift.start, name) for shift, name in shifts.items() if shift.start > now]
    title = f"On now for {escaped(topic, 100)}" if topic else "On now"
    heading = f"*{title}* · {count(len(on), 'tutor')}" if on else f"*{title}*"
    blocks = [
        *sections([heading, *(grouped("Until", on, 8) or ["Nobody."])]),
        *sections(["*Next*", *(grouped("From", later, 3) or ["No later shift is published."])]),
        context(f"Times are in {zone.key}."),
    ]
    return Message(title, blocks)


def on_in_period(
    shifts: Mapping[Shift, str], topic: str, period: Period, weeks: PublishedWeeks, zone: ZoneInfo
) -> Message:
    """Lists each day's shifts, with those at the same hours on one line. It says where it had to stop."""
    title = f"Who is on for {escaped(topic, 100)}" if topic else "Who is on"
    lines, days = [], [period.first + n * DAY for n in range((period.last - period.first).days + 1)]
    for day in days[:MOST_DAYS]:
        part = Period(day, day, period.start if day == days[0] else None, period.end if day == days[-1] else None)
        lines += _day_lines(shifts, *part.edges(zone), weeks, zone)
    shown, size = [], 0
    for line in lines:
        if (size := size + len(line)) <= MOST_CHARACTERS:
            shown.append(line)
    if len(shown) < len(lines) or len(days) > MOST_DAYS:
        shown.append("*There is more.* Ask for one day, some hours or a topic, as in `friday 2-5pm algebra`.")
    return Message(title, [*sections([f"*{title}*", *shown]), context(f"Times are in {zone.key}.")])


def _day_lines(
    shifts: Mapping[Shift, str], start: datetime, end: datetime, weeks: PublishedWeeks, zone: ZoneInfo
) -> list[str]:
    during = _during(shifts, start, end)
    heading = f"*{period_text(start, end, zone)}*"
    if not during:
        return [f"{heading} · {_nobody(weeks, start)}"]
    lines = [f"{heading} · {count(len({shift.tutor for shift in during}), 'tutor')}"]
    for hours, same in groupby(during, key=lambda shift: _hours(shift, start.date(), zone)):
        lines.append(f"• {hours}: {escaped(listed([shifts[shift] for shift in same], 25), 600)}")
    return lines


def today_on_home(interaction: Interaction, weeks: PublishedWeeks) -> list[HomeItem]:
    """Lists the first of today's shifts that are not over, each with the control that another feature gives it."""
    now, zone = interaction.now(), zone_of(None, interaction.asker, weeks)
    today = now.astimezone(zone).date()
    start, end = Period(today, today).edges(zone)
    names = {shift: person.name for person in weeks.roster.active for shift in weeks.by_person.get(person, ())}
    if not (shifts := _during(names, start, end)):
        upcoming = min((shift.start for shift in names if shift.start >= end), default=None)
        then = f" The next shift is on {short_date(upcoming.astimezone(zone))}." if upcoming else ""
        return [HomeItem(HomeRank.TODAY, [section(_nobody(weeks, now) + then)], start)]

    left = [shift for shift in shifts if shift.end > now]
    worked = _during(working(weeks, weeks.roster.active), start, end)
    on_now = {part.tutor for part in worked if part.start <= now < part.end}
    tutors = count(len({part.tutor for part in worked}), "tutor")
    blocks = [section(f"{tutors} today, {f'{len(on_now):,} on now' if left else 'and every shift is over'}.")]
    for shift in left[:MOST_ON_HOME]:
        state = " · *on now*" if shift.start <= now and shift.tutor in on_now else ""
        if missed := weeks.away.missed(weeks.roster.one(shift.tutor), shift):
            hours = "" if missed == [shift] else f" {listed([_hours(part, today, zone) for part in missed])}"
            state += f" · :warning: *off{hours}*"
        line = section(f"{_hours(shift, today, zone)} · {escaped(names[shift], 80)}{state}")
        controls = (feature.beside_shift(shift, weeks) for feature in interaction.bot.features)
        blocks.append(with_control(line, controls))
    if len(left) > MOST_ON_HOME:
        blocks.append(context(f"And {len(left) - MOST_ON_HOME:,} more: `{interaction.bot.command} today` lists them."))
    return [HomeItem(HomeRank.TODAY, blocks, start)]


def _during(shifts: Mapping[Shift, str], start: datetime, end: datetime) -> list[Shift]:
    found = [shift for shift in shifts if shift.start < end and start < shift.end]
    return sorted(found, key=lambda shift: (shift.start, shift.end, shifts[shift]))


def _hours(shift: Shift, day: date, zone: ZoneInfo) -> str:
    """Gives a shift's hours, with its date if it began before `day`."""
    text = shift_times(shift, zone)
    return text.partition(", ")[2] if shift.start.astimezone(zone).date() == day else text


def _nobody(weeks: PublishedWeeks, moment: datetime) -> str:
    """Says why no shift is listed."""
    first_day = weeks.first_day(moment)
    if weeks.published.includes(weeks.calendar(first_day)):
        return "Nobody is on."
    return "That week is in the Archive tab." if weeks.runs.published(first_day) else "This day is not published."
