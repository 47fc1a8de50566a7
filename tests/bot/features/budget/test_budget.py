import json
from pathlib import Path

from ...command_line import WEEK, run
from ...service import MIA


def test_budget_draws_the_curve_and_writes_nothing(bot):
    bot.command("budget")
    assert "(today's budget): coverage 86.7%" in bot.report().shown
    assert "budget-2027-01-11.png" in bot.files(MIA)
    assert not [call for call in bot.google.requests if call.kind == "write"]


def test_budget_gives_points_and_a_picture(folder):
    found = json.loads(run("budget", folder, *WEEK, "--json", "--out", "out").stdout)
    assert max(point["coverage"]["met"] for point in found["points"]) == 13
    assert Path("out/budget-2027-01-11.png").exists()
