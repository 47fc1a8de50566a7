"""The layout in which a question is answered with days, and perhaps the hours of each."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

from .....solver.calendar import DAYS
from .....solver.english import listed
from ....cells.days import EVERY_DAY, days
from ....cells.findings import Place, place
from ....cells.heading_series import END, START
from ....cells.headings import DATE, DAY_NAMES, TIME_RANGE, read_heading
from ....cells.range_notes import IN_BRACKETS
from ....cells.table import Table
from ....cells.text import UnreadableError, can_read, folded, quoted
from ....cells.times import NOTHING
from ..column_contents import columns_of, columns_that_say_when, day_columns, is_clock_range
from ..minute_sets import minutes
from ..qualifiers import SURELY_BUSY, ZONE, asks_busy, column_meanings
from ..responses import WHOLE_DAY, ColumnMeaning, Response, WeekAnswer
from ..row_columns import SAYS_WHETHER, row_columns
from ..start_lists import start_lists
from ..tab_reader import ParsedTab, TabReader, says_something, unread_headings
from ..who_and_when_columns import ROWS_SAMPLED, TIMESTAMP, new_response, people_table

WHOLE_WEEK = minutes(EVERY_DAY, [WHOLE_DAY])
# The letters of a college timetable, before a time: `MWF 9-10`, `R:15:30-17:00`.
LETTERS = {
    "m": "mon",
    "tu": "tue",
    "th": "thu",
    "t": "tue",
    "w": "wed",
    "r": "thu",
    "f": "fri",
    "sa": "sat",
    "su": "sun",
}
LETTER = re.compile("|".join(LETTERS))
DAY_LETTERS = re.compile(rf"(?<![\w'.])((?:{LETTER.pattern})+)(?=[: ]+\d)")
PART_OF_DAY = re.compile(r"morning|afternoon|evening|night|\b(?:am|pm|period|block|shift|lunch)\b")
EXCEPT = rf"[,;( ]+(?:except|but not|not|no|excluding|apart from|other than)(?: on| for)? ({DAY_NAMES.pattern})\)?"
EXCEPT_BEFORE_HOURS = re.compile(rf"({DAY_NAMES.pattern}){EXCEPT}(?=[,: ]+(?:\d|from|after|before|all|any))")
EXCEPT_AFTER_HOURS = re.compile(rf"{EXCEPT}(?:\.?$|(?=;)|(?<=\))(?=,))")
DATED = re.compile(rf"(?:{DAY_NAMES.pattern}\.?,? ?)?(?:{DATE.pattern})(?: ?\({DAY_NAMES.pattern}\))?")
HOW_WITH_DATES = "Type it like 2027-01-11 9am-12pm, 2027-01-12 1pm-4pm."
OFFERS_MORE = re.compile(rf"{SAYS_WHETHER.pattern}|{SURELY_BUSY}|choice|prefer|option")
ABOUT_ALL_DAYS = re.compile(r"\b(?:both|all|each|these|those|either)\b")


class Offer(NamedTuple):
    days: frozenset[int]
    hours: str  # as typed
    week: date | None = None  # if it has a date


def days_in_a_cell(reader: TabReader, header: int) -> ParsedTab | None:
    """Reads a question that is answered like `Monday 9am-12pm, Tue-Thu 1pm-4pm`, or with whole days."""
    tab, headings = reader.tab, reader.tab.rows[header]
    rows = [row for row in range(header + 1, len(tab.rows))[:ROWS_SAMPLED] if reader.names_anyone(row)]
    answered = {at: sum(_starts_with_day(tab.cell(row, at)) for row in rows) for at in range(len(headings))}
    column = max(answered, key=answered.__getitem__)
    if not answered[column] or not headings[column]:
        return None
    answers = [cell for row in rows if _starts_with_day(cell := tab.cell(row, column))]
    whole_days = all(can_read(days, cell) for cell in answers) and _asks_only_for_days(reader, header, column)
    columns = _with_continuations(reader, header, column)
    if not (table := people_table(reader, header, columns, headings)):
        return None
    if _has_row_per_day(table, answers) and row_columns(reader, header):
        return None  # its other columns say when or whether, which only a row for each range reads
    if whole_days:
        message = "Each day that is listed was read as all 24 hours of it. For part of a day, type Monday 9am-1pm."
        reader.findings.warn(place(tab, header, column), message)
    named = {at: tab.cell(header, at) or headings[column] for at in columns}
    meanings, adds_up = column_meanings(named), _has_row_per_day(table, answers)
    responses = [new_response(row, adds_up=adds_up) for row in table]
    starts = start_lists(offer.hours for row in table for offer in _any_offers(reader, tab.cell(row.index, column)))
    if starts.doubt:
        reader.findings.warn(place(tab, header, column), starts.doubt)
    for found, row in zip(responses, table, strict=True):
        for at in columns:
            answer = _Cell(reader, row.index, at, meanings[at], starts.ranges)
            if whole_days:
                answer.read_whole_days(found.answer(None))
            else:
                answer.read(found)
    layout = "a list of whole days" if whole_days else "days and hours in one column"
    return ParsedTab(layout, header, responses, named, unread_headings(tab, headings, table.columns.values()))


def _with_day_names(text: str) -> str:
    def spelled(code: re.Match[str]) -> str:
        is_name = DAY_NAMES.fullmatch(code[0])  # Sat is not Sa and T
        return code[0] if is_name else "/".join(LETTERS[each] for each in LETTER.findall(code[0]))

    text = re.sub(r"(?<![a-z])([ap])\.m\b\.?", r"\1m", folded(text))
    return DAY_LETTERS.sub(spelled, text.replace("_", " "))


@lru_cache(maxsize=2000)
def _starts_with_day(cell: str) -> bool:
    """Says whether a cell starts with a day, with hours and their day, or with a date and its hours."""
    text = _with_day_names(cell[:60])
    if hours := TIME_RANGE.match(text):
        return bool(DAY_NAMES.match(re.sub(r"^\W*(?:on )?", "", text[hours.end() :])))
    if day := DATE.match(text):
        return bool(re.match(r"[ ,:(]", text[day.end() :]) and TIME_RANGE.search(text, day.end()))
    return bool(DAY_NAMES.match(text))


def _asks_only_for_days(reader: TabReader, header: int, column: int) -> bool:
    """Says whether nothing in the tab narrows the days of this column to some of their hours."""
    headings = reader.tab.rows[header]
    return (
        day_columns(reader, header) == [column]
        and not (START.among(headings) and END.among(headings))
        and not PART_OF_DAY.search(folded(headings[column]))
        and not any(period.time for period in reader.periods(headings))
        and not columns_that_say_when(reader, header)
        and not columns_of(reader, header, lambda cell: is_clock_range(cell) or PART_OF_DAY.search(folded(cell)))
    )


def _with_continuations(reader: TabReader, header: int, column: int) -> list[int]:
    """Adds the columns into which the answer runs on: those with no heading, or with the same but for a number.

    So it does into a like question, such as `Second choice`, but not into one such as `Which lab do you teach?`.
    """

    def stem(at: int) -> str:
        return re.sub(r"[\d\W]+", "", folded(reader.tab.cell(header, at)))

    unheaded = takewhile(lambda at: not reader.tab.cell(header, at), range(column + 1, max(map(len, reader.tab.rows))))
    alike = (at for at in columns_of(reader, header, _starts_with_day) if stem(at) == stem(column))
    rows = range(header + 1, len(reader.tab.rows))
    spilled = (at for at in unheaded if any(_starts_with_day(reader.tab.cell(row, at)) for row in rows))
    timed = columns_of(reader, header, lambda cell: _starts_with_day(cell) and TIME_RANGE.search(folded(cell[:200])))
    asked = (at for at in timed if OFFERS_MORE.search(folded(reader.tab.cell(header, at))))
    # A remark about busy times would be lost, while the report said that it counts as unavailable.
    asked = (at for at in asked if not asks_busy(reader.tab.cell(header, at)) or _is_all_readable(reader, rows, at))
    return sorted({column, *spilled, *alike, *asked})


def _is_all_readable(reader: TabReader, rows: range, column: int) -> bool:
    answers = [_any_offers(reader, cell) for row in rows if says_something(cell := reader.tab.cell(row, column))]
    return all(offers and not any(offer.week or _fault(reader, offer) for offer in offers) for offers in answers)


def _has_row_per_day(table: Table, answers: Sequence[str]) -> bool:
    """Tells a list of slots, whose rows add up, from a form whose rows replace each other."""
    people = [tuple(new_response(row).who) for row in table]
    one_each = all(len(DAY_NAMES.findall(_with_day_names(cell))) == 1 for cell in answers)
    return one_each and TIMESTAMP not in table.columns and 2 * len(people) >= 3 * len(set(people))


@dataclass(frozen=True)
class _Cell:
    """One answer to the question."""

    reader: TabReader
    row: int
    column: int
    meaning: ColumnMeaning
    starts: Mapping[str, str]  # lists of start times, as ranges

    @property
    def typed(self) -> str:
        return self.reader.tab.cell(self.row, self.column)

    def where(self) -> Place:
        return place(self.reader.tab, self.row, self.column)

    def read_whole_days(self, answer: WeekAnswer) -> None:
        answer.asked = WHOLE_WEEK
        answer.filled += bool(self.typed)
        try:
            if says_something(self.typed):
                answer.add(self.meaning.tick, minutes(days(self.typed), [WHOLE_DAY]))
        except UnreadableError as error:
            answer.fail(self.where(), error, WHOLE_WEEK)

    def read(self, response: Response) -> None:
        try:
            offers = _offers(self.reader, self.typed)
        except UnreadableError as error:
            self._answer(response, None).fail(self.where(), error, WHOLE_WEEK)
            return
        offers = [offer._replace(hours=self.starts.get(offer.hours, offer.hours)) for offer in offers]
        for week in dict.fromkeys(offer.week for offer in offers) or [None]:
            self._add(self._answer(response, week), [offer for offer in offers if offer.week == week])

    def _answer(self, response: Response, week: date | None) -> WeekAnswer:
        answer = response.answer(week)
        answer.asked = WHOLE_WEEK
        answer.filled += bool(self.typed)
        return answer

    def _add(self, answer: WeekAnswer, offers: Sequence[Offer]) -> None:
        faults = [(offer, error) for offer in offers if (error := _fault(self.reader, offer))]
        words = [word for _, error in faults for word in error.words]
        for offer, error in faults:
            if not _is_about_its_own_days(offer.hours):
                answer.fail(self.where(), UnreadableError(str(error), words), WHOLE_WEEK)
                return
        lost = {day for offer, _ in faults for day in offer.days}
        for offer in offers:
            if kept := offer.days - lost:
                answer.add_typed(kept, offer.hours, self.where, self.reader.demand_hours, self.meaning)
        if lost:
            names = listed([DAYS[day] for day in sorted(lost)], 7)
            fault = UnreadableError(f"What is typed for {names} cannot be read. {faults[0][1]}", words)
            answer.fail(self.where(), fault, minutes(lost, [WHOLE_DAY]))


def _any_offers(reader: TabReader, typed: str) -> list[Offer]:
    try:
        return _offers(reader, typed)
    except UnreadableError:
        return []


def _offers(reader: TabReader, typed: str) -> list[Offer]:
    """Splits a cell into days with their hours. Single times that repeat a day, as in `Mon 9am, Mon 10am`, join up."""
    text = _with_day_names(typed)
    offers = _dated_offers(reader, text) if DATED.match(text) else _weekly_offers(text, typed)
    joined: list[Offer] = []
    for offer in offers:
        same_day = [at for at, each in enumerate(joined) if (each.days, each.week) == (offer.days, offer.week)]
        if same_day and re.fullmatch(r"[\d: apm]+", offer.hours):
            joined[same_day[-1]] = offer._replace(hours=f"{joined[same_day[-1]].hours}, {offer.hours}")
        else:
            joined.append(offer)
    return joined


def _dated_offers(reader: TabReader, text: str) -> list[Offer]:
    offers = []
    for named, hours in zip(DATED.findall(text), map(_bare, DATED.split(text)[1:]), strict=True):
        period = read_heading(named, reader.first_day, None)
        if period.week is None or not hours:
            raise UnreadableError(f"The date or the hours of {quoted(named)} are not clear. {HOW_WITH_DATES}")
        offers.append(Offer(period.days, hours, period.week))
    return offers


def _weekly_offers(text: str, typed: str) -> list[Offer]:
    """Pairs days with the hours after them, or else before them, less the days that are excepted."""

    def remaining(found: re.Match[str]) -> str:
        return "/".join(DAYS[day].lower() for day in sorted(days(found[1]) - days(found[2]))) + " "

    text = EXCEPT_BEFORE_HOURS.sub(remaining, text)
    excepted = {day for named in EXCEPT_AFTER_HOURS.findall(text) for day in days(named)}
    text = EXCEPT_AFTER_HOURS.sub("", text)
    before, *hours = map(_bare, DAY_NAMES.split(text))
    if hours and not hours[-1] and TIME_RANGE.match(before):
        before, hours = "", [each.removesuffix(" on").removeprefix("and ") for each in (before, *hours[:-1])]
    if not NOTHING.fullmatch(before) or not all(hours) or (excepted and not hours):
        lack = ", with no day" if not hours else "" if any((before, *hours)) else ", with no hours"
        raise UnreadableError(f"The cell is {quoted(typed)}{lack}. Type it like Monday 9am-12pm, Tue-Thu 1pm-4pm.")
    pairs = zip(DAY_NAMES.findall(text), hours, strict=True)
    return [Offer(days(named) - excepted, ranges.removesuffix(" and")) for named, ranges in pairs]


def _bare(hours: str) -> str:
    """Takes away what only parts some hours from their day, as in `Mon (9-12)`, `Mon - 9-12` or `Mon-9`."""
    hours = re.sub(r"^[-@] ?(?=\d)", "", hours.strip(" :,;|"))
    in_brackets = IN_BRACKETS.fullmatch(hours)
    return in_brackets[1] if in_brackets and TIME_RANGE.fullmatch(in_brackets[1]) else hours


def _fault(reader: TabReader, offer: Offer) -> UnreadableError | None:
    """Gives the reason why some days' hours cannot be read, if there is one."""
    try:
        WeekAnswer().add_typed(offer.days, offer.hours, lambda: Place(reader.tab.name), reader.demand_hours)
    except UnreadableError as error:
        return error
    return None


def _is_about_its_own_days(hours: str) -> bool:
    """Says whether unreadable hours leave the other days in no doubt. Loose words, such as `but never`, do not."""
    has_loose_words = re.search(r"[a-z(]", re.sub(r"(?<![a-z])(?:[ap]m?|h|to|noon)\b", "", IN_BRACKETS.sub("", hours)))
    return not (has_loose_words or ABOUT_ALL_DAYS.search(hours) or ZONE.search(hours))
