"""Everything that a feature can add to the bot, in Slack and on the web."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from enum import IntEnum
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIEnvironment

from ...sheets.record.runs import Kind, Run
from ...sheets.record.shifts import Shift
from ...solver.result import Ask
from ...solver.week import Week
from ..reports.report import Figure, Report, Section
from ..workflow.audit_shifts import Review
from ..workflow.published_weeks import PublishedWeeks
from ..workflow.publishing import Recorded
from ..workflow.services import Services
from ..workflow.settings_and_runs import SettingsAndRuns
from .asking_tutor import AskingTutor
from .blocks import Block
from .context import BotContext
from .forms import FormAnswers
from .interaction import Interaction
from .origin import Origin
from .outbox.notification import Facts, Notification, Urgency


@dataclass(frozen=True)
class Handler:
    """What answers a button or a form, and how the dispatcher must run it."""

    name: str  # for a button, its action ID, which must never change, since old messages carry it
    run: Callable[[Interaction], None]
    acknowledgement: str = ""  # shown while it works, and never to someone who is about to be refused
    for_managers: bool = True
    solves: bool = False
    writes: bool = False  # it changes the workbook
    title: str = ""  # of the modal in which it answers, if it does
    # A form's mistakes by field, given its answers and the time. It has three seconds, so it does no I/O.
    mistakes: Callable[[FormAnswers, datetime], FormAnswers] = lambda *_: {}
    # The same for a form with nothing new in it, given its answers and what it remembered.
    if_unchanged: Callable[[FormAnswers, str], FormAnswers] = lambda *_: {}
    # What takes a button's place in every message, given its value, once it no longer applies. Until then, None.
    outdated: Callable[[Facts, str], str | None] | None = None
    without_workbook: Callable[[Origin], None] | None = None  # answers instead, if the workbook cannot be read


@dataclass(frozen=True, kw_only=True)
class Command(Handler):
    """A word that follows the slash command, with its line in the help. It may answer a button too."""

    arguments: str = ""
    about: str
    for_managers_too: tuple[str, str] | None = None  # arguments that only managers may give, and their line of help
    # Other ways to ask for it, in lower case: `time off`, `can't make`. The words around one become the text.
    phrases: Sequence[str] = ()
    weak_phrases: Sequence[str] = ()  # these count only if nothing else is asked for: `today`, `my shift`
    # A pattern for sentences that ask for it whatever else they mention: `what if Ben is off sick`. The sentence
    # becomes the text. If several commands' patterns fit, the last has it.
    sentences: str = ""
    # Words that ask for it only if a manager also names a tutor: `give`, `add`. The whole sentence becomes the text.
    verbs_on_a_tutor: Sequence[str] = ()
    for_tutors_only: bool = False  # it is about the asker's own shifts or row, so a manager with none is not offered it
    stands_in_for: Sequence[str] = ()  # the names of such commands, whose phrases lead that manager to this one
    label: str = ""  # on a button that offers it, such as `Take time off`
    last_resort: str = ""  # ends the help, and the answer to unclear words; {command} is the slash command


class ShiftNotes(NamedTuple):
    """Remarks in a tutor's list of their shifts."""

    beside: Mapping[Shift, str] = {}
    below: Sequence[str] = ()


class ClashOffer(NamedTuple):
    """A way out, offered when a tutor can no longer work some published shifts."""

    to_tutor: Sequence[Block] = ()
    to_managers: Sequence[Block] = ()
    remark: str = ""  # for the managers


class HomeRank(IntEnum):
    """Where a part goes on a manager's Home, from the top."""

    WAITING = 1  # for her to decide or to see
    TODAY = 2
    COMING = 3
    SCHEDULE = 4


class HomeItem(NamedTuple):
    """One thing on a manager's Home, shown whole or not at all. It has no heading: its rank gives that."""

    rank: HomeRank
    blocks: Sequence[Block]
    when: datetime | None = None  # when it starts to matter. The soonest comes first, and those with none last.


class HomeGap(NamedTuple):
    """A coming stretch of a published week that has too few tutors."""

    first_day: date  # of its week
    start: datetime
    end: datetime


class ReportAddition(NamedTuple):
    """A figure for the managers' report on a published week, and a section for its thread."""

    figure: Figure
    section: Section


# It runs on the few threads that also take Slack's requests, so it must wait for nothing.
Route = Callable[[BotContext, WSGIEnvironment, StartResponse], Iterable[bytes]]


@dataclass(frozen=True, kw_only=True)
class Feature:
    """The parts of one feature, grouped by where they appear. Each is optional, and most features need a few."""

    # What people type, press and fill in.
    commands: Sequence[Command] = ()
    buttons: Sequence[Handler] = ()
    forms: Mapping[str, Handler] = field(default_factory=dict)  # by callback ID, which must never change

    # What it serves over HTTP, by a part of the path.
    routes: Mapping[str, Route] = field(default_factory=dict)

    # What it does unasked. The chores are done before each batch of messages, and at each tick.
    notifications: Mapping[Urgency, Callable[[Facts], Iterable[Notification]]] = field(default_factory=dict)
    outbox_chore: Callable[[BotContext, PublishedWeeks], None] = lambda *_: None
    clock_chore: Callable[[BotContext, SettingsAndRuns, datetime], None] = lambda *_: None

    # What it adds to a manager's Home.
    home_for_managers: Callable[[Interaction, PublishedWeeks], Sequence[HomeItem]] = lambda *_: ()
    # A button or menu to go beside one of today's shifts, or a coming gap. The first feature to give one has the place.
    beside_shift: Callable[[Shift, PublishedWeeks], Block | None] = lambda *_: None
    beside_gap: Callable[[HomeGap, PublishedWeeks], Block | None] = lambda *_: None
    manager_buttons: Sequence[Block] = ()  # in a row at the top of her Home

    # What it adds to a tutor's Home, and to what they are shown of their shifts.
    home_for_tutors: Callable[[Interaction, AskingTutor], Sequence[Block]] = lambda *_: ()
    tutor_buttons: Sequence[Block] = ()
    shift_notes: Callable[[AskingTutor, datetime], ShiftNotes] = lambda *_: ShiftNotes()
    shift_hint: str = ""  # ends the message that gives a tutor their week; {command} is the slash command
    offer_on_clash: Callable[[AskingTutor, Sequence[Shift], datetime], ClashOffer] = lambda *_: ClashOffer()

    # What it does about a tutor's shifts as soon as they are off sick. The weeks already hold that.
    on_sick: Callable[[BotContext, PublishedWeeks, Sequence[Shift]], None] = lambda *_: None
    restore_button: Callable[[date, int], Block | None] = lambda *_: None  # for a week's version, by its number
    # What it adds to the messages about a run.
    draft_reports: Mapping[Kind, Callable[[Recorded], Report]] = field(default_factory=dict)
    draft_buttons: Callable[[Run, bool], Sequence[Block]] = lambda *_: ()  # given whether it would replace a week
    add_to_report: Callable[[Services, Review], ReportAddition | None] = lambda *_: None
    # Buttons in a report: a row, unless it is a preview, and one beside advice to ask a tutor for more hours.
    report_buttons: Callable[[Sequence[Recorded]], Sequence[Block]] = lambda *_: ()
    advice_button: Callable[[Week, Ask, Run | None], Block | None] = lambda *_: None  # a preview has no run
