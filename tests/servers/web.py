"""What both servers share: HTTP on loopback, a log of calls, faults, and waiting for something to happen."""

import json
import socket
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from email.message import Message
from http.server import BaseHTTPRequestHandler, HTTPServer
from socketserver import TCPServer, ThreadingMixIn
from urllib.parse import parse_qs, urlsplit

from .clock import Clock, RateLimiter
from .faults import Faults, Refusal

HOST = "127.0.0.1"


@dataclass(frozen=True)
class Request:
    verb: str
    path: str
    query: dict[str, list[str]]
    headers: Message
    body: bytes

    @property
    def bearer(self):
        return self.headers.get("Authorization", "").removeprefix("Bearer ")


@dataclass(frozen=True)
class Response:
    body: dict | str
    status: int = 200
    headers: dict = field(default_factory=dict)


@dataclass
class Call:
    """One line of a server's log. `status` stays None when the connection was dropped before any effect."""

    method: str
    kind: str
    size: int
    args: dict = field(repr=False)
    status: int | None = None
    error: str | None = None


class Server:
    """A subclass says what a request is (`_identify`), answers it (`_answer`), and words a 429 or 500 (`_failure`)."""

    def __init__(self, clock=None):
        self.clock = clock or Clock()
        self.faults = Faults()
        self.requests = []
        self.refusals = []
        self._limiter = RateLimiter(lambda: self.clock())
        self._changed = threading.Condition()
        self._crashes = []
        self._listener = _Listener(self._serve)
        self._origin = f"http://{HOST}:{self._listener.server_address[1]}"

    def __enter__(self):
        self._listener.start()
        return self

    def __exit__(self, *_):
        self.faults.release()
        self._listener.stop()
        if self._crashes:
            raise AssertionError(f"{type(self).__name__} itself failed") from self._crashes[0]

    def wait_for(self, predicate, timeout=5):
        """Return the predicate's first true value. It is asked again after each call that the server gets."""
        with self._changed:
            if result := self._changed.wait_for(predicate, timeout):
                return result
        raise TimeoutError(f"Not so after {timeout} s. Last calls: {self.requests[-5:]}. Refusals: {self.refusals}")

    def _serve(self, request):
        """The response, or None to drop the connection."""
        call = self._identify(request)
        with self._changed:
            self.requests.append(call)
            fault, release = self.faults.take(call), self.faults.next_release()
        kind = fault and fault.kind
        if callable(kind):
            self._interrupt(request, call, kind)
        with self._changed:
            response = self._respond(request, call, fault)
            call.status = response and response.status
            self._changed.notify_all()
        if kind == "hold_after":
            release.wait()
        return None if kind == "drop_after" else response

    def _interrupt(self, request, call, somebody_else):
        somebody_else()

    def _respond(self, request, call, fault):
        match fault and fault.kind:
            case "drop_before":
                return None
            case 502:
                return Response("<!DOCTYPE html><html><title>Error 502 (Server Error)</title></html>", 502)
            case 409 | 429 | 500 | Refusal():
                return self._failure(fault, call)
        try:
            return self._answer(request, call)
        except Exception as crash:
            # A client would retry this quietly, so it is raised again when the server stops.
            self._crashes.append(crash)
            return Response(repr(crash), 500)


class _Handler(BaseHTTPRequestHandler):
    # Connections are kept open, as the real services keep them. A new one and its thread cost more than most answers.
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    wbufsize = -1  # so that the headers and the body wake the client once

    def handle(self):
        with suppress(ConnectionError):  # the client may have given up
            super().handle()

    def finish(self):
        with suppress(ConnectionError):  # closing sends what such a client left in the buffer
            super().finish()

    def _exchange(self):
        address = urlsplit(self.path)
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        query = parse_qs(address.query, keep_blank_values=True)
        request = Request(self.command, address.path, query, self.headers, body)
        response = None if self.server.stopping else self.server.serve(request)
        if response is None:
            self.close_connection = True
            return
        is_text = isinstance(response.body, str)
        content = (response.body if is_text else json.dumps(response.body)).encode()
        content_type = "text/html" if is_text else "application/json"
        headers = {"Content-Type": f"{content_type}; charset=utf-8", "Content-Length": len(content)}
        self.send_response(response.status)
        for name, value in (headers | response.headers).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = _exchange  # noqa: N815

    def log_message(self, *_):
        pass


class _Listener(ThreadingMixIn, HTTPServer):
    """Blocks on accept and is woken to stop, where `serve_forever` would poll."""

    daemon_threads = True
    request_queue_size = 128
    server_bind = TCPServer.server_bind  # HTTPServer's own asks DNS for the host's name

    def __init__(self, serve):
        super().__init__((HOST, 0), _Handler)
        self.serve = serve
        self.stopping = False
        self._thread = threading.Thread(target=self._accept, daemon=True)

    def start(self):
        self._thread.start()

    def stop(self):
        self.stopping = True
        socket.create_connection(self.server_address).close()
        self._thread.join()
        self.server_close()

    def _accept(self):
        while not self.stopping:
            self.handle_request()
