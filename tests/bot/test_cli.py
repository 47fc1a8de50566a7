"""What every command does alike."""

import json
import subprocess
import sys

import pytest

from ..workbooks import ADA, TUTORS, save_folder, tabs
from .command_line import run


@pytest.mark.parametrize("command", ["check", "generate", "audit", "budget"])
def test_a_bad_cell_is_status_2_with_its_place_and_no_control_codes(tmp_path, command):
    folder = save_folder(tmp_path / "week", tabs(Tutors=[TUTORS, ["Ada", ADA, "[/red]\x1b[2J", 0, 9, "Algebra"]]))
    result = run(command, folder)
    assert result.exit_code == 2
    assert "Tutors C2: Hourly rate is “[/red][2J”" in result.output
    problem = json.loads(run(command, folder, "--json").stdout)["problems"][0]
    assert (problem["level"], problem["tab"], problem["cell"]) == ("error", "Tutors", "C2")


@pytest.mark.parametrize(
    ("options", "says"),
    [(["--week", "soon"], "not a week"), (["--time-limit", "nan"], "above 0"), (["--replace"], "beside --publish")],
)
def test_a_bad_option_is_status_2(folder, options, says):
    result = run("generate", folder, *options)
    assert (result.exit_code, says in result.stderr) == (2, True)


def test_help_loads_none_of_the_libraries_that_do_the_work():
    heavy = {"numpy", "openpyxl", "gspread", "slack_sdk", "pydantic"}
    script = f"import sys, tutor_scheduler.bot.cli; print(*{heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""
