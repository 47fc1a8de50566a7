"""The Replan buttons under news that a tutor cannot work some shifts, and what later takes their place."""

from collections.abc import Sequence
from datetime import date, datetime

from ....sheets.record.proposed_change import without
from ....sheets.record.shifts import Shift, as_cell, from_cell
from ....solver.english import listed, long_date
from ...slack.asking_tutor import AskingTutor
from ...slack.blocks import Block, button, button_row
from ...slack.feature import ClashOffer
from ...slack.outbox.notification import Facts
from ...slack.taken_over import fate_lines, gone
from ...slack.tutor_text import shift_times

REPLAN, EVERY_WEEK = "replan", "every week"
BETWEEN = "|"  # in a value: the week, the cause, the hours and their tutor. An older value is only the week.
TIME_OFF, UNAVAILABLE = "time off", "unavailable"
MOST_BUTTONS = 5
LONGEST_VALUE = 2000  # that Slack allows


def offer_on_clash(tutor: AskingTutor, clashes: Sequence[Shift], now: datetime) -> ClashOffer:
    by_week: dict[date, list[Shift]] = {}
    for shift in sorted(clashes):
        by_week.setdefault(tutor.weeks.first_day(max(shift.start, now)), []).append(shift)
    if len(by_week) > MOST_BUTTONS:
        return ClashOffer(to_managers=[_row("Replan every published week", EVERY_WEEK, tutor, clashes)])
    rows = [_row(f"Replan the week of {long_date(day)}", str(day), tutor, own) for day, own in by_week.items()]
    return ClashOffer(to_managers=rows)


def _row(label: str, week: str, tutor: AskingTutor, shifts: Sequence[Shift]) -> Block:
    missed = [tutor.weeks.away.missed(tutor.person, shift) for shift in shifts]
    cause, hours = (TIME_OFF, [part for parts in missed for part in parts]) if all(missed) else (UNAVAILABLE, shifts)
    value = BETWEEN.join([week, cause, as_cell(hours, tutor.weeks.zone), tutor.person.key])
    return button_row(button(label, REPLAN, value if len(value) <= LONGEST_VALUE else week))


def week_in(text: str) -> str:
    return text.partition(BETWEEN)[0]


def settled(facts: Facts, value: str) -> str | None:
    """Says what became of the hours, once none is left for a replan to move."""
    if BETWEEN not in value:
        return None
    weeks, (_, cause, cell, key) = facts.weeks, value.split(BETWEEN, 3)
    hours = from_cell(key, cell)
    lost = gone(weeks, hours)
    kept = [part for shift in hours for part in without(shift, lost, weeks.roster)]
    unworked = kept
    if cause == TIME_OFF:
        unworked = [part for shift in kept for part in weeks.away.missed(weeks.roster.one(key), shift)]
    if any(facts.now < part.end for part in unworked):
        return None
    lines = fate_lines(weeks, lost, weeks.zone)
    if unworked:
        lines.append(f"Nobody took over {listed([shift_times(part, weeks.zone) for part in unworked], 3)}.")
    sought = [
        cover.shift
        for cover in weeks.live_covers(facts.now)
        if weeks.roster.one(cover.shift.tutor) is weeks.roster.one(key)
    ]
    if on_offer := [shift_times(each, weeks.zone) for each in sought if any(map(each.overlaps, kept))]:
        lines.append(
            f"They are no longer off then, but asked for cover for {listed(on_offer, 3)}, so someone else may take it."
        )
    elif kept and not unworked:
        lines.append(
            f"They are no longer off then, and keep {listed([shift_times(each, weeks.zone) for each in kept], 3)}."
        )
    return "\n".join(lines)
