"""The columns of an availability tab that no layout reads: remarks, rules, or answers under a bad heading."""

import re
from collections.abc import Callable, Sequence

from ....solver.calendar import DAYS
from ...cells.days import days
from ...cells.findings import Cause, Unread, place
from ...cells.headings import DAY_NAMES, TIME_RANGE
from ...cells.status_column import STATUS
from ...cells.text import NO, YES, can_read, folded, nearest, quoted, tidy
from ...cells.times import NOTHING, ranges
from ...cells.unread_cells import IF_A_REMARK, cells_of, filled_columns, is_remark, looks_like_rule, warn_of_rule, words
from ..tutor_columns import MAX_HOURS, MIN_HOURS, columns_in_other_words
from .column_contents import is_clock_range
from .marks import mark
from .qualifiers import asks_busy
from .row_columns import NULLS, RECORD_KEEPING, is_single_time
from .tab_reader import ParsedTab, TabReader, is_aside

LIMITS = re.compile(
    r"valid|until|effective|\bterm\b|semester|\bdate\b|\bweeks?\b(?<!per week)(?<!each week)(?<!a week)|zone|\btz\b"
)
PART_OF_DAY = re.compile(r"\d|\b(?:morning|afternoon|evening|night|noon|midday|am|pm|period|block|slot|shift)\b")
OTHER_QUESTION = re.compile(r"prefer|\bhours\b|\bhow\b|\bmax|\bmin|\brate\b|\?$")
ALTERNATE = re.compile(r"^(?:odd|even|week [ab12]|[ab] week|alternat\w+|every other|bi-?weekly|fortnightly)\b")
PARSERS = (mark, days, ranges)


def report_other_columns(reader: TabReader, parsed: ParsedTab) -> None:
    """Notes each filled column that is not read. One that holds answers is an error."""
    tab, findings = reader.tab, reader.findings
    rows = range(parsed.header + 1, len(tab.rows))
    for at in filled_columns(tab, rows):
        if at not in parsed.unread:
            continue
        heading = tidy(parsed.unread[at])
        if STATUS.matches(heading) and not parsed.people_columns:
            continue
        findings.unread.append(column := Unread("column", place(tab, parsed.header, at), heading))
        if findings.has_any_at(column.place):  # the layout has said why it left this one out
            continue
        name = f"The column {quoted(heading)}" if heading else "This column has no heading, and"
        if day := nearest(heading, DAYS):
            reader.refuse(column.place, f"{name} was ignored. If it means {day}, correct it. {IF_A_REMARK}")
        elif _holds_answers(reader, parsed, at, cells_of(tab, rows, at)):
            fix = "Head it with a day or a time, such as Monday or Monday 09:00-10:00."
            message = f"{name} holds answers, but does not say for when. {fix} {IF_A_REMARK}"
            reader.refuse(column.place, message, cause=Cause("column with no time", heading and quoted(heading)))
        elif _mostly(cells_of(tab, rows, at), lambda cell: bool(ALTERNATE.search(folded(cell)))):
            fix = "Limit a row to one week with a Week column that holds its date."
            findings.skip(column.place, f"{name} seems to tell alternate weeks apart, but every row counts. {fix}")
        elif held := _held_for_each_row(parsed, heading, cells_of(tab, rows, at)):
            fix = "The columns that are read are headed Day or Date, Start, End, Available and Preferred."
            findings.skip(column.place, f"{name} holds {held}, but was not read, so hours may be wrong. {fix}")
        elif not is_aside(heading) and _mostly(cells_of(tab, rows, at), _gives_day_and_hours):
            findings.skip(column.place, f"{name} holds days and hours, but was not read. {IF_A_REMARK}")
        elif LIMITS.search(words(heading)) and "hours" not in folded(heading):
            fix = "Limit a row to one week with a Week column, and give a tutor's zone in the Tutors tab."
            findings.skip(column.place, f"{name} was ignored, so every row counts as it is. {fix}")
        elif looks_like_rule(heading) and (given := _given_in_tutors(reader, heading)):
            findings.warn(
                column.place, f"{given} comes from the Tutors tab, so a change under {quoted(heading)} does not count."
            )
        elif looks_like_rule(heading):
            warn_of_rule(column, findings)


def _gives_day_and_hours(cell: str) -> bool:
    return all(pattern.search(folded(cell[:200])) for pattern in (DAY_NAMES, TIME_RANGE))


def _held_for_each_row(parsed: ParsedTab, heading: str, cells: Sequence[str]) -> str:
    """Names what an unread column holds, if people have many rows and it may say when or whether each counts."""
    if not any(each.adds_up for each in parsed.responses) or is_aside(heading) or RECORD_KEEPING.search(words(heading)):
        return ""
    texts = {folded(cell) for cell in cells if cell not in NULLS}
    if texts and "reason" in words(heading):
        return "reasons, as a list of absences does"
    if is_remark(heading) or not texts:
        return ""
    differs = len(texts) > 1 or (bool(texts & YES) and len(cells) < len(parsed.responses))
    if differs and texts <= YES | NO | {"t", "f"}:
        return "yes and no"
    if any(can_read(mark, text) and mark(text).kind == "busy" for text in texts):
        return "words for being busy"
    return "times" if _mostly(list(texts), is_single_time) else ""


def _given_in_tutors(reader: TabReader, heading: str) -> str:
    """Gives the title of the filled column of Tutors that a question about weekly hours asks for, if there is one."""
    asked = columns_in_other_words([heading], {}).keys() & {MIN_HOURS, MAX_HOURS}
    return next((name.title for name in asked if any(person.row.text(name) for person in reader.roster.active)), "")


def _holds_answers(reader: TabReader, parsed: ParsedTab, column: int, cells: Sequence[str]) -> bool:
    """Says whether an unread column holds availability.

    Ranges of times speak for themselves. A yes or a day may answer any question, so its column must also fit in.
    """
    heading = folded(parsed.unread[column])
    if not parsed.read or is_aside(heading) or is_remark(heading):
        return False
    if _shares_a_question(parsed, heading):
        return True
    if OTHER_QUESTION.search(heading) or asks_busy(heading):
        return False
    if _mostly(cells, is_clock_range):
        return True
    return _fits_in(parsed, column, heading) and _mostly(cells, _likeness(reader, parsed))


def _shares_a_question(parsed: ParsedTab, heading: str) -> bool:
    """Says whether a column is in a form's grid, whose headings are one question and then a row in brackets."""
    question, bracket, _ = heading.rpartition("[")
    return bool(bracket) and any(folded(text).startswith(question + bracket) for text in parsed.read.values())


def _fits_in(parsed: ParsedTab, column: int, heading: str) -> bool:
    """Says whether a column stands among the answers, or is headed like them."""
    if not heading:
        last = max(parsed.read)
        return column > min(parsed.read) and not any(parsed.unread.get(at) for at in range(last, column))
    is_between = min(parsed.read) < column < max(parsed.read)
    if not any(re.search(r"\d{3}", text) for text in parsed.read.values()):
        heading = re.sub(r"\d{3,}", "", heading)  # `CS 102` is a course, unless times are written like that
    if not any(re.search(r"\d", text) for text in parsed.read.values()):
        heading = re.sub(r"(?<=[a-z]{4}) ?\d$", "", heading)  # beside plain days, `Server 1` is a job
    return len(heading.split()) <= 3 and (is_between or bool(PART_OF_DAY.search(heading)))


def _likeness(reader: TabReader, parsed: ParsedTab) -> Callable[[str], bool]:
    """Gives a test of whether a cell is of a kind that the columns of answers hold."""
    rows = range(parsed.header + 1, len(reader.tab.rows))
    answers = {cell for at in parsed.read for cell in cells_of(reader.tab, rows, at)}
    telling = [cell for cell in answers if not NOTHING.fullmatch(folded(cell))]
    kinds = [parser for parser in PARSERS if any(can_read(parser, cell) for cell in telling)]
    has_ratings = any(cell.isdecimal() for cell in telling)

    def is_alike(cell: str) -> bool:
        if cell.isdecimal():
            return has_ratings and can_read(mark, cell)
        return cell in answers or any(can_read(parser, cell) for parser in kinds or PARSERS)

    return is_alike


def _mostly(cells: Sequence[str], test: Callable[[str], bool]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)
