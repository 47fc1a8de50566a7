"""Draws a report on a schedule as a message that fits a phone's screen, with all the rest in its thread."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import dropwhile, takewhile

from ...solver.english import count, listed
from ...solver.result import Ask
from ..reports.report import ADVICE, Report, Summary, WeekAdvice
from ..reports.summary import findings_in, workbook_lines
from .blocks import STATE_BLOCK, Block, Message, bullets, button_row, context, header, report_message, section, sections
from .escaping import escaped

LINE_LIMIT = 600  # characters. Only a warning with several reasons comes near it.
# Beyond these, the message gives the gist of its advice, and the thread the whole.
LONGEST_ADVICE, LONGEST_WITH_ASKS, MOST_ASKS = 170, 320, 2
MOST_ATTENTION = 2  # lines, that leave room for advice with buttons
IN_THE_THREAD = "In the thread:"
ADVICE_LIMIT = 2500
ADVICE_PER_REPLY = 6000  # characters of JSON


@dataclass(frozen=True)
class Controls:
    """The buttons in a report."""

    deciding: Sequence[Block] = ()  # those that end the state that it is in
    others: Sequence[Sequence[Block]] = ()  # in rows
    for_ask: Callable[[date, Ask], Block | None] = lambda *_: None


def summary_message(
    report: Report, state: str = "", controls: Controls | None = None, *, note: str = "", has_files: bool = False
) -> Message:
    """Gives the figures, what needs attention, the buttons and the cheapest advice. `state` is markup."""
    summary, controls = report.summary or Summary(about=report.lead), controls or Controls()
    attention = [*summary.attention, *workbook_lines(report)]
    figures = [f"*{escaped(figure.value)}* {escaped(figure.remark)}" for figure in summary.figures]
    blocks = [header(report.title)]
    if state and not controls.deciding:
        blocks.append(section(state))
    blocks += sections([escaped(line, LINE_LIMIT) for line in summary.about]) + sections(figures)
    if attention:
        blocks.append(section(bullets("Needs your attention", attention, len(attention), LINE_LIMIT)))
    if controls.deciding:
        blocks += [section(state) | {"block_id": STATE_BLOCK}, button_row(*controls.deciding)]
    blocks += [button_row(*row) for row in controls.others if row]

    later, title = summary.advice, ADVICE
    if later and _fits(later[0], has_room=len(attention) <= MOST_ATTENTION):
        blocks += _advice_blocks(later[0], controls, f"*{ADVICE}*\n")
        later, title = later[1:], "What else would help"
    elif later:
        gist = f"{later[0].opening}{later[0].advice.gist or later[0].advice.message}"
        blocks.append(section(f"*{ADVICE}*\n{escaped(gist, LONGEST_WITH_ASKS)}"))
    replies = _advice_replies(title, later, controls)
    thread_has = _contents(report, has_advice=bool(later), has_files=has_files)
    if replies:
        replies[-1] = replies[-1].with_note(summary.caveat)
    blocks.append(context(" ".join(filter(None, ["" if replies else summary.caveat, thread_has, note]))))

    shown = {line for line in (*summary.about, *summary.attention) if len(escaped(line)) < LINE_LIMIT}
    rest = Report(
        "In detail",
        [line for line in report.lead if line not in shown],
        [part for part in report.sections if part.title != ADVICE],
    )
    details = report_message(rest, whole=report)
    return Message(escaped(report.title), blocks, details.files, [*replies, details])


def advice_shown(blocks: Sequence[Block]) -> list[Block]:
    """Gives the advice in a message that `summary_message` drew, with its buttons or what came of them."""
    rest = dropwhile(lambda block: not block.get("text", {}).get("text", "").startswith(f"*{ADVICE}*\n"), blocks)
    return list(takewhile(lambda block: IN_THE_THREAD not in str(block.get("elements")), rest))


def with_earlier_advice(message: Message, advice: Sequence[Block]) -> Message:
    """Repeats the advice that a draft's report showed. It took a solve to find, so it is not worked out again."""
    if not advice:
        return message
    *body, small_print = message.blocks
    rest = context(f"Any more advice is in the draft's thread. {small_print['elements'][0]['text']}")
    return replace(message, blocks=[*body, *advice, rest])


def _fits(piece: WeekAdvice, *, has_room: bool) -> bool:
    asks = piece.advice.asks
    longest = LONGEST_WITH_ASKS if asks and has_room else LONGEST_ADVICE
    return len(piece.opening + piece.advice.message) <= longest and len(asks) <= MOST_ASKS


def _contents(report: Report, *, has_advice: bool, has_files: bool) -> str:
    """Says what is in the thread."""
    warnings = [found for found in findings_in(report) if found.level == "warning" and not found.ignored]
    contents = ["more advice"] if has_advice else []
    contents.append("the details")
    if warnings:
        contents.append(count(len(warnings), "warning"))
    if has_files:
        contents.append("the files")
    return f"{IN_THE_THREAD} {listed(contents)}."


def _advice_blocks(piece: WeekAdvice, controls: Controls, heading: str) -> list[Block]:
    """Draws a piece of advice. It is cut after each request of a tutor that has a button, which goes beside it."""
    buttons = [(ask, found) for ask in piece.advice.asks if (found := controls.for_ask(piece.first_day, ask))]
    blocks, rest = [], piece.opening + piece.advice.message
    for number, (ask, button) in enumerate(buttons, 1):
        end = len(rest) if number == len(buttons) else rest.index(ask.sentence) + len(ask.sentence)
        blocks.append(section(heading + escaped(rest[:end].strip(), ADVICE_LIMIT)) | {"accessory": button})
        heading, rest = "", rest[end:]
    return blocks or [section(heading + escaped(rest, ADVICE_LIMIT))]


def _advice_replies(title: str, pieces: Sequence[WeekAdvice], controls: Controls) -> list[Message]:
    """Gives as few replies as hold the advice."""
    replies: list[list[Block]] = []
    for number, piece in enumerate(pieces):
        for block in _advice_blocks(piece, controls, "• " if number else f"*{title}*\n• "):
            if not replies or len(str([*replies[-1], block])) > ADVICE_PER_REPLY:
                replies.append([])
            replies[-1].append(block)
    return [Message(title, blocks) for blocks in replies]
