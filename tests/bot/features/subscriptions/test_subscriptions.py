"""Calendar addresses, through the Bolt app, the HTTP server and gspread."""

import logging
import re
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlsplit

import pytest

from tutor_scheduler.bot.app import load_features
from tutor_scheduler.bot.config import Config
from tutor_scheduler.bot.features.setup.doctor import check_public_url
from tutor_scheduler.bot.features.subscriptions.actions import subscribe
from tutor_scheduler.bot.features.subscriptions.addresses import Addresses
from tutor_scheduler.bot.features.subscriptions.messages import RENEW, TURN_OFF
from tutor_scheduler.bot.logs import OneLine
from tutor_scheduler.bot.serve import listen

from ....workbooks import ADA, BEN, PLAN, SHIFTS, read
from ...calendars import events_in, times_in
from ...service import MIA, Awaited
from ...team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, UCAL, published, put_out, team

PUBLIC = "https://scheduler.example.org"
MONDAY, TUESDAY = "11 14:00-18:00", "12 15:00-19:00"


class Answer(NamedTuple):
    status: int
    headers: dict
    body: bytes


class Host:
    """Runs the bot with PUBLIC_URL set, and stands in for the proxy that brings it that address's requests."""

    def __init__(self, service, socket_mode=False):
        self.service, self.socket_mode, self.stop = service, socket_mode, lambda: None
        service.callback(lambda: self.stop())
        self.restart()

    def restart(self, **changed):
        service = self.service
        self.stop()
        settings = {name.lower(): value for name, value in service.environment(http=True).items()}
        if self.socket_mode:
            service.slack.request_url, settings["slack_app_token"] = None, service.slack.app_token
        self.config = Config(**settings | {"public_url": f"{PUBLIC}/"} | changed)
        service.features = load_features(config=self.config)
        service.dispatcher = Awaited(service.context())
        self.stop, self.sender = listen(self.config, service.dispatcher), service.sender(service.dispatcher.bot)

    def wait(self, minutes=4):
        """Lets time pass, and the outbox have its round."""
        self.service.pass_time(minutes=minutes)
        self.sender.deliver()

    def address(self, user):
        self.service.command("calendar", user)
        return self.shown(user)

    def shown(self, user):
        return re.search(rf"<({PUBLIC}/calendar/[^>]+)>", self.service.slack.modal(user).shown)[1]

    def get(self, url, method="GET", **headers):
        connection = HTTPConnection("127.0.0.1", self.config.port, timeout=10)
        try:
            connection.request(method, urlsplit(url).path, headers=headers)
            response = connection.getresponse()
            return Answer(response.status, dict(response.headers), response.read())
        finally:
            connection.close()

    def times(self, url):
        answer = self.get(url)
        return times_in(answer.body) if answer.status == 200 else answer.status


@pytest.fixture
def host(make_service):
    return Host(published(make_service))


@pytest.mark.parametrize("socket_mode", [True, False])
def test_in_either_mode_each_tutor_gets_only_their_own_shifts_and_no_unsigned_command_is_taken(
    make_service, socket_mode, caplog
):
    caplog.set_level(logging.INFO)
    host = Host(service := published(make_service, told=False), socket_mode)
    ada, ben, cal = map(host.address, (UADA, UBEN, UCAL))
    assert [host.times(url) for url in (ada, ben, cal)] == [[MONDAY], [TUESDAY], []]
    assert host.get(ada).headers["Content-Type"] == "text/calendar; charset=utf-8"
    assert not re.search(rb"(?i)example\.org|ben|rate|cost", host.get(ada).body.replace(b"tutor-scheduler", b""))
    assert (host.get("/healthz").body, host.get(ada, "POST").status) == (b"ok", 405)
    assert host.get("/slack/events", "POST").status == (404 if socket_mode else 401)

    service.click(service.home(UADA), "calendar", UADA)
    assert host.shown(UADA) == ada
    host.wait()
    assert "type `/schedule calendar`" in service.last(UADA).shown
    secret = ada.rpartition("-")[2].removesuffix(".ics")
    stored = [book.rows(tab) for book in (service.book, service.views) for tab in book.titles]
    assert len(secret) == 40
    assert secret not in f"{stored} {caplog.text} {[message.shown for message in service.slack.workspace.messages]}"


def test_a_feed_follows_changes_and_says_when_there_are_none(host):
    ada, ben = host.address(UADA), host.address(UBEN)
    before = host.get(ada)
    host.wait()
    assert host.get(ada, **{"If-None-Match": before.headers["Etag"]})[::2] == (304, b"")
    head = host.get(ada, "HEAD")
    assert (head.status, head.headers["Content-Length"]) == (200, str(len(before.body)))

    put_out(host.service, (ADA, MONDAY_SHIFT[1], "2027-01-11T15:00:00-05:00"))
    host.wait()
    after = host.get(ada, **{"If-None-Match": before.headers["Etag"]})
    [old], [new] = events_in(before.body), events_in(after.body)
    assert (times_in(after.body), host.times(ben), new.uid.value) == (["11 14:00-20:00"], [], old.uid.value)
    assert int(new.sequence.value) > int(old.sequence.value)


def test_polling_and_unknown_addresses_cost_no_request_to_google_or_slack(host):
    ada, ben, service = host.address(UADA), host.address(UBEN), host.service
    service.pass_time(minutes=10)  # so that any cache has run out
    before = len(service.google.requests), len(service.slack.requests)
    swapped = f"{ada.rpartition('-')[0]}-{ben.rpartition('-')[2]}"
    wrong = [swapped, ada[:-5] + ".ics", f"/calendar/{ADA}.ics", "/calendar/", "/calendar/%C3%A9-%00.ics"]
    with ThreadPoolExecutor(4) as pool:
        assert [answer.status for answer in pool.map(host.get, [ada] * 50 + wrong)] == [200] * 50 + [404] * 5
    assert (len(service.google.requests), len(service.slack.requests)) == before


def test_an_address_survives_a_restart_and_a_new_bot_token(host):
    ada = host.address(UADA)
    host.restart()
    assert host.times(ada) == 503  # until the workbook has been read
    host.wait()
    assert (host.times(ada), host.address(UADA)) == ([MONDAY], ada)
    host.restart(slack_bot_token="xoxb-another")
    host.service.command("calendar", UADA)
    assert "cannot show it again" in host.service.slack.modal(UADA).shown
    assert host.times(ada) == [MONDAY]


def test_a_tutor_can_replace_or_turn_off_their_own_address_and_nobody_elses(host):
    service, ada, ben = host.service, host.address(UADA), host.address(UBEN)
    adas = service.slack.modal(UADA)
    first_look = adas.body
    service.click(adas, RENEW, UADA)
    new = host.shown(UADA)
    assert [host.times(url) for url in (ada, new, ben)] == [404, [MONDAY], [TUESDAY]]
    adas.body = first_look  # a second press, before the first was answered
    service.click(adas, RENEW, UADA)
    assert host.shown(UADA) == new

    bens = service.slack.modal(UBEN)
    bens.body = adas.body  # Ada's buttons
    service.click(bens, RENEW, UBEN)
    assert host.shown(UBEN) == ben
    assert "stopped working" not in bens.shown
    service.click(bens, TURN_OFF, UBEN)
    assert [host.times(url) for url in (new, ben)] == [[MONDAY], 404]
    host.restart()
    host.wait()
    assert [host.times(url) for url in (ada, new, ben)] == [404, [MONDAY], 404]
    service.command("calendar", MIA)
    assert "cannot find you" in service.slack.modal(MIA).shown
    assert [row["Tutor's name"] for row in service.records("Subscriptions")] == ["Ada Ash"]
    assert not read(PLAN, opener=service.opener).unread


def test_a_crowd_subscribes_in_one_write_and_two_presses_make_one_address(make_service):
    service, addresses = published(make_service, told=False), Addresses(PUBLIC, "key")
    wanted = [addresses.new(user) for user in (UADA, UBEN, UADA)]
    made = service.context().batches.run_all([lambda staging, new=new: subscribe(staging, new, "=x") for new in wanted])
    assert made == [wanted[0], wanted[1], wanted[0]]
    assert [row["Slack ID"] for row in service.records("Subscriptions")] == [UADA, UBEN]


def test_an_address_ends_when_its_tutor_leaves_and_follows_a_changed_email(host):
    service, ada, ben, cal = host.service, *map(host.address, (UADA, UBEN, UCAL))
    service.book.edit("Tutors", "B2", "ada.ash@example.org")
    service.slack.add_user(UADA, "ada.ash@example.org", "Ada Ash")
    service.book.edit("Tutors", "G1", "Active")
    service.book.edit("Tutors", "G3", "no")
    service.slack.workspace.users[UBEN]["deleted"] = True
    service.slack.add_user("UNEW", BEN, "Whoever has that email next")
    host.wait(11)
    assert [host.times(url) for url in (ada, ben, cal)] == [[MONDAY], 404, 404]


def test_a_slip_in_the_tab_never_shows_another_tutors_shifts(host):
    ada, ben, book = host.address(UADA), host.address(UBEN), host.service.book
    book.edit("Subscriptions", "A2", UBEN)
    book.edit("Subscriptions", "A3", UADA)
    host.wait()
    assert [host.times(ada), host.times(ben)] == [404, 404]
    host.service.command("calendar", UADA)
    host.service.click(host.service.slack.modal(UADA), RENEW, UADA)
    assert host.times(host.shown(UADA)) == [MONDAY]


def test_a_calendar_is_never_emptied_by_a_workbook_that_is_damaged(host):
    ada, book = host.address(UADA), host.service.book
    sound = {tab: book.rows(tab) for tab in ("Shifts", "Versions", "Tutors", "Settings", "Subscriptions")}

    def after(minutes=4, **damaged):
        for tab, rows in (sound | damaged).items():
            book.put(tab, rows)
        host.wait(minutes)
        return host.times(ada)

    assert after(Shifts=[SHIFTS]) == [MONDAY]  # from the last version
    assert after(Shifts=[SHIFTS, [ADA, "Monday-ish", ""], list(TUESDAY_SHIFT)]) == [MONDAY]
    assert after(Shifts=[SHIFTS], Versions=sound["Versions"][:1]) == 503
    assert after(Tutors=[*sound["Tutors"], sound["Tutors"][1]]) == 503
    assert after() == [MONDAY]
    assert after(Tutors=[["Nonsense"], ["here"]]) == [MONDAY]  # from the last good read
    assert after(31, Tutors=[["Nonsense"], ["here"]]) == 503
    header, *rows = sound["Subscriptions"]
    assert after(Subscriptions=[["Slack", *header[1:]], *rows]) == 503
    assert "calendars are not being updated" in "".join(post.shown for post in host.service.posts(MIA))
    assert after() == [MONDAY]


def test_a_mistyped_row_of_a_week_made_by_hand_holds_back_only_that_tutors_calendar(make_service):
    host = Host(make_service(team(Shifts=[SHIFTS, list(MONDAY_SHIFT), list(TUESDAY_SHIFT)])))
    ada, ben = host.address(UADA), host.address(UBEN)
    host.service.book.edit("Shifts", "B2", "Monday-ish")
    host.wait()
    assert [host.times(ada), host.times(ben)] == [503, [TUESDAY]]


def test_while_google_is_down_the_last_read_is_served_and_then_an_error(host):
    ada = host.address(UADA)
    host.service.google.faults.add(500, times=1000)
    host.wait(6)
    assert host.sender.alarm.failures
    assert host.times(ada) == [MONDAY]
    host.wait(30)
    assert (host.times(ada), host.get(ada).headers["Retry-After"]) == (503, "300")


def test_without_a_public_url_a_tutor_gets_a_file_and_is_told_what_importing_does(host):
    service, ada = host.service, host.address(UADA)
    home = service.home(UADA)
    host.restart(public_url="")
    service.command("calendar", UADA)
    assert times_in(service.files(UADA)["shifts.ics"]) == [MONDAY]
    assert "An import is only a copy" in service.last(UADA).shown
    assert "direct message" in service.reply(UADA)
    service.click(home, "calendar", UADA)
    assert "direct message" in service.slack.modal(UADA).shown
    assert "Add to calendar" not in service.home(UADA).shown
    assert host.times(ada) == 404


def test_the_log_hides_an_address_that_the_http_server_quotes():
    record = logging.makeLogRecord({"msg": "Exception while serving %s", "args": ("/calendar/a1-0123abcd.ics",)})
    assert OneLine().format(record).endswith("serving [hidden]")


@pytest.mark.parametrize(
    ("url", "said"),
    [
        ("https://scheduler.example.org", "ok"),
        (" https://example.org:8443/bot/ ", "ok"),
        ("http://127.0.0.1:3000", "note"),
        ("scheduler.example.org", "such as https://"),
        ("https://", "such as https://"),
        ("https://me:word@example.org", "no password"),
        ("https://example.org/?a=1", "such as https://"),
        ("https://example.org/a|b>", "such as https://"),
        ("http://example.org", "must start with https://"),
        ("https://example.org/slack/events", "off the end"),
    ],
)
def test_doctor_and_serve_check_the_form_of_public_url(url, said):
    config = Config(public_url=url)
    fixes = [fix for fix in config.missing_settings() if "PUBLIC_URL" in fix]
    [found] = fixes + [diagnosis.verdict for diagnosis in check_public_url(config)]
    assert said in found if fixes else said == found
    assert bool(fixes) == (said not in ("ok", "note"))
