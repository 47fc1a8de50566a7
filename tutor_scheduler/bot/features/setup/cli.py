"""The `init` and `doctor` commands."""

from ...terminal.options import Source


def init(workbook: Source) -> None:
    """Fill an empty spreadsheet, or a new .xlsx file or folder, with a template."""
    from ....sheets.template import create_template
    from ....solver.english import listed
    from ...config import load_config
    from ...terminal.output import say

    book = load_config().opener().open(workbook, may_be_new=True)
    tabs = create_template(book, _local_zone())
    say(f"Added {listed(tabs, len(tabs))} to {book.name}", stderr=False)
    say("The sample rows are made up. Replace them with your own, and check Time zone in Settings.", stderr=False)


def doctor() -> int:
    """Test each part of the set-up, and say how to fix what fails."""
    from ....solver.english import count
    from ...config import load_config
    from ...terminal.output import say
    from .doctor import examine

    failures = 0
    for verdict, message in examine(load_config()):
        if verdict == "FIX":
            failures += 1
        say(f"[{verdict}] {message}", {"ok": "green", "note": "yellow", "FIX": "red"}[verdict], stderr=False)
    if failures:
        say(f"{count(failures, 'thing')} to fix.", "bold", stderr=False)
        return 2
    say("All is well. Start the bot with: tutor-scheduler serve", "bold", stderr=False)
    return 0


def _local_zone() -> str:
    import tzlocal

    from ....sheets.cells.dates import time_zone
    from ....sheets.cells.text import UnreadableError

    try:
        return time_zone(tzlocal.get_localzone_name()).key
    except (UnreadableError, LookupError, TypeError, AttributeError):
        return "UTC"


COMMANDS = [init, doctor]
