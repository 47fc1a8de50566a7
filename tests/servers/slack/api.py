"""The HTTP side of Slack: decoding, tokens, scopes and rates."""

import json
from contextlib import suppress
from urllib.parse import parse_qsl

from ..faults import Refusal
from ..web import Call, Response, Server
from .delivery import SocketMode
from .errors import MalformedError, SlackError
from .methods import METHODS, check_scope, respond
from .workspace import Workspace

SCOPES = "commands chat:write files:write im:history im:write users:read users:read.email channels:read groups:read"
# Slack reads a JSON body only for the other methods.
FORM_ONLY = ("users.", "conversations.info", "conversations.list", "files.getUploadURLExternal")


class WebApi(Server):
    def __init__(self, clock=None):
        super().__init__(clock)
        self.url = f"{self._origin}/api/"
        self.bot_token, self.app_token, self.signing_secret = "xoxb-test", "xapp-test", "test-signing-secret"
        self.scopes = SCOPES.split()
        self.revoked = set()  # tokens
        self.workspace = Workspace(self._origin, lambda: self.clock())
        self._sockets = SocketMode(self._changed)

    def __exit__(self, *details):
        self._sockets.stop()
        super().__exit__(*details)

    def _identify(self, request):
        kind, _, name = request.path[1:].partition("/")
        method = name if kind == "api" else kind
        return Call(method, kind, len(request.body), {} if kind == "upload" else _arguments(request, method))

    def _failure(self, fault, call):
        if isinstance(fault.kind, Refusal):
            call.error = fault.kind.name
            return Response({"ok": False, "error": fault.kind.name}, 200 if call.kind == "api" else 404)
        if fault.kind == 429:
            return _rate_limited(call, fault.retry_after)
        return Response({"ok": False, "error": "internal_error"}, 500)

    def _answer(self, request, call):
        name, headers = request.path.rpartition("/")[2], {"x-oauth-scopes": ",".join(self.scopes)}
        try:
            if call.kind == "upload":
                return self._upload(name, request.body)
            if call.kind == "response_url":
                respond(self.workspace, name, call.args)
                return Response("ok")
            if wait := self._admit(request, call):
                return _rate_limited(call, wait)
            return Response({"ok": True} | self._run(call), headers=headers)
        except SlackError as error:
            self._note(call, error)
            status = 200 if call.kind == "api" else 400 if isinstance(error, MalformedError) else 404
            return Response({"ok": False, "error": error.code} | error.extra, status, headers)

    def _note(self, call, error):
        call.error = str(error)
        if isinstance(error, MalformedError):
            self.refusals.append(call)

    def _admit(self, request, call):
        """The seconds that the caller must wait, which are 0 if the call may run."""
        token, connecting = request.bearer or call.args.get("token"), call.method == "apps.connections.open"
        if call.method not in METHODS and not connecting:
            raise MalformedError("unknown_method", f"the test server does not implement {call.method}")
        if token not in (self.bot_token, self.app_token):
            raise SlackError("invalid_auth" if token else "not_authed")
        if token in self.revoked:
            raise SlackError("token_revoked")
        if (token == self.app_token) != connecting:
            raise SlackError("not_allowed_token_type")
        if connecting:
            return 0
        method = METHODS[call.method]
        check_scope(method.scope, self.scopes)
        for name in method.required:
            if not call.args.get(name):
                raise MalformedError("invalid_arguments", f"missing required field: {name}")
        channel = self.workspace.resolve(call.args["channel"]) if call.method == "chat.postMessage" else None
        return self._limiter.retry_after((call.method, channel), method.calls, method.seconds)

    def _run(self, call):
        if call.method == "apps.connections.open":
            return {"url": self._sockets.open()}
        return METHODS[call.method].run(self.workspace, call.args, self.scopes)

    def _upload(self, file_id, content):
        file = self.workspace.files.get(file_id)
        if not file or len(content) != file.length:
            raise MalformedError("invalid_arguments", "the upload is not the file that was announced")
        file.content = content
        return Response(f"OK - {len(content)}")


def _rate_limited(call, seconds):
    call.error = "ratelimited"
    return Response({"ok": False, "error": "ratelimited"}, 429, {"Retry-After": seconds})


def _arguments(request, method):
    """What cannot be decoded is left out or left as text, and then refused as missing or misshapen."""
    args = {name: values[0] for name, values in request.query.items()}
    with suppress(ValueError, TypeError):
        if request.headers.get_content_type() != "application/json":
            args |= dict(parse_qsl(request.body.decode()))
        elif not method.startswith(FORM_ONLY):
            args |= json.loads(request.body)
        for name in "blocks", "view", "files":
            if isinstance(args.get(name), str):
                args[name] = json.loads(args[name])
    return {name: value for name, value in args.items() if value is not None}
