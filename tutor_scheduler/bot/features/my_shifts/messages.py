"""What `me`, `now` and a tutor's Home show."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from itertools import groupby
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import Absence
from ....sheets.record.shifts import Shift
from ....solver.calendar import WEEK
from ....solver.english import count, listed, long_date
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, Message, button_row, context, sections
from ...slack.context import BotContext
from ...slack.escaping import escaped
from ...slack.tutor_text import period_text, shift_times, short_date, total_hours
from .week_lists import WeekList, list_weeks


def my_weeks(tutor: AskingTutor, now: datetime, bot: BotContext, start: date | None = None) -> list[Block]:
    """Shows this week, next and every later published one, with the notes and the buttons that other features add.

    With a `start` after next week, it shows only the weeks from that one on.
    """
    weeks, features, blocks = tutor.weeks, bot.features, []
    notes = [feature.shift_notes(tutor, now) for feature in features]
    beside = {shift: remark for each in notes for shift, remark in each.beside.items()}
    this_week = weeks.first_day(now)
    next_week = this_week + WEEK
    if start and start > next_week:
        later = sorted({start, *weeks.published_from(start)})
    else:
        later = weeks.published_from(next_week + WEEK)
        for title, first_day in (("This week", this_week), ("Next week", next_week)):
            week = _week_list(tutor, first_day, now, beside)
            hours = total_hours(week.shifts) if week.shifts else ""
            blocks += sections([_dotted(f"*{title}*, from {long_date(first_day)}", hours), *week.lines])
    blocks += sections(list_weeks([_week_list(tutor, day, now, beside) for day in later], tutor.zone, bot.command))
    blocks += sections([line for each in notes for line in each.below])
    blocks.append(context(f"Times are in {tutor.zone.key}."))
    if buttons := [each for feature in reversed(features) for each in feature.tutor_buttons]:
        blocks.append(button_row(*buttons))
    return blocks


def _week_list(tutor: AskingTutor, first_day: date, now: datetime, beside: Mapping[Shift, str]) -> WeekList:
    """Lists a week. A shift that runs on into the next week is shown once, in the first that is shown."""
    weeks = tutor.weeks
    calendar, away = weeks.calendar(first_day), weeks.time_off(tutor.person, first_day)
    own = [shift for shift in weeks.by_person.get(tutor.person, []) if shift.within(calendar)]
    if now < calendar.start:
        own = [shift for shift in own if shift.start >= calendar.start]
    remarks = {shift: beside.get(shift) or _state(shift, away, now) for shift in own}
    published = weeks.published.includes(calendar) or weeks.runs.published(first_day)
    lines = [_dotted(f"• {shift_times(shift, tutor.zone)}", remark) for shift, remark in remarks.items()]
    lines = lines or ["You have no shifts." if published else "Not published yet."]
    if own and weeks.published.is_bridging(calendar) and not published:
        lines.append("The rest of this week is not published yet.")
    lines += [f"Time off: {period_text(*off, tutor.zone)}" for off in away[:7]]
    return WeekList(first_day, own, lines, has_remarks=bool(away or not published or any(remarks.values())))


def _state(shift: Shift, away: Sequence[Absence], now: datetime) -> str:
    if shift.start <= now:
        return "done" if shift.end <= now else "*on now*"
    if any(off.start < shift.end and shift.start < off.end for off in away):
        return ":warning: in your time off, but still yours"
    return ""


def _dotted(text: str, remark: str) -> str:
    return f"{text} · {remark}" if remark else text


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
    heading = _dotted(f"*{title}*", count(len(on), "tutor") if on else "")
    blocks = [
        *sections([heading, *(grouped("Until", on, 8) or ["Nobody."])]),
        *sections(["*Next*", *(grouped("From", later, 3) or ["No later shift is published."])]),
        context(f"Times are in {zone.key}."),
    ]
    return Message(title, blocks)
