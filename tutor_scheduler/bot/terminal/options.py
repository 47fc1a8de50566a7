"""The arguments and options that several commands take. It imports nothing heavy, since `--help` loads it."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer


class EngineOption(StrEnum):
    HYBRID = "hybrid"
    ILP = "ilp"


class MarksOption(StrEnum):
    AVAILABLE = "available"
    UNAVAILABLE = "unavailable"


Source = Annotated[str, typer.Argument(help="A Google Sheets link or ID, an .xlsx file, or a folder of CSV files.")]
WeekName = Annotated[str, typer.Option(metavar="DATE", help="Any date in the week, `this week` or `next week`.")]
TabName = Annotated[str, typer.Option(metavar="NAME", help="The tab to read, if the file has several.")]
MarksMean = Annotated[MarksOption | None, typer.Option(help="Unavailable, if an export says when people are busy.")]
Out = Annotated[Path | None, typer.Option(metavar="DIR", help="A folder for the files that are made.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON instead of the report.")]
Replace = Annotated[bool, typer.Option("--replace", help="Replace a published week without asking.")]
Publish = Annotated[bool, typer.Option("--publish", help="Write the schedule back. Else it is only read.")]
TimeLimit = Annotated[float | None, typer.Option(metavar="SECONDS", help="Else as in Settings.")]
Seed = Annotated[int, typer.Option(metavar="N", min=0, max=2**31 - 1, help="Another gives another result.")]
EngineChoice = Annotated[EngineOption | None, typer.Option(help="Else as in Settings.")]
