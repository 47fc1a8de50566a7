"""A weekly run with each of its requests failed in turn, and with the process dying at each."""

import math
from functools import cache

import pytest

from ....servers import Refusal
from ....workbooks import SHIFTS, tabs
from ...expected import BEN_AND_CAL, BY_TUTOR
from ...service import CHANNEL, MIA, Remembering, Service

USERS_TABS = tabs(
    Notes=[["mine", 1]], Shifts=[[*SHIFTS, "Note"], ["ben@example.org", "2027-01-05 10:00", "2027-01-05 13:00", "kept"]]
)
SHARES = 4  # the requests are dealt out to this many tests, so that they can run side by side
SOLVER = Remembering()


def when_due(**options):
    service = Service(USERS_TABS, **options)
    service.solver = SOLVER
    service.clock().tick()
    service.pass_time(hours=21)
    service.opener.google.auth.token = None  # so that signing in is among the run's requests
    for server in (service.google, service.slack):
        server.requests.clear()
    return service


@cache
def requests_of_a_run():
    """Each as (server, its number there, whether it changes anything)."""
    with when_due() as service:
        service.clock().tick()
        return [
            (name, number, call.kind == "write" or call.method.startswith(("chat.", "files.complete")))
            for name in ("google", "slack")
            for number, call in enumerate(getattr(service, name).requests, 1)
        ]


def inject(service, server, number, kind):
    faults = getattr(service, server).faults
    if kind != "death":
        return faults.add(kind, nth=number, retry_after=0)

    def die():  # this request still lands, and nothing after it does
        for each in (service.google, service.slack):
            each.faults.add("drop_before", times=math.inf)

    return faults.add(die, nth=number)


@pytest.mark.parametrize("share", range(SHARES))
@pytest.mark.parametrize("kind", [429, 500, "drop_before", "hold_after", "death"])
def test_whatever_fails_a_restart_leaves_one_whole_week_and_its_post(kind, share):
    cases = [(server, number) for server, number, changes in requests_of_a_run() if changes or kind != "hold_after"]
    assert len(cases) >= 2 * SHARES
    for server, number in cases[share::SHARES]:
        with when_due(timeout=0.5 if kind == "hold_after" else 20) as service:
            before = {name: service.book.rows(name) for name in USERS_TABS}
            fault = inject(service, server, number, kind)
            service.clock().tick()
            case = f"{server} request {number}"
            assert fault.fired, case
            assert len(service.shifts()) in (1, 4), case

            for each in (service.google, service.slack):
                each.faults.release()
                each.faults.clear()
            service.timeout = 20
            service.opener.google.set_timeout(20)
            service.pass_time(minutes=30)
            service.clock().tick()

            assert (len(service.shifts()), service.shifts()[2:]) == (4, BEN_AND_CAL), case
            assert service.states().count("published") == 1, case
            assert not any(run.get("To do") for run in service.records("Runs")), case
            assert len(service.views.rows(BY_TUTOR)) == 6, case
            # The post repeats only if Slack took it and the bot could not learn or note that.
            assert len(service.posts()) in ((1, 2) if kind in ("hold_after", "death") else (1,)), case
            assert any("Cost 260.22" in message.shown for message in service.posts(MIA)), case
            assert {name: service.book.rows(name)[: len(rows)] for name, rows in before.items()} == before, case
            assert not service.google.refusals + service.slack.refusals, case


def run_and_deliver(service):
    service.clock().tick()
    service.sender().deliver()


@cache
def slack_calls_of_a_run_and_its_messages():
    with when_due() as service:
        run_and_deliver(service)
        return [call.method for call in service.slack.requests]


@pytest.mark.parametrize("share", range(SHARES))
def test_after_an_error_name_never_seen_each_message_arrives_once_or_a_manager_hears(share):
    calls = list(enumerate(slack_calls_of_a_run_and_its_messages(), 1))
    assert len(calls) >= 4 * SHARES
    for number, method in calls[share::SHARES]:
        with when_due() as service:
            fault, case = service.slack.faults.add(Refusal("never_seen_before"), nth=number), f"{method}, call {number}"
            run_and_deliver(service)
            assert fault.fired, case
            for _ in range(2):
                service.pass_time(minutes=11)
                run_and_deliver(service)

            to_manager = [message.shown for message in service.posts(MIA)]
            assert sum("Cost 260.22" in shown for shown in to_manager) == 1, case
            for channel in (CHANNEL, "UADA", "UBEN", "UCAL"):
                assert len(service.posts(channel)) == 1, case
                assert len(service.files(channel)) == 1 or any("never_seen_before" in s for s in to_manager), case
