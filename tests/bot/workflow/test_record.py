"""What people do to the record's tabs, and what must survive it."""

import csv
import shutil
from datetime import date
from pathlib import Path

import pytest

from tutor_scheduler.bot.workflow.week_names import fixed_week

from ...workbooks import ADA, BEN, CAL, MONDAY, read, save_folder
from ..command_line import run
from ..service import MIA
from ..team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, heard, offer, published, put_out, team
from ..threads import thread

BOTH = [MONDAY_SHIFT, TUESDAY_SHIFT]
NEW_ADA = "ada.ash@example.org"


@pytest.fixture
def bot(make_service):
    return published(make_service).start()


def findings(service, monday=MONDAY):
    return service.context().services.read(fixed_week(monday)).findings


def me(service, user=UADA):
    service.command("me", user)
    return service.slack.ephemerals(user)[-1].shown


def restore(service, words=""):
    service.command(f"restore {words}")
    service.click(service.report(), "replace")


def hand_over_monday_to_ben(service):
    offer(service)
    service.deliver()
    service.click(service.last(UBEN), "take", UBEN)


def exported(service, folder):
    return save_folder(folder, {title: service.book.rows(title) for title in service.book.titles})


def test_rows_sorted_above_the_header_still_count(bot, tmp_path):
    bot.book.sort("Shifts", 1, first_row=0)
    assert bot.book.rows("Shifts")[-1][0] == "Tutor"
    assert "Mon 11 Jan, 09:00–13:00" in me(bot)
    refused = run("generate", exported(bot, tmp_path), "--week", MONDAY, "--publish")
    assert "already published" in refused.stderr


LOSSES = {
    "renamed": (lambda book: book.rename("Shifts", "Old shifts"), "If “Old shifts” is that tab"),
    "deleted": (lambda book: book.remove("Shifts"), "no tab called Shifts"),
    "emptied": (lambda book: book.delete_rows("Shifts", 1, 2), "has none of its rows"),
    "header mistyped": (lambda book: book.edit("Shifts", "B1", "Strat"), "The header row has no Start"),
    "cell mistyped": (lambda book: book.edit("Shifts", "B2", "Monday-ish"), "this row cannot be read"),
}


@pytest.mark.parametrize("loss", LOSSES)
def test_when_a_weeks_rows_are_lost_managers_hear_and_tutors_keep_their_shifts(bot, loss, tmp_path):
    lose, says = LOSSES[loss]
    told = heard(bot, lambda: lose(bot.book))
    assert list(told) == [MIA]
    assert "I cannot read the shifts of the week of 11 January" in told[MIA]
    assert says in told[MIA]
    assert heard(bot, lambda: None) == {}
    assert "Mon 11 Jan, 09:00–13:00" in me(bot)

    folder = exported(bot, tmp_path)
    before = {path.name: path.read_bytes() for path in tmp_path.glob("*.csv")}
    for command in (["check"], ["generate", "--publish"], ["replan", "--publish"], ["audit"]):
        assert run(command[0], folder, "--week", MONDAY, *command[1:]).exit_code == 2
    assert {path.name: path.read_bytes() for path in tmp_path.glob("*.csv")} == before


def test_reminders_go_on_and_a_request_for_cover_waits_while_the_rows_are_lost(make_service):
    bot = published(make_service, team({"Shift reminder": "2 hours"})).start()
    offer(bot)
    bot.book.rename("Shifts", "Rota")
    assert "Your next shift" in heard(bot, lambda: bot.pass_time(days=4, hours=19, minutes=30))[UADA]
    assert [request["State"] for request in bot.records("Requests")] == ["open"]


@pytest.mark.parametrize("loss", ["deleted", "emptied", "cell mistyped"])
def test_restore_puts_lost_rows_back_without_alarming_anyone(bot, loss):
    heard(bot, lambda: LOSSES[loss][0](bot.book))
    told = heard(bot, lambda: restore(bot))
    assert bot.shifts() == BOTH
    assert [row["Start"] for row in bot.records("Removed shifts")] == (
        ["Monday-ish"] if loss == "cell mistyped" else []
    )
    assert (list(told), bot.posts()) == ([MIA], [])
    assert "is in order again" in told[MIA]
    assert not any("restore the week" in post.shown for post in bot.posts(MIA)[-2:])


def test_a_lost_week_is_replaced_only_on_confirmation_and_keeps_the_hours_that_were_worked(bot):
    bot.pass_time(days=5, hours=12)  # Monday is over
    bot.book.delete_rows("Shifts", 1, 2)
    bot.command("generate this week")
    assert (bot.shifts(), "has none of its rows" in bot.report().shown) == ([], True)
    bot.click(bot.report(), "replace")
    assert bot.shifts() == BOTH


def test_a_week_is_withdrawn_by_discarding_its_run(bot):
    bot.book.delete_rows("Shifts", 1, 2)
    bot.book.edit("Runs", "C2", "discarded")
    assert "You now have no shifts that week" in heard(bot, lambda: None)[UADA]
    assert "Not published yet" in me(bot)
    assert not [finding for finding in findings(bot) if finding.level == "error"]


def test_no_other_week_is_published_beside_a_renamed_tab(bot):
    bot.book.rename("Shifts", "Rota")
    bot.command("generate 2027-01-18")
    assert "Shifts" not in bot.book.titles
    assert "no tab called Shifts" in bot.reply()


def test_with_no_version_to_show_a_tutor_is_not_told_that_they_have_no_shifts(bot):
    bot.book.remove("Versions")
    assert list(heard(bot, lambda: bot.book.remove("Shifts"))) == [MIA]
    assert "cannot be used just now" in me(bot)


@pytest.mark.parametrize(("tab", "cell"), [("Shifts", "B1"), ("Runs", "C1"), ("Versions", "B1")])
def test_a_mistyped_header_starts_no_second_tab(bot, tab, cell):
    bot.book.edit(tab, cell, "oops")
    titles = bot.book.titles
    bot.command("generate 2027-01-18")
    assert bot.book.titles == titles
    assert "The header row has no" in bot.reply()


def test_two_shifts_tabs_with_rows_stop_the_run_until_one_is_left(bot):
    bot.book.put("Shifts (scheduler)", [["Tutor", "Start", "End"], [CAL, "2027-01-18 09:00", "2027-01-18 13:00"]])
    assert "both hold the record" in findings(bot)[0].message
    bot.book.delete_rows("Shifts (scheduler)", 1)
    assert not [finding for finding in findings(bot) if finding.level == "error"]
    assert "Mon 11 Jan, 09:00–13:00" in me(bot)


def test_managers_hear_when_runs_no_longer_lists_a_published_week(bot):
    assert "Runs no longer lists the week" in heard(bot, lambda: bot.book.rename("Runs", "Log"))[MIA]


def test_a_week_is_still_known_when_both_runs_and_shifts_are_renamed(bot):
    hand_over_monday_to_ben(bot)
    bot.deliver()
    bot.book.rename("Runs", "Log")
    assert list(heard(bot, lambda: bot.book.rename("Shifts", "Rota"))) == [MIA]


def retype_email(service):
    for tab in ("Tutors", "Availability"):
        service.book.put(tab, [[NEW_ADA if cell == ADA else cell for cell in row] for row in service.book.rows(tab)])


@pytest.mark.parametrize("format_1", [False, True])
def test_hours_worked_under_an_old_email_still_count(make_service, format_1):
    content = team()
    content["Tutors"][1][4] = 6
    content["Availability"][1] += ["10:00-14:00"]
    bot = published(make_service, content).start()
    if format_1:
        bot.book.remove("Versions")
    bot.pass_time(days=5, hours=12)
    retype_email(bot)
    bot.book.put("Time off", [["Tutor", "From", "To"], [BEN, "2027-01-12", "2027-01-12"]])
    bot.command("replan this week")
    bot.click(bot.report(), "replace")
    assert bot.shifts() == [(NEW_ADA, *MONDAY_SHIFT[1:])]  # a shift on Tuesday would take her past six hours


def test_a_changed_email_is_no_edit_of_the_week(bot):
    bot.slack.add_user(UADA, NEW_ADA, "Ada Ash")
    assert MIA not in heard(bot, lambda: retype_email(bot))
    assert [finding.message for finding in findings(bot) if finding.place.tab == "Shifts"] == [
        f"“{ADA}” is no longer in Tutors. Its shifts count for {NEW_ADA}, who has the same name."
    ]


def test_a_mistyped_tutor_cell_is_not_taken_for_a_changed_email(bot):
    assert "differs from what tutors" in heard(bot, lambda: bot.book.edit("Shifts", "A2", "bne@example.org"))[MIA]


def test_a_namesake_does_not_inherit_the_shifts_of_one_who_left(make_service):
    content = team()
    content["Tutors"][3][0] = "Ada Ash"
    bot = published(make_service, content)
    bot.book.delete_rows("Tutors", 1)
    assert bot.context().published_weeks().published.new_emails == {}


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (lambda book: book.delete_rows("Shifts", 1), "Gone: Ada Ash on Monday 09:00–13:00. Audit"),
        (lambda book: book.edit("Shifts", "A2", "Cal Ceder"), "Did you mean “Cal Cedar”?"),
        (lambda book: book.edit("Runs", "C2", "discarded"), "its shifts are still here, and count"),
        (
            lambda book: book.put("Shifts", [*book.rows("Shifts"), [CAL, "2026-01-13 09:00", "2026-01-13 12:00"]]),
            "year mistyped",
        ),
        (lambda book: book.edit("Shifts", "A2", ""), "This shift has no tutor"),
        (lambda book: [book.edit("Shifts", "E1", "Status"), book.edit("Shifts", "E2", "cancelled")], "shift stands"),
    ],
)
def test_check_says_what_an_edit_of_shifts_does_and_does_not_do(bot, edit, says):
    edit(bot.book)
    assert any(says in finding.message for finding in findings(bot))


def test_a_restore_is_not_advised_while_it_could_not_be_written(bot):
    bot.book.edit("Shifts", "B1", "Strat")
    assert not any("restore" in finding.message for finding in findings(bot))


def test_the_weekly_run_does_not_publish_a_withdrawn_week_again(bot):
    bot.clock().tick()
    bot.book.delete_rows("Shifts", 1, 2)
    bot.book.edit("Runs", "C2", "discarded")
    bot.pass_time(hours=21)
    bot.clock().tick()
    assert (bot.shifts(), "A manager withdrew it" in bot.report().shown) == ([], True)


def test_an_edit_that_is_not_redrawn_is_named_by_replan_and_brought_up_daily(bot):
    assert list(heard(bot, lambda: bot.book.edit("Shifts", "A2", BEN))) == [MIA]
    bot.command("replan")
    assert "Gone: Ada Ash on Monday" in bot.report().shown
    assert heard(bot, lambda: None) == {}
    assert list(heard(bot, lambda: bot.pass_time(days=1))) == [MIA]


def test_a_mistyped_tutor_is_not_redrawn_and_a_colleague_is_not_suggested(bot):
    bot.book.edit("Shifts", "A2", "ada@exmaple.org")
    bot.command("audit")
    assert (
        f"cannot be redrawn while Shifts has “ada@exmaple.org”, who is not a tutor. Did you mean “{ADA}”?"
        in bot.reply()
    )
    bot.book.edit("Shifts", "A2", "zoe@example.org")
    assert not any("Did you mean" in finding.message for finding in findings(bot))


def test_status_tells_a_manager_of_a_lost_week(bot):
    bot.book.remove("Shifts")
    bot.command("status")
    assert "no tab called Shifts" in bot.reply()


def annotate(service, *notes):
    for row, note in enumerate(["Room", *notes], 1):
        service.book.edit("Shifts", f"E{row}", note)


def test_a_note_stays_beside_a_shift_that_moves_or_changes_hands(bot):
    bot.book.insert_columns("Shifts", 4)
    annotate(bot, "4B", "Library")
    put_out(bot, (CAL, *MONDAY_SHIFT[1:]), (BEN, "2027-01-12T11:00:00-05:00", TUESDAY_SHIFT[2]))
    rows = [(row["Tutor's name"], row["Start"][11:16], row["Room"]) for row in bot.records("Shifts")]
    assert rows == [("Cal Cedar", "09:00", "4B"), ("Ben Birch", "11:00", "Library")]


def test_the_note_of_a_shift_that_goes_is_kept(bot):
    bot.book.insert_columns("Shifts", 4)
    annotate(bot, "4B", "Library")
    put_out(bot, MONDAY_SHIFT)
    assert [(row["Tutor"], row["Other columns"]) for row in bot.records("Removed shifts")] == [(BEN, "Room: Library")]


@pytest.mark.parametrize(
    ("tab", "kept_as"), [("Coverage", "Coverage (first try)"), ("2027-01-11 by tutor", "2027-01-11 by tutor (keep)")]
)
def test_a_view_that_was_renamed_is_left_alone(make_service, tab, kept_as):
    bot = make_service(team(), schedule_sheet=False).start()
    bot.command("generate")
    bot.book.rename(tab, kept_as)
    before = bot.book.rows(kept_as)
    bot.book.put("Time off", [["Tutor", "From", "To"], [BEN, "2027-01-12", "2027-01-12"]])
    bot.command("replan")
    bot.click(bot.report(), "replace")
    assert bot.book.rows(kept_as) == before != bot.book.rows(tab)


def test_changing_the_tutor_cell_counts_and_is_not_reported_as_left_out(bot):
    bot.book.edit("Shifts", "A2", CAL)
    bot.command("audit")
    assert not [finding for finding in findings(bot) if finding.ignored]
    bot.click(bot.slack.ephemerals(MIA)[-1], "redraw")
    assert bot.records("Shifts")[0]["Tutor's name"] == "Cal Cedar"
    assert not [finding for finding in findings(bot) if finding.place.tab == "Shifts"]


@pytest.mark.parametrize("redrawn", [False, True])
def test_restore_undoes_a_hand_edit_and_can_itself_be_undone(bot, redrawn):
    bot.book.edit("Shifts", "A2", CAL)
    edited = bot.shifts()
    if redrawn:
        bot.command("audit")
        bot.click(bot.slack.ephemerals(MIA)[-1], "redraw")
    restore(bot)
    assert bot.shifts() == BOTH
    restore(bot)
    assert bot.shifts() == edited


def test_every_version_that_tutors_were_given_can_be_restored(bot):
    given = [bot.shifts()]
    hand_over_monday_to_ben(bot)
    given.append(bot.shifts())
    bot.book.put("Time off", [["Tutor", "From", "To"], [BEN, "2027-01-12", "2027-01-12"]])
    bot.command("replan")
    bot.click(bot.report(), "replace")
    given.append(bot.shifts())
    assert len({*map(tuple, given)}) == 3

    bot.book.sort("Versions", 4, first_row=0, descending=True)
    restore(bot)
    assert bot.shifts() == given[1]
    for number in (1, 3):
        bot.command(f"restore next week version {number}")
        assert "Version 2: Hand-over from Ada Ash to Ben Birch" in thread(bot)
        bot.click(bot.report(), "replace")
        assert bot.shifts() == given[number - 1]
    bot.command("restore version 40")
    assert "Its earlier versions are 1, 2, 3, 4 and 5" in bot.reply()


def test_a_version_that_was_tampered_with_is_never_restored(bot):
    put_out(bot, MONDAY_SHIFT)
    bot.book.edit("Versions", "E4", CAL)
    bot.command("restore version 1")
    assert "has no earlier version" in bot.reply()


def test_versions_of_weeks_that_are_over_are_dropped(bot):
    bot.pass_time(days=12)
    put_out(bot, (ADA, "2027-01-25T09:00:00-05:00", "2027-01-25T13:00:00-05:00"))
    assert {row["Week"] for row in bot.records("Versions")} == {"2027-01-25"}


def test_an_ignored_restore_is_not_taken_for_an_unpublished_week(bot):
    bot.clock().tick()
    bot.set("Generate on", "never")
    put_out(bot, MONDAY_SHIFT)
    bot.command("restore")
    bot.pass_time(days=4)
    bot.clock().tick()
    assert "the earlier version for the week of 11 January 2027 is still waiting" in bot.report().shown
    assert "Tutors keep the shifts that they have" in bot.report().shown


def stored_in(name):
    folder = Path(__file__).parents[2] / "fixtures" / name
    return {path.stem: [*csv.reader(path.read_text().splitlines())] for path in folder.iterdir()}


def test_the_earlier_version_in_a_workbook_of_format_1_is_restored_and_nothing_is_lost(make_service):
    bot = make_service(stored_in("format-1")).start()
    before, runs = bot.shifts(), [(run["Run"], run["Coverage"]) for run in bot.records("Runs")]
    restore(bot)
    assert len(bot.shifts()) == len(before) + 1
    restore(bot)
    assert bot.shifts() == before
    assert [(run["Run"], run["Coverage"]) for run in bot.records("Runs")][: len(runs)] == runs


@pytest.mark.parametrize(
    ("engine", "note", "kind", "trouble"),
    [
        ("repair", "The quieter repair. Approved by Mia.", "quieter repair", ""),
        ("repair", "Restores r1234.", "restore", ""),
        ("repair", "Not finished: Slack is down.", "repair", "Slack is down."),
        ("ilp", "Edited by hand, and redrawn by Mia.", "edit by hand", ""),
    ],
)
def test_what_format_1_kept_in_a_note_is_read_into_fields(engine, note, kind, trouble):
    header = ["Run", "Week", "State", "Started", "Started by", "Engine", "Note", "To do", "Claimed"]
    row = ["r1", date(2027, 1, 4), "replaced", "2027-01-01 09:00", "Mia", engine, note]
    [found] = read(team(Runs=[header, row])).record.runs.all
    assert (found.kind, found.trouble) == (kind, trouble)


def test_a_workbook_stored_in_format_1_opens_whole(tmp_path):
    reading = read(shutil.copytree(Path(__file__).parents[2] / "fixtures/format-1", tmp_path / "stored"))
    record, calendar = reading.record, reading.week.calendar
    assert not [finding for finding in reading.findings if finding.ignored or finding.level == "error"]
    runs = [(str(each.week), each.state, each.tier, each.cost) for each in record.runs.all]
    assert runs[-3:] == [
        ("2027-01-11", "replaced", 1, 26022),
        ("2027-01-11", "published", 1, 20022),
        ("2027-01-18", "draft", 1, 26022),
    ]
    assert len(record.shifts.of_week(calendar)) == 2
    assert [len(version.shifts) for version in record.history(calendar)] == [3, 2]
    assert len(record.drafts.shifts(record.runs.all[-1].id)) == 3


def test_requests_and_messages_stored_in_format_1_are_carried_on_and_nothing_is_sent_again(make_service):
    folder = Path(__file__).parents[2] / "fixtures/format-1-cover"
    service = make_service({path.stem: [*csv.reader(path.read_text().splitlines())] for path in folder.iterdir()})
    service.pass_time(minutes=10)
    covers = [(each.state, each.taker, each.asked) for each in service.context().published_weeks().covers.all]
    assert covers == [("taken", BEN, (BEN, CAL)), ("open", "", (ADA,))]
    assert heard(service, lambda: None) == {}
    service.book.put("Messages", service.book.rows("Messages")[:-1])
    assert list(heard(service, lambda: None)) == [UADA]


def test_a_workbook_from_a_later_version_is_refused(tmp_path):
    folder = shutil.copytree(Path(__file__).parents[2] / "fixtures/format-1", tmp_path / "stored")
    (folder / "Runs.csv").write_text((folder / "Runs.csv").read_text().replace(",1\n", ",99\n"))
    assert "a newer tutor-scheduler wrote this" in run("check", folder).stderr
