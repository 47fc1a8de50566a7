"""Finds the tutor whom someone means by a few typed words."""

import re

from ...errors import UserError
from ...sheets.cells.text import folded, nearest, quoted, unaccented
from ...sheets.inputs.tutors import Person, Roster
from ...solver.english import listed


def tutors_called(text: str, roster: Roster) -> list[Person]:
    """Lists the active tutors with this email or name, or else with these words in their name, such as `ada`."""
    typed = set(_name_words(text))
    whole = [person for person in roster.matching(text.removeprefix("@")) if person.active]
    return whole or [person for person in roster.active if typed and typed <= set(_name_words(person.name))]


def one_tutor_called(text: str, roster: Roster) -> Person:
    """Finds one active tutor, also by how their names begin. Raises with the choices if there are none or several."""
    typed = _name_words(text)
    found = tutors_called(text, roster) or [
        person
        for person in roster.active
        if typed and all(any(name.startswith(word) for name in _name_words(person.name)) for word in typed)
    ]
    if len(found) == 1:
        return found[0]
    if found:
        names = [f"{person.name} ({person.email})" if person.email else person.name for person in found]
        raise UserError(f"{quoted(text)} could be {listed(names)}. Type more of the name, or the email.")
    by_name = {name: person for person in roster.active for name in (person.name, *_name_words(person.name))}
    meant = nearest(text, by_name, 0.6)
    hint = f" Did you mean {by_name[meant].name}?" if meant else ""
    raise UserError(f"No active tutor is called {quoted(text)}.{hint}")


def _name_words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", unaccented(re.sub(r"'s\b", "", folded(text))))
