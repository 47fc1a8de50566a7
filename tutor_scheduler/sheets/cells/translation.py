"""Rewrites a tab in plain English, so that no reader needs to know a team's own words or its language."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, pairwise, zip_longest

from ...solver.calendar import DAYS
from ..stores.workbook import Tab
from .day_letters import with_days_spelled_out
from .foreign_names import EAST_ASIAN_DATE, ForeignNames, foreign_names
from .glossary import Glossary
from .heading_series import DAY_COLUMN, HOURS
from .headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE
from .numbered_columns import PERSON_ID, number_reader
from .script_spellings import with_script_spellings_undone
from .table import top_rows
from .text import NO, YES, folded, squeezed

# The headings of columns in which a word is only itself.
NOT_ABOUT_TIMES = re.compile(
    r"(?:(?:first|last|full|your|tutor|employee|staff) )?(?:name|id|number|no\.|#)|nom|nombre|nome|naam|tutor"
    rf"|{PERSON_ID}|employee|person|topics?|subjects?|courses?|notes?|comments?|target|total|count|limit"
    r"|(?:hourly )?rate|year"
    r"|.*\b(?:min|max|minimum|maximum|how many|(?:per|a|each) week|most hours|(?:least|fewest) hours)\b.*"
)
# Words that are days in some language, but in a cell of their own are likelier to be a mark or a heading.
ORDINARY = YES | NO | {"ne", "nie", "to", "on", "min"}
ENGLISH = re.compile(
    r"(?:day|date|time|timestamp|hour|start|end|from|to|until|week|name|email|tutor|topic|target|minimum|min|max|note"
    r"|every|all|and|of|am|pm|noon|midnight|yes|no|true|false|available|availability|preferred|utc|gmt|st|nd|rd|th|t|z|x"
    r"|jan(?:uary)?|feb(?:ruary)?|march|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?"
    r"|nov(?:ember)?|dec(?:ember)?)s?"
)
MOST_CELLS, LONGEST_CELL = 1000, 400  # that are looked at to find the language


def translated(
    tab: Tab, glossary: Glossary, is_person: Callable[[str], bool] = lambda _: False, *, has_counts: bool = False
) -> Tab:
    """Gives the tab with plain words in the same cells. If it `has_counts`, a number is a word only under Hours."""
    tab, is_person = with_days_spelled_out(with_script_spellings_undone(tab)), cache(is_person)
    kept = _other_columns(tab, is_person)
    columns = [
        [cell if row < kept.get(at, len(tab.rows)) else "" for row, cell in enumerate(cells)]
        for at, cells in enumerate(zip_longest(*tab.rows, fillvalue=""))
    ]
    others = (cell for cells in columns for cell in cells if cell and not is_person(cell))
    names = ForeignNames() if _names_days_in_english(tab, columns) else names_in(others)
    if not glossary.meanings and names == ForeignNames() and not any(map(_has_east_asian_date, tab.rows)):
        return tab
    numbered = _numbered_lines(tab, glossary, has_counts=has_counts)
    by_column = number_reader(tab, glossary)

    @cache
    def plain(cell: str) -> str:
        own = glossary.plain(cell)  # a team's own word comes before any language's
        return names.in_english(own) if own != cell else glossary.plain(names.in_english(cell))

    def rewritten(row: int, column: int, cell: str) -> str:
        if not cell or row > kept.get(column, len(tab.rows)):
            return cell
        if cell.strip().isdecimal():
            if meant := by_column(column, cell.strip()):
                return meant
            return cell if numbered(row, column) or (column == 0 and is_person(cell)) else plain(cell)
        if plain(cell) == cell:
            return cell
        is_doubtful = is_person(cell) or (squeezed(cell) in ORDINARY and squeezed(cell) not in glossary.meanings)
        return cell if is_doubtful and not _is_in_run_of_days(tab, row, column, plain) else plain(cell)

    rows = [[rewritten(row, at, cell) for at, cell in enumerate(cells)] for row, cells in enumerate(tab.rows)]
    return replace(tab, rows=rows)


def in_english(cell: str) -> str:
    """Rewrites the days and months of a cell that stands alone."""
    return cell if DAY_NAMES.search(folded(cell)) else names_in([cell]).in_english(cell)


def names_in(cells: Iterable[str]) -> ForeignNames:
    """Finds the foreign days and months in some cells. No language is loaded if they have only everyday English."""
    worded = (cell for cell in dict.fromkeys(cells) if len(cell) < LONGEST_CELL and re.search(r"[^\W\d_]", cell))
    telling = (cell for cell in worded if "@" not in cell and (len(cell) == 1 or squeezed(cell) not in ORDINARY))
    sample = list(islice(telling, MOST_CELLS))
    return foreign_names(sample) if any(map(_has_other_words, sample)) else ForeignNames()


def _has_other_words(cell: str) -> bool:
    return any(not ENGLISH.fullmatch(word) for word in re.findall(r"[^\W\d_]+", DAY_NAMES.sub(" ", folded(cell))))


def _has_east_asian_date(cells: Sequence[str]) -> bool:
    return bool(EAST_ASIAN_DATE.search("|".join(cells)))


def _names_days_in_english(tab: Tab, columns: Sequence[Sequence[str]]) -> bool:
    """Says whether a row or column has English days, and no column has them among days that may be foreign."""
    has_days = any(len({*DAY_NAMES.findall(folded("|".join(tab.rows[row])))}) > 2 for row in top_rows(tab))
    for cells in columns:
        below_heading = list(dict.fromkeys(filter(None, cells)))[1:]
        starts_with_day = [bool(DAY_NAMES.match(folded(cell))) for cell in below_heading]
        if any(starts_with_day):
            if any(map(_has_other_words, below_heading)) and not has_days:
                return False
            has_days = has_days or all(starts_with_day)
    return has_days


def _is_in_run_of_days(tab: Tab, row: int, column: int, plain: Callable[[str], str]) -> bool:
    """Says whether a cell is one of three days in a row, as a heading `Sam` is, and a tutor called Sam is not."""
    for line, at in ((tab.rows[row], column), ([tab.cell(each, column) for each in range(len(tab.rows))], row)):
        before, after = ([*filter(None, cells)] for cells in (line[:at], line[at + 1 :]))
        near = "|".join(map(plain, [*before[-2:], line[at], *after[:2]]))
        day = DAYS.index(plain(line[at])) if plain(line[at]) in DAYS else None
        firsts = () if day is None else range(day - 2, day + 1)
        if any("|".join(DAYS[(first + step) % 7] for step in range(3)) in near for first in firsts):
            return True
    return False


def _other_columns(tab: Tab, is_person: Callable[[str], bool]) -> dict[int, int]:
    """Finds the columns of names, topics and amounts, and gives the row of each one's heading."""
    found: dict[int, int] = {}
    for row in top_rows(tab):
        cells = [folded(cell).replace("_", " ") for cell in tab.rows[row]]
        if any(is_person(cell) for cell in tab.rows[row] if cell and not cell.isdecimal()):
            continue  # somebody's answers, or a header whose corner says Name, over days
        is_title = any(text.isdecimal() or DATE.fullmatch(text) for text in cells[:2])  # such as `Total, 12`
        for at, text in enumerate(cells):
            if is_title and at == 0:
                continue
            says_when = DAY_NAMES.search(text) or TIME_RANGE.search(text) or SINGLE_TIME.search(text)
            if NOT_ABOUT_TIMES.fullmatch(text) and not says_when and len({*cells} - {""}) > 1:
                found.setdefault(at, row)
    return found


def _numbered_lines(tab: Tab, glossary: Glossary, *, has_counts: bool) -> Callable[[int, int], bool]:
    """Makes a test of whether the number in a cell is just a number: an hour, a person's, or a count."""

    @cache
    def column(at: int) -> list[str]:
        return [tab.cell(row, at) for row in range(len(tab.rows))]

    @cache
    def holds_times(at: int) -> bool:
        return at == 0 or any(HOURS.matches(cell) or DAY_COLUMN.matches(cell) for cell in column(at))

    row_counts_up = cache(lambda row: _counts_up(tab.rows[row]))
    column_counts_up = cache(lambda at: _counts_up(column(at)))

    def is_number(row: int, at: int) -> bool:
        if has_counts:
            return not holds_times(at)
        return glossary.is_mark(tab.cell(row, at)) and (row_counts_up(row) or column_counts_up(at))

    return is_number


def _counts_up(cells: Sequence[str]) -> bool:
    """Says whether the numbers in a row or column run like hours, and further than ratings do."""
    numbers = [int(cell) for cell in cells if cell.strip().isdecimal() and len(cell) < 10]
    return len(numbers) > 3 and max(numbers) > 5 and all(b in (a + 1, a % 12 + 1) for a, b in pairwise(numbers))
