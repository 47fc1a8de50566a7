"""What the managers hear of time off: each request with what it would do, and reminders of those that wait."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from zoneinfo import ZoneInfo

from ....errors import UserError
from ....sheets.inputs.time_off import THE_TUTOR, TimeOff, TimeOffState
from ....solver.calendar import DAY, WEEK
from ....solver.english import count, listed, long_date
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import STATE_BLOCK, Block, Message, button, button_row, context, section, sections
from ...slack.clashes import Clash
from ...slack.escaping import escaped
from ...slack.outbox.notification import REMINDED, Facts, Notification, digest
from ...slack.tutor_text import short_date
from ...workflow.due_weeks import Due, next_due
from ...workflow.week_names import name_weeks
from . import settled
from .impact import impact_lines
from .messages import (
    EVERYONE,
    SHOW_LIST,
    answer_buttons,
    dates_of,
    name_of,
    reason_lines,
    request_line,
    search_lines,
    taken_lines,
)
from .on_record import remembered
from .requests import ending_after, part_taken, shifts_hit, waiting
from .way_back import losses, way_back, weeks_with_a_repair_waiting

KEPT = WEEK  # after its end, so that news of a sick day outlasts an outage
NOTICE = DAY  # before a week is made, or the time off starts
MOST_WEEKS, MOST_LINES, LONGEST_LINE = 4, 4, 240  # which keeps a message within Slack's limit
MOST_REMINDED = 10
NOT_APPLIED = "Until you approve it, I plan as if they can work."


def about(off: TimeOff) -> str:
    """Gives a request's key in the Messages tab. The same dates, asked for a second time, have another."""
    return f"time off {off.id} {digest(off.entered and off.entered.at.timestamp())}"


def clash_of(facts: Facts, off: TimeOff, zone: ZoneInfo) -> Clash:
    tutor = AskingTutor(off.person, facts.weeks, zone)
    return Clash(tutor, shifts_hit(facts.weeks, off, facts.now), facts.features, facts.now)


def urgent_news(facts: Facts) -> Iterator[Notification]:
    return _news(facts, [off for off in ending_after(facts.weeks, facts.now - KEPT) if off.start < facts.now + NOTICE])


def other_news(facts: Facts) -> Iterator[Notification]:
    yield from _news(facts, [off for off in ending_after(facts.weeks, facts.now) if off.start >= facts.now + NOTICE])
    yield from settled.news(facts)


def _news(facts: Facts, requests: Sequence[TimeOff]) -> Iterator[Notification]:
    """Tells of what was entered in Slack, and of whatever waits. A manager knows what she typed herself."""
    for off in requests:
        said, also = facts.said(about(off), None), list[Notification]()
        if off.state == TimeOffState.PENDING and facts.now < off.end:
            write, also = _request_message, _reminders_due(facts, off)  # which this message makes needless
        elif off.state == TimeOffState.BOOKED and off.entered:
            write = _booked_message
        elif off.state == TimeOffState.APPROVED and said != TimeOffState.BOOKED and (said or off.entered):
            if not shifts_hit(facts.weeks, off, facts.now):
                continue
            write = _booked_message  # for its ways to mend the week
        elif off.state == TimeOffState.WITHDRAWN and said != off.state and _withdrawal_is_news(facts, off):
            write = _withdrawn_message
        else:
            continue
        also = [*also, *remembered(off), *settled.watched(facts, off)]
        yield Notification(about(off), None, off.state.value, off.end + KEPT, partial(write, facts, off), also=also)


def _withdrawal_is_news(facts: Facts, off: TimeOff) -> bool:
    """Says whether its tutor took back what the managers had heard of, or it has cost them shifts to give back."""
    if off.changed is None:
        return bool(facts.said(about(off), None) and losses(facts, off))
    return bool(facts.said(about(off), None) and off.changed.by == THE_TUTOR) or bool(losses(facts, off))


def reminders(facts: Facts) -> Iterator[Notification]:
    """Gives one message for all the waiting requests that a reminder is due for."""
    heard_of = (off for off in waiting(facts.weeks, facts.now) if facts.said(about(off), None) == TimeOffState.PENDING)
    due = {off: parts for off in heard_of if (parts := _reminders_due(facts, off))}
    if due:
        first, *others = (part for parts in due.values() for part in parts)
        write = partial(_reminder_message, facts, [*due])
        yield Notification(first.about, None, REMINDED, first.until, write, also=others)


def _reminders_due(facts: Facts, off: TimeOff) -> list[Notification]:
    """Gives a reminder for each reason that has not had one: a week is about to be made, or was, or it starts soon."""
    reasons = [f"before {week}" for week in _weeks_about_to_be_made(facts, [off])]
    reasons += sorted({f"after {facts.weeks.first_day(s.start)}" for s in shifts_hit(facts.weeks, off, facts.now)})
    if facts.now >= off.start - NOTICE:
        reasons.append("soon")
    keys, write = [f"{about(off)} {reason}" for reason in reasons], partial(_reminder_message, facts, [off])
    return [Notification(key, None, REMINDED, off.end, write) for key in keys if not facts.said(key, None)]


def _next_run(facts: Facts) -> Due | None:
    weeks = facts.weeks
    return next_due(weeks.settings, facts.now, weeks.published.changeover) if weeks.keeps_time else None


def _weeks_about_to_be_made(facts: Facts, requests: Sequence[TimeOff]) -> list[date]:
    due = _next_run(facts)
    return _weeks_of_run(facts, due, requests) if due and facts.now >= due.at - NOTICE else []


def _weeks_of_run(facts: Facts, due: Due, requests: Sequence[TimeOff]) -> list[date]:
    """Gives the weeks that a run will make, and that any of the requests touches."""
    calendars = map(facts.weeks.calendar, due.unpublished(facts.weeks.runs))
    return [week.first_day for week in calendars if any(off.overlaps(week.start, week.end) for off in requests)]


def _deadline(facts: Facts, requests: Sequence[TimeOff], zone: ZoneInfo) -> str:
    if not (due := _next_run(facts)) or not (weeks := _weeks_of_run(facts, due, requests)):
        return ""
    at = due.at.astimezone(zone)
    return f"I make the {name_weeks(weeks)} on {short_date(at)} at {at:%H:%M}."


def _request_message(facts: Facts, off: TimeOff, zone: ZoneInfo) -> Message:
    title, clash = f"{name_of(off)} asks for time off", clash_of(facts, off, zone)
    blocks = [_opening(title, off, zone)]
    if clash.shifts:
        blocks.append(
            section(f":warning: *It would hit {count(len(clash.shifts), 'published shift')}:* {clash.times}.")
        )
    meanwhile = context(f"{NOT_APPLIED} {_deadline(facts, [off], zone)}".strip()) | {"block_id": STATE_BLOCK}
    return Message(title, [*blocks, *_impact(facts, off), answer_buttons(off), meanwhile])


def _booked_message(facts: Facts, off: TimeOff, zone: ZoneInfo) -> Message:
    if off.state == TimeOffState.APPROVED:
        title = f"{name_of(off)}'s time off is approved"
    elif off.is_sick:
        title = f"{name_of(off)} is off sick"
    else:
        title = f"{name_of(off)} is taking time off"
    impact = [] if off.state == TimeOffState.APPROVED else _impact(facts, off)  # they saw it in the request
    return Message(title, [_opening(title, off, zone), *impact, *clash_of(facts, off, zone).to_managers()])


def _withdrawn_message(facts: Facts, off: TimeOff, zone: ZoneInfo) -> Message:
    by_tutor = off.changed and off.changed.by == THE_TUTOR
    title = f"{name_of(off)} has withdrawn their time off" if by_tutor else f"{name_of(off)}'s time off is withdrawn"
    lines = [f"*{title}*", f"{dates_of(off, zone)} ({zone.key})", "They can be given shifts then again."]
    if lost := losses(facts, off):
        lines[-1] += " Those that they lost do not go back unless you give them back."
    lines += taken_lines(part_taken(facts.weeks, off), zone)
    lines += search_lines(facts.weeks, off, zone, facts.now, facts.command, for_manager=True)
    if drafted := weeks_with_a_repair_waiting(facts, off):
        lines.append(
            f":warning: A repair of the {name_weeks(drafted)} was waiting. Discard it if it was only for this."
        )
    return Message(title, [section("\n".join(lines)), *(way_back(facts, lost, zone) if lost else ())])


def _reminder_message(facts: Facts, requests: Sequence[TimeOff], zone: ZoneInfo) -> Message:
    if is_one := len(requests) == 1:
        title, meanwhile = "Reminder: a request for time off is waiting", NOT_APPLIED
    else:
        title = f"Reminder: {len(requests)} requests for time off are waiting"
        meanwhile = "Until you approve them, I plan as if these tutors can work."
    lines = [f"• {request_line(facts.weeks, off, zone, facts.now)}" for off in requests[:MOST_REMINDED]]
    if len(requests) > MOST_REMINDED:
        lines.append(f"And {len(requests) - MOST_REMINDED} more.")
    buttons = (
        answer_buttons(requests[0]) if is_one else button_row(button("Answer them", SHOW_LIST, EVERYONE, "primary"))
    )
    footer = " ".join(filter(None, [meanwhile, _deadline(facts, requests, zone), f"Times are in {zone.key}."]))
    return Message(title, [*sections([f"*{title}*", *lines]), buttons, context(footer) | {"block_id": STATE_BLOCK}])


def _opening(title: str, off: TimeOff, zone: ZoneInfo) -> Block:
    lines = [f"*{title}*", f"{dates_of(off, zone)} ({zone.key})"]
    if not off.is_sick:
        lines += reason_lines(off, for_manager=True)
    if off.entered and off.entered.by != THE_TUTOR:
        lines.append(f"Entered by {escaped(off.entered.by, 80)}.")
    return section("\n".join(lines))


def _impact(facts: Facts, off: TimeOff) -> list[Block]:
    """Says what the time off does to each of its first weeks, and who else is away."""
    weeks, first_days = facts.weeks, []
    first_day = weeks.first_day(max(off.start, facts.now))
    while facts.now < off.end and weeks.calendar(first_day).start < off.end:
        first_days.append(first_day)
        first_day = weeks.week_after(first_day)
    blocks = [section(_week_text(facts, off, day)) for day in first_days[:MOST_WEEKS]]
    notes = []
    if later := first_days[MOST_WEEKS:]:
        notes.append(f"I did not count the {name_weeks(later[:1])}, or any after it.")
    if others := _others_away(facts, off):
        notes.append(f"Also off then: {escaped(listed(others), 500)}.")
    return [*blocks, context(" ".join(notes))] if notes else blocks


def _week_text(facts: Facts, off: TimeOff, first_day: date) -> str:
    calendar, title = facts.weeks.calendar(first_day), f"*Week of {long_date(first_day)}*"
    if not facts.weeks.published.includes(calendar):
        title += ", not yet published"
    elif any(shift.within(calendar) for shift in shifts_hit(facts.weeks, off, facts.now)):
        title += ", if nobody takes over"
    else:
        return f"{title}, published\n• It hits none of their shifts."
    try:
        lines = impact_lines(facts.reading(first_day), off, facts.now)
    except UserError:  # the news itself must still go out
        lines = ["I cannot count what it would leave uncovered, because the workbook could not be read."]
    if smaller := lines[MOST_LINES:]:
        lines[MOST_LINES:] = [f"And {count(len(smaller), 'lesser gap')}."]
    return "\n".join([title, *(f"• {escaped(line, LONGEST_LINE)}" for line in lines)])


def _others_away(facts: Facts, off: TimeOff) -> list[str]:
    others = [
        other
        for other in ending_after(facts.weeks, facts.now)
        if other.person is not off.person and other.overlaps(off.start, off.end)
    ]
    names = [other.person.name for other in others if other.state.is_in_force]
    names += [f"{other.person.name} (if approved)" for other in others if other.state == TimeOffState.PENDING]
    return list(dict.fromkeys(names))
