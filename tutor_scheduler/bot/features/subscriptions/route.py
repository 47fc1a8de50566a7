"""Answers a calendar app's request. Nothing here is logged, since the path is the secret."""

from hashlib import sha256
from http import HTTPStatus
from wsgiref.types import StartResponse, WSGIEnvironment

from ...slack.context import BotContext
from .addresses import PATH
from .feeds import Feed, Feeds

PRIVATE = {"Cache-Control": "private, no-cache", "X-Robots-Tag": "noindex", "X-Content-Type-Options": "nosniff"}
# For a person who opens the address in a browser, with the headers that go with each.
REFUSALS = {
    HTTPStatus.NOT_FOUND: ("There is no calendar at this address. Type {command} calendar in Slack for yours.", {}),
    HTTPStatus.METHOD_NOT_ALLOWED: ("This calendar can only be read.", {"Allow": "GET, HEAD"}),
    HTTPStatus.SERVICE_UNAVAILABLE: (
        "The schedule cannot be read just now. Your calendar keeps what it has, and will try again.",
        {"Retry-After": "300"},
    ),
}


def serve_feed(feeds: Feeds, bot: BotContext, environ: WSGIEnvironment, start_response: StartResponse) -> list[bytes]:
    answer = _look_up(feeds, bot, environ)
    if isinstance(answer, Feed):
        status, body = HTTPStatus.OK, answer.content
        headers = {"Content-Type": "text/calendar; charset=utf-8", "ETag": f'"{sha256(body).hexdigest()[:20]}"'}
    else:
        text, more = REFUSALS[answer]
        status, body = answer, text.format(command=bot.command).encode()
        headers = {"Content-Type": "text/plain; charset=utf-8", **more}
    if status == HTTPStatus.OK and headers["ETag"] in environ.get("HTTP_IF_NONE_MATCH", ""):
        status, body = HTTPStatus.NOT_MODIFIED, b""
    else:
        headers["Content-Length"] = str(len(body))
    start_response(f"{status.value} {status.phrase}", [*(headers | PRIVATE).items()])
    return [] if environ["REQUEST_METHOD"] == "HEAD" else [body]


def _look_up(feeds: Feeds, bot: BotContext, environ: WSGIEnvironment) -> Feed | HTTPStatus:
    if environ["REQUEST_METHOD"] not in ("GET", "HEAD"):
        return HTTPStatus.METHOD_NOT_ALLOWED
    address = PATH.search(environ["PATH_INFO"])
    return feeds.find(address["id"], address["secret"], bot.services.now()) if address else HTTPStatus.NOT_FOUND
