import pytest

from ..workbooks import MANAGER, found_at, read, tabs


@pytest.mark.parametrize(
    ("typed", "bad"),
    [
        (f"{MANAGER}, Bob", "Bob"),
        (f"bob@exampleorg; {MANAGER}", "bob@exampleorg"),
        (f"{MANAGER} and Bob Brown", "Bob Brown"),
        (f"{MANAGER}\nbob@example.orgcy@example.org", "bob@example.orgcy@example.org"),
        (f"Mia <{MANAGER}>, Bob <bob.example.org>", "Bob bob.example.org"),
    ],
)
def test_a_bad_entry_in_managers_is_named_and_the_good_ones_still_manage(typed, bad):
    reading = read(tabs({"Managers": typed}))
    assert (reading.settings.managers, reading.errors) == ((MANAGER,), [])
    assert f"“{bad}” is not an email" in found_at(reading, "Settings B4").message


def test_managers_may_be_pasted_from_a_mail_program():
    reading = read(tabs({"Managers": "Mia Moss <Mia@Example.org>; mailto:bob@example.org and cy@example.org."}))
    assert reading.settings.managers == (MANAGER, "bob@example.org", "cy@example.org")
    assert reading.findings == read(tabs()).findings


def test_managers_with_no_good_entry_is_an_error():
    assert found_at(read(tabs({"Managers": "Mia, bob@exampleorg"})), "Settings B4").level == "error"
