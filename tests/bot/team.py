"""A made-up team of four whose week is published, for the tests of what happens afterwards."""

from dataclasses import replace

from tutor_scheduler.bot.workflow.audit_shifts import review_proposal
from tutor_scheduler.bot.workflow.plan import with_figures
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.week_names import fixed_week
from tutor_scheduler.sheets.cells.dates import moment
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import Shift
from tutor_scheduler.solver.calendar import DAYS, monday_of

from .. import workbooks
from ..workbooks import ADA, BEN, CAL, DEMAND, PLAN, TUTORS, read, tabs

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
    """What each person is sent by the time that `act` is done and the outbox is empty."""
    before = set(service.slack.workspace.messages)
    act()
    service.deliver()
    found = {}
    for user in service.slack.workspace.users:
        if new := [message.shown for message in service.posts(user) if message not in before]:
            found[user] = "\n".join(new)
    return found


def offer(service, user=UADA):
    service.command("cover", user)
    service.click(service.slack.modal(user), "offer", user)


def offered(make_service, content=None, **options):
    """Ada has offered her Monday, and the first tutors have been asked."""
    service = published(make_service, content, **options).start()
    offer(service)
    service.deliver()
    return service


def owners(service):
    return [row["Tutor"] for row in service.records("Shifts")]


def with_ada_away(make_service, *arguments):
    service = published(make_service, *arguments).start()
    service.book.put("Time off", [["Tutor", "From", "To"], [ADA, "2027-01-11", "2027-01-17"]])
    return service


def fill_in(service, user, command, **typed):
    service.command(command, user)
    return service.submit(user, **typed)


def understood(service, index):
    return workbooks.offered(read(PLAN, opener=service.opener), index)


def crowd(make_service, size):
    emails = [f"t{n}@example.org" for n in range(size)]
    tutors = [TUTORS, *([f"T{n}", email, 0, 0, 9, "Algebra"] for n, email in enumerate(emails))]
    offers = [["Tutor", *DAYS], *([email, "09:00-13:00"] for email in emails)]
    service = make_service(tabs(Tutors=tutors, Availability=offers))
    users = [service.slack.add_user(f"U{n}T", email) for n, email in enumerate(emails)]
    put_out(service, *((email, *MONDAY_SHIFT[1:]) for email in emails))
    return service, users
