"""What `me`, `now` and a tutor's Home show."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from itertools import groupby
from zoneinfo import ZoneInfo

from ....sheets.inputs.time_off import Absence
from ....sheets.record.shifts import Shift
from ....solver.calendar import WEEK
from ....solver.english import count, listed, long_date
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, Message, button_row, context, sections
from ...slack.escaping import escaped
from ...slack.feature import Feature
from ...slack.tutor_text import period_text, shift_times, short_date, total_hours


def my_weeks(tutor: AskingTutor, now: datetime, features: Sequence[Feature]) -> list[Block]:
    """Shows this week and next, with the notes and the buttons that other features add."""
    weeks, blocks = tutor.weeks, []
    notes = [feature.shift_notes(tutor, now) for feature in features]
    beside = {shift: remark for each in notes for shift, remark in each.beside.items()}
    unlisted = weeks.by_person.get(tutor.person, [])
    for title, first_day in (("This week", weeks.first_day(now)), ("Next week", weeks.first_day(now) + WEEK)):
        calendar = weeks.calendar(first_day)
        own = [shift for shift in unlisted if shift.within(calendar)]
        unlisted = [shift for shift in unlisted if shift not in own]  # one that runs on into Monday is shown once
        published = weeks.shifts.has_week(calendar) or weeks.runs.published(first_day)
        away = weeks.time_off(tutor.person, first_day)
        lines = [_dotted(f"• {shift_times(s, tutor.zone)}", beside.get(s) or _state(s, away, now)) for s in own]
        lines = lines or ["You have no shifts." if published else "Not published yet."]
        lines += [f"Time off: {period_text(*off, tutor.zone)}" for off in away[:7]]
        blocks += sections(
            [_dotted(f"*{title}*, from {long_date(first_day)}", total_hours(own) if own else ""), *lines]
        )
    blocks += sections([line for each in notes for line in each.below])
    blocks.append(context(f"Times are in {tutor.zone.key}."))
    if buttons := [each for feature in reversed(features) for each in feature.tutor_buttons]:
        blocks.append(button_row(*buttons))
    return blocks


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
