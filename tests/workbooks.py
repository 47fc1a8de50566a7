"""A made-up three-tutor workbook, and ways to store and read it."""

import csv
import json
import re
from datetime import UTC, date, datetime

import openpyxl

from tutor_scheduler.sheets.cells.text import UnreadableError
from tutor_scheduler.sheets.read_week import read_week
from tutor_scheduler.sheets.stores.opener import Opener
from tutor_scheduler.sheets.stores.workbook import Snapshot, Tab
from tutor_scheduler.solver.calendar import DAYS, spans

MONDAY = date(2027, 1, 11)
NOW = datetime(2027, 1, 6, 17, tzinfo=UTC)  # noon in Toronto on the Wednesday before
PLAN, VIEW = "1PlanningSheetOfTheTests0000", "1ScheduleSheetOfTheTests0000"
ADA, BEN, CAL = (f"{name}@example.org" for name in ("ada", "ben", "cal"))
MANAGER = "mia@example.org"
TUTORS = ["Name", "Email", "Hourly rate", "Min hours", "Max hours", "Topics"]
DEMAND = ["Topic", "Days", "Hours", "Target", "Minimum"]
SHIFTS = ["Tutor", "Start", "End"]


def tabs(settings=None, **others):
    """Only Ada teaches Algebra on Monday, where it is needed for seven hours. So the week takes tier 1."""
    chosen = {"Time zone": "America/Toronto", "Weekly budget": 987, "Managers": MANAGER, "Engine": "ilp"} | (
        settings or {}
    )
    found = {
        "Tutors": [
            TUTORS,
            ["Ada Ash", ADA, 21.37, 3, 12, "Algebra"],
            ["Ben Birch", BEN, 18, 3, 12, "Algebra, Biology"],
            ["Cal Cedar", CAL, 20, 0, 12, "Biology"],
        ],
        "Availability": [
            ["Tutor", *DAYS],
            [ADA, "09:00-16:00"],
            [BEN, "", "10:00-14:00"],
            [CAL, "", "", "18:00-21:00"],
        ],
        "Demand": [
            DEMAND,
            ["Algebra", "Monday", "09:00-16:00", 1, 1],
            ["Algebra", "Tuesday", "10:00-14:00", 1],
            ["Biology", "Wednesday", "18:00-22:00", 1],
        ],
        "Settings": [["Setting", "Value"], *([name, value] for name, value in chosen.items() if value is not None)],
    }
    found |= {name.replace("_", " "): rows for name, rows in others.items()}
    return {name: rows for name, rows in found.items() if rows is not None}


def rows(text):
    """Makes a tab from CSV text in which `|` ends a row, and a tutor's first name stands for their whole name."""
    for name in ("Ada Ash", "Ben Birch", "Cal Cedar"):
        text = re.sub(rf"\b{name[:3]}\b(?! {name[4:]})", name, text)
    return list(csv.reader(text.split("|")))


def save_folder(path, content):
    path.mkdir(exist_ok=True)
    for name, rows in content.items():
        with (path / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)
    return str(path)


def save_xlsx(path, content):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in content.items():
        tab = book.create_sheet(name)
        for row in rows:
            tab.append(row)
    book.save(path)
    return str(path)


def opener_for(google, timeout=20):
    return Opener(json.dumps(google.key), google.url, timeout, pauses=(0, 0))


class InMemory:
    name = url = "memory"

    def __init__(self, content):
        self.content = content

    def read(self, wanted):
        found = {name: Tab(name, [[str(cell) for cell in row] for row in rows]) for name, rows in self.content.items()}
        return Snapshot(tuple(found), {name: tab for name, tab in found.items() if wanted(name)}, None)


def read(source, monday=MONDAY, opener=None, now=NOW, keep_past=False, **options):
    """From tabs, or from anything that a person could give as a workbook."""
    opener = opener or Opener()
    workbook = InMemory(source) if isinstance(source, dict) else opener.open(str(source))
    return read_week(workbook, opener, lambda _: monday, now, keep_past=keep_past, **options)


def offered(reading, index=0, kind="available"):
    return [reading.week.calendar.when(span) for span in spans(getattr(reading.week.tutors[index], kind))]


def found_at(reading, place):
    """The one problem at a place such as `Tutors C2`."""
    [finding] = [finding for finding in reading.findings if str(finding.place) == place]
    return finding


def refusal(parse, *arguments):
    try:
        value = parse(*arguments)
    except UnreadableError as error:
        return str(error)
    raise AssertionError(f"{arguments} was read as {value}")
