"""Tests each part of the set-up, and gives the fix for each failure."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from ..errors import UserError
from ..solver.words import count, listed
from .config import SAME_CHANNEL, Config
from .desks import open_desk, refuse_same
from .planning.weeks import pick_week
from .reports.text import check_report
from .slack.directory import Directory
from .slack.messages import NO_SCHEDULE_SHEET
from .slack.messenger import SCOPES, Messenger, connect, same_channel


class Check(NamedTuple):
    verdict: Literal["ok", "note", "FIX"]
    message: str


def examine(config: Config) -> Iterator[Check]:
    yield from (Check("FIX", gap) for gap in config.gaps())
    slack = connect(config)
    signed_in = False
    if config.slack_bot_token.get_secret_value().startswith("xoxb-"):
        yield (token := _tried(lambda: _bot_token(slack)))
        signed_in = token.verdict == "ok"
    if config.slack_app_token.get_secret_value().startswith("xapp-"):
        yield _tried(lambda: _app_token(config, slack))
    for variable in ("SCHEDULE_CHANNEL", "MANAGERS_CHANNEL"):
        if signed_in and (channel := getattr(config, variable.lower())):
            yield from _channel(slack, variable, channel)
    if signed_in and same_channel(slack, config):
        yield Check("FIX", SAME_CHANNEL)
    if config.planning_sheet:
        try:
            yield from _planning_sheet(config, slack if signed_in else None)
        except UserError as error:
            yield Check("FIX", f"PLANNING_SHEET: {error}")
    yield _tried(lambda: _schedule_sheet(config)) if config.schedule_sheet else Check("note", NO_SCHEDULE_SHEET)


def _tried(check: Callable[[], str]) -> Check:
    try:
        return Check("ok", check())
    except UserError as error:
        return Check("FIX", str(error))


def _bot_token(slack: Messenger) -> str:
    answer = slack.call("auth_test")
    granted = next((value for name, value in answer.headers.items() if name.lower() == "x-oauth-scopes"), "")
    if missing := sorted(SCOPES - {scope.strip() for scope in granted.split(",")}):
        raise UserError(
            f"The Slack app lacks {listed(missing, 10)}. Add under OAuth & Permissions, and reinstall the app."
        )
    return f"SLACK_BOT_TOKEN works, with every scope, as {answer['user']} in {answer['team']}."


def _app_token(config: Config, slack: Messenger) -> str:
    slack.call("apps_connections_open", app_token=config.slack_app_token.get_secret_value())
    return "SLACK_APP_TOKEN works."


def _channel(slack: Messenger, variable: str, channel: str) -> Iterator[Check]:
    try:
        found = slack.channel_info(channel)
    except UserError as error:
        yield Check("FIX", f"{variable}: {error}")
        return
    yield Check("ok", f"{variable}: the bot is in #{found['name']}.")
    if variable == "MANAGERS_CHANNEL" and not found.get("is_private"):
        yield Check("note", f"#{found['name']} is public, and will show costs. Make it private if tutors may join.")


def _planning_sheet(config: Config, slack: Messenger | None) -> Iterator[Check]:
    desk = open_desk(config, config.planning_sheet)
    reading = desk.read(pick_week(""))
    desk.workbook.check_writable()
    yield Check("ok", "PLANNING_SHEET can be read and written.")
    if not reading.roster.people and len(reading.ledger.snapshot.names) <= 1:
        yield Check("FIX", f"The workbook is empty. Fill it with: tutor-scheduler init {desk.workbook.name}")
        return
    details = f" For details: tutor-scheduler check {desk.workbook.name}" * bool(reading.findings)
    yield Check("note" if reading.errors else "ok", f"The workbook: {check_report(reading).lead[0]}{details}")
    yield from (Check("FIX", str(error)) for error in reading.errors[:5])
    for email in reading.settings.managers:
        if slack and not slack.user_by_email(email):
            yield Check("FIX", f"No Slack user has the email {email}. Correct Managers in the Settings tab.")
    if slack and (unmatched := Directory(slack, desk.now).unmatched(reading.roster)):
        yield Check("note", f"{count(len(unmatched), 'tutor')} would get no messages. The first is at {unmatched[0]}")


def _schedule_sheet(config: Config) -> str:
    try:
        book = config.opener().open(config.schedule_sheet, may_be_new=True)
        if config.planning_sheet:
            refuse_same(book, config.opener().open(config.planning_sheet, may_be_new=True))
        book.check_writable()
    except UserError as error:
        raise UserError(f"SCHEDULE_SHEET: {error}") from error
    return "SCHEDULE_SHEET can be written."
