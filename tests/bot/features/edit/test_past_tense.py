"""A past tense means the day gone by. The sentences are made up."""

from datetime import date

import pytest

from tutor_scheduler.bot.features.edit.typed import read_sentence

from .manager import labels, managing


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("Ada didn't show up on monday", 11),
        ("ada did not turn up for her monday shift", 11),
        ("ada missed monday's shift", 11),
        ("ada was late on monday", 11),
        ("ada left early last monday", 11),
        ("ada missed monday 4 jan", 4),
        ("ada missed a shift so give her monday", 18),
        ("ada monday", 18),
    ],
)
def test_a_weekday_after_a_past_tense_is_the_one_gone_by(text, day):
    assert read_sentence(text, date(2027, 1, 13), 0).period.first == date(2027, 1, day)


def test_a_missed_shift_leads_to_the_workbook_and_not_to_a_coming_shift(make_service):
    service, mia = managing(make_service)
    service.pass_time(days=7)
    form = mia.type("edit ada didn't show up on monday").form
    assert "Monday 11 January is over" in form.shown
    assert "Open the workbook" in form.shown
    assert labels(form) == ["Edit a coming shift"]
