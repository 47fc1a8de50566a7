"""Tells each tutor their shifts when a week is published, what changed after that, and that one starts soon."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime
from functools import partial
from zoneinfo import ZoneInfo

from ....sheets.inputs.tutors import Person
from ....sheets.record.cover_requests import CoverState
from ....sheets.record.runs import State
from ....sheets.record.shifts import Shift, as_cell, from_cell
from ....solver.calendar import DAY, Calendar
from ....solver.english import count, long_date
from ...reports.calendar_file import IMPORTING, calendar_file
from ...reports.report import Report, Section
from ...slack.blocks import Message, context, header, report_message, section, sections
from ...slack.directory import not_in_slack
from ...slack.escaping import escaped
from ...slack.outbox.notification import REMINDED, Facts, Notification, digest
from ...slack.tutor_text import shift_times, total_hours, unreadable_cells
from ...workflow.week_names import name_weeks
from .series_message import series_message

NO_SHIFTS = "none"
NOT_IN_SLACK = "not in Slack"


def weekly_shifts(facts: Facts) -> Iterator[Notification]:
    weeks = facts.weeks
    first_days = {run.week for run in weeks.runs.all if run.state == State.PUBLISHED}
    first_days |= weeks.published.versions.rows.keys()
    offered = [shift for cover in weeks.covers.all for shift in (cover.shift, *cover.in_return)]
    first_days |= {weeks.first_day(edge) for shift in offered for edge in (shift.start, shift.end)}
    owed: dict[tuple[str, Person | None], dict[date, Notification]] = {}  # by series and reader, and then by week
    # A shift of last week may still be under way.
    earliest = weeks.first_day(facts.now - DAY if weeks.settings.shifts_cross_weeks else facts.now)
    for first_day in sorted(first_day for first_day in first_days if first_day >= earliest):
        lost = weeks.published.lost.get(first_day)
        is_bridging = weeks.published.is_bridging(weeks.calendar(first_day))  # of which only a part has shifts so far
        if (lost is None or lost.last_version) and not is_bridging:
            for notification in _of_week(facts, weeks.calendar(first_day)):
                if series := _series_to_join(facts, first_day, notification):
                    owed.setdefault((series, notification.to), {})[first_day] = notification
                else:
                    yield notification
    for (_, person), by_week in owed.items():
        yield _as_one(facts, person, by_week)


def _series_to_join(facts: Facts, first_day: date, notification: Notification) -> str:
    """Gives the series in whose one message a week's news belongs, if any. A hand-over has a message of its own."""
    weeks, person = facts.weeks, notification.to
    run = weeks.runs.published(first_day)
    if run is None or not run.series or facts.said(notification.about, person) == notification.says:
        return ""
    if person is None:
        return run.series if notification.about.startswith(NOT_IN_SLACK) else ""
    handed_over = any(
        cover.opened >= run.started and person.key in (cover.shift.tutor, cover.taker)
        for cover in weeks.covers.hand_overs
        if weeks.first_day(cover.shift.start) == first_day
    )
    return "" if handed_over else run.series


def _as_one(facts: Facts, person: Person | None, by_week: Mapping[date, Notification]) -> Notification:
    """Joins what one reader is owed about the weeks of a series."""
    first, *others = by_week.values()
    if not others:
        return first
    if person is None:
        missing = [each for each in facts.weeks.roster.active if not facts.reachable(each)]
        return replace(first, also=others, write=lambda _: _not_in_slack_message([*by_week], missing))
    shifts = {day: [] if each.says == NO_SHIFTS else from_cell(person.key, each.says) for day, each in by_week.items()}
    earlier = [shift for each in by_week.values() for shift in _told(facts, each.about, person) or ()]
    return replace(first, also=others, write=partial(series_message, facts, person, shifts, earlier))


def _of_week(facts: Facts, calendar: Calendar) -> Iterator[Notification]:
    """Gives what is owed about one week.

    Edits by hand wait for a manager to redraw the views, since they may be half done. A hand-over cannot wait.
    """
    weeks, first_day = facts.weeks, calendar.first_day
    run, about = weeks.runs.published(first_day), f"shifts {first_day}"
    settled = not weeks.published.is_edited(calendar) or weeks.published.is_withdrawn(calendar)
    taken = [cover for cover in weeks.covers.hand_overs if cover.shift.within(calendar)]
    if weeks.settings.shifts_cross_weeks:
        taken = [cover for cover in taken if calendar.start <= cover.shift.start and facts.now < calendar.end]
    in_hand_over = {weeks.roster.one(email) for cover in taken for email in (cover.shift.tutor, cover.taker)}
    is_published = run is not None and (settled or weeks.shifts.has_week(calendar))
    unreached: dict[Person, list[Shift]] = {}
    for person in weeks.roster.people:
        if not person.key or weeks.roster.one(person.key) is not person:
            continue
        shifts = weeks.shifts_in(person, calendar)
        if (earlier := _told(facts, about, person)) is None:
            due = is_published and person.active and bool(_ahead(facts, shifts) or facts.now < calendar.start)
            due |= person in in_hand_over
        else:
            due = (settled or person in in_hand_over) and _ahead(facts, shifts) != _ahead(facts, earlier)
        if due and facts.reachable(person):
            write = partial(_shifts_message, facts, calendar, person, shifts, earlier)
            until = max([calendar.end, *(shift.end for shift in (*shifts, *(earlier or ())))])
            yield Notification(about, person, as_cell(shifts, weeks.zone) or NO_SHIFTS, until, write)
        elif due and person.active and facts.now < calendar.end:
            unreached[person] = shifts
    if unreached:
        says = digest([shifts or person.key for person, shifts in unreached.items()])
        yield Notification(
            f"{NOT_IN_SLACK} {first_day}",
            None,
            says,
            calendar.end,
            lambda _: _not_in_slack_message([first_day], [*unreached]),
        )
    if run and is_published and not settled and facts.now < calendar.end:
        says = f"{run.checksum or run.id} {facts.now.astimezone(weeks.zone).date()}"  # so, once a day
        yield Notification(f"edits {first_day}", None, says, calendar.end, lambda _: _edits_message(facts, calendar))


def _told(facts: Facts, about: str, person: Person) -> list[Shift] | None:
    """Gives the shifts that a tutor was last told of, or None if they have been told nothing."""
    said = facts.said(about, person)
    try:
        return [] if said == NO_SHIFTS else from_cell(person.key, said) or None
    except ValueError:
        return None


def _ahead(facts: Facts, shifts: Sequence[Shift]) -> list[Shift]:
    return [shift for shift in shifts if shift.end > facts.now]


def _shifts_message(
    facts: Facts, calendar: Calendar, person: Person, shifts: list[Shift], earlier: list[Shift] | None, zone: ZoneInfo
) -> Message:
    week, whole = f"the week of {long_date(calendar.first_day)}", facts.weeks.by_person.get(person, [])
    cut = {part: shift for shift in whole if (part := shift.within(calendar)) and part[1:] != shift[1:]}
    lines = [
        f"• {shift_times(s, zone)}" + (f" · part of *{shift_times(cut[s], zone)}*" if s in cut else "") for s in shifts
    ]
    listing = [f"*{count(len(shifts), 'shift')}, {total_hours(shifts)}*", *lines] if shifts else ["You have no shifts."]
    if earlier is None:
        same = _is_same_as_last_week(whole, calendar, zone)
        title = f"Same as last week: your shifts for {week}" if same else f"Your shifts for {week}"
        advice = [f"Type `{facts.command} availability` to mend it, or ask a manager."]
        blocks = [
            header(title),
            *sections(listing),
            *unreadable_cells(facts.reading(calendar.first_day), person, advice),
        ]
    else:
        title = f"Your shifts have changed in {week}"
        rest = [f"That week is now {listing[0]}:", *lines] if shifts else ["You now have no shifts that week."]
        changes = _change_lines(facts, _ahead(facts, earlier), _ahead(facts, shifts), zone)
        blocks = [header(title), *sections(changes), *sections(rest)]
    footer, files = f"Times are in {zone.key}.", {}
    if shifts or earlier:
        footer += " The file in the thread is for your calendar." + (f" {IMPORTING}" if earlier else "")
        files = {f"shifts-{calendar.first_day}.ics": calendar_file(shifts, earlier or [], calendar.zone, facts.now)}
    if shifts:
        footer = " ".join([footer, *facts.shift_hints])
    return Message(title, [*blocks, context(footer)], files)


def _is_same_as_last_week(shifts: Sequence[Shift], calendar: Calendar, zone: ZoneInfo) -> bool:
    """Says whether a tutor has shifts in a week, at just the times on their own clock that they had the week before."""

    def clock_times(week: Calendar) -> list[datetime]:
        parts = [part for shift in shifts if (part := shift.within(week))]
        return [edge.astimezone(zone).replace(tzinfo=None) for part in parts for edge in (part.start, part.end)]

    times, a_week = clock_times(calendar), calendar.first_day - calendar.previous.first_day
    return bool(times) and times == [time + a_week for time in clock_times(calendar.previous)]


def _change_lines(facts: Facts, before: list[Shift], after: list[Shift], zone: ZoneInfo) -> list[str]:
    weeks = facts.weeks
    gone, new = [s for s in before if s not in after], [s for s in after if s not in before]
    moved = {old: now for old in gone for now in new if old.overlaps(now)}

    def why(shift: Shift) -> str:
        for cover in reversed(weeks.covers.hand_overs):
            if cover.shift.tutor and cover.shift.overlaps(shift):
                if shift in gone and cover.shift.tutor == shift.tutor:
                    return f" · {escaped(weeks.name(cover.taker), 80)} took it"
                if shift in new and cover.taker == shift.tutor:
                    return f" · from {escaped(weeks.name(cover.shift.tutor), 80)}"
        return ""

    lines = [
        (old.start, f"*Changed:* ~{shift_times(old, zone)}~ is now *{shift_times(now, zone)}*")
        for old, now in moved.items()
    ]
    lines += [(s.start, f"*Removed:* ~{shift_times(s, zone)}~{why(s)}") for s in gone if s not in moved]
    lines += [(s.start, f"*Added: {shift_times(s, zone)}*{why(s)}") for s in new if s not in moved.values()]
    return [line for _, line in sorted(lines)]


def _not_in_slack_message(first_days: Sequence[date], people: Sequence[Person]) -> Message:
    lead = [
        f"I cannot send them their shifts for the {name_weeks(first_days)}. "
        "Please tell them yourself, or mend the cells below and I will send their messages."
    ]
    title = f"{count(len(people), 'tutor')} could not be found in Slack"
    return report_message(Report(title, lead, [Section("To mend", [*map(not_in_slack, people)])]))


def _edits_message(facts: Facts, calendar: Calendar) -> Message:
    title, first_day = (
        f"The week of {long_date(calendar.first_day)} differs from what tutors were told",
        calendar.first_day,
    )
    text = (
        f"*{title}.* If you are editing the Shifts tab, type `{facts.command} audit {first_day}` when you "
        "have finished, and redraw the views: I will then tell those affected. "
        f"If a tutor has left, type `{facts.command} replan {first_day}`."
    )
    return Message(title, [section(text)])


def shift_reminders(facts: Facts) -> Iterator[Notification]:
    """Reminds each tutor of a shift that starts soon, unless they are off sick for it and have not said Keep it."""
    weeks, notice = facts.weeks, facts.weeks.settings.shift_reminder
    latest = {cover.part_of or cover.shift: cover for cover in sorted(weeks.covers.all, key=lambda each: each.opened)}
    kept = {shift for shift, cover in latest.items() if cover.state == CoverState.WITHDRAWN and cover.note}
    offered = {cover.part_of or cover.shift for cover in weeks.live_covers(facts.now)}
    for person in weeks.roster.active:
        for shift in weeks.shifts_ahead(person, facts.now):
            if notice and shift.start <= facts.now + notice and weeks.runs.published(weeks.first_day(shift.start)):
                missed = weeks.away.missed(person, shift)
                if missed == [shift] and weeks.away.is_sick(person, shift) and shift not in kept:
                    continue
                if missed and shift not in kept:
                    write = partial(_in_time_off_message, shift, missed == [shift])
                else:
                    write = partial(_reminder_message, shift, shift in offered)
                yield Notification(f"shift at {shift.start.isoformat()}", person, REMINDED, shift.start, write)


def _reminder_message(shift: Shift, offered: bool, zone: ZoneInfo) -> Message:
    title = f"Your next shift is {shift_times(shift, zone)}"
    untaken = " Nobody has taken it over, so it is still yours." if offered else ""
    return Message(title, [section(f":alarm_clock: *{title}*, {zone.key} time.{untaken}")])


def _in_time_off_message(shift: Shift, is_wholly_off: bool, zone: ZoneInfo) -> Message:
    title = f"Your shift on {shift_times(shift, zone)} is {'' if is_wholly_off else 'partly '}in your time off"
    text = "It was not taken off the schedule. Unless you have agreed what happens with a manager, please ask one."
    return Message(title, [section(f":warning: *{title}* ({zone.key}). {text}")])
