"""A cell of Google's means the same however it is formatted."""

from datetime import date, datetime, time, timedelta

import pytest

from tutor_scheduler.sheets.stores.google.cell_values import DAY_ZERO, cell_text

from ....servers import Shown
from .test_store import rows_of, stored

MONDAY = date(2027, 1, 11)


FORMATS = [
    (time(13), ["1 PM", "1pm", "1 p. m.", "1P", "午後1時", "13", "13h", "1300", "13.00", "1.00 PM"], "13:00"),
    (time(20), ["8 PM", "午後8時"], "20:00"),
    (time(13, 30), ["1 PM", "13h30"], "13:30"),
    (time(0), ["12 AM", "0:00"], "00:00"),
    (timedelta(hours=24), ["24:00:00", "24"], "24:00"),
    (timedelta(hours=50), ["50:00:00", "50h"], "50:00"),
    (timedelta(hours=-1), ["-1:00"], "-1:00"),
    (MONDAY, ["Monday", "11", "1/11", "11 Jan", "20270111", "11.01.27", "2027年1月11日"], "2027-01-11"),
    (datetime.combine(MONDAY, time()), ["Jan 11, 12 AM", "11.1.2027 klo 0.00"], "2027-01-11 00:00"),
    (1.5, ["1 1/2", "3/2", "2", "1,50 €", "1.5 hrs", "1.50E+00"], "1.5"),
    (0.54, ["1", "$1", "1 hr", ".54"], "0.54"),
    (12345, ["12,345", "12 345,00", "1.23E+04", "12K", "12.3k"], "12345"),
    (0, ["-", "none", "0.00"], "0"),
    (3, ["yes", "003"], "3"),
]


def test_a_cell_means_the_same_in_any_format(google):
    _, workbook = stored(google, {"T": [[Shown(value, text) for text in texts] for value, texts, _ in FORMATS]})
    assert rows_of(workbook) == [[meaning] * len(texts) for _, texts, meaning in FORMATS]


@pytest.mark.parametrize("pattern", ["{h12} {half}", "{h12}.{m:02} {half}", "{h}h{m:02}", "{h:02}{m:02}", "{h}.{m:02}"])
def test_every_minute_after_midnight_is_read_as_a_time(pattern):
    for minutes in range(1, 24 * 60):
        h, m = divmod(minutes, 60)
        shown = pattern.format(h=h, m=m, h12=h % 12 or 12, half="AM" if h < 12 else "PM")
        assert cell_text(minutes / 1440, shown) == f"{h:02}:{m:02}", shown


@pytest.mark.parametrize("pattern", ["{0.month}/{0.day}", "{0.day}.{0.month}.{0:%y}", "{0:%a} {0.day}", "{0:%y%m%d}"])
def test_every_day_of_twenty_years_is_read_as_a_date(pattern):
    for serial in range(44_000, 51_305):
        day = (DAY_ZERO + timedelta(serial)).date()
        assert cell_text(serial, pattern.format(day)) == day.isoformat()
