"""Google's failures are tried again, or put in words that say what to do."""

import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.changes import EditRows
from tutor_scheduler.sheets.stores.opener import Opener

from ....workbooks import PLAN, opener_for
from ..test_every_store import LETTERS, everything


@pytest.mark.parametrize(
    ("arrange", "says"),
    [
        (lambda google: None, "no such spreadsheet"),
        (lambda google: google.add(PLAN, LETTERS, access="none"), r"add \S+@\S+ as an Editor"),
        (lambda google: google.add(PLAN, LETTERS, access="reader"), "Could not write .* as an Editor"),
        (lambda google: google.add(PLAN, LETTERS, xlsx=True), "Save as Google Sheets"),
        (lambda google: google.add(PLAN, LETTERS).protect("Letters"), "is protected"),
        (lambda google: setattr(google, "api_enabled", False), "Enable the Google Sheets API"),
        (lambda google: setattr(google, "key_revoked", True), "new service account key"),
        (lambda google: google.faults.add(429, matching="spreadsheets", times=9), "quota"),
        (lambda google: google.faults.add(502, matching="spreadsheets", times=9), "error 502"),
        (lambda google: google.faults.add("drop_before", times=99), "could not be reached"),
    ],
)
def test_each_of_googles_refusals_says_what_to_do(google, arrange, says):
    arrange(google)
    workbook = opener_for(google).open(PLAN)
    with pytest.raises(UserError, match=says):
        workbook.write(workbook.read(everything), [EditRows("Letters", append=[["f"]])])


@pytest.mark.parametrize(("key", "says"), [(None, "no Google credentials"), ("{secret", "not a service account key")])
def test_missing_or_broken_credentials_are_named_and_never_quoted(google, key, says):
    with pytest.raises(UserError, match=says) as caught:
        Opener(key, google.url).open(PLAN)
    assert "secret" not in str(caught.value)


def test_a_write_whose_answer_was_lost_is_not_made_twice(google):
    book, workbook = google.add(PLAN, LETTERS), opener_for(google).open(PLAN)
    google.faults.add("drop_after", matching="batchUpdate")
    workbook.write(workbook.read(everything), [EditRows("Letters", append=[["f"]])])
    assert [row[0] for row in book.rows("Letters")] == list("abcdef")
