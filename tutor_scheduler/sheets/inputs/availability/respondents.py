"""Takes from the availability tab what no Tutors tab gives: who the people are, their topics and their hours.

The layouts find their way by the names that they know. So lists of people are guessed from the tab's shape, the tab is
read with each, and the best reading wins.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from ...cells.days import days
from ...cells.findings import Findings
from ...cells.headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE
from ...cells.numbered_columns import NUMBERED, PERSON_ID
from ...cells.table import TOTALS, Name, Row, Table, top_rows
from ...cells.text import EMAIL as ADDRESS
from ...cells.text import can_read, email, folded, items, label, names_listed, tidy
from ...cells.times import ALL_DAY, NOTHING, plain
from ...cells.unread_cells import cells_of, words
from ...stores.workbook import Tab
from ..tutor_columns import EMAIL, FIRST_NAME, LAST_NAME, NAME, columns_in_other_words, named_columns
from ..tutors import MOST_TUTORS, Person, Roster, full_name, person_key
from .marks import mark
from .missing_header import missing_header
from .read import Availability
from .tab_reader import is_aside
from .tallies import Line, is_called_a_tally
from .unknown_periods import period_named

# Reads the tab as if these were the tutors, and reports to these findings.
TrialReading = Callable[[Roster, Findings], Availability]
Cell = tuple[int, int]  # a row and a column

RATING = re.compile(r" ?\(.*\)$| ?[:=] ?\d+$| ?\*+$")  # after a name in a timetable
SMILEY = re.compile(r" ?[:;=]-?[()DPp3\]]+$")
LABEL = re.compile(
    r"(?:(?:start|end|from|to|until|time ?(?:stamp|slot)?|day|date|hour|slot|shift|period|week|name|tutor|e-?mail"
    r"|availability|key|legend|lunch|break|morning|afternoon|evening|night|am|pm|of|the)s?\W*)+"
)
ANY_ID = re.compile(r"(?!day|week|time|shift|slot|room|course|class|location|site|avail)(?:\w+ )?id")
MOST_GUESSES = 10
LONGEST_TITLE = 60
NOBODY = (
    "There is no Tutors tab, and it is not clear from this tab who the people are. Head their column Name or Email, "
    "or add a Tutors tab with a Name column."
)


def why_nobody(tab: Tab) -> str:
    """Says why no people were found in a tab."""
    if not any(re.search(r"[^\W\d]|:", cell) for cells in tab.rows for cell in cells):
        return (
            "The tab holds only numbers: it names no people, days or hours. Add a first column headed Name, "
            "and a header row that gives each other column a day and hours, such as Monday 09:00-10:00."
        )
    return missing_header(tab) or NOBODY


def find_respondents(tab: Tab, plain_tab: Tab, read: TrialReading) -> Roster:
    """Gives the people who answered. If the tab cannot be read with any list, the likeliest lets it say why.

    `plain_tab` is the tab with its days, periods and marks in plain English, which tells those from names.
    """
    headed = [
        Roster(people, from_answers=True) for people in _different(_under_headings(tab)) if not _are_marks(people)
    ]
    for roster in headed:
        if sum(bool(person.email) for person in roster.people) > 1 or _who_answered(read(roster, Findings())):
            return roster
    best, best_score = next(iter(headed), Roster()), (False, 0)
    for people in _different(_by_shape(tab, plain_tab, may_be_timetable=not headed)):
        found = read(Roster(people, from_answers=True), findings := Findings())
        anyone = _who_answered(found)
        answered = [person for person in people if person in anyone]
        if headed and {person.key for person in answered} < {person.key for person in headed[0].people}:
            continue  # leaving somebody out must not be what makes the tab readable
        has_hours = any(offer.available for offer in found.by_person.values()) if found.by_person else bool(answered)
        score = (has_hours and not findings.has_errors, len(answered))
        if not best.people or (score > best_score and (score[0] or not headed)):
            best, best_score = Roster(answered or people, from_answers=True), score
    return best


def _who_answered(found: Availability) -> set[Person]:
    """Gives those who answered for this week or, if the tab has only other weeks' dates, for any."""
    return set(found.by_person or found.answered)


def _are_marks(people: Sequence[Person]) -> bool:
    """Says whether these are the marks of a grid under a title such as `Name`. People may be numbered from 1."""
    table = people[0].row.table
    if NAME in table.columns and re.fullmatch(PERSON_ID, words(table.tab.cell(table.header, table.columns[NAME]))):
        return False
    marks = [person.name for person in people if can_read(mark, person.name)]
    return 2 * len(marks) > len(people) and not all(name.isdecimal() and int(name) for name in marks)


def _different(guesses: Iterable[list[Person]]) -> list[list[Person]]:
    """Gives the first few lists of people, without repeats."""
    by_keys: dict[frozenset[str], list[Person]] = {}
    for people in guesses:
        if 0 < len(people) <= MOST_TUTORS:
            by_keys.setdefault(frozenset(person.key for person in people), people)
    return list(by_keys.values())[:MOST_GUESSES]


def _under_headings(tab: Tab) -> Iterator[list[Person]]:
    """Gives the people in the columns that are headed as names or emails."""
    for header in top_rows(tab):
        headings = ["" if _is_time(cell) or re.search(r"@|\d$", cell) else cell for cell in tab.rows[header]]
        if sum(map(bool, tab.rows[header])) == 1 and max(map(len, headings)) > LONGEST_TITLE:
            continue  # instructions, such as `Please give your name and …`
        columns = named_columns(headings, (NAME, EMAIL))
        columns |= columns_in_other_words(headings, columns)
        if who := {name: columns[name] for name in (NAME, FIRST_NAME, LAST_NAME, EMAIL) if name in columns}:
            if EMAIL not in who and _is_beside_a_grid(tab, header, min(who.values())):
                continue
            if EMAIL not in who and (addresses := _email_column(tab, header, who)) is not None:
                who[EMAIL] = addresses
            yield _people_in_rows(Table(tab, header, who, Findings()))


def _is_beside_a_grid(tab: Tab, row: int, column: int) -> bool:
    """Says whether what looks like a heading is a label, such as `Your name:` above a grid or `People` in its key."""
    below = cells_of(tab, range(row + 1, len(tab.rows)), column)
    is_above = tab.cell(row, column).endswith(":") and any(map(_is_time, below))
    is_below = sum(_is_time(tab.cell(above, column)) for above in range(row)) > 1
    return bool(tab.parts) or is_above or (is_below and not any(map(_is_time, tab.rows[row])) and len(below) < 3)


def _email_column(tab: Tab, header: int, taken: dict[Name, int]) -> int | None:
    """Finds the emails that an older Google form collects under Username."""
    at = next(iter(Name("Username").among(tab.rows[header])), None)
    cells = [] if at is None or at in taken.values() else cells_of(tab, range(header + 1, len(tab.rows)), at)
    return at if any(map(ADDRESS.fullmatch, cells)) else None


def _people_in_rows(table: Table) -> list[Person]:
    """Gives a person for each different row. One who answers twice may spell their name or their email anew."""
    answers = [(row, full_name(row), _address(row)) for row in table if not row.is_example]
    names_under: dict[str, set[str]] = {}
    for _, name, address in answers:
        names_under.setdefault(folded(address), set()).add(person_key(name))
    people: list[Person] = []
    by_email: dict[str, list[int]] = {}
    by_name: dict[str, list[int]] = {}
    initials = _initials({name for _, name, _ in answers})
    for row, name, address in answers:
        is_label = LABEL.fullmatch(folded(name)) and not (address or name in initials)
        if not any(map(str.isalnum, name + address)) or _is_time(name) or is_label:
            continue
        if "=" in SMILEY.sub("", name) or _is_a_tally(row, name):  # a key or a count below the table
            continue
        sharing = by_email.setdefault(folded(address), []) if address else []
        namesakes = by_name.setdefault(person_key(name), []) if name else []
        is_shared = len(names_under[folded(address)]) > 2
        same = [at for at in sharing if _may_be_one(name, people[at], is_shared=is_shared)]
        same += [at for at in namesakes if _may_be_same_mailbox(address, people[at].email)]
        own_address = "" if sharing else address
        if same:
            known = people[same[0]]
            kept_name = name if name and known.name == known.email else known.name
            people[same[0]] = replace(known, name=kept_name, email=known.email or own_address)
        else:
            people.append(Person(name or address, own_address, row, active=True))
        at = same[0] if same else len(people) - 1
        for group in (sharing, namesakes):
            if at not in group:
                group.append(at)
    return people


def _is_a_tally(row: Row, name: str) -> bool:
    after_the_name = max(row.table.columns.values()) + 1
    return is_called_a_tally(Line(name, row.table.tab.rows[row.index][after_the_name:]))


def _address(row: Row) -> str:
    return next((email(text) for text in (row.text(EMAIL), row.text(NAME)) if can_read(email, text)), "")


def _may_be_one(name: str, person: Person, *, is_shared: bool) -> bool:
    """Says whether a name that came with a person's email is theirs, as `Ada` and `A. Ash` are Ada Ash's.

    A nickname passes by its first letter, unless the email `is_shared` by several names.
    """
    mine, theirs = (re.findall(r"\w+", person_key(each)) for each in (name, person.name))
    if not mine or not theirs or person.name == person.email:
        return True
    if not is_shared and mine[0][0] == theirs[0][0] and min(len(mine), len(theirs)) == 1:
        return True
    return all(a.startswith(b) or b.startswith(a) for a, b in zip(mine, theirs, strict=False))


def _may_be_same_mailbox(one: str, other: str) -> bool:
    """Says whether two namesakes' emails may be one person's: one is missing, or only what follows the @ differs."""
    return not (one and other) or folded(one).partition("@")[0] == folded(other).partition("@")[0]


def _by_shape(tab: Tab, plain_tab: Tab, *, may_be_timetable: bool) -> Iterator[list[Person]]:
    """Gives the names down one of the first columns, along a top row, by each grid's header, and inside a timetable."""
    filled = [(row, at) for row, texts in enumerate(tab.rows) for at, text in enumerate(texts) if text.strip()]
    times = [(row, at) for row, at in filled if _is_time(plain_tab.cell(row, at))]
    cells = [cell for cell in filled if plain_tab.cell(*cell) == tab.cell(*cell)]
    header = next((row for row, at in times if at), -1)
    dated = {at for row, at in times if row == header}
    labels = [(row, at) for row, at in cells if row <= header or at not in dated]  # the others are answers
    if tab.parts:
        yield _people_in(tab, [(start - 1, 0) for start, _ in tab.parts])
    for column in range(3):
        down = [(row, at) for row, at in labels if at == column and row > header]
        yield _people_down(tab, down[:-1] if down and _is_a_count(tab, down) else down)
    for top in top_rows(tab)[:3]:
        along = [(row, at) for row, at in labels if row == top]
        if 3 * len({tab.cell(*cell) for cell in along}) > 2 * len(along):  # what repeats is a subheading
            yield _people_in(tab, along)
            if any(row > top and at == 0 for row, at in times):  # whatever heads the times is nobody
                yield _people_in(tab, [(row, at) for row, at in along if at])
    days_in = Counter(row for row, at in times if can_read(days, plain_tab.cell(row, at)))
    for rise in (0, 1):
        yield _people_in(tab, [(row, at) for row, at in cells if days_in[row + rise] > 1])
    timed = {row for row, at in times if at < 2}
    if may_be_timetable:
        yield _people_by_id(tab)
        yield _people_in_timetable(tab, [(row, at) for row, at in cells if row in timed and at])
        stacked = {row for row, _ in cells if row > min(timed, default=row) and not tab.cell(row, 0)} - timed
        if stacked:
            inside = [(row, at) for row, at in cells if at and (row in timed or row in stacked)]
            yield _people_in_timetable(tab, inside, is_stacked=True)


def _people_by_id(tab: Tab) -> list[Person]:
    """Gives the people in a first column of ids. Where each row is for one day, ids that never repeat are the rows'."""
    for header in top_rows(tab)[:1]:
        headings = [words(cell) for cell in tab.rows[header]]
        has_row_per_day = any(NUMBERED["days"].fullmatch(text) or "date" in text for text in headings)
        for at, text in enumerate(headings[:2]):
            ids = cells_of(tab, range(header + 1, len(tab.rows)), at)
            if ANY_ID.fullmatch(text) and (len({*ids}) < len(ids) or not has_row_per_day):
                return _people_in_rows(Table(tab, header, {NAME: at}, Findings()))
    return []


def _is_a_count(tab: Tab, down: Sequence[Cell]) -> bool:
    """Says whether the last of these rows only counts the answers above it, as a poll's export does in any language."""
    *above, last = ([text for text in tab.rows[row][at + 1 :] if text.strip()] for row, at in down)
    is_number = re.compile(r"\d+(?::\d:\d+)?").fullmatch
    return bool(above and last) and all(map(is_number, last)) and not any(is_number(t) for row in above for t in row)


def _people_in(tab: Tab, cells: Sequence[Cell]) -> list[Person]:
    return _as_people(tab, [(tidy(tab.cell(*cell)), cell) for cell in cells])


def _people_down(tab: Tab, cells: Sequence[Cell]) -> list[Person]:
    """Gives the names down a column. Where most look like names, so is any other text that has marks beside it."""

    def has_answered(row: int, at: int) -> bool:
        text, answers = tidy(tab.cell(row, at)), [cell for cell in tab.rows[row][at + 1 :] if cell.strip()]
        is_label = LABEL.fullmatch(folded(text)) or text.endswith((":", "=")) or is_aside(text) or _is_time(text)
        if is_label or is_called_a_tally(Line(text, answers)) or can_read(mark, text) or text.isdecimal():
            return False
        return bool(answers) and all(can_read(mark, cell) for cell in answers)

    names = [(tidy(tab.cell(*cell)), cell) for cell in cells]
    odd = [(name, cell) for name, cell in names if not _may_be_name(name)]
    return _as_people(tab, names, {name for name, cell in odd if 2 * len(odd) < len(names) and has_answered(*cell)})


def _people_in_timetable(tab: Tab, cells: Sequence[Cell], *, is_stacked: bool = False) -> list[Person]:
    """Gives the names that are listed in these cells. Lone words are more likely one person's marks.

    In a timetable that `is_stacked`, a time has several rows, with one name to a cell.
    """
    lists = {cell: names_listed(tab.cell(*cell)) for cell in cells}
    names = [(RATING.sub("", text), cell) for cell, texts in lists.items() for text in texts]
    people = _as_people(tab, [(name, cell) for name, cell in names if _starts_like_a_name(name) or "@" in name])
    full = [person for person in people if len(person.name.split()) > 1 and person.name.istitle()]
    are_full_names = len(full) == len(people)
    if is_stacked:  # but a student's own timetable has courses and rooms, which are numbered
        are_full_names = 2 * len(full) > len(people) and not any(re.search(r"\d", person.name) for person in people)
    return people if are_full_names or any(len(items(tab.cell(*cell))) > 1 for cell in cells) else []


def _starts_like_a_name(text: str) -> bool:
    """Says whether a text starts with a capital, or with a letter of a script that has none."""
    return text[:1].isalpha() and not text[0].islower()


def _as_people(tab: Tab, names: Sequence[tuple[str, Cell]], sure: Collection[str] = ()) -> list[Person]:
    people: dict[str, Person] = {}
    initials = _initials({name for name, _ in names})
    for name, (row, at) in names:
        if person_key(name) not in people and (name in initials or name in sure or _may_be_name(name)):
            where = Row(Table(tab, row, {NAME: at, EMAIL: at}, Findings()), row)
            people[person_key(name)] = Person(name, name if ADDRESS.fullmatch(name) else "", where, active=True)
    return list(people.values())


def _initials(texts: set[str]) -> set[str]:
    """Gives the initials among some texts, if people go by them. Beside `D` and `E`, `F` is not Friday, nor `N` no."""
    short = {text for text in texts if len(text) <= 2 and text.isalpha() and text.isupper()} - {"AM", "PM"}
    return short if 2 * sum(map(_may_be_name, short)) > len(short) else set()


def _may_be_name(text: str) -> bool:
    if ADDRESS.fullmatch(text):
        return True
    text = SMILEY.sub("", text)
    if not any(map(str.isalpha, text)) or len(text.split()) > 7 or re.search(r"[?:=\[]", text):
        return False
    is_word = any(pattern.fullmatch(folded(text)) for pattern in (LABEL, NOTHING, ALL_DAY)) or label(text) in TOTALS
    is_word = is_word or bool(DAY_NAMES.search(folded(text)) and period_named(text))
    return not (is_word or is_aside(text) or _is_time(text) or can_read(mark, text) or can_read(days, text))


def _is_time(text: str) -> bool:
    """Says whether a text has a time or a date in it, or is a day. A person may be called Sun Li."""
    text = plain(text[:200])
    has_time = any(pattern.search(text) for pattern in (TIME_RANGE, SINGLE_TIME, DATE))
    return "@" not in text and bool(has_time or DAY_NAMES.fullmatch(text))
