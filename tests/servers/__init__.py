"""Strict local stand-ins for Google Sheets and Slack, which the real client libraries talk to over loopback."""

from .clock import Clock
from .faults import Refusal
from .google.cells import FormulaError, Percent, Shown
from .google.server import GoogleServer
from .google.spreadsheet import Spreadsheet
from .slack.server import Ack, SlackServer
from .slack.workspace import Message, View

__all__ = [
    "Ack",
    "Clock",
    "FormulaError",
    "GoogleServer",
    "Message",
    "Percent",
    "Refusal",
    "Shown",
    "SlackServer",
    "Spreadsheet",
    "View",
]
