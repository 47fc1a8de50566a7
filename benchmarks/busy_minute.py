"""Thirty of a hundred tutors offer or take shifts and parts in a minute. Some swap, and one keeps typing `me`.

The real process runs, with its clock and its outbox, against the tests' local servers. Google's enforces the quota, and
is made to take as long as the real one might. `at-once` has all thirty start in the same instant, and
`time-off` has half of those who offer take next week off instead.
"""

import math
import os
import random
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import partial
from itertools import count
from statistics import median

from tests.bot.service import CHANNEL, MIA, Service
from tests.servers.slack.workspace import Message, View
from tutor_scheduler.bot.features.cover.handlers import CHECKING
from tutor_scheduler.bot.slack.questions import buttons_in
from tutor_scheduler.bot.workflow.plan import with_figures
from tutor_scheduler.bot.workflow.publishing import publish
from tutor_scheduler.bot.workflow.week_names import pick_week
from tutor_scheduler.sheets.record.cover_requests import CoverRequest
from tutor_scheduler.sheets.record.runs import Run
from tutor_scheduler.sheets.record.shifts import stored
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options

from .service import workbook

GOOGLE_SECONDS = 0.2  # for each request
PATIENCE = 45
OUTCOMES = (
    "to swap it for",
    "Looking for cover",
    "You have swapped",
    "no longer on offer",
    "It is yours",
    "A manager has to approve",
    "has gone",
    "off is recorded",
    "could not be done",
)
TAKE, SWAP = "take", "cover_swap"


def publish_next_week(service: Service) -> list[str]:
    """Does so an hour ago, tells every tutor, and gives the Slack IDs of those who have shifts."""
    service.now = datetime.now(UTC) - timedelta(hours=1)
    services = service.context().services
    week = services.read_valid(pick_week("next week")).week
    users = [service.slack.add_user(f"U{n:05}", tutor.email, tutor.name) for n, tutor in enumerate(week.tutors)]
    best = solve(week, Options(time_limit=3, explain=False)).best
    assert best is not None
    run = with_figures(Run(week.calendar.first_day, services.now(), "a benchmark"), best)
    publish(services, run, stored(week, best.schedule), may_replace=False)
    services.update_run(run.id, lambda run: replace(run, to_do=()))
    service.deliver()
    return [user for user, shifts in zip(users, best.schedule, strict=True) if shifts]


@contextmanager
def serving(service: Service) -> Iterator[None]:
    command, environment = [sys.executable, "-m", "tutor_scheduler", "serve"], os.environ | service.environment()
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as bot:
        assert bot.stdout is not None
        try:
            assert any("The search is compiled" in line for line in bot.stdout), "The bot did not start."
            threading.Thread(target=bot.stdout.read, daemon=True).start()
            yield
        finally:
            bot.terminate()
            bot.wait()


@dataclass
class Crowd:
    """No tutor offers, takes or swaps more than once. Whoever is shown a swap in the list of shifts asks for it."""

    service: Service
    idle: list[str]
    bystander: str
    seconds: dict[str, list[float]] = field(default_factory=lambda: {"reply": [], "outcome": [], "me": []})
    outcomes: list[str] = field(default_factory=list)
    _times_asked: Iterator[int] = field(default_factory=lambda: count(1))
    _choosing: threading.Lock = field(default_factory=threading.Lock)

    def offer(self) -> None:
        user, view = self._open_list()
        self._press_in(view, user, "offer", random.Random(user).choice(_values(view, "offer")))
        if swaps := _values(view, "cover_propose"):
            self._press_in(view, user, "cover_propose", swaps[0])

    def offer_part(self) -> None:
        """Offers the start or end of a shift. A tutor whose first shift cannot be divided leaves it to another."""
        service = self.service
        user, view = self._open_list()
        while _values(view, "cover_part"):
            began, earlier = time.monotonic(), len(view.edits)
            service.slack.click(user, view, "cover_part", _values(view, "cover_part")[0])
            self._time("form", began, partial(_is_redrawn, view, earlier))
        if not (fields := [block for block in view.blocks if block["type"] == "input"]):
            self.offer_part()
            return
        option = random.Random(user).choice(fields[0]["element"]["options"])
        began, earlier = time.monotonic(), len(service.posts(user))

        def news() -> str:
            return "\n".join(message.shown for message in service.posts(user)[earlier:])

        service.slack.submit(user, view, {"hours": {"hours": {"type": "static_select", "selected_option": option}}})
        self._time("reply", began, lambda: CHECKING in news())
        self._time_outcome(began, news)

    def time_off(self) -> None:
        service, user = self.service, self._pick(lambda user: not self._asks(user, TAKE, SWAP))
        service.slack.command(user, "off next week", CHANNEL)
        self._wait(lambda: (view := service.slack.modal(user)) and "First day" in view.shown)
        view, began = service.slack.modal(user), time.monotonic()
        boxes = {block["block_id"]: block["element"] for block in view.blocks if block["type"] == "input"}
        days = {name: {name: {"selected_date": box.get("initial_date")}} for name, box in boxes.items()}
        service.slack.submit(user, view, days)
        self._time_outcome(began, lambda: " ".join(message.shown for message in service.posts(user)))
        news = f"{service.slack.workspace.users[user]['real_name']} is taking time off"
        self._time("managers told", began, lambda: any(m.text == news for m in service.posts(MIA)))

    def take(self) -> None:
        self._answer(self._pick(lambda user: self._asks(user, TAKE) and not self._asks(user, SWAP)), TAKE)

    def swap(self) -> None:
        """Has someone who has been asked to swap say yes, if there is anyone. That depends on the schedule."""
        if user := self._next_idle(lambda user: self._asks(user, SWAP)):
            self._answer(user, SWAP)

    def _answer(self, user: str, action: str) -> None:
        service = self.service
        ask, began = self._asks(user, action)[-1], time.monotonic()
        service.slack.click(user, ask, action)
        self._time("reply", began, lambda: CHECKING in service.reply(user))
        self._time_outcome(began, lambda: ask.shown + service.reply(user))

    def me(self) -> None:
        def answers() -> int:
            return sum(reply.text == "Your shifts" for reply in self.service.slack.ephemerals(self.bystander))

        asked, began = next(self._times_asked), time.monotonic()
        self.service.slack.command(self.bystander, "me", CHANNEL)
        self._time("me", began, lambda: answers() >= asked)

    def _open_list(self) -> tuple[str, View]:
        slack, user = self.service.slack, self._pick(lambda user: not self._asks(user, TAKE, SWAP))
        slack.command(user, "cover", CHANNEL)
        self._wait(lambda: (view := slack.modal(user)) and "Which shift" in view.shown)
        return user, slack.modal(user)

    def _press_in(self, view: View, user: str, action: str, value: str) -> None:
        began, earlier = time.monotonic(), len(view.edits)
        self.service.slack.click(user, view, action, value)
        self._time("reply", began, partial(_is_redrawn, view, earlier))
        self._time_outcome(began, lambda: view.shown if len(view.edits) > earlier + 1 else "")

    def _asks(self, user: str, *actions: str) -> list[Message]:
        return [message for message in self.service.posts(user) if any(_values(message, each) for each in actions)]

    def _pick(self, suits: Callable[[str], object]) -> str:
        while not (user := self._next_idle(suits)):
            self._wait(lambda: any(map(suits, list(self.idle))))
        return user

    def _next_idle(self, suits: Callable[[str], object]) -> str | None:
        with self._choosing:
            if user := next(filter(suits, self.idle), None):
                self.idle.remove(user)
        return user

    def _time_outcome(self, began: float, shown: Callable[[], str]) -> None:
        self._time("outcome", began, lambda: any(words in shown() for words in OUTCOMES))
        self.outcomes.append(next(words for words in OUTCOMES if words in shown()))

    def _time(self, what: str, began: float, has_arrived: Callable[[], object]) -> None:
        self._wait(has_arrived)
        self.seconds.setdefault(what, []).append(time.monotonic() - began)

    def _wait(self, has_arrived: Callable[[], object]) -> None:
        self.service.slack.wait_for(has_arrived, PATIENCE)


def _values(surface: Message | View, action: str) -> list[str]:
    return [each["value"] for block in surface.blocks for each in buttons_in(block) if each["action_id"] == action]


def _is_redrawn(view: View, earlier: int) -> bool:
    return len(view.edits) > earlier


def _kind_and_state(cover: CoverRequest) -> str:
    kind = "swap" if cover.return_from(cover.taker) else "part" if cover.part_of else "whole"
    return f"{kind} {cover.state}"


def script(crowd: Crowd, at_once: bool, time_off: bool) -> list[tuple[float, Callable[[], None]]]:
    """Lists who acts at which second. Ten offers come together at the start, and the rest at random."""
    chance = random.Random(1)
    bystanders = [(float(second), crowd.me) for second in range(1, 60, 2)]
    if at_once:
        return [(0.0, crowd.offer)] * 25 + [(0.0, crowd.offer_part)] * 5 + bystanders
    offers = [(0.0, crowd.offer) for _ in range(10)] + [(chance.uniform(0, 60), crowd.offer) for _ in range(5)]
    offers += [(chance.uniform(0, 60), crowd.offer if time_off else crowd.offer_part) for _ in range(5)]
    if time_off:
        offers[::2] = [(second, crowd.time_off) for second, _ in offers[::2]]
    takes = [(chance.uniform(15, 60), crowd.take) for _ in range(10)]
    swaps = [(float(second), crowd.swap) for second in range(15, 61, 5)]
    return offers + takes + swaps + bystanders


def busy_minute(at_once: bool, time_off: bool) -> None:
    tabs = workbook("tutors-100", 3)
    tabs["Settings"].append(["Generate on", "never"])  # or the result would depend on today's date
    with Service(tabs) as service:
        bystander, *others = publish_next_week(service)
        crowd = Crowd(service, others, bystander)
        steps, google = script(crowd, at_once, time_off), service.google
        google.requests.clear()
        google.faults.add(lambda: time.sleep(GOOGLE_SECONDS), times=math.inf)
        with serving(service), ThreadPoolExecutor(len(steps)) as people:
            before = len(google.requests)

            def act(second: float, step: Callable[[], None]) -> None:
                time.sleep(second)
                step()

            failures = [acting.exception() for acting in [people.submit(act, *step) for step in steps]]
            requests = Counter(call.kind for call in google.requests[before:])
        states = Counter(map(_kind_and_state, service.context().published_weeks().covers.all))
    for what, seconds in crowd.seconds.items():
        print(f"{what}: median {median(seconds):.2f} s, slowest {max(seconds):.2f} s, of {len(seconds)}")
    print(f"tutors saw: {dict(Counter(crowd.outcomes))}; the Requests tab has: {dict(states)}")
    refused = sum(call.status == 429 for call in google.requests)
    print(f"Google: {requests['read']} reads, {requests['write']} writes, {refused} refused for quota")
    if failure := next(filter(None, failures), None):
        raise failure


if __name__ == "__main__":
    os.environ["NO_GCE_CHECK"] = "true"
    busy_minute(at_once="at-once" in sys.argv[1:], time_off="time-off" in sys.argv[1:])
