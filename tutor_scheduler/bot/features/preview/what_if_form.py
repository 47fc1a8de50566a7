"""The form for a what-if: what fills it in, and what comes back from it."""

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date, datetime

from ....errors import UserError
from ....sheets.cells.text import folded
from ....sheets.inputs.settings import SETTING_SPECS
from ....sheets.inputs.settings_tab import SettingRow
from ....sheets.read_week import Reading
from ....solver.english import figure, money
from ....solver.explain.suggested_changes import new_tutor
from ....solver.week import Week
from ...reports.report import week_of
from ...slack.blocks import Block, context, section
from ...slack.forms import FormAnswers, form, input_field, multi_menu, plain_text, text_box
from ...workflow.what_if.compare import Changes, Comparison
from ...workflow.what_if.hire import MOST_NEEDED, hire_parts, read_hire, topics_of, usual_hours
from ...workflow.what_if.settings import read_typed_settings, spelled
from ...workflow.what_if.typed import TypedChanges

FORM, TITLE = "what if", "What if"
# The settings that have a box of their own, which is named by the setting's title.
OWN_BOXES = {field: SETTING_SPECS[field].name.title for field in ("budget", "shortest", "longest", "max_shifts")}
OTHERS, WITHOUT = "Other settings", "Leave out"
HIRE = {"topics": "Topics", "hours": "Max hours", "rate": "Hourly rate", "days": "Days", "times": "Times"}
LARGEST_MENU = 150_000  # characters of JSON, or about 1,400 tutors. Slack takes 250 kB for the whole form.
LONGEST_OTHERS = 1000  # characters
UNITS = {"shortest": ", in hours", "longest": ", in hours"}
NO_CHANGE = "The form has the week as it already is. Change a setting, leave out a tutor or add a hire."


def what_if_form(reading: Reading, tried: FormAnswers) -> Block:
    """Gives the form, filled with the week's present values, or with those that were `tried` last."""
    week = reading.week
    blocks = [
        context(f"Try changes on the {week_of(week)}. Nothing is written, and no tutor hears of it."),
        *_setting_fields(reading, tried),
        input_field(WITHOUT, WITHOUT, _tutor_picker(week, tried.get(WITHOUT, ""))),
        section("*Add a hire*\nFill in any of these. The rest are as shown."),
        *_hire_fields(week, tried),
    ]
    remembered = remembering(week.calendar.first_day, _present_values(reading))
    return form(TITLE, blocks, FORM, remembered) | {"submit": plain_text("Compare")}


def remembering(first_day: date, answers: FormAnswers) -> str:
    """Writes a week and some answers as one text, for the form or a button to carry."""
    return f"{first_day} {json.dumps(answers)}"


def read_remembered(text: str) -> tuple[date, FormAnswers]:
    first_day, _, answers = text.partition(" ")
    return date.fromisoformat(first_day), json.loads(answers or "{}")


def _present_values(reading: Reading) -> FormAnswers:
    values = {field: getattr(reading.settings, field) for field in OWN_BOXES}
    return {OWN_BOXES[field]: "" if value is None else spelled(field, value) for field, value in values.items()}


def _setting_fields(reading: Reading, tried: FormAnswers) -> Iterator[Block]:
    present = _present_values(reading)
    for field, title in OWN_BOXES.items():
        typed = tried.get(title, present[title])
        if field != "budget":
            yield input_field(
                title, title + UNITS.get(field, ""), text_box(typed, present[title] or "No limit"), required=True
            )
        elif reading.week.has_pay:
            yield input_field(title, title, text_box(typed, "No limit"))
    box = text_box("", "Rest between shifts = 11") | {"multiline": True, "max_length": LONGEST_OTHERS}
    if tried.get(OTHERS):
        box["initial_value"] = tried[OTHERS][:LONGEST_OTHERS]
    yield input_field(OTHERS, OTHERS, box, "One on each line, named as in the Settings tab.")


def _tutor_picker(week: Week, chosen: str) -> Block:
    """Gives a menu of the tutors, or a box for their names if there are too many for one."""
    namesakes = Counter(tutor.name for tutor in week.tutors)
    labels = {
        tutor.key: f"{tutor.name} ({tutor.email})" if namesakes[tutor.name] > 1 else tutor.name
        for tutor in sorted(week.tutors, key=lambda tutor: folded(tutor.name))
    }
    menu = multi_menu("Pick tutors", labels, chosen.splitlines())
    if labels and len(json.dumps(menu)) <= LARGEST_MENU:
        return menu
    return text_box("", "Names or emails, one on each line") | {"multiline": True} | _initially(chosen)


def _initially(text: str) -> Block:
    return {"initial_value": text[:300]} if text else {}


def _hire_fields(week: Week, tried: FormAnswers) -> Iterator[Block]:
    most_needed = "Whatever is needed most"
    topics = {MOST_NEEDED: most_needed} | {topic: topic for topic in topics_of(week)}
    name = HIRE["topics"]
    yield input_field(name, name, multi_menu(most_needed, topics, tried.get(name, "").splitlines()))
    usual = {
        "hours": figure(usual_hours(week)),
        "rate": money(new_tutor(week).rate),
        "days": "Every day, or such as Mon-Fri",
        "times": "Any time, or such as 16:00-20:00",
    }
    for part, example in usual.items():
        if part != "rate" or week.has_pay:
            yield input_field(HIRE[part], HIRE[part], text_box(tried.get(HIRE[part], ""), example))


def mistakes(answers: FormAnswers, _now: datetime) -> FormAnswers:
    """Finds what is wrong in each field, as far as that can be told without the workbook."""
    found: dict[str, str] = {}

    @contextmanager
    def beside(name: str) -> Iterator[None]:
        try:
            yield
        except UserError as error:
            found[name] = str(error)

    own: dict[str, SettingRow] = {}
    for title in answers.keys() & OWN_BOXES.values():
        with beside(title):
            own |= read_typed_settings([f"{title}={answers[title]}"])
    if own.keys() >= {"shortest", "longest"} and own["shortest"].value > own["longest"].value:
        found[OWN_BOXES["shortest"]] = "This is more than the longest shift. Change one of them."
    with beside(OTHERS):
        for field in read_typed_settings(_lines(answers.get(OTHERS, ""))):
            if OWN_BOXES.get(field, "") in answers:
                found[OTHERS] = f"{OWN_BOXES[field]} has a box of its own above. Type it there."
    for part, text in _hire_parts(answers).items():
        with beside(HIRE[part]):
            read_hire({part: text})
    return found


def if_unchanged(answers: FormAnswers, remembered: str) -> FormAnswers:
    """Keeps the form open if it holds just the present values, with a word beside its first box."""
    _, present = read_remembered(remembered)
    if any(text != present.get(name, "") for name, text in answers.items()):
        return {}
    return {next(title for title in OWN_BOXES.values() if title in answers): NO_CHANGE}


def changes_in(answers: FormAnswers, present: Reading) -> Changes:
    """Reads a form that has no mistakes. A box that still holds the present value is no change."""
    own = read_typed_settings(f"{title}={answers[title]}" for title in OWN_BOXES.values() if title in answers)
    settings = {field: row for field, row in own.items() if row.value != getattr(present.settings, field)}
    settings |= read_typed_settings(_lines(answers.get(OTHERS, "")))
    without, hire = _lines(answers.get(WITHOUT, "")), _hire_parts(answers)
    if not (settings or without or hire):
        raise UserError(NO_CHANGE)
    return Changes(settings, without, [read_hire(hire)] if hire else [])


def answers_for(typed: TypedChanges, comparison: Comparison) -> FormAnswers:
    """Gives what the form would hold for the changes of a command. It has room for one hire."""
    rows = read_typed_settings(typed.settings)
    answers = {OWN_BOXES[field]: row.text for field, row in rows.items() if field in OWN_BOXES}
    others = [
        f"{SETTING_SPECS[field].name.title} = {row.text}" for field, row in rows.items() if field not in OWN_BOXES
    ]
    answers |= {OTHERS: "\n".join(others), WITHOUT: "\n".join(tutor.key for tutor in comparison.left_out)}
    if typed.hires:
        answers |= {HIRE[part]: text for part, text in hire_parts(typed.hires[0]).items()}
        answers[HIRE["topics"]] = "\n".join(sorted(comparison.hires[0].topics))
    return answers


def _hire_parts(answers: FormAnswers) -> Mapping[str, str]:
    parts = {part: answers[name] for part, name in HIRE.items() if answers.get(name)}
    if named := [topic for topic in _lines(parts.get("topics", "")) if topic != MOST_NEEDED]:
        parts["topics"] = "\n".join(named)
    return parts


def _lines(text: str) -> list[str]:
    return [line for line in map(str.strip, text.splitlines()) if line]
