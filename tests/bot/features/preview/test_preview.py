import io

import openpyxl

from ...expected import BY_TUTOR
from ...service import MIA


def test_preview_gives_the_report_and_the_file_and_writes_nothing(bot):
    bot.command("preview")
    assert "Cost 260.22" in bot.report().shown
    book = openpyxl.load_workbook(io.BytesIO(bot.files(MIA)["schedule-2027-01-11.xlsx"]))
    assert book[BY_TUTOR]["C5"].value == "10:00–14:00"
    assert not bot.posts()
    assert not [call for call in bot.google.requests if call.kind == "write"]
