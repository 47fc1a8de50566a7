"""Block Kit, within Slack's size limits. People's text is escaped, so that it stays text."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...errors import UserError
from ...sheets.cells.findings import Finding
from ..reports.attachments import Files
from ..reports.report import Line, Report, finding_sections
from ..workflow.services import SheetError
from .escaping import escaped

Block = dict[str, Any]

STATE_BLOCK = "state"  # the block that pressing a button outdates
SECTION_LIMIT = 2900
MESSAGE_LIMIT = 9300  # Slack refuses blocks at about 11,000 characters in all
NOTE_LIMIT = 600


@dataclass(frozen=True)
class Message:
    text: str  # for notifications; already escaped
    blocks: Sequence[Block]
    files: Files = field(default_factory=dict)
    thread: Sequence["Message"] = ()  # replies, which go before the files

    @property
    def arguments(self) -> dict[str, Any]:
        return {"text": self.text, "blocks": list(self.blocks)}

    def with_note(self, note: str) -> "Message":
        """Adds a line of small print, unless it is empty. It fits even under the longest report."""
        return replace(self, blocks=[*self.blocks, context(escaped(note, NOTE_LIMIT))]) if note else self


def header(text: str) -> Block:
    return {"type": "header", "text": {"type": "plain_text", "text": text[:150], "emoji": False}}


def markup(text: str) -> Block:
    return {"type": "mrkdwn", "text": text, "verbatim": True}


def section(text: str) -> Block:
    return {"type": "section", "text": markup(text)}


def sections(lines: Sequence[str]) -> list[Block]:
    """Gives as few sections as hold the lines."""
    texts: list[str] = []
    for line in lines:
        texts.append(f"{texts.pop()}\n{line}" if texts and len(texts[-1]) + len(line) < SECTION_LIMIT else line)
    return [*map(section, texts)]


def context(text: str) -> Block:
    return {"type": "context", "elements": [markup(text)]}


def button(label: str, action: str, value: str, style: str | None = None) -> Block:
    found = {"type": "button", "text": {"type": "plain_text", "text": label}, "action_id": action, "value": value}
    return found | ({"style": style} if style else {})


def button_row(*buttons: Block) -> Block:
    return {"type": "actions", "elements": list(buttons)}


def text_message(text: str) -> Message:
    return Message(escaped(text, SECTION_LIMIT), [section(escaped(text, SECTION_LIMIT))])


def question_message(text: str, buttons: Sequence[Block]) -> Message:
    return Message(escaped(text), [section(escaped(text)), button_row(*buttons)])


def failure_message(title: str, error: UserError, ending: str = "") -> Message:
    if isinstance(error, SheetError):
        lead, found = [f"The workbook has errors. Please fix them. {ending}"], finding_sections(error.findings)
        return report_message(Report(title, lead, [found.errors, found.left_out]))
    text = escaped(f"{error} {ending}", 2500)
    return Message(escaped(title), [section(f":warning: *{escaped(title)}*\n{text}")])


def report_message(
    report: Report, state: str = "", buttons: Sequence[Block] = (), footer: str = "", whole: Report | None = None
) -> Message:
    """Draws a report, or part of a `whole` one. Long lists are cut until it fits, and a file then has all of it."""
    top = [header(report.title), *sections([escaped(line, 500) for line in report.lead])]
    if state:
        top.append(section(state) | {"block_id": STATE_BLOCK})
    if buttons:
        top.append(button_row(*buttons))
    bottom = [context(footer)] if footer else []
    for most, width in ((20, 700), (12, 700), (8, 700), (5, 700), (3, 500), (2, 400), (1, 300), (0, 0)):
        lists = [bullets(title, lines, most, width) for title, lines in report.filled]
        blocks = [*top, *map(section, lists), *bottom]
        if len(json.dumps(blocks)) <= MESSAGE_LIMIT and all(len(text) <= SECTION_LIMIT for text in lists):
            break
    fits = all(len(lines) <= most and all(len(str(line)) < width for line in lines) for _, lines in report.filled)
    return Message(escaped(report.title), blocks, {} if fits else {"report.txt": str(whole or report).encode()})


def bullets(title: str, lines: Sequence[Line], most: int, width: int) -> str:
    more = [f"_{len(lines) - most} more in the thread's report.txt_"] if len(lines) > most else []
    return "\n".join([f"*{escaped(title)}*", *(f"• {_line(line, width)}" for line in lines[:most]), *more])


def _line(line: Line, width: int) -> str:
    if not isinstance(line, Finding):
        return escaped(line, width)
    place = escaped(str(line.place))
    return f"{f'<{escaped(line.place.url)}|{place}>' if line.place.url else place}: {escaped(line.message, width)}"
