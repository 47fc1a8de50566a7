"""The whole service on loopback: the real Bolt app and Google client, the local servers, and a clock that tests set."""

import json
import pickle
import socket
import threading
from concurrent.futures import Executor
from contextlib import ExitStack, nullcontext
from dataclasses import replace
from datetime import timedelta
from functools import partial

from tutor_scheduler.bot.app import FEATURES, load_features
from tutor_scheduler.bot.clock import Clock
from tutor_scheduler.bot.config import Config
from tutor_scheduler.bot.serve import listen
from tutor_scheduler.bot.slack.client import connect
from tutor_scheduler.bot.slack.context import BotContext
from tutor_scheduler.bot.slack.dispatcher import Dispatcher
from tutor_scheduler.bot.slack.outbox.sender import Sender
from tutor_scheduler.bot.workflow.services import Services

from ..servers import GoogleServer, SlackServer
from ..workbooks import ADA, BEN, CAL, MANAGER, NOW, PLAN, VIEW, opener_for, tabs

MIA, TUTOR, ADMIN, CHANNEL = "UMIA", "UADA", "UROOT", "CTUTORS"


class InProcess:
    """The real solver, less the second that a child process takes to start."""

    workers = 1

    def __init__(self, explain=False):
        self.explain, self.meanwhile = explain, lambda: None

    def standing_by(self):
        return nullcontext()

    def run(self, job, on_progress=None):
        if job.options:
            self.meanwhile()
            job = replace(job, options=replace(job.options, workers=1, explain=self.explain))
        if job.function.endswith(":budget_curve"):
            job = replace(job, options=replace(job.options, time_limit=2))
        return job.call(on_progress)


class Remembering(InProcess):
    """For tests that repeat one run many times: each job is solved once, and its progress and result are replayed."""

    def __init__(self):
        super().__init__()
        self.solved = {}

    def run(self, job, on_progress=None):
        if (key := pickle.dumps(job)) not in self.solved:
            steps = []
            result = super().run(job, on_progress and steps.append)
            self.solved[key] = steps, result
        steps, result = self.solved[key]
        for step in steps:
            on_progress(step)
        return result


class Inline(Executor):
    def submit(self, work, *arguments):
        work(*arguments)


class Awaited(Dispatcher):
    """Does the work in Bolt's thread, after the ack, and says when it is done."""

    def __init__(self, context):
        super().__init__(context, quick=Inline(), slow=Inline(), writing=Inline(), opening=Inline())
        self.waiting = []

    def submit(self, handler, origin):
        done = self.waiting.pop()
        super().submit(handler, origin)
        done.set()


class Service(ExitStack):
    def __init__(self, content=None, schedule_sheet=True, managers_channel="", timeout=20, features=FEATURES):
        super().__init__()
        self.now, self.solver, self.timeout = NOW, InProcess(), timeout
        self.schedule_sheet, self.managers_channel = schedule_sheet, managers_channel
        self.google, self.slack = self.enter_context(GoogleServer()), self.enter_context(SlackServer())
        self.book, self.views = self.google.add(PLAN, content or tabs()), self.google.add(VIEW, {"Sheet1": []})
        self.slack.add_user(MIA, MANAGER, "Mia Maple")
        self.slack.add_user(TUTOR, ADA, "Ada Ash")
        self.slack.add_user("UBEN", BEN, "Ben Birch")
        self.slack.add_user("UCAL", CAL, "Cal Cedar")
        self.slack.add_user(ADMIN, "root@example.org", "Ro Rowan", admin=True)
        self.slack.add_channel(CHANNEL, "tutors")
        self.slack.add_channel("CMANAGERS", "managers", private=True)
        self.opener = opener_for(self.google, timeout)  # outlives a restart, since loading its key is slow
        self.features, self.dispatcher = load_features(features), None

    def environment(self, http=False):
        found = {
            "SLACK_BOT_TOKEN": self.slack.bot_token,
            "SLACK_API_URL": self.slack.url,
            "GOOGLE_CREDENTIALS": json.dumps(self.google.key),
            "GOOGLE_SHEETS_API_URL": self.google.url,
            "PLANNING_SHEET": PLAN,
            "SCHEDULE_SHEET": VIEW,
            "SCHEDULE_CHANNEL": CHANNEL,
        }
        if not http:
            return found | {"SLACK_APP_TOKEN": self.slack.app_token}
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        self.slack.request_url = f"http://127.0.0.1:{port}/slack/events"
        return found | {"SLACK_SIGNING_SECRET": self.slack.signing_secret, "HOST": "127.0.0.1", "PORT": str(port)}

    def config(self, http=False):
        return Config(**{name.lower(): value for name, value in self.environment(http).items()})

    def context(self):
        """As a newly started process has it."""
        opener, slack = self.opener, replace(connect(self.config()), pauses=(0, 0))
        slack.web.timeout = self.timeout
        views = opener.open(VIEW) if self.schedule_sheet else None
        services = Services(opener.open(PLAN), opener, self.solver, views, lambda: self.now)
        context = BotContext(services, slack, self.features, CHANNEL, self.managers_channel)
        context.batches.pause = lambda seconds: self.pass_time(seconds=seconds)
        return context

    def clock(self):
        return Clock(self.context())

    def sender(self, context=None):
        return Sender(context or self.context(), lambda seconds: self.pass_time(seconds=seconds))

    def deliver(self):
        """Sends all that is due, as a newly started process would."""
        sender = self.sender()
        sender.deliver()
        assert not sender.alarm.failures
        self.pass_time(minutes=1)

    def start(self, http=False):
        self.dispatcher = Awaited(self.context())
        stop = listen(self.config(http), self.dispatcher)
        # Closing a WebSocket takes a second, of which only the start has to be waited for.
        self.callback(self.slack.wait_until_disconnected)
        self.callback(threading.Thread(target=stop, daemon=True).start)
        return self

    def pass_time(self, **length):
        self.now += timedelta(**length)
        for server in (self.google, self.slack):
            server.clock.advance(timedelta(**length).total_seconds())

    def command(self, text, user=MIA, name="/schedule"):
        return self._done(self.slack.command, user, text, CHANNEL, name)

    def write(self, text, user=MIA, **fields):
        """Sends the bot a direct message, and gives its last message to that user."""
        self._done(partial(self.slack.write, **fields), user, text)
        return self.last(user)

    def click(self, message, action, user=MIA, value=None, **state):
        return self._done(partial(self.slack.click, **state), user, message, action, value)

    def home(self, user):
        self._done(partial(self.slack.event, "app_home_opened", user=user, tab="home"))
        return self.slack.home(user)

    def submit(self, user, **typed):
        """Fills in the user's open form, leaving other fields as they are. Gives any mistakes, by field."""
        view, values = self.slack.modal(user), {}
        fields = {block["block_id"]: block["element"] for block in view.blocks if block["type"] == "input"}
        for block, box in fields.items():
            key = {"datepicker": "selected_date", "timepicker": "selected_time"}.get(box["type"], "value")
            value = typed.pop(box["action_id"].replace(" ", "_"), box.get("initial_value")) or None
            values[block] = {box["action_id"]: {"type": box["type"], key: value}}
        assert not typed
        self.dispatcher.waiting.append(done := threading.Event())
        if errors := self.slack.submit(user, view, values).payload.get("errors"):
            self.dispatcher.waiting.remove(done)
            return {fields[block]["action_id"]: text for block, text in errors.items()}
        assert done.wait(180)
        self.pass_time(minutes=1)
        return {}

    def _done(self, send, *arguments):
        self.dispatcher.waiting.append(done := threading.Event())
        ack = send(*arguments)
        assert done.wait(180)
        self.pass_time(minutes=1)
        return ack

    def posts(self, channel=CHANNEL):
        return [message for message in self.slack.messages(channel) if message.thread_ts is None]

    def report(self):
        return self.posts(MIA)[-1]

    def last(self, user):
        return self.posts(user)[-1]

    def reply(self, user=MIA):
        return "\n".join(message.shown for message in self.slack.ephemerals(user)[-2:])

    def files(self, channel):
        return {file.name: file.content for message in self.slack.messages(channel) for file in message.files}

    def records(self, tab):
        header, *rows = self.book.rows(tab) if tab in self.book.titles else [[]]
        return [dict(zip(header, row, strict=False)) for row in rows if any(row)]

    def states(self):
        return [run["State"] for run in self.records("Runs")]

    def shifts(self):
        return sorted((row["Tutor"], row["Start"], row["End"]) for row in self.records("Shifts"))

    def set(self, name, value):
        rows = [row for row in self.book.rows("Settings") if row[0] != name]
        self.book.put("Settings", [*rows, [name, value]])


def refused_for_rate(service):
    return [call for server in (service.slack, service.google) for call in server.requests if call.status == 429]
