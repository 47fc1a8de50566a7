"""`me`, `now` and the App Home. They only read, and share one recent read."""

from ...errors import UserError
from ...sheets.cells.text import label, quoted, suggestion
from ...solver.english import listed
from ..slack import messages
from ..slack.asking import next_run
from ..slack.blocks import Block, Message, context, escaped, header, section
from ..slack.requests import Command, Request, Requests
from . import screens
from .asker import not_a_tutor, tutor_if_any, tutor_of, usable_board
from .wording import zone_of


def register(requests: Requests) -> None:
    requests.add(Command("me", me, for_managers=False), Command("now", now, for_managers=False))
    requests.events["home"] = Command("home", home, for_managers=False)


def me(request: Request) -> None:
    request.reply(screens.me(tutor_of(request), request.office.desk.now()))


def now(request: Request) -> None:
    board, tutor = usable_board(request), tutor_if_any(request)
    topic = _topic(request.text, {topic for person in board.roster.active for topic in person.topics})
    people = [person for person in board.roster.active if not topic or topic in person.topics]
    shifts = {shift: person.name for person in people for shift in board.by_person.get(person, ())}
    zone = tutor.zone if tutor else zone_of(None, request.asker, board)
    request.reply(screens.on_now(shifts, topic, request.office.desk.now(), zone))


def _topic(text: str, topics: set[str]) -> str:
    """By its name, or by any part that only one has."""
    typed = text.strip("“”\"'`*_ ")
    found = [topic for topic in topics if topic.casefold() == typed]
    found = found or sorted(topic for topic in topics if label(typed) and label(typed) in label(topic))
    if typed and len(found) != 1:
        hint = f" Did you mean {listed(found)}?".replace(" and ", " or ") if found else suggestion(typed, topics, 0.6)
        raise UserError(
            f"No one topic is called {quoted(typed)}.{hint or f' Tutors teach {listed(sorted(topics), 30)}.'}"
        )
    return found[0] if typed else ""


def home(request: Request, outcome: str = "") -> None:
    board, tutor, now = usable_board(request), tutor_if_any(request), request.office.desk.now()
    blocks: list[Block] = []
    if tutor:
        blocks += [header("Your shifts"), *screens.my_weeks(tutor, now), screens.tutor_buttons()]
    if request.by_manager:
        blocks += [
            header("The schedule"),
            *messages.overview(board.glance.runs, board.monday(now), next_run(request)),
        ]
        blocks += screens.open_requests(board, board.live_covers(now), zone_of(None, request.asker, board))
    blocks = blocks or [section(escaped(not_a_tutor(request)))]
    footer = context(f"`{request.office.command} help` lists what I can do.")
    request.reply(Message("Home", [*[section(outcome)] * bool(outcome), *blocks, footer]))
