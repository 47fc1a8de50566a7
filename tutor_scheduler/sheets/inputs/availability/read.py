"""Reads a tab in any layout, and settles what each tutor offers in the planned week."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date

from ....solver import calendar as cal
from ....solver.english import long_date
from ...cells import dates
from ...cells.findings import place
from ...cells.status_column import StatusColumn
from ...cells.table import WEEK, top_rows
from ...cells.text import UnreadableError, folded
from ...cells.unread_cells import note_titles
from ..tutors import Person
from . import marks
from .editing import DayGrid
from .layouts.days_in_the_cells import days_in_a_cell, row_per_range
from .layouts.times_across_the_top import column_per_time, days_above_hours
from .layouts.times_down_the_side import column_per_person, names_in_timetable
from .match_tutors import match_tutors
from .minute_sets import Minutes, whole_hours
from .misplaced_header import ABOVE_HEADER, answers_above_header
from .other_columns import report_other_columns
from .qualifiers import check_qualifiers
from .responses import Response, WeekAnswer
from .tab import TIMESTAMP, AvailabilityTab, ParsedTab
from .too_much_unreadable import MatchedResponses, refuse_unreadable

LAYOUTS = (row_per_range, names_in_timetable, days_above_hours, column_per_time, column_per_person, days_in_a_cell)
EVERY_WEEK = ("", "every week", "all", "all weeks", "any", "standing", "always", "default", "weekly")

# One person's answers by week, where None is every week.
Said = dict[date | None, list[tuple[Response, WeekAnswer]]]


@dataclass(frozen=True)
class TutorAvailability:
    available: frozenset[int]
    preferred: frozenset[int]
    response: Response  # the one that counts this week
    for_this_week: bool  # and not a standing one
    answer: WeekAnswer = field(default_factory=WeekAnswer, compare=False, repr=False)


@dataclass(frozen=True)
class Availability:
    by_person: Mapping[Person, TutorAvailability] = field(default_factory=dict)
    tab: str = ""
    layout: str = ""
    marks: str = ""  # how they were read
    grid: DayGrid | None = None  # if the bot can edit the tab
    from_form: bool = False


def read_availability(source: AvailabilityTab, calendar: cal.Calendar, ticks_mean_busy: bool | None) -> Availability:
    """`ticks_mean_busy` is None if the manager has not said."""
    earlier = len(source.findings.found)
    attempts = ((row, layout(source, row)) for row in top_rows(source.tab) for layout in LAYOUTS)
    top, found = next(((row, read) for row, read in attempts if read), (0, None))
    if (misplaced := answers_above_header(source, found)) is not None:
        del source.findings.found[earlier:]  # what was said of a false header would only mislead
        source.refuse(place(source.tab, misplaced, 0), ABOVE_HEADER)
        return Availability()
    if found is None:
        source.findings.error(
            place(source.tab, next(iter(top_rows(source.tab)), 0), 0),
            "No layout was recognised. Use a header row of Tutor, Monday, Tuesday … Sunday, "
            "with ranges such as 09:00-13:00 below it. People must be named as in the Tutors tab.",
        )
        return Availability()
    check_qualifiers(source, found, calendar, ticks_mean_busy)
    note_titles(source.tab, top, source.findings)
    report_other_columns(source, found)
    used = {mark for response in found.responses for answer in response.answers.values() for mark in answer.marked}
    if marks.crosses_are_unclear(used):
        _distrust_crosses(source, found.responses)

    sent = list(match_tutors(found.responses, source.roster, source.findings))
    said, undated = _by_person(source, sent)
    settler = _Settler(source, calendar, bool(ticks_mean_busy), set() if ticks_mean_busy else marks.better(used))
    offers = {person: offer for person, weeks in said.items() if (offer := settler.offer(person, weeks))}
    explanation = marks.explanation(used, bool(ticks_mean_busy))
    from_form = any(each.row and TIMESTAMP in each.row.table.columns for each in found.responses)
    from_form |= bool(found.table and TIMESTAMP in found.table.columns)
    grid = None if ticks_mean_busy or from_form else _grid(found, said)  # a form would not show an edit
    counted = {person: offer.answer for person, offer in offers.items()}
    # Where marks mean busy, an empty row is an answer too.
    may_be_blank = grid is not None or bool(ticks_mean_busy and sent) or not source.is_essential
    refuse_unreadable(source, found, MatchedResponses(sent, counted, undated), may_be_blank)
    return Availability(offers, source.tab.name, found.layout, explanation, grid, from_form)


def _by_person(
    source: AvailabilityTab, sent: Sequence[tuple[Person, Response]]
) -> tuple[dict[Person, Said], list[Response]]:
    """Sorts the responses that are in force by person and week. Also gives those whose Week cannot be read."""
    said: dict[Person, Said] = {}
    undated = []
    statuses = next((StatusColumn(response.row.table) for _, response in sent if response.row), None)
    for person, response in sent:
        row = response.row
        try:
            named = row.parse(WEEK, row.monday) if row and folded(row.text(WEEK)) not in EVERY_WEEK else None
        except UnreadableError as error:
            where = row.place(WEEK) if row else response.place
            source.findings.skip(where, f"{error} The row was skipped.", person.email)
            undated.append(response)
            continue
        answers = {week or named: answer for week, answer in response.answers.items()}
        if row and statuses:
            if answers.keys() & {None, source.monday}:
                statuses.applies(row, tutor=person.email)
            if statuses.is_withheld(row):
                continue
        for week, answer in answers.items():
            said.setdefault(person, {}).setdefault(week, []).append((response, answer))
    return said, undated


def _grid(found: ParsedTab, said: Mapping[Person, Said]) -> DayGrid | None:
    if not (found.table and found.day_columns):
        return None
    rows = {
        person: {week: row for week, answers in weeks.items() if (row := answers[-1][0].row)}
        for person, weeks in said.items()
    }
    return DayGrid(found.table, found.day_columns, rows)


def _distrust_crosses(source: AvailabilityTab, responses: Sequence[Response]) -> None:
    crossed = [
        (response, answer)
        for response in responses
        for answer in response.answers.values()
        if marks.CROSS in answer.marked
    ]
    for _, answer in crossed:
        answer.unreadable |= answer.marked.pop(marks.CROSS)
        answer.unread_cells += answer.crosses
    message = "Beside the other marks in this tab, an x could mean yes or no, so each counts as unavailable."
    source.findings.skip(crossed[0][0].place, f"{message} Replace them with yes or no.")


@dataclass(frozen=True)
class _Settler:
    source: AvailabilityTab
    calendar: cal.Calendar
    ticks_mean_busy: bool
    better: set[marks.Mark]

    def offer(self, person: Person, weeks: Said) -> TutorAvailability | None:
        monday, findings = self.calendar.monday, self.source.findings
        last, this, following = (
            week if week in weeks else None for week in (monday - cal.WEEK, monday, monday + cal.WEEK)
        )
        if this not in weeks:
            latest = max(week for week in weeks if week)
            message = f"{person.name} gave availability for the week of {long_date(latest)}, but none for this one."
            findings.warn(weeks[latest][0][0].place, message)
            return None
        counted = {
            week: self._counted(person, weeks[week], week == this) for week in {last, this, following} & {*weeks}
        }
        response, answer = counted[this]
        for where, fault in answer.faults:
            findings.skip(where, f"{person.name}: {fault} It counts as unavailable.", person.email)
        for where, doubt in answer.doubts:
            findings.warn(where, f"{person.name}: {doubt}")

        def hours(of: Callable[[WeekAnswer], Minutes]) -> frozenset[int]:
            before, now, after = (of(counted[week][1]) if week in counted else 0 for week in (last, this, following))
            if this and not last:  # a row for the week also replaces the standing row's run into Monday
                before &= (1 << 7 * 24 * 60) - 1
            return whole_hours(self.calendar, person.zone or self.calendar.zone, before, now, after)

        available = hours(lambda answer: answer.offered(self.ticks_mean_busy))
        preferred = hours(lambda answer: answer.with_marks(self.better)) & available if self.better else frozenset()
        return TutorAvailability(available, preferred, response, this is not None, answer)

    def _counted(
        self, person: Person, said: Sequence[tuple[Response, WeekAnswer]], report: bool
    ) -> tuple[Response, WeekAnswer]:
        if len(said) == 1 or said[0][0].adds_up:
            if report and len({found.row.text(TIMESTAMP).split(" ")[0] for found, _ in said if found.row}) > 1:
                message = f"{person.name}'s rows were sent on different days, and all count. Delete any that are old."
                self.source.findings.warn(said[0][0].place, message)
            return said[0][0], _sum(answer for _, answer in said)
        newest, sure = _newest([response for response, _ in said])
        if report and not sure:
            where = said[newest][0].place
            message = f"{person.name} has {len(said)} answers, and it is not clear which is newest. This one was used."
            self.source.findings.skip(where, f"{message} Delete the others.")
        return said[newest]


def _sum(answers: Iterable[WeekAnswer]) -> WeekAnswer:
    total = WeekAnswer()
    for answer in answers:
        total.asked |= answer.asked
        total.unreadable |= answer.unreadable
        total.filled += answer.filled
        total.unread_cells += answer.unread_cells
        total.faults += answer.faults
        total.doubts += answer.doubts
        for mark, when in answer.marked.items():
            total.add(mark, when)
    return total


def _newest(responses: Sequence[Response]) -> tuple[int, bool]:
    """Which is newest by timestamp, else the last; and whether the timestamps leave no doubt."""

    def newest(order: dates.Order) -> int | None:
        try:
            stamps = [dates.moment(found.row.text(TIMESTAMP) if found.row else "", UTC, order) for found in responses]
        except UnreadableError:
            return None
        return max(range(len(stamps)), key=lambda index: (stamps[index], index))

    row = responses[0].row
    known = row.table.date_order if row else None
    orders: list[dates.Order] = (
        [known] if known else [None] if newest(None) is not None else ["month first", "day first"]
    )
    picks = [newest(order) for order in orders]
    return (len(responses) - 1, False) if picks[0] is None else (picks[0], len(set(picks)) == 1)
