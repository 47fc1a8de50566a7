"""A feature that also answers requests from the web."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from wsgiref.types import StartResponse, WSGIEnvironment

from .context import BotContext
from .feature import Feature

# It runs on the few threads that also take Slack's requests, so it must wait for nothing.
Route = Callable[[BotContext, WSGIEnvironment, StartResponse], Iterable[bytes]]


@dataclass(frozen=True, kw_only=True)
class FeatureWithRoutes(Feature):
    routes: Mapping[str, Route]  # by a part of the path
