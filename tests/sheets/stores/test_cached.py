from datetime import timedelta

from tutor_scheduler.sheets.stores.cached import CachedWorkbook
from tutor_scheduler.sheets.stores.changes import EditRows

from ...workbooks import NOW, PLAN, opener_for

MINUTE = timedelta(minutes=1)


def test_a_chart_with_a_wanted_name_does_not_force_another_read(google):
    google.add(PLAN, {"Shifts": [["a"]], "History": [["h"]]}).add_chart("Pins")
    cached = CachedWorkbook(opener_for(google).open(PLAN), lambda: NOW)
    wanted = {"Shifts", "Pins"}.__contains__
    first = cached.read(wanted, MINUTE)
    assert cached.read(wanted, MINUTE) is first

    cached.write(first, [EditRows("Shifts", append=[["b"]])])
    opener_for(google).open(PLAN).write(cached.read(wanted, MINUTE), [EditRows("Shifts", append=[["unseen"]])])
    assert cached.read(wanted, MINUTE).tabs["Shifts"].rows == [["a"], ["b"]]
    assert cached.read("History".__eq__, MINUTE).tabs["History"].rows == [["h"]]
