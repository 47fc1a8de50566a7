"""What `me` and a tutor's Home show."""

from collections.abc import Mapping
from datetime import date, datetime

from ....sheets.record.shifts import Shift
from ....solver.calendar import WEEK
from ....solver.english import long_date
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, button_row, context, sections
from ...slack.context import BotContext
from ...slack.escaping import escaped
from ...slack.tutor_text import period_text, shift_times, total_hours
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


def their_weeks(tutor: AskingTutor, now: datetime, bot: BotContext, start: date | None) -> list[Block]:
    """Shows a manager one tutor's weeks. It has none of the tutor's buttons, or the notes that speak to them."""
    weeks, name = tutor.weeks, escaped(tutor.person.name, 100)
    beside = {shift: remark for each in bot.features for shift, remark in each.shift_notes(tutor, now).beside.items()}
    start = start or weeks.first_day(now)
    lists = [
        _week_list(tutor, day, now, beside, to_them=False) for day in sorted({start, *weeks.published_from(start)})
    ]
    lines = list_weeks(lists, tutor.zone, bot.command, whose=escaped(tutor.person.key, 150))
    return [*sections([f"*{name}'s shifts*", *lines]), context(f"Times are in {tutor.zone.key}.")]


def _week_list(
    tutor: AskingTutor, first_day: date, now: datetime, beside: Mapping[Shift, str], *, to_them: bool = True
) -> WeekList:
    """Lists a week. A shift that runs on into the next week is shown once, in the first that is shown."""
    weeks = tutor.weeks
    calendar, away = weeks.calendar(first_day), weeks.time_off(tutor.person, first_day)
    own = [shift for shift in weeks.by_person.get(tutor.person, []) if shift.within(calendar)]
    if now < calendar.start:
        own = [shift for shift in own if shift.start >= calendar.start]
    remarks = {shift: beside.get(shift) or _state(tutor, shift, now, to_them=to_them) for shift in own}
    published = weeks.published.includes(calendar) or weeks.runs.published(first_day)
    lines = [_dotted(f"• {shift_times(shift, tutor.zone)}", remark) for shift, remark in remarks.items()]
    lines = lines or [("You have no shifts." if to_them else "No shifts.") if published else "Not published yet."]
    if own and weeks.published.is_bridging(calendar) and not published:
        lines.append("The rest of this week is not published yet.")
    lines += [f"Time off: {period_text(*off, tutor.zone)}" for off in away[:7]]
    return WeekList(first_day, own, lines, has_remarks=bool(away or not published or any(remarks.values())))


def _state(tutor: AskingTutor, shift: Shift, now: datetime, *, to_them: bool) -> str:
    away = tutor.weeks.away
    if not (missed := away.missed(tutor.person, shift)):
        return "" if now < shift.start else "done" if shift.end <= now else "*on now*"
    partly = "" if missed == [shift] else "partly "
    if away.is_sick(tutor.person, shift):
        return f"{partly}off sick"
    remark = f"{partly}in {'your' if to_them else 'their'} time off"
    if shift.end <= now:
        return remark
    return f":warning: {remark}, but still yours" if to_them else f":warning: {remark}"


def _dotted(text: str, remark: str) -> str:
    return f"{text} · {remark}" if remark else text
