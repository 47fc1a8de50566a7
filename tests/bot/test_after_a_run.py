"""What is done when nobody waits for it: archiving, and reading History."""

import json
from dataclasses import replace

from tutor_scheduler.bot.clock import Clock
from tutor_scheduler.bot.terminal import read_and_publish
from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.record import archive

from ..workbooks import ADA, CAL, MONDAY, SHIFTS, save_folder, tabs
from .command_line import WEEK, run
from .features.students.test_students import history
from .service import MIA
from .team import UCAL, offered, owners, published, team

OLD_SHIFT = [ADA, "2026-11-02 09:00", "2026-11-02 12:00"]


def weeks_later(make_service):
    service = published(make_service, told=False)
    service.pass_time(weeks=4)
    return service, Clock(replace(service.context(), features=[]))


def test_the_clock_archives_every_old_shift_once_and_then_leaves_shifts_unread(make_service, monkeypatch):
    monkeypatch.setattr(archive, "MOST_ROWS", 1)
    service, clock = weeks_later(make_service)
    clock.tick()
    assert (len(service.records("Archive")), service.records("Shifts")) == (2, [])
    service.google.requests.clear()
    clock.tick()
    assert len(service.google.requests) == 3  # Settings and Runs


def test_managers_hear_once_if_archiving_keeps_failing_and_it_is_done_when_it_can_be(make_service, monkeypatch):
    service, clock = weeks_later(make_service)

    def refuse(*_):
        raise UserError("The tab is protected.")

    with monkeypatch.context() as patch:
        patch.setattr(type(clock.bot.services.workbook), "write", refuse)
        for _ in range(4):
            clock.tick()
    [alarm] = service.posts(MIA)
    assert "could not be moved to the Archive tab" in alarm.shown
    assert "The tab is protected." in alarm.shown
    clock.tick()
    assert len(service.records("Archive")) == 2


def test_the_command_line_archives_by_itself(tmp_path):
    folder = save_folder(tmp_path / "week", tabs(Shifts=[SHIFTS, OLD_SHIFT]))
    assert run("generate", folder, *WEEK, "--publish").exit_code == 0
    archived, left = ((tmp_path / "week" / name).read_text() for name in ("Archive.csv", "Shifts.csv"))
    assert ("2026-11-02" in archived, "2026-11-02" in left) == (True, False)


def test_the_command_line_gives_its_answer_first_and_then_says_if_archiving_failed(tmp_path, monkeypatch):
    def refuse(_):
        raise UserError("The file is open.")

    monkeypatch.setattr(read_and_publish, "archive_old_shifts", refuse)
    result = run("generate", save_folder(tmp_path / "week", tabs()), *WEEK, "--publish", "--json")
    assert (result.exit_code, json.loads(result.stdout)["published"]) == (0, True)
    assert "The file is open." in result.output.splitlines()[-1]


def test_a_hand_over_and_its_views_do_not_read_history(make_service, monkeypatch):
    service = offered(make_service, team({"Demand": "forecast"}, History=history(), Demand=None))
    clock = Clock(service.dispatcher.bot)
    clock.tick()
    monkeypatch.setattr(type(clock.bot.services.workbook), "_read_packed", None)
    service.pass_time(minutes=5)
    service.click(service.last(UCAL), "take", UCAL)
    clock.tick()
    assert owners(service)[0] == CAL
    assert not service.context().settings_and_runs().runs.published(MONDAY).to_do
