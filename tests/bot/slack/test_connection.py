"""The Socket Mode connection when it is refused, revoked or dropped, while the Web API goes on working."""

import logging
import threading

import pytest

from tutor_scheduler.bot.slack.bolt_app import build_app
from tutor_scheduler.bot.slack.connection import ConnectionWatch, SocketConnection

from ...servers import Refusal
from ..service import MIA, Awaited


@pytest.fixture
def watch(service):
    context = service.context()
    context.settings_and_runs()
    service.dispatcher = Awaited(context)
    connection = SocketConnection(build_app(service.dispatcher), context.slack, service.slack.app_token)
    yield ConnectionWatch(context, connection)
    threading.Thread(target=connection.close, daemon=True).start()
    service.slack.wait_for(lambda: not service.slack.connected)


def check_for(service, watch, minutes):
    for _ in range(minutes):
        watch.check()
        service.pass_time(minutes=1)


def hang_up(service, watch):
    service.slack.wait_for(lambda: service.slack.connected)
    service.slack.hang_up()
    for _ in range(500):  # the client notices on a thread of its own
        if not watch.connection.is_open():
            return
        threading.Event().wait(0.01)
    raise TimeoutError


def test_a_refused_socket_is_not_logged_as_connected_and_managers_hear_once_and_when_it_is_back(service, watch, caplog):
    caplog.set_level(logging.INFO, "tutor-scheduler")
    service.slack.refuse_sockets()
    check_for(service, watch, minutes=5)
    [alarm] = service.posts(MIA)
    assert "WebSocket could not be opened" in alarm.shown
    assert "Connected" not in caplog.text

    service.slack.refuse_sockets(refusing=False)
    check_for(service, watch, minutes=3)
    [_, back] = service.posts(MIA)
    assert back.shown.startswith("Commands and buttons are reaching me again")
    assert "Connected" in caplog.text
    service.command("status")
    assert "Last run" in service.reply()


def test_a_token_that_is_revoked_while_running_is_named_even_if_the_first_alarm_is_refused(service, watch):
    watch.check()
    service.slack.revoked.add(service.slack.app_token)
    service.slack.faults.add(Refusal("never_seen"), matching="chat.postMessage")
    hang_up(service, watch)
    check_for(service, watch, minutes=5)
    [alarm] = service.posts(MIA)
    assert "Slack refused SLACK_APP_TOKEN" in alarm.shown


def test_one_dropped_connection_wakes_nobody_but_one_that_never_lasts_does(service, watch):
    watch.check()
    hang_up(service, watch)
    check_for(service, watch, minutes=3)
    assert (watch.connection.is_open(), service.posts(MIA)) == (True, [])
    for _ in range(3):
        hang_up(service, watch)
        check_for(service, watch, minutes=1)
    assert "keeps closing" in service.report().shown


def test_the_bot_starts_and_makes_the_week_without_a_socket_and_says_that_buttons_do_not_work(service):
    service.slack.revoked.add(service.slack.app_token)
    clock = service.clock()
    service.context = lambda: clock.bot
    service.start()
    clock.tick()
    service.pass_time(hours=21)
    clock.tick()
    assert "published" in service.states()
    assert "do not work yet" in service.posts(MIA)[0].shown
    assert not any("I am set up" in message.text + message.shown for message in service.posts(MIA))
    assert all("buttons were not reaching me" in message.shown for message in service.posts(MIA))
