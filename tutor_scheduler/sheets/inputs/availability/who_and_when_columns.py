"""Finds the columns that say who answered, when, and for which week."""

import re
from collections.abc import Collection, Sequence

from ...cells.findings import place
from ...cells.numbered_columns import PERSON_ID
from ...cells.table import WEEK, Name, Row, Table
from ...cells.text import folded
from ...cells.unread_cells import cells_of, words
from ..tutor_columns import MAX_HOURS, MIN_HOURS, name_parts
from .responses import Response
from .tab_reader import TabReader

EMAIL, NAME, SURNAME = Name("Email"), Name("Tutor"), Name("Last name")
TIMESTAMP = Name(
    "Timestamp",
    "completion time, submitted, submitted at, submission date, submission time, date submitted, last updated, "
    "updated, horodateur, horodatage, marca temporal, zeitstempel, carimbo de data/hora, "
    "fertigstellungszeit, tidsmerke, tidsstempel, tidsstämpel, tijdstempel, aikaleima, informazioni cronologiche, "
    "sygnatura czasowa, отметка времени, タイムスタンプ, 时间戳记, 時間戳記, 타임스탬프",
)
PERSON = re.compile(r"e-?mail|name|\b(?:tutors?|person|people|staff|employee|who|ta|assistant|worker)\b|member|nom")
ASKS_WEEK = re.compile(r"\b(?:which|what) week\b")
STAMP = re.compile(r"20\d\d.*\s\d\d?[:.]\d\d[:.](?!00)\d\d\b")
ROWS_SAMPLED = 300


def people_table(reader: TabReader, header: int, used: Collection[int], headings: Sequence[str]) -> Table | None:
    """Gives a table of one response a row, or None if no column that is not yet `used` says who it is from."""
    free = ["" if index in used else heading for index, heading in enumerate(headings)]
    columns = {name: at[0] for name in (TIMESTAMP, WEEK, MIN_HOURS, MAX_HOURS) if (at := name.among(free))}
    for index, heading in enumerate(free):
        if ASKS_WEEK.search(folded(heading)):
            columns.setdefault(WEEK, index)
    if TIMESTAMP not in columns and 0 not in (*used, *columns.values()) and _starts_with_stamps(reader, header):
        columns[TIMESTAMP] = 0
    spare = [at for at in range(len(free)) if at not in used and at not in columns.values()]
    people = _people_columns(reader, header, free, spare)
    taken = {*used, *people.values()}
    columns |= people | {Name(f"Column {at}"): at for at in taken - {*people.values()}}
    return Table(reader.tab, header, columns, reader.findings) if people else None


def _starts_with_stamps(reader: TabReader, header: int) -> bool:
    """Says whether the first column holds dates with times to the second, as a form's does in any language."""
    cells = cells_of(reader.tab, range(header + 1, len(reader.tab.rows))[:ROWS_SAMPLED], 0)
    return 2 * sum(1 for cell in cells if STAMP.search(cell[:60])) > len(cells)


def _people_columns(reader: TabReader, header: int, headings: Sequence[str], spare: Sequence[int]) -> dict[Name, int]:
    """Chooses the columns that name the person.

    It goes by what they hold, since a form may also ask for a supervisor's name, and else by their headings.
    """
    rows = range(header + 1, min(len(reader.tab.rows), header + ROWS_SAMPLED))
    found: dict[Name, int] = {}
    for name in (EMAIL, NAME):
        by_email, matches = name == EMAIL, {}
        for column in spare:
            cells = {reader.tab.cell(row, column) for row in rows}
            known = sum(("@" in cell) == by_email and bool(reader.roster.matching(cell)) for cell in cells)
            heading = words(headings[column])
            is_headed = bool(PERSON.search(heading) or re.fullmatch(PERSON_ID, heading))
            # Where people are numbered, the rows' own ids and a column of hours match them too.
            is_chance = not is_headed and all(cell.isdecimal() for cell in cells if cell)
            matches[column] = bool(known) and not is_chance, known, is_headed
        best = max(matches, key=matches.__getitem__, default=None)
        if best is not None and matches[best][1] and best not in found.values():
            found[name] = best
    first, last = (
        [at for at in spare if re.search(pattern, folded(headings[at]))]
        for pattern in ("first ?name|given name", "last ?name|surname|family name")
    )
    if first and last and first[0] != last[0]:
        return found | {NAME: first[0], SURNAME: last[0]}
    parts = name_parts([heading if at in spare else "" for at, heading in enumerate(headings)])
    if parts and any(reader.roster.matching(" ".join(reader.tab.cell(row, at) for at in parts)) for row in rows):
        return found | {NAME: parts[0], SURNAME: parts[1]}
    return found or dict(zip([NAME], [at for at in spare if PERSON.search(folded(headings[at]))], strict=False))


def new_response(row: Row, *, adds_up: bool = False) -> Response:
    """Starts the response of a row, with who it is from and no answers yet."""
    who = [row.text(EMAIL), f"{row.text(NAME)} {row.text(SURNAME)}".strip()]
    column = row.table.columns[EMAIL if EMAIL in row.table.columns and (who[0] or not who[1]) else NAME]
    return Response([text for text in who if text], place(row.table.tab, row.index, column), row, adds_up)
