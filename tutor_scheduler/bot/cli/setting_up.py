"""The commands for a first set-up."""

import tzlocal

from ...sheets.cells.dates import time_zone
from ...sheets.cells.text import UnreadableError
from ...sheets.template import create_template
from ...solver.english import count, listed
from ..config import load_config
from .terminal import say


def init(source: str) -> None:
    workbook = load_config().opener().open(source, may_be_new=True)
    tabs = create_template(workbook, _local_zone())
    say(f"Added {listed(tabs, len(tabs))} to {workbook.name}", stderr=False)
    say("The sample rows are made up. Replace them with your own, and check Time zone in Settings.", stderr=False)


def doctor() -> int:
    from ..doctor import examine

    failures = 0
    for check in examine(load_config()):
        failures += check.verdict == "FIX"
        style = {"ok": "green", "note": "yellow", "FIX": "red"}[check.verdict]
        say(f"[{check.verdict}] {check.message}", style, stderr=False)
    ending = (
        f"{count(failures, 'thing')} to fix." if failures else "All is well. Start the bot with: tutor-scheduler serve"
    )
    say(ending, "bold", stderr=False)
    return 2 if failures else 0


def _local_zone() -> str:
    try:
        return time_zone(tzlocal.get_localzone_name()).key
    except (UnreadableError, LookupError, TypeError, AttributeError):
        return "UTC"
