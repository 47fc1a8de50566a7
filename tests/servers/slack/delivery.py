"""The two ways that Slack reaches an app. Each returns the payload of the ack, or raises if none comes in time."""

import hashlib
import hmac
import json
import threading
import time
import uuid
from contextlib import suppress
from http.client import HTTPConnection
from itertools import count
from urllib.parse import urlencode, urlsplit

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from ..web import HOST
from .workspace import APP

ACK_SECONDS = 3
NO_ACK = f"The app did not ack within {ACK_SECONDS} s"
PING_SECONDS = 0.1  # the SDK's client cannot close until its read returns, which takes 3 s on a silent socket


class SocketMode:
    def __init__(self, changed):
        self.connections = []
        self.refusing = False
        self._changed = changed
        self._acks = {}
        self._server = None

    def open(self):
        """The address to connect to. Nothing listens until an app asks for it."""
        if not self._server:
            self._server = serve(
                self._talk,
                HOST,
                0,
                process_request=self._admit,
                compression=None,
                ping_interval=None,
                close_timeout=0.1,
            )
            threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return f"ws://{HOST}:{self._server.socket.getsockname()[1]}/link/?ticket={uuid.uuid4()}"

    def stop(self):
        if self._server:
            self._server.SHUTDOWN_POLLING_INTERVAL = 0.002
            self._server.shutdown()

    def hang_up(self):
        for connection in list(self.connections):
            connection.close()

    def ping(self):
        for connection in list(self.connections):
            with suppress(ConnectionClosed):
                connection.ping()

    def deliver(self, kind, payload, retry):
        name = str(uuid.uuid4())
        envelope = {"envelope_id": name, "type": kind, "payload": payload}
        envelope["accepts_response_payload"] = kind != "events_api"
        if kind == "events_api":
            envelope |= {"retry_attempt": retry, "retry_reason": "timeout" if retry else ""}
        with self._changed:
            if not self._changed.wait_for(lambda: self.connections, ACK_SECONDS):
                raise ConnectionError("No app is connected by Socket Mode, and request_url is not set")
            self.connections[-1].send(json.dumps(envelope))
            if not self._changed.wait_for(lambda: name in self._acks, ACK_SECONDS):
                raise TimeoutError(NO_ACK)
            return self._acks.pop(name)

    def _admit(self, connection, _request):
        return connection.respond(403, "Forbidden") if self.refusing else None

    def _talk(self, connection):
        with self._changed, suppress(ConnectionClosed):
            self.connections.append(connection)
            self._changed.notify_all()
            connection.send(json.dumps({"type": "hello", "num_connections": 1, "connection_info": {"app_id": APP}}))
        with suppress(ConnectionClosed):
            for beat in count():
                try:
                    self._record(json.loads(connection.recv(PING_SECONDS)))
                except TimeoutError:
                    connection.ping(f"Ping {beat}")
        with self._changed:
            self.connections.remove(connection)
            self._changed.notify_all()

    def _record(self, ack):
        with self._changed:
            self._acks[ack["envelope_id"]] = ack.get("payload") or {}
            self._changed.notify_all()


def post_signed(url, secret, kind, payload, retry):
    address = urlsplit(url)
    if address.hostname not in (HOST, "localhost"):
        raise ValueError(f"request_url must be on loopback, not {url}")
    if kind == "events_api":
        body, content_type = json.dumps(payload), "application/json"
    else:
        form = payload if kind == "slash_commands" else {"payload": json.dumps(payload)}
        body, content_type = urlencode(form), "application/x-www-form-urlencoded"
    now = int(time.time())
    signature = hmac.new(secret.encode(), f"v0:{now}:{body}".encode(), hashlib.sha256).hexdigest()
    headers = {"Content-Type": content_type, "X-Slack-Request-Timestamp": now, "X-Slack-Signature": f"v0={signature}"}
    if retry:
        headers |= {"X-Slack-Retry-Num": retry, "X-Slack-Retry-Reason": "http_timeout"}
    connection = HTTPConnection(address.netloc, timeout=ACK_SECONDS)
    try:
        connection.request("POST", address.path or "/", body, headers)
        response = connection.getresponse()
        content = response.read().decode()
    except TimeoutError:
        raise TimeoutError(NO_ACK) from None
    finally:
        connection.close()
    if response.status != 200:
        raise ConnectionError(f"The app answered {response.status} instead of an ack: {content}")
    if "json" in response.getheader("Content-Type", ""):
        return json.loads(content or "{}")
    return {"text": content} if content else {}
