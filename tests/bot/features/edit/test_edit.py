"""A manager's edits to a published week, through Slack."""

from datetime import UTC, datetime

import pytest

from tutor_scheduler.solver.calendar import DAYS

from ....servers.faults import Refusal
from ....workbooks import ADA, BEN, CAL, TUTORS, tabs
from ...service import MIA
from ...team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, UCAL, UDEE, heard, offer, put_out, team
from ...workflow.test_crossing_shifts import nights
from .manager import ALWAYS, Manager, at, controls, labels, managing, options

AS_PUBLISHED = [MONDAY_SHIFT, TUESDAY_SHIFT]
CAL_AWAY = [["Tutor", "From", "To"], [CAL, "2027-01-11", "2027-01-11"]]


def restart(service):
    """Leaves the running app with nothing that it has read or remembered."""
    service.dispatcher.bot = service.context()


def go_to(service, day, hour, minute=0):
    service.pass_time(seconds=(datetime(2027, 1, day, hour + 5, minute, tzinfo=UTC) - service.now).total_seconds())
    service.sender(service.dispatcher.bot).deliver()


def test_four_taps_from_home_give_a_shift_away_and_one_undoes_it_and_only_the_two_tutors_hear(make_service):
    service, mia = managing(make_service, team())
    mia.press("Edit a shift", service.home(MIA)).press("09:00–13:00 Ada Ash")
    assert "submit" not in mia.form.body
    assert labels(mia.form)[:2] == ["Ben Birch", "Cal Cedar"]
    assert mia.groups("tutor") == {
        "Has it now": ["Ada Ash"],
        "Can take it, best first": ["Ben Birch", "Cal Cedar"],
        "Would break a rule": ["Dee Dogwood"],
    }
    mia.press("Cal Cedar")
    for line in ("Coverage: 100% → *66.7%* (4 topic-hours fewer)", "Cost: 160, as before", "It breaks no rule"):
        assert line in mia.form.shown
    assert service.shifts() == AS_PUBLISHED

    told = heard(service, mia.save)
    assert (mia.taps, set(told)) == (4, {MIA, UADA, UCAL})
    assert service.shifts() == [TUESDAY_SHIFT, (CAL, *MONDAY_SHIFT[1:])]
    assert not any(money in told[UADA] + told[UCAL] for money in ("Cost", "160"))

    restart(service)
    assert set(heard(service, lambda: mia.press("Undo", mia.message))) == {UADA, UCAL}
    assert (service.shifts(), "Undone" in mia.message.shown, labels(mia.message)) == (
        AS_PUBLISHED,
        True,
        ["Edit another"],
    )
    service.clock().tick()
    assert service.posts() == []


def test_from_beside_todays_shift_any_tutor_or_time_takes_four_taps_and_home_shows_it(make_service):
    service, mia = managing(make_service)
    go_to(service, 11, 7)
    mia.press("Edit", service.home(MIA)).pick("move to", "At 15:00").save()
    assert (mia.taps, "15:00–19:00" in service.slack.home(MIA).shown) == (4, True)


def test_four_taps_from_home_move_a_shift_in_time(make_service):
    service, mia = managing(make_service)
    mia.press("Edit a shift", service.home(MIA)).press("09:00–13:00 Ada Ash").press("Mon 10:00").save()
    assert (mia.taps, service.shifts()) == (4, [at(ADA, 11, "10:00", "14:00"), TUESDAY_SHIFT])
    assert "Algebra is under its Minimum on Monday 09:00–10:00" in mia.message.shown


def test_the_menus_move_shorten_add_and_remove_in_quarter_hours(make_service):
    service, mia = managing(make_service, team({"Time step": "15 minutes"}, Availability=ALWAYS))
    start, end = "14:15", "17:45"
    mia.type("edit ada").pick("day", "Fri 15").pick("move to", f"At {start}").pick("ends", f"Until {end}").save()
    mia.press("Edit another", mia.message).press("10:00–14:00 Ben Birch").pick("starts", "From 11:00").save()
    assert service.shifts() == [at(ADA, 15, start, end), at(BEN, 12, "11:00", "14:00")]

    mia.type("edit").press("Add a shift")
    assert "A new shift, Mon 11 Jan, 09:00–12:00" in mia.form.shown  # the first hours under a Target
    mia.press("Cal Cedar").save()
    mia.type("edit ben").press("Remove it").save()
    assert service.shifts() == [at(ADA, 15, start, end), at(CAL, 11, "09:00", "12:00")]


def test_typed_words_fill_in_what_they_can(make_service):
    service, mia = managing(make_service, shifts=[*AS_PUBLISHED, at(ADA, 15, "09:00", "13:00")])
    go_to(service, 10, 12)
    for text, shown, can_save in [
        ("ada friday", "*Ada Ash, Fri 15 Jan, 09:00–13:00*", False),
        ("ada friday 2-5pm", "*Ada Ash, Fri 15 Jan, 14:00–17:00*", True),
        ("give ada's friday to cal", "*Cal Cedar, Fri 15 Jan, 09:00–13:00*", True),
        ("remove ben birch tuesday", "Remove: ~Ben Birch, Tue 12 Jan", True),
        ("cal thursday 10am", "Add: *Cal Cedar, Thu 14 Jan, 10:00–13:00*", True),
        ("ada friday 9:30-13:00", "cannot start or end at 09:30", False),
        ("ada", "*Fri 15 Jan*", False),
        ("2027-01-12", "*Ben Birch, Tue 12 Jan, 10:00–14:00*", False),
        ("adda friday", "Did you mean Ada Ash?", False),
        ("ada 20 jan", "Wednesday 20 January is in no published week or draft", False),
        ("ada 2027-01-08", "To correct who worked, change or delete the row in the Shifts tab", False),
        ("ada 31 feb", "31 feb", False),
    ]:
        form = mia.type(f"edit {text}").form
        assert (shown in form.shown, "submit" in form.body) == (True, can_save), form.shown


def test_she_may_break_a_rule_that_she_is_shown(make_service):
    service, mia = managing(make_service, team())
    mia.type("edit ada").pick("tutor", "Dee")
    assert "Dee Dogwood is not available on Monday 09:00–13:00" in mia.form.shown
    assert set(heard(service, mia.save)) == {MIA, UADA, UDEE}
    assert "not available" in service.context().published_weeks().runs.all[-1].accepted[0]
    mia.type("edit ben").pick("tutor", "Ada").save()
    mia.type("edit dee").pick("tutor", "Ada").pick("day", "Tue")
    assert ("Ada Ash already works Tuesday" in mia.form.shown, "submit" in mia.form.body) == (True, False)


@pytest.mark.parametrize("change", ["time off", "pay"])
def test_an_effect_that_changed_while_the_form_was_open_is_shown_before_it_is_saved(make_service, change):
    service, mia = managing(make_service)
    mia.type("edit ada").press("Cal Cedar")
    if change == "pay":
        service.book.edit("Tutors", "C3", 25)
    else:
        service.book.put("Time off", CAL_AWAY)
    restart(service)
    assert ("160 → *180*" if change == "pay" else "Cal Cedar is not available") in mia.save().shown
    assert ("Not saved yet" in mia.message.shown, service.shifts()) == (True, AS_PUBLISHED)
    mia.press("Save", mia.message)
    assert (service.shifts()[1][0], labels(mia.message)) == (CAL, ["Undo", "Edit another"])


def test_a_pick_whose_redraw_is_lost_is_neither_dropped_nor_saved_unseen(make_service):
    service, mia = managing(make_service)
    mia.type("edit ada").press("Ben Birch")
    service.slack.faults.add(Refusal("internal_error"), matching="views.update", times=100)
    mia.pick("tutor", "Cal").pick("ends", "Until 12:00")
    assert "*Ben Birch, Mon 11 Jan, 09:00–13:00*" in mia.form.shown
    assert "*Cal Cedar, Mon 11 Jan, 09:00–12:00*" in mia.save().shown
    assert service.shifts() == AS_PUBLISHED
    mia.press("Save", mia.message)
    assert service.shifts() == [TUESDAY_SHIFT, at(CAL, 11, "09:00", "12:00")]


def test_of_two_forms_for_one_shift_the_second_is_refused(make_service):
    service, mia = managing(make_service)
    first = mia.type("edit ada").press("Ben Birch").form
    mia.type("edit ada").press("Cal Cedar").save()
    assert "That shift has changed since you chose it" in mia.save(first).shown
    assert [shift[0] for shift in service.shifts()] == [BEN, CAL]
    assert "Please choose again" in mia.press("Open the form", mia.message).form.shown


def test_an_edit_that_another_process_overtakes_at_the_write_is_judged_again(make_service):
    service, mia = managing(make_service)
    mia.type("edit ada").press("Cal Cedar")
    replaced = [at(BEN, 11, "09:00", "13:00"), TUESDAY_SHIFT]
    service.google.faults.add(lambda *_: put_out(service, *replaced), matching="batchUpdate")
    assert ("Not saved" in mia.save().shown, service.shifts()) == (True, replaced)


def test_undo_reverses_its_own_edit_alone_or_says_why_not(make_service):
    service, mia = managing(make_service)
    given = mia.type("edit ada").press("Cal Cedar").save()
    shortened = mia.type("edit ben").pick("ends", "Until 13:00").save()
    moved = mia.type("edit cal").press("Mon 10:00").save()
    mia.press("Undo", given)
    assert "Cal Cedar no longer has those hours" in service.reply()
    mia.press("Undo", moved).press("Undo", given)
    assert service.shifts() == [MONDAY_SHIFT, at(BEN, 12, "10:00", "13:00")]

    service.book.put("Time off", [["Tutor", "From", "To"], [BEN, "2027-01-12 13:00", "2027-01-12 18:00"]])
    mia.press("Undo", shortened)
    assert "Ben Birch is not available on Tuesday 13:00–14:00" in mia.message.shown
    mia.press("Undo it anyway", mia.message).press("Undo", shortened)
    assert ("already been undone" in service.reply(), service.shifts()) == (True, AS_PUBLISHED)


def test_undo_puts_back_at_one_press_a_rule_that_was_broken_before(make_service):
    service, mia = managing(make_service)
    service.book.put("Time off", [["Tutor", "From", "To"], [ADA, "2027-01-11", "2027-01-11"]])
    mia.press("Undo", mia.type("edit ada").press("Cal Cedar").save())
    assert service.shifts() == AS_PUBLISHED


def test_a_shift_under_way_is_shortened_or_its_rest_is_given_away(make_service):
    service, mia = managing(make_service)
    go_to(service, 11, 10, 20)
    mia.type("edit ada today")
    assert ("began at 09:00" in mia.form.shown, "Move it" in mia.form.shown) == (True, False)
    assert "End it at 11:00" in labels(mia.form)
    shortened = mia.pick("ends", "Until 12:00").save()
    assert service.shifts() == [at(ADA, 11, "09:00", "12:00"), TUESDAY_SHIFT]
    given = mia.type("edit ada today").pick("tutor", "Cal").pick("ends", "Until 14:00").save()
    assert service.shifts() == [at(ADA, 11, "09:00", "11:00"), TUESDAY_SHIFT, at(CAL, 11, "11:00", "14:00")]

    go_to(service, 11, 13, 5)
    assert labels(shortened) == []
    mia.press("Undo", given)
    assert "past hours never change" in service.reply()
    mia.type("edit cal today").save()  # its last hour can only be followed by more
    assert service.shifts()[-2:] == [at(CAL, 11, "11:00", "14:00"), at(CAL, 11, "14:00", "15:00")]


def test_a_night_that_crosses_weeks_shows_both_and_stays_one_shift(make_service):
    night = (ADA, "2027-01-17T22:00:00-05:00", "2027-01-18T06:00:00-05:00")
    service, mia = managing(make_service, nights(), [night])
    put_out(service, (ADA, "2027-01-20T22:00:00-05:00", "2027-01-21T06:00:00-05:00"), at(ADA, 18, "00:00", "06:00"))
    mia.type("edit ada 17 jan").press("Ben Birch")
    assert ("Week of 11 January" in mia.form.shown, "Week of 18 January" in mia.form.shown) == (True, True)
    mia.pick("ends", "Until 05:00, Mon 18 Jan").save()
    assert service.shifts()[-1] == (BEN, night[1], "2027-01-18T05:00:00-05:00")
    mia.press("Undo", mia.message)
    assert (service.shifts()[0], len(service.shifts())) == (night, 2)


def test_a_pinned_shift_still_has_takers_and_she_is_told_of_the_pin(make_service):
    service, mia = managing(make_service, team(Pins=[["Tutor", "Start", "End"], list(MONDAY_SHIFT)]))
    mia.type("edit ada").press("Ben Birch")
    assert "Delete their row in Pins" in mia.form.shown
    assert ("Delete their row in Pins" in mia.save().shown, service.shifts()[0][0]) == (True, BEN)


def test_giving_away_a_shift_on_offer_ends_the_search(make_service):
    service, mia = managing(make_service, team())
    offer(service)
    service.deliver()
    question = service.last(UBEN)
    assert "Ada Ash has asked for cover" in mia.type("edit ada").form.shown
    mia.press("Cal Cedar").save()
    service.click(question, "take", UBEN)
    service.deliver()
    assert (service.shifts()[1][0], service.records("Requests")[0]["State"]) == (CAL, "lapsed")


def test_edits_by_hand_that_wait_are_named_with_the_way_out(make_service):
    service, mia = managing(make_service)
    open_before = mia.type("edit ada").press("Cal Cedar").form
    service.book.edit("Shifts", "A3", CAL)
    for shown in (mia.save(open_before).shown, mia.type("edit ada").form.shown):
        assert ("has edits by hand" in shown, "`/schedule audit 2027-01-11`" in shown) == (True, True)
    refusal = mia.message
    service.command("audit 2027-01-11")
    service.click(service.slack.ephemerals(MIA)[-1], "redraw")
    mia.press("Open the form", refusal).save()
    assert [shift[0] for shift in service.shifts()] == [CAL, CAL]


def test_a_tutor_can_use_none_of_it_and_sees_no_pay(make_service):
    service, mia = managing(make_service)
    saved = mia.type("edit ben").pick("ends", "Until 13:00").save()
    form, before, ada = mia.type("edit ada").press("Cal Cedar").form, service.shifts(), Manager(service, UADA)
    ada.type("edit ada").press("Undo", saved).press("Edit another", saved)
    ada.save(form)
    views = [view for view in service.slack.workspace.views.values() if view.user == UADA]
    shown = [each.shown for each in (*views, *service.slack.ephemerals(UADA), ada.message)]
    assert all("Only managers" in text and "Cost" not in text for text in shown)
    assert ("Edit a shift" in labels(service.home(UADA)), service.shifts()) == (False, before)


def test_a_large_team_with_no_pay_stays_within_slacks_limits_and_anyone_can_be_reached(make_service):
    emails = [f"t{n}@example.org" for n in range(220)]
    tutors = [TUTORS, *([f"T{n:03}", email, None, 0, 9, "Algebra"] for n, email in enumerate(emails))]
    offers = [["Tutor", *DAYS], *([email, "09:00-13:00"] for email in emails)]
    service = make_service(tabs({"Weekly budget": None}, Tutors=tutors, Availability=offers))
    put_out(service, *((email, *MONDAY_SHIFT[1:]) for email in emails[:80]))
    mia = Manager(service.start()).type("edit monday").press("Later shifts")
    mia.pick("shifts of names", "Names T060").pick("shifts of", "T079").press("09:00–13:00 T079")
    mia.pick("names", "Names T180").pick("tutor", "T219")
    assert max(len(options(each)) for _, each in controls(mia.form) if each["type"] == "static_select") <= 100
    assert "Cost" not in mia.form.shown + mia.save().shown
    assert {shift[0] for shift in service.shifts()} == {*emails[:79], emails[219]}


def test_she_is_told_that_an_edit_is_being_saved_before_it_is_written(make_service):
    service, mia = managing(make_service)
    mia.type("edit ada 11 jan").pick("tutor", "Cal")
    meanwhile = []
    service.google.faults.add(lambda: meanwhile.append(mia.message.shown), matching=lambda call: call.kind == "write")
    assert "*Saved*" in mia.save().shown
    assert "saving that edit" in meanwhile[0]


def test_the_effect_names_hours_and_topics_that_are_left_with_nobody(make_service):
    _, mia = managing(make_service)
    assert "There would be nobody on: Tuesday 10:00–14:00." in mia.type("edit remove ben tuesday").form.shown
    assert "nobody on" not in mia.type("edit ada monday to ben").form.shown
    assert "There would be nobody on for Biology: Monday 09:00–13:00." in mia.type("edit ada monday to cal").form.shown
    assert "There is nobody on for Biology: Monday 09:00–13:00." in mia.save().shown


def test_a_tutor_who_is_off_does_not_count_as_on_in_the_effect(make_service):
    service, mia = managing(make_service, shifts=(MONDAY_SHIFT, at(BEN, 11, "09:00", "13:00")))
    service.book.put("Time off", [["Tutor", "From", "To"], [ADA, "2027-01-11", "2027-01-11"]])
    service.pass_time(minutes=5)
    assert "There would be nobody on: Monday 09:00–13:00." in mia.type("edit remove ben monday").form.shown
