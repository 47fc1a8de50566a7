"""Takes from the availability tab what no Tutors tab gives: who the people are, their topics and their hours.

The layouts find their way by the names that they know. So lists of people are guessed from the tab's shape, the tab is
read with each, and the best reading wins.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ...cells.days import days
from ...cells.findings import Findings
from ...cells.headings import DATE, DAY_NAMES, SINGLE_TIME, TIME_RANGE
from ...cells.table import TOTALS, Name, Row, Table, top_rows
from ...cells.text import EMAIL as ADDRESS
from ...cells.text import can_read, email, folded, items, label, tidy
from ...cells.times import ALL_DAY, NOTHING, plain
from ...cells.unread_cells import cells_of, is_remark
from ...stores.workbook import Tab
from ..tutor_columns import EMAIL, FIRST_NAME, LAST_NAME, NAME, columns_in_other_words, named_columns
from ..tutors import MOST_TUTORS, Person, Roster, full_name, person_key
from .marks import mark
from .read import Availability

# Reads the tab as if these were the tutors, and reports to these findings.
TrialReading = Callable[[Roster, Findings], Availability]

LABEL = re.compile(
    r"(?:(?:start|end|from|to|until|time ?(?:stamp|slot)?|day|date|hour|slot|shift|period|week|name|tutor|e-?mail"
    r"|availability|key|legend|lunch|break|morning|afternoon|evening|night|of|the)s?\W*)+"
)
MOST_GUESSES = 8
NOBODY = (
    "There is no Tutors tab, and it is not clear from this tab who the people are. Head their column Name or Email, "
    "or add a Tutors tab with a Name column."
)


def find_respondents(tab: Tab, read: TrialReading) -> Roster:
    """Gives the people who answered. If the tab cannot be read with any list, the likeliest lets it say why."""
    best, best_score = Roster(), (False, -1)
    for people, is_headed in islice(_guesses(tab), MOST_GUESSES):
        roster, findings = Roster(people, from_answers=True), Findings()
        offers = read(roster, findings).by_person
        hours = sum(len(offer.available) for offer in offers.values())
        if is_headed and offers and not findings.has_errors:
            return roster
        if (score := (bool(hours) and not findings.has_errors, hours)) > best_score:
            answered = [person for person in people if is_headed or person in offers]
            best, best_score = Roster(answered or people, from_answers=True), score
    return best


def _guesses(tab: Tab) -> Iterator[tuple[list[Person], bool]]:
    """Gives different lists of people, likeliest first, each with whether a heading says that they are people."""
    seen = set()
    for is_headed, guesses in ((True, _under_headings(tab)), (False, _by_shape(tab))):
        for people in guesses:
            keys = frozenset(person.key for person in people)
            if 0 < len(people) <= MOST_TUTORS and keys not in seen:
                seen.add(keys)
                yield people, is_headed


def _under_headings(tab: Tab) -> Iterator[list[Person]]:
    """Gives the people in the columns that are headed as names or emails."""
    for header in top_rows(tab):
        headings = ["" if _is_time(cell) or "@" in cell else cell for cell in tab.rows[header]]
        columns = named_columns(headings, (NAME, EMAIL))
        columns |= columns_in_other_words(headings, columns)
        if who := {name: columns[name] for name in (NAME, FIRST_NAME, LAST_NAME, EMAIL) if name in columns}:
            if EMAIL not in who and (addresses := _email_column(tab, header, who)) is not None:
                who[EMAIL] = addresses
            yield _people_in_rows(Table(tab, header, who, Findings()))


def _email_column(tab: Tab, header: int, taken: dict[Name, int]) -> int | None:
    """Finds the emails that an older Google form collects under Username."""
    at = next(iter(Name("Username").among(tab.rows[header])), None)
    cells = [] if at is None or at in taken.values() else cells_of(tab, range(header + 1, len(tab.rows)), at)
    return at if any(map(ADDRESS.fullmatch, cells)) else None


def _people_in_rows(table: Table) -> list[Person]:
    """Gives a person for each different row. Rows with one email are one person's, unless their names are unlike."""
    people: list[Person] = []
    by_email: dict[str, list[int]] = {}
    by_name: dict[str, list[int]] = {}
    for row in table:
        name, address = full_name(row), next((t for t in (row.text(EMAIL), row.text(NAME)) if can_read(email, t)), "")
        address = email(address) if address else ""
        if row.is_example or not (name or address) or _is_time(name) or LABEL.fullmatch(folded(name)):
            continue
        sharing = by_email.setdefault(folded(address), []) if address else []
        namesakes = by_name.setdefault(person_key(name), []) if name else []
        same = [at for at in sharing if _may_be_one(name, people[at])]
        same += [at for at in namesakes if not address or not people[at].email]
        if same:
            known = people[same[0]]
            kept_name = name if name and known.name == known.email else known.name
            people[same[0]] = replace(known, name=kept_name, email=known.email or ("" if sharing else address))
        else:
            people.append(Person(name or address, "" if sharing else address, row, active=True))
        at = same[0] if same else len(people) - 1
        for group in (sharing, namesakes):
            if at not in group:
                group.append(at)
    return people


def _may_be_one(name: str, person: Person) -> bool:
    """Says whether a name that came with a person's email is theirs, as `Ada` and `A. Ash` are Ada Ash's."""
    mine, theirs = (re.findall(r"\w+", person_key(each)) for each in (name, person.name))
    if not mine or not theirs or person.name == person.email:
        return True
    return all(a.startswith(b) or b.startswith(a) for a, b in zip(mine, theirs, strict=False))


def _by_shape(tab: Tab) -> Iterator[list[Person]]:
    """Gives the names down one of the first columns, along one of the first rows, and anywhere in the tab."""
    cells = [(row, at) for row, texts in enumerate(tab.rows) for at, text in enumerate(texts) if text.strip()]
    for column in range(3):
        yield _people_in(tab, [(row, at) for row, at in cells if at == column], are_lists=False)
    for top in top_rows(tab)[:3]:
        yield _people_in(tab, [(row, at) for row, at in cells if row == top], are_lists=False)
    timed = {row for row, at in cells if at < 2 and _is_time(tab.cell(row, at))}
    yield _people_in(tab, [(row, at) for row, at in cells if row in timed and at], are_lists=True)


def _people_in(tab: Tab, cells: Sequence[tuple[int, int]], *, are_lists: bool) -> list[Person]:
    people: dict[str, Person] = {}
    for row, at in cells:
        for text in items(tab.cell(row, at)) if are_lists else [tidy(tab.cell(row, at))]:
            name = re.sub(r" ?\(.*\)$| \d$", "", text) if are_lists else text  # a rating may follow a name
            if person_key(name) not in people and _may_be_name(name):
                where = Row(Table(tab, row, {NAME: at, EMAIL: at}, Findings()), row)
                address = name if ADDRESS.fullmatch(name) else ""
                people[person_key(name)] = Person(name, address, where, active=True)
    return list(people.values())


def _may_be_name(text: str) -> bool:
    if ADDRESS.fullmatch(text):
        return True
    if not any(map(str.isalpha, text)) or len(text.split()) > 5 or re.search(r"[?:=\[]", text):
        return False
    is_word = any(pattern.fullmatch(folded(text)) for pattern in (LABEL, NOTHING, ALL_DAY)) or label(text) in TOTALS
    return not (is_word or is_remark(text) or _is_time(text) or can_read(mark, text) or can_read(days, text))


def _is_time(text: str) -> bool:
    """Says whether a text has a time or a date in it, or is a day. A person may be called Sun Li."""
    text = plain(text[:200])
    has_time = any(pattern.search(text) for pattern in (TIME_RANGE, SINGLE_TIME, DATE))
    return "@" not in text and bool(has_time or DAY_NAMES.fullmatch(text))
