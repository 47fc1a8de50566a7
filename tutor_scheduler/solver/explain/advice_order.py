"""Puts advice in the order of what it costs, and leaves out of each piece what an earlier one has said."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..result import Advice
from ..week import Week
from .advice_text import tier_reached

# For the same money: what takes only patience, then a favour from a tutor, then a limit that someone chose.
EFFORT = ("time", "availability", "staffing", "rule", "budget", "hire")


def cheapest_first(week: Week, pieces: Iterable[Advice]) -> list[Advice]:
    """Orders advice by the money that it needs, and then by the effort. Finding a new tutor comes last."""

    def cost(piece: Advice) -> tuple[bool, int, int]:
        return piece.kind == "hire", piece.amount or week.budget or 0, EFFORT.index(piece.kind)

    return sorted(dict.fromkeys(pieces), key=cost)


def said_once(week: Week, pieces: Sequence[Advice]) -> tuple[Advice, ...]:
    """Leaves the meaning of each tier to the first piece that reaches it, and out of every gist."""
    reached: set[int | None] = set()
    shortened = []
    for piece in pieces:
        message = _without_meaning(week, piece, "That too") if piece.tier in reached else piece.message
        shortened.append(replace(piece, message=message, gist=piece.gist or _without_meaning(week, piece, "That")))
        reached.add(piece.tier)
    return tuple(shortened)


def _without_meaning(week: Week, piece: Advice, subject: str) -> str:
    if piece.tier is None:
        return piece.message
    meaning = tier_reached(week, piece.tier, by_easing=piece.kind == "rule")
    return piece.message.replace(meaning, f"{subject} reaches tier {piece.tier}.")
