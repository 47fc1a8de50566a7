import json

from ....workbooks import ADA
from ...command_line import WEEK, run


def test_check_says_what_was_understood(folder):
    result = run("check", folder, *WEEK)
    assert result.exit_code == 0
    assert "3 tutors, with 14 hours offered by 3 of them" in result.stdout
    assert "a column for each day" in result.stdout
    [ada, *_] = json.loads(run("check", folder, *WEEK, "--json").stdout)["tutors"]
    assert (ada["email"], ada["available"]) == (ADA, [["2027-01-11T09:00:00-05:00", "2027-01-11T16:00:00-05:00"]])
