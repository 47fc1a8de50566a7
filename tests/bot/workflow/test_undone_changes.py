"""Before a published week is replaced, its manager hears which changes to it that would undo."""

from datetime import datetime

from tutor_scheduler.sheets.record.cover_requests import CoverRequest, CoverState
from tutor_scheduler.sheets.record.shifts import Shift

from ...workbooks import BEN, CAL, PLAN, read
from ..features.edit.manager import Manager, at
from ..team import DEE, published


def test_an_edit_is_counted_until_it_is_undone(make_service):
    service = published(make_service, told=False).start(http=True)
    mia = Manager(service)
    saved = mia.type("edit ben 12 jan").pick("ends", "Until 13:00").save()
    service.command("generate")
    assert "That would undo 1 edit. Replan is gentler." in service.report().shown
    mia.press("Undo", saved)
    service.command("generate")
    assert ("is already published" in service.report().shown, "undo" in service.report().shown) == (True, False)


def test_hand_overs_swaps_and_open_shifts_are_counted_unless_the_new_week_keeps_them(make_service):
    def shift(*place):
        tutor, *edges = at(*place)
        return Shift(tutor, *map(datetime.fromisoformat, edges))

    def taken(offered, taker, *in_return):
        return CoverRequest(offered, service.now, CoverState.TAKEN, taker=taker, in_return=in_return)

    monday, tuesday, wednesday = (11, "09:00", "13:00"), (12, "10:00", "14:00"), (13, "18:00", "21:00")
    shifts = at(CAL, *monday), at(BEN, *monday), at(BEN, *tuesday), at(DEE, *wednesday)
    service = published(make_service, shifts=shifts, told=False).start(http=True)
    requests = [
        taken(shift("", *wednesday), DEE),
        taken(shift(DEE, *monday), CAL),
        taken(shift(DEE, *monday), BEN, shift(BEN, 14, "09:00", "13:00")),
        taken(shift(CAL, *tuesday), BEN),  # only Ben can work then, so it stays
    ]
    record = read(PLAN, opener=service.opener).record
    service.opener.open(PLAN).write(record.snapshot, record.covers.save(service.now, *requests))
    for cell in ("B3", "B4"):  # Ben and Cal can no longer work on Monday
        service.book.edit("Availability", cell, "")
    service.command("generate")
    assert "That would undo 1 hand-over, 1 swap and 1 taken open shift." in service.report().shown
