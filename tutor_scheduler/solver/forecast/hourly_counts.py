"""From the rows of an export to a History: which hour each belongs to, and what a lack of rows means."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from ..calendar import DAY, HOUR, WEEK
from .array_types import Counts, Flags, Floats, Ints
from .history import HOURS, History
from .missing_data import stretches, unrecorded

MOST_WEEKS = 160
FAR, FEW_DAYS = 120, 3  # days: rows on so few, and so far from the rest, have a mistyped year
ABSURD = 10  # times a busy hour's students
MANY_BLANKS = 0.05  # of the rows
LONGEST_MEAN, LONGEST_SESSION = 240, 720  # minutes


class ExportRows(NamedTuple):
    minute: Ints  # on the wall clock, counted from `datetime.min`, which is a Monday's midnight
    topic: Ints
    students: Floats  # NaN where the row says that it is not known
    minutes: Floats  # NaN where not given

    def where(self, chosen: Flags) -> "ExportRows":
        if chosen.all():
            return self
        return ExportRows(self.minute[chosen], self.topic[chosen], self.students[chosen], self.minutes[chosen])


def strays(rows: ExportRows) -> Flags:
    """Flags the rows on a few days that are months away from the others."""
    days = np.unique(rows.minute // 1440)
    clusters = np.split(days, np.flatnonzero(np.diff(days) > FAR) + 1)
    most = max(map(len, clusters))
    lone = [day for each in clusters if len(each) <= FEW_DAYS and 2 * len(each) < most for day in each]
    return np.isin(rows.minute // 1440, lone)


def absurd(rows: ExportRows) -> Flags:
    """Flags the counts far beyond the busiest hours of any topic. A few of them cannot vouch for each other."""
    tops = [np.sort(rows.students[(rows.topic == topic) & (rows.students > 0)]) for topic in np.unique(rows.topic)]
    busy = max((top[-2 - len(top) // 100] for top in tops if len(top) > 10), default=np.inf)
    return np.asarray(rows.students > ABSURD * (busy + 3))


def blank_zeros(rows: ExportRows) -> Flags:
    """Flags the empty counts that mean nobody: a pivot table leaves zeros empty, and a grid its closed hours."""
    blank = np.isnan(rows.students)
    if blank.mean() > MANY_BLANKS and not (rows.students == 0).any():
        return blank
    cell = rows.topic * HOURS + rows.minute // 60 % HOURS
    return np.asarray((np.bincount(cell, ~blank)[cell] == 0) & (np.bincount(cell)[cell] > 1))


def session_length(rows: ExportRows) -> tuple[float | None, bool]:
    """Gives the mean session, and whether Minutes holds each row's total: totals rise with the students."""
    rows = rows.where((rows.students > 0) & (rows.minutes > 0))
    if not len(rows.minute):
        return None, False
    if rows.students.min() < rows.students.max() and len(rows.minute) >= 10:
        totals = np.log(rows.minutes / rows.students).var() < np.log(rows.minutes).var()
    else:
        totals = rows.students.min() > 1 and np.median(rows.minutes) > LONGEST_MEAN
    each = rows.minutes / rows.students if totals else rows.minutes
    kept = each <= max(LONGEST_SESSION, 3 * np.median(each))  # less conversations that nobody closed
    return float(np.average(each[kept], weights=rows.students[kept])), bool(totals)


def to_history(rows: ExportRows, topics: Sequence[str], zone: ZoneInfo, counted: bool) -> History:
    """Adds rows up by topic and hour. `counted` is whether each row is a period's count, and not one student."""
    last = rows.minute.max() // (60 * HOURS)
    rows = rows.where(rows.minute >= (last + 1 - MOST_WEEKS) * 60 * HOURS)
    first = rows.minute.min() // (60 * HOURS)
    hour, past = np.divmod(rows.minute - first * 60 * HOURS, 60)
    # Hourly counts from another zone may begin at half past, and then belong to two of our hours.
    straddles = counted and past.min() == past.max() > 0
    weeks = (hour.max() + (1 if straddles else 0)) // HOURS + 1
    counts, listed = np.zeros((len(topics), weeks * HOURS), np.float32), np.zeros((len(topics), weeks * HOURS), bool)
    for later, part in enumerate((1 - past[0] / 60, past[0] / 60) if straddles else (1,)):
        np.add.at(counts, (rows.topic, hour + later), rows.students * part)
        listed[rows.topic, hour + later] = True
    counts, first_day = counts.reshape(-1, weeks, HOURS), date.fromordinal(7 * int(first) + 1)
    _mark_missing(counts, listed.reshape(counts.shape))
    _follow_clock_changes(counts, first_day, zone)
    return History(first_day, tuple(topics), counts)


def _mark_missing(counts: Counts, listed: Flags) -> None:
    """Sets to NaN the hours that were not recorded. `listed` flags those that have a row."""
    counts[:, unrecorded(np.nansum(counts, axis=0, dtype=np.float64), listed.max(axis=0))] = np.nan
    # Zeros typed in for a day with nobody at all do not show what the export usually writes.
    lively = (np.nansum(counts.reshape(len(counts), -1, 24), axis=(0, 2)) > 0).repeat(24).reshape(-1, HOURS)
    for own, has_row in zip(counts, listed, strict=True):
        own[_skipped(own, has_row, has_row & lively)] = np.nan


def _skipped(counts: Counts, listed: Flags, typical: Flags) -> Flags:
    """Flags the usual hours with no row as missing, however quiet, if the export writes its zeros."""
    rows = np.flatnonzero(listed)
    if not len(rows):
        return listed
    absent = (~listed & typical.any(axis=0)).ravel()
    absent[: rows[0]] = absent[rows[-1] :] = False
    writes_zeros = np.count_nonzero(typical & (counts == 0)) > sum(1 for _ in stretches(absent))
    return (absent & writes_zeros).reshape(listed.shape)


def _follow_clock_changes(counts: Counts, first_day: date, zone: ZoneInfo) -> None:
    for week in range(counts.shape[1]):
        start = datetime.combine(first_day + week * WEEK, time(), zone)
        if (start - DAY).utcoffset() != (start + WEEK + DAY).utcoffset():
            for hour in range(HOURS):
                clock = start + hour * HOUR
                repeated = (clock.utcoffset() or timedelta()) - (clock.replace(fold=1).utcoffset() or timedelta())
                counts[:, week, hour] *= np.nan if repeated <= -HOUR else 1 / (1 + max(0, repeated / HOUR))
