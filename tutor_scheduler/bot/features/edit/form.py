"""The form in which one shift is changed. Each pick redraws it, with the effect at its top."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, date, datetime

from ....errors import UserError
from ....sheets.record.shifts import Shift
from ....solver.english import listed
from ...slack.blocks import Block, button_row, context, section
from ...slack.escaping import escaped
from ...slack.forms import FormAnswers, form, modal
from ...slack.tutor_text import shift_times
from ...workflow.change_shifts import refuse_edits_by_hand, review_change
from ...workflow.services import SheetError
from .controls import MOST_OPTIONS, OPEN, SAVE, buttons, by_name, day_label, day_menu, row, select, tutor_label
from .editable import Editable, moved
from .effect import edit_text, effect_blocks, name_of, refusal_text, shift_text
from .shift_list import TITLE, draft_name, list_button
from .state import Edit, packed
from .suggestions import best_times, best_tutors

TUTOR, NAMES, DAY, MOVE, START, END = MENUS = "tutor", "names", "day", "move to", "starts", "ends"
MOST_TUTOR_BUTTONS = 3
MOST_TIME_BUTTONS = 6


def with_answers(editable: Editable, edit: Edit, answers: FormAnswers) -> Edit:
    """Applies each menu that is no longer as it was drawn. There may be several, if she was quicker than a redraw."""
    if (drawn := edit.new) is None:
        return edit

    def picked(name: str, as_drawn: datetime) -> datetime | None:
        moment = datetime.fromisoformat(answers[name]).astimezone(UTC) if answers.get(name) else as_drawn
        return None if moment == as_drawn else moment

    new = drawn._replace(tutor=answers.get(TUTOR) or drawn.tutor)
    if start := picked(START, drawn.start):
        new = new._replace(start=start) if edit.old and start < new.end else moved(new, start)
    if (end := picked(END, drawn.end)) and end > new.start:
        new = new._replace(end=end)
    if start := picked(MOVE, drawn.start):
        new = moved(new, start)
    if answers.get(DAY) and (day := date.fromisoformat(answers[DAY])) != editable.day_of(drawn.start):
        new = moved(new, editable.same_time_on(day, new.start))
    return replace(edit, new=new, names_from=answers.get(NAMES) or edit.names_from)


def form_view(editable: Editable, edit: Edit, command: str) -> Block:
    """Draws the form. It has a Save button only while it shows the effect of an edit that can be made."""
    edit, current = replace(edit, shown="", may_break=()), editable.current
    blocks = [section(_heading(editable, edit))]
    back = list_button("All shifts", edit, editable.weeks)
    try:
        readings = current.readings(*edit.shifts)
        if broken := next((reading for reading in readings if reading.errors), None):
            raise SheetError(broken.findings)
        refuse_edits_by_hand(current, current.readings(edit.shifts[0]))
    except UserError as error:
        return modal(TITLE, [*blocks, section(f":warning: {refusal_text(error, command)}"), button_row(back)])
    shown = ""
    if edit.is_complete:
        try:
            review = review_change(current, edit.change)
            review.check()
            refuse_edits_by_hand(current, review.readings)
            blocks, shown = [*blocks, *effect_blocks(review)], review.token
        except UserError as error:
            blocks.append(section(f":warning: {refusal_text(error, command)}"))
    blocks += [context(" ".join(_remarks(editable, edit))), {"type": "divider"}]
    if edit.new:
        blocks += [*_who(editable, edit, edit.new), *_when(editable, edit, edit.new)]
    blocks.append(button_row(*_other_steps(editable, edit), back))
    remembered = packed(replace(edit, shown=shown))
    return form(TITLE, blocks, SAVE, remembered) if shown else modal(TITLE, blocks) | {"private_metadata": remembered}


def _heading(editable: Editable, edit: Edit) -> str:
    if edit.is_complete:
        return edit_text(edit, editable.weeks)
    if edit.old:
        return f"*{shift_text(edit.old, editable.weeks)}*"
    return f"*A new shift, {shift_times(edit.shifts[0], editable.zone)}*"


def _begun(editable: Editable, edit: Edit) -> Shift | None:
    """Gives the whole shift, if it is under way."""
    whole = edit.old and editable.whole(edit.old)
    return whole if whole and whole.start <= editable.current.now else None


def _remarks(editable: Editable, edit: Edit) -> list[str]:
    weeks, old, remarks = editable.weeks, edit.old, []
    if begun := _begun(editable, edit):
        remarks.append(f"This is the rest of a shift that began at {_clock(editable, begun.start)}.")
    if edit.draft:
        remarks.append(f"This is in the {draft_name(editable.runs)}. Nobody is told until it is published.")
    else:
        on_offer = [cover.shift for cover in weeks.live_covers(editable.current.now)]
        if old and any(each.tutor == old.tutor and each.overlaps(old) for each in on_offer):
            remarks.append(f"{name_of(old, weeks)} has asked for cover. If you change the shift, I stop looking.")
        if edit.is_complete:
            remarks.append(f"Only {listed([*{name_of(shift, weeks): 0 for shift in edit.shifts}])} will be told.")
    return [*remarks, f"Times are in {editable.zone.key}."]


def _who(editable: Editable, edit: Edit, new: Shift) -> list[Block]:
    roster = editable.weeks.roster
    best = [person for each in best_tutors(editable, edit, new) if (person := roster.one(each.key))]
    named, other_names = by_name(NAMES, roster, edit.names_from)
    present = [person for shift in edit.shifts if shift.tutor and (person := roster.one(shift.tutor))]
    owner = edit.old and roster.one(edit.old.tutor)
    can = set(best)
    first = best[: MOST_OPTIONS - len({*named, *present})]
    rest = [person for person in dict.fromkeys((*present, *named)) if person not in first and person is not owner]
    groups = {
        "Has it now": [owner] if owner else [],
        "Can take it, best first": [*first, *(person for person in best if person in rest)],
        "Would break a rule": [person for person in rest if person not in can],
    }
    labels = {heading: {each.key: tutor_label(each, roster) for each in people} for heading, people in groups.items()}
    suggested = [person for person in best if person.key != new.tutor][:MOST_TUTOR_BUTTONS]
    choices = [(each.name, packed(replace(edit, new=new._replace(tutor=each.key)))) for each in suggested]
    lead = "best first" if best else f"nobody {'else ' if edit.old else ''}can without breaking a rule"
    menus = [select(TUTOR, "Choose a tutor", labels, new.tutor), *other_names] if any(labels.values()) else []
    controls = [*buttons(OPEN, choices), *menus]
    return [section(f"*Give it to* · {escaped(lead)}"), row(TUTOR, packed(edit), *controls)] if controls else []


def _when(editable: Editable, edit: Edit, new: Shift) -> list[Block]:
    state, day = packed(edit), editable.day_of(new.start)
    starts = editable.starts_on(day) if day >= editable.day_of(editable.first_open) else []
    days = day_menu(DAY, editable.days, day)
    start = _time_menu(editable, START, "From", starts, new.start, day)
    end = _time_menu(editable, END, "Until", editable.ends_after(new.start), new.end, day)
    if not edit.old:
        return [section("*When*"), row(START, state, days, start, end)]
    length = [section("*Shorten or lengthen it*"), row(START, state, start, end)]
    if _begun(editable, edit):
        return length
    times = best_times(editable, edit, new)[:MOST_TIME_BUTTONS]
    choices = [
        (f"{each.start.astimezone(editable.zone):%a} {_clock(editable, each.start)}", packed(replace(edit, new=each)))
        for each in times
    ]
    move = _time_menu(editable, MOVE, "At", starts, new.start, day)
    lead = "best first" if times else "I found no other time that week within the rules"
    return [section(f"*Move it to* · {lead}"), row(MOVE, state, *buttons(OPEN, choices), days, move), *length]


def _time_menu(
    editable: Editable, action: str, word: str, moments: Sequence[datetime], chosen: datetime, day: date
) -> Block:
    def label(moment: datetime) -> str:
        other_day = "" if editable.day_of(moment) == day else f", {day_label(editable.day_of(moment))}"
        return f"{word} {_clock(editable, moment)}{other_day}"

    def value(moment: datetime) -> str:
        return moment.astimezone(editable.zone).isoformat()

    nearest = sorted({*moments, chosen}, key=lambda moment: abs(moment - chosen))[:MOST_OPTIONS]
    return select(action, word, {"": {value(moment): label(moment) for moment in sorted(nearest)}}, value(chosen))


def _clock(editable: Editable, moment: datetime) -> str:
    """Writes a time as `14:00`, or as `01:00 EDT` if it comes twice that night."""
    local = moment.astimezone(editable.zone)
    comes_twice = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
    return f"{local:%H:%M %Z}" if comes_twice else f"{local:%H:%M}"


def _other_steps(editable: Editable, edit: Edit) -> list[Block]:
    if not (old := edit.old):
        return []
    choices = []
    if edit.new:
        label = f"End it at {_clock(editable, old.start)}" if _begun(editable, edit) else "Remove it"
        choices.append((label, packed(replace(edit, new=None))))
    if edit.new != old:
        choices.append(("Start again", packed(replace(edit, new=old))))
    return buttons(OPEN, choices)
