"""A manager's edits to a draft, through Slack."""

from copy import deepcopy

from ....workbooks import ADA, BEN, CAL
from ...service import MIA
from ...team import heard, team
from .manager import Manager, at, labels


def drafted(make_service, text="generate"):
    """Only Ada and Ben are needed: Ada on Monday, and Ben on Tuesday."""
    offers = [["Tutor", "Monday", "Tuesday"], [ADA, "09:00-13:00"], [BEN, "", "10:00-14:00"], [CAL, "14:00-18:00"]]
    service = make_service(team({"Publish": "after approval"}, Availability=offers)).start()
    service.command(text)
    service.deliver()
    return service, Manager(service)


def test_an_edited_draft_is_published_only_from_a_report_that_shows_the_edit(make_service):
    service, mia = drafted(make_service)
    report = service.report()
    mia.press("Edit", report).press("10:00–14:00 Ben Birch").pick("ends", "Until 13:00")
    saved = mia.save()
    mia.press("Publish", deepcopy(report))
    assert ("It was edited" in service.reply(), service.shifts()) == (True, [])
    assert heard(service, lambda: None) == {}
    assert "Publish" not in labels(report)

    mia.press("Review and publish", saved)
    assert "91.7%" in service.report().shown
    mia.press("Publish", service.report())
    assert service.shifts() == [at(ADA, 11, "09:00", "13:00"), at(BEN, 12, "10:00", "13:00")]
    mia.press("Undo", saved)
    assert "already been published" in service.reply()
    assert "These shifts are the published ones" in mia.press("Edit another", saved).form.shown


def test_a_series_is_edited_in_any_week_undone_reported_once_and_published_whole(make_service):
    service, mia = drafted(make_service, "generate 2 weeks")
    removed = mia.type("edit remove ben 12 jan").save()
    mia.type("edit ben 19 jan").pick("tutor", "Cal").save()
    mia.type("edit ada 11 jan").pick("day", "Wed 20 Jan").save()
    mia.press("Undo", removed)

    service.pass_time(minutes=10)
    before = len(service.posts(MIA))
    for _ in range(2):
        service.clock().tick()
    [report] = [post for post in service.posts(MIA)[before:] if "Discard" in labels(post)]
    mia.press(labels(report)[0], report)
    assert service.shifts() == [
        at(ADA, 18, "09:00", "13:00"),
        at(ADA, 20, "09:00", "13:00"),
        at(BEN, 12, "10:00", "14:00"),
        at(CAL, 19, "10:00", "14:00"),
    ]


def test_a_form_that_outlives_its_draft_changes_nothing(make_service):
    service, mia = drafted(make_service)
    report = service.report()
    mia.type("edit ben").pick("ends", "Until 13:00")
    mia.press("Publish", report)
    published = service.shifts()
    assert ("already been published" in mia.save().shown, service.shifts()) == (True, published)


def test_a_waiting_repair_is_edited_apart_from_the_published_week(make_service):
    service, mia = drafted(make_service)
    mia.press("Publish", service.report())
    published = service.shifts()
    service.book.put("Time off", [["Tutor", "From", "To"], [BEN, "2027-01-12", "2027-01-12"]])
    service.command("replan")
    mia.type("edit").pick("shifts in", "The repair").press("09:00–13:00 Ada Ash").pick("ends", "Until 12:00").save()
    assert service.shifts() == published
    mia.press("Review and publish", mia.message).press(labels(service.report())[0], service.report())
    assert service.shifts() == [at(ADA, 11, "09:00", "12:00")]


def test_the_weekly_run_leaves_an_edited_draft_and_only_her_own_generate_replaces_it_saying_so(make_service):
    service, mia = drafted(make_service)
    service.clock().tick()
    mia.type("edit ben").pick("ends", "Until 13:00").save()
    service.pass_time(hours=22)
    for _ in range(2):
        service.clock().tick()
    [reminder] = [post for post in service.posts(MIA) if "the weekly run left it alone" in post.shown]
    as_sent = deepcopy(reminder)
    assert [run["Note"] for run in service.records("Runs") if run["State"] == "draft"] == ["Edited by Mia Maple."]
    assert not any("replaces an edited draft" in post.shown for post in service.posts(MIA))

    service.command("generate")
    assert "This replaces an edited draft for the week of 11 January 2027" in service.report().shown
    mia.press("Publish", as_sent)
    assert "edits made to the draft were not carried over" in service.reply()
