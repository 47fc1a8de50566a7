"""The long-lived process: it serves Slack, keeps the clock, and ends cleanly on a signal."""

import os
import signal
import threading
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from apscheduler.schedulers.background import BackgroundScheduler
from slack_bolt import App
from slack_bolt.adapter.wsgi import SlackRequestHandler
from waitress.server import create_server

from ..errors import UserError
from ..solver.problem import usable_cores
from .app import load_features
from .clock import TICK, Clock
from .config import SAME_CHANNEL, Config
from .logs import log, start_logging
from .slack.bolt_app import build_app
from .slack.client import connect, same_channel
from .slack.connection import ConnectionWatch, SocketConnection
from .slack.context import BotContext
from .slack.dispatcher import PATIENCE, Dispatcher
from .slack.outbox.sender import Sender
from .workflow.child_process import ChildSolver
from .workflow.jobs import Job
from .workflow.open_services import open_services

# Hosts kill the process 30 seconds after SIGTERM. Whatever is cut short is finished from the record on the next start.
SECONDS_TO_STOP = 20
# A small host reports eight cores and has the memory for two.
WORKERS = 2


def serve(config: Config) -> None:
    if missing := config.missing_settings():
        raise UserError(" ".join(missing))
    start_logging()
    for name in ("SLACK_BOT_TOKEN", "SLACK_CLIENT_ID"):  # Bolt would warn of the first, and use OAuth for the second
        os.environ.pop(name, None)
    solver = ChildSolver(config.solver_workers or min(WORKERS, usable_cores()))
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: solver.stopping.set())
    bot = _open_bot(config, solver)
    dispatcher = Dispatcher(bot, patience=PATIENCE)
    disconnect = listen(config, dispatcher)
    scheduler = _start_background_work(bot, solver)
    while not solver.stopping.wait(0.2):  # a wait with no end would not notice a signal on Windows
        pass

    log.info("Stopping")
    deadline = threading.Timer(SECONDS_TO_STOP, os._exit, [0])
    deadline.daemon = True
    deadline.start()
    bot.wake_sender.set()
    disconnect()
    scheduler.shutdown()
    dispatcher.close()


def _open_bot(config: Config, solver: ChildSolver) -> BotContext:
    services = open_services(config, config.planning_sheet, publishing=True, solver=solver)
    slack = connect(config)
    if same_channel(slack, config):
        raise UserError(SAME_CHANNEL)
    features = load_features(config=config)
    return BotContext(services, slack, features, config.schedule_channel, config.managers_channel, config.slack_command)


def _start_background_work(bot: BotContext, solver: ChildSolver) -> BackgroundScheduler:
    scheduler = BackgroundScheduler(timezone="UTC", job_defaults={"misfire_grace_time": None, "coalesce": True})
    scheduler.add_job(_warm_up, args=[solver])
    scheduler.add_job(Clock(bot).tick, "interval", seconds=TICK.total_seconds(), next_run_time=bot.services.now())
    scheduler.add_job(Sender(bot, solver.stopping.wait).serve)
    scheduler.start()
    return scheduler


def listen(config: Config, dispatcher: Dispatcher) -> Callable[[], None]:
    """Connects by Socket Mode if there is an app token, and else listens for HTTP. Gives the way to stop.

    With PUBLIC_URL it listens in Socket Mode too, but not for Slack: that app checks no signatures.
    """
    bot, token = dispatcher.bot, config.slack_app_token.get_secret_value()
    if not token:
        app = build_app(dispatcher, config.slack_signing_secret.get_secret_value())
        return _http(_site(bot, SlackRequestHandler(app, "/slack/events")), config.host, config.port)
    with ExitStack() as opened:
        app = build_app(dispatcher)
        if config.public_url:
            opened.callback(_http(_site(bot, _not_found), config.host, config.port))
        opened.callback(_socket_mode(app, bot, token))
        return opened.pop_all().close


def _socket_mode(app: App, bot: BotContext, token: str) -> Callable[[], None]:
    """Connects, and keeps watch. A failure does not stop the bot, since the weekly run needs no socket."""
    connection, stopping = SocketConnection(app, bot.slack, token), threading.Event()
    watch = ConnectionWatch(bot, connection)
    watch.check()
    threading.Thread(target=watch.keep, args=[stopping], daemon=True).start()

    def stop() -> None:
        stopping.set()
        connection.close()

    return stop


def _site(bot: BotContext, otherwise: WSGIApplication) -> WSGIApplication:
    """Serves the health check and the features' routes, and leaves any other request to `otherwise`."""
    routes = {part: answer for feature in bot.features for part, answer in feature.routes.items()}

    def route(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["PATH_INFO"] == "/healthz":
            start_response("200 OK", [("Content-Type", "text/plain")])
            return [b"ok"]
        for part, answer in routes.items():
            if part in environ["PATH_INFO"]:
                return answer(bot, environ, start_response)
        return otherwise(environ, start_response)

    return route


def _not_found(_: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
    start_response("404 Not Found", [("Content-Type", "text/plain")])
    return [b"Not Found"]


def _http(site: WSGIApplication, host: str, port: int) -> Callable[[], None]:
    try:
        server = create_server(site, host=host, port=port, threads=8, max_request_body_size=2**20)
    except (OSError, ValueError) as error:
        raise UserError(f"Could not listen on {host}:{port} ({error}). Change HOST or PORT.") from error

    def run() -> None:
        with suppress(OSError):  # its socket was closed while it waited
            server.run()

    threading.Thread(target=run, daemon=True).start()
    log.info("Listening on %s:%d", host, port)
    return server.close


def _warm_up(solver: ChildSolver) -> None:
    with suppress(UserError):  # the first solve will then report it to someone
        solver.run(Job("tutor_scheduler.solver.search:warm_up"))
        log.info("The search is compiled")
