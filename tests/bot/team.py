"""A made-up team of four whose week is published, for the tests of what happens afterwards."""

from dataclasses import replace

from tutor_scheduler.bot.workflow.plan import review_proposal, with_figures
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.sheets.cells.dates import moment
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import Shift
from tutor_scheduler.solver.calendar import DAYS, monday_of

from ..workbooks import ADA, BEN, CAL, DEMAND, TUTORS, tabs

DEE = "dee@example.org"
UADA, UBEN, UCAL, UDEE = "UADA", "UBEN", "UCAL", "UDEE"
MONDAY_SHIFT = (ADA, "2027-01-11T09:00:00-05:00", "2027-01-11T13:00:00-05:00")
TUESDAY_SHIFT = (BEN, "2027-01-12T10:00:00-05:00", "2027-01-12T14:00:00-05:00")


def team(settings=None, **others):
    """Ben and Cal are free for Ada's Monday, but only Ben teaches both her topics. Dee is not free then."""
    usual = {
        "Tutors": [
            [*TUTORS, "Time zone", "Slack ID"],
            ["Ada Ash", ADA, 20, 0, 12, "Algebra, Biology"],
            ["Cal Cedar", CAL, 20, 0, 12, "Algebra"],
            ["Ben Birch", BEN, 20, 0, 12, "Algebra, Biology"],
            ["Dee Dogwood", DEE, 20, 0, 12, "Algebra"],
        ],
        "Availability": [
            ["Tutor", *DAYS],
            [ADA, "09:00-16:00"],
            [BEN, "09:00-13:00", "10:00-14:00"],
            [CAL, "09:00-13:00"],
            [DEE, "", "", "18:00-21:00"],
        ],
        "Demand": [
            DEMAND,
            ["Algebra", "Monday", "09:00-13:00", 1, 1],
            ["Biology", "Monday", "09:00-13:00", 1],
            ["Algebra", "Tuesday", "10:00-14:00", 1],
        ],
    }
    return tabs(settings, **usual | others)


def put_out(service, *shifts):
    """Publishes exactly these shifts, as one week with nothing left to announce."""
    services = service.context().services
    shifts = [Shift(who, moment(start, None), moment(end, None)) for who, start, end in shifts]
    zone = services.settings_and_runs().settings.zone
    monday = monday_of(shifts[0].start.astimezone(zone).date())
    found = review_proposal(services.read(fixed_week(monday), keep_past=True), shifts).audit
    run = publish(services, with_figures(Run(monday, service.now, "Mia Maple"), found), shifts, may_replace=True).run
    services.update_run(run.id, lambda run: replace(run, to_do=()))
    service.pass_time(minutes=1)


def published(make_service, content=None, shifts=(MONDAY_SHIFT, TUESDAY_SHIFT), told=True):
    service = make_service(content or team())
    service.slack.add_user(UDEE, DEE, "Dee Dogwood")
    put_out(service, *shifts)
    if told:
        service.deliver()
    return service


def heard(service, act):
    """What each person is sent by the time that `act` is done and the mail is out."""
    before = set(service.slack.workspace.messages)
    act()
    service.deliver()
    found = {}
    for user in service.slack.workspace.users:
        if new := [message.shown for message in service.posts(user) if message not in before]:
            found[user] = "\n".join(new)
    return found
