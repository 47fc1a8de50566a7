"""Made-up History tabs, each with a random mix of spellings and mistakes."""

import zlib
from datetime import UTC, datetime, timedelta
from random import Random
from zoneinfo import ZoneInfo

from tutor_scheduler.sheets.cells.findings import Findings, Place
from tutor_scheduler.sheets.inputs.history.read import read_history
from tutor_scheduler.sheets.inputs.history.rows import Cutoffs
from tutor_scheduler.sheets.inputs.topics import Topics

from ...workbooks import InMemory

# The clocks of the first go back on 1 November, and those of the second go forward half an hour on 4 October.
PLACES = [("America/Toronto", (10, 30)), ("Australia/Lord_Howe", (10, 2)), ("Asia/Kolkata", (11, 11))]
SPELLINGS = [
    (["Start"], lambda t: [f"{t:%Y-%m-%d %H:%M}"]),
    (["Start"], lambda t: [f"{t:%Y-%m-%d %H:%M:%S}"]),
    (["ds"], lambda t: [t.isoformat()]),
    (["Timestamp"], lambda t: [f"{t.astimezone(UTC):%Y-%m-%dT%H:%M:%S}.{t.second:03}Z"]),
    (["Start (UTC)"], lambda t: [f"{t.astimezone(UTC):%d.%m.%Y %H:%M:%S}"]),
    (["Created at"], lambda t: [f"{t:%m/%d/%Y %I:%M:%S %p}"]),
    (["Start"], lambda t: [f"{t:%d %b %Y, %H:%M %Z}"]),
    (["Start"], lambda t: [f"{t:%Y-%m-%d %H:%M}".removesuffix(" 00:00")]),
    (["Opened"], lambda t: [int(t.timestamp())]),
    (["Date", "Time"], lambda t: [f"{t:%y%m%d}", f"{t:%H%M%S}"]),
    (["Date", "Hour"], lambda t: [f"{t:%d/%m/%Y}", f"{t:%H:%M}"]),
]
BAD_CELLS = ["", " ", "n/a", "soon", "-3", "9000", "#REF!", "Total", "FALSE", "2016-11-02 10:00", "2026-11-02", "Lw"]
BAD_CELLS += ["2062-11-02 10:15", "2026-11-02 24:30", "2026-11-02 10:61", "2026-11-02 10:15 PST", "Start", "1:30"]


def awkward_tab(random, first):
    """Gives counts by hour, a column of them for each topic, or a row for each student."""
    header, spell = random.choice(SPELLINGS)
    layout = random.choice(["counts", "counts", "students", "students", "columns"])
    if layout == "columns":
        first += timedelta(days=7)  # clear of a repeated hour, which has a test of its own
    seconds = sorted(random.choices(range(4 * 86_400), k=250)) if layout == "students" else range(0, 4 * 86_400, 3600)
    times = [(first.astimezone(UTC) + timedelta(seconds=n)).astimezone(first.tzinfo) for n in seconds]
    some = [0, 1, 2, 5, *random.choice([[], [""], ["", "-"]])][random.choice([0, 0, 1]) :]
    if layout == "columns":
        header, rows = [*header, "Art", "Law", "Tax"], [[*spell(t), *random.choices(some, k=3)] for t in times]
    elif layout == "counts":
        topics = random.sample(["Art", " ART", "Law", "Lwa", "All"], 3)
        header = [*header, random.choice(["Topic", "Kind"]), "Students"]
        rows = [[*spell(t), topic, random.choice(some)] for t in times for topic in topics]
    else:
        header, rows = [*header, "Queue"], [[*spell(t), random.choice(["Art", "art", "Law"])] for t in times]
    extras = {
        "Duration": lambda: random.choice(["12:30", "0:25", "7:05", ""]),
        "Minutes": lambda: random.choice([20, 31.5, "45 min"]),
        "Session ID": lambda: random.randrange(10**6),
        "School": lambda: random.choice(["North", "South", ""]),
        "Time zone": lambda: "UTC",
    }
    for title in random.sample(sorted(extras), random.randrange(3)):
        header, rows = [*header, title], [[*row, extras[title]()] for row in rows]
    return with_mistakes(random, header, rows)


def with_mistakes(random, header, rows):
    for row in random.sample(rows, random.choice([0, 3, 30])):
        row[random.randrange(len(row))] = random.choice(BAD_CELLS)
    rows += random.choice([[], [], rows[20:50], random.sample(rows, 6), [[], header, ["Total", "", 99], rows[0][:1]]])
    above = random.choice([0, 0, 0, 4, 40])
    title = random.choice([[], [], [["Students by hour"], ["Exported", "2026-12-01"]]])
    return [*title, *rows[:above], header, *rows[above:]]


def outcome(seed):
    """Gives all that reading one such tab finds, with a checksum in place of the counts."""
    random, findings, topics = Random(seed), Findings(), Topics()
    zone, (month, day) = random.choice(PLACES)
    first = datetime(2026, month, day, tzinfo=ZoneInfo(zone))
    snapshot = InMemory({"History": awkward_tab(random, first)}).read(lambda _: True)
    for name in ("Art", "Law"):
        topics.named(name, Place("Tutors"))
    now = first.astimezone(UTC) + timedelta(days=random.choice([3, 30, 30]))
    history = read_history(snapshot, first.tzinfo, topics, findings, Cutoffs(now, now + timedelta(hours=9)))
    counts = history and [str(history.first_day), *history.topics, zlib.crc32(repr(history.counts.tolist()).encode())]
    return {
        "counts": counts,
        "minutes": history and history.minutes and round(history.minutes, 6),
        "findings": [f"{found.level} {found}" for found in findings.found],
        "unread": [f"{each.place} {each.text}" for each in findings.unread],
        "topics": [f"{name} {place}" for name, place in topics.places.items()][2:],
    }
