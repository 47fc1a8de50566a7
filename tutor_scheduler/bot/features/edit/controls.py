"""The menus and rows of buttons that the list and the form share, within Slack's limits for a team of any size."""

from collections.abc import Mapping, Sequence
from datetime import date
from hashlib import sha256

from ....sheets.cells.text import folded
from ....sheets.inputs.tutors import Person, Roster
from ...slack.blocks import Block, button, button_row
from ...slack.forms import plain_text

# Action IDs. Old messages carry those of the buttons, so they must never change.
LIST, OPEN, ADD = "edit list", "edit shift", "edit add"
SAVE, UNDO, REPORT = "edit save", "edit undo", "edit report"
MOST_OPTIONS = 100
MOST_IN_ROW = 25
LONGEST_LABEL = 75
LONGEST_VALUE = 150
NAMES_IN_STRETCH = 60  # which leaves room in the menu for those who are suggested


def numbered(action: str) -> list[str]:
    """Gives the IDs that stand for one action, as no two buttons in a row may have the same."""
    return [action, *(f"{action} {n}" for n in range(2, MOST_IN_ROW + 1))]


def buttons(action: str, choices: Sequence[tuple[str, str]]) -> list[Block]:
    """Gives a button for each label and value, for one row."""
    ids = numbered(action)
    return [button(label[:LONGEST_LABEL], ids[n], value) for n, (label, value) in enumerate(choices)]


def row(name: str, state: str, *controls: Block) -> Block:
    """Gives a row of controls. Slack keeps what is picked in a menu through a redraw, unless the row's ID changes."""
    return button_row(*controls) | {"block_id": f"{name} {sha256(state.encode()).hexdigest()[:10]}"}


def select(action: str, hint: str, groups: Mapping[str, Mapping[str, str]], chosen: str = "") -> Block:
    """Gives a menu of labels by value, under headings unless there is only one group. Empty groups are left out."""
    options = {
        heading: [
            {"text": plain_text(label[:LONGEST_LABEL]), "value": value[:LONGEST_VALUE]} for value, label in each.items()
        ]
        for heading, each in groups.items()
        if each
    }
    found: Block = {"type": "static_select", "action_id": action, "placeholder": plain_text(hint)}
    if "" in options:
        found["options"] = options[""]
    else:
        found["option_groups"] = [{"label": plain_text(heading), "options": each} for heading, each in options.items()]
    initial = [option for each in options.values() for option in each if option["value"] == chosen]
    return found | ({"initial_option": initial[0]} if initial else {})


def day_label(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def day_menu(action: str, days: Sequence[date], chosen: date) -> Block:
    """Gives a menu of as many days around the chosen one as fit."""
    nearest = sorted({*days, chosen}, key=lambda day: abs(day - chosen))[:MOST_OPTIONS]
    return select(action, "Day", {"": {str(day): day_label(day) for day in sorted(nearest)}}, str(chosen))


def tutor_label(person: Person, roster: Roster) -> str:
    """Gives a tutor's name, and their email too if they share it."""
    return person.name if len(roster.matching(person.name)) < 2 else f"{person.name} ({person.email})"


def stretches_of_names(roster: Roster) -> dict[str, list[Person]]:
    """Cuts the active tutors, in the order of their names, into stretches that fit a menu. Each is under its first."""
    people = sorted(roster.active, key=lambda person: folded(person.name))
    return {people[n].key: people[n : n + NAMES_IN_STRETCH] for n in range(0, len(people), NAMES_IN_STRETCH)}


def by_name(action: str, roster: Roster, names_from: str) -> tuple[list[Person], list[Block]]:
    """Gives the tutors for a menu to list by name. In a large team, also the menu that picks another stretch."""
    stretches = stretches_of_names(roster)
    first = names_from if names_from in stretches else next(iter(stretches), "")
    if len(stretches) < 2:
        return stretches.get(first, []), []
    labels = {key: f"Names {each[0].name[:25]} – {each[-1].name[:25]}" for key, each in stretches.items()}
    return stretches[first], [select(action, "Other names", {"": labels}, first)]
