"""The answer to a what-if in Slack, and the button that opens its form."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from ...reports.schedule_reports import plan_report
from ...reports.summary import workbook_lines
from ...reports.what_if_report import NOTHING_WRITTEN, answer
from ...slack.blocks import Block, Message, bullets, button, button_row, context, header, report_message, section
from ...slack.escaping import escaped
from ...slack.forms import FormAnswers
from ...workflow.publishing import Recorded
from ...workflow.what_if.compare import Comparison
from .what_if_form import remembering

OPEN = "what_if"
LONGEST_VALUE = 2000  # of a button
MOST_CHANGES, MOST_NOTES, LINE_LIMIT = 8, 6, 300  # which keep the message within Slack's size


def what_if_button(first_day: date, label: str = "What if", tried: FormAnswers | None = None) -> Block:
    """Gives the button for a week. It carries the answers that were `tried`, unless they are too long for it."""
    value = remembering(first_day, tried or {})
    return button(label, OPEN, value if tried and len(value) <= LONGEST_VALUE else str(first_day))


def report_buttons(weeks: Sequence[Recorded]) -> list[Block]:
    """Offers a what-if on a report. Of a series it takes the first week, since the others rest on that one."""
    return [what_if_button(weeks[0].run.week)]


def what_if_message(comparison: Comparison, tried: FormAnswers) -> Message:
    """Gives the two plans side by side. The thread has the whole report on the changed week."""
    said, plan = answer(comparison), comparison.changed
    details = replace(plan_report(plan), title="With the changes, in detail")
    changes, notes = said.changes[:MOST_CHANGES], [*said.notes, *workbook_lines(details)]
    if more := len(said.changes) - len(changes):
        changes.append(f"and {more} more")
    figures = (f"{escaped(name)}: *{escaped(values)}*" for name, values in said.figures)
    blocks = [
        header(said.title),
        section("\n".join(f"• {escaped(line, LINE_LIMIT)}" for line in changes)),
        section(f"*{escaped(said.effect)}*"),
        section("\n".join(["Now → with the changes", *figures])),
        context(escaped(said.beside)),
    ]
    if notes:
        blocks.append(section(bullets("Worth knowing", notes, MOST_NOTES, LINE_LIMIT)))
    in_thread = "the details and the files" if plan.shown else "the details"
    blocks += [
        section(f":eyes: *{NOTHING_WRITTEN}* {escaped(said.for_good)}"),
        button_row(what_if_button(comparison.unchanged.reading.week.calendar.first_day, "Try another", tried)),
        context(f"In the thread: {in_thread}."),
    ]
    reply = report_message(details)
    files = reply.files
    if more or len(notes) > MOST_NOTES:
        files = {"report.txt": f"{replace(said, notes=notes).report}\n{details}".encode()}
    return Message(escaped(said.title), blocks, files, [reply])
