"""Notices what a shell leaves of an amount in double quotes, where it takes `$1` of `$1,800` for a variable."""

import re
from collections.abc import Iterator

from ....errors import UserError
from ....sheets.cells.text import quoted
from ....sheets.inputs.settings_tab import field_named
from ....solver.english import money
from ....solver.explain.suggested_changes import new_tutor
from ...workflow.what_if.compare import Changes, Comparison
from ...workflow.what_if.hire import hire_parts
from ...workflow.what_if.typed import TypedChanges, name_and_value

LEAVINGS = re.compile(r"[.,0]|\S*sh(?:[\d.,]|$)")  # at the start of an amount. `$0` becomes the shell's own name.
ABOUT_DOLLARS = "A shell drops a $ and the digit or word after it. Leave out the $, or use single quotes."


def refuse_leavings(typed: TypedChanges) -> None:
    """Raises if a value is empty, or an amount begins as no typed one does."""
    for name, text in filter(None, map(name_and_value, typed.settings)):
        if not text:
            instead = "To lift a limit, type none."
            raise UserError(f"{quoted(name)} has no value. {ABOUT_DOLLARS} {instead}")
        if field_named(name) == "budget":
            _refuse_amount("Weekly budget", text)
    for parts in map(hire_parts, typed.hires):
        if parts.get("rate") == "":
            raise UserError(f"The hire's rate has no value. {ABOUT_DOLLARS}")
        _refuse_amount("The hire's rate", parts.get("rate", ""))


def _refuse_amount(title: str, text: str) -> None:
    if LEAVINGS.match(text):
        if_meant = "If you mean less than 1, type it with a $ inside single quotes."
        raise UserError(f"{title} is {quoted(text)}, which looks cut short. {ABOUT_DOLLARS} {if_meant}")


def doubtful_amounts(changes: Changes, comparison: Comparison) -> Iterator[str]:
    """Points out amounts that have fewer digits than is usual. `$25` arrives as `5`, which could also be meant."""
    week, present = comparison.unchanged.reading.week, comparison.present.audit
    amounts = [("The hire's rate", hire.rate, new_tutor(week).rate) for hire in changes.hires]
    if (row := changes.settings.get("budget")) and "$" not in row.text:
        amounts.append(("Weekly budget", row.value, week.budget or (present.cost if present else 0)))
    for title, cents, usual in amounts:
        if cents and len(str(cents)) < len(str(usual)):
            yield f"{title} was read as {money(cents)}. Did you type more? {ABOUT_DOLLARS}"
