"""Advice in a manager's words: exactly what to change in the workbook, and what comes of it."""

from collections import Counter
from collections.abc import Iterable

from ..calendar import spans
from ..english import count, figure, listed, listed_in_full, money
from ..result import Ask
from ..week import ANY_TOPIC, Tutor, Week
from .suggested_changes import ExtraAvailability, SuggestedChange, applied, new_max_tutors


def instructions(week: Week, changes: tuple[SuggestedChange, ...], budget: int | None) -> str:
    """Tells a manager how to make some changes. `budget` is given if it must rise too."""
    by_tutor, steps = _by_tutor(changes), [ask.sentence for ask in asks(week, changes)]
    hires = Counter(applied(week, own).tutors[-1] for n, own in by_tutor.items() if n >= len(week.tutors))
    steps += [_hire(week, tutor, number) for tutor, number in hires.items()]
    new_max = new_max_tutors(changes)
    for most in sorted(set(new_max.values())):
        steps.append(
            f"Raise Max tutors to {most} on {_when(week, (slot for slot in new_max if new_max[slot] == most))}."
        )
    if budget is not None:
        steps.append(raise_budget(week, budget))
    together = {1: "", 2: "Make both of these changes. "}.get(len(steps), f"Make all {len(steps)} of these changes. ")
    return together + " ".join(steps)


def gist(week: Week, changes: tuple[SuggestedChange, ...], budget: int | None) -> str:
    """Sums up the instructions for the same changes in one short sentence."""
    asked, steps = [week.tutors[ask.tutor].name for ask in asks(week, changes)], []
    if asked:
        steps.append(f"ask {listed(asked, most=3)} for more availability")
    if hires := len(_by_tutor(changes)) - len(asked):
        steps.append(f"{'hire' if week.has_pay else 'find'} {count(hires, 'tutor')}")
    if new_max_tutors(changes):
        steps.append("raise Max tutors")
    if budget is not None:
        steps.append(f"raise the Weekly budget to {money(budget)}")
    text = listed(steps)
    return f"{text[0].upper()}{text[1:]}."


def asks(week: Week, changes: tuple[SuggestedChange, ...]) -> tuple[Ask, ...]:
    """Gives what the changes ask of each present tutor."""
    return tuple(_ask(week, n, own) for n, own in _by_tutor(changes).items() if n < len(week.tutors))


def _by_tutor(changes: tuple[SuggestedChange, ...]) -> dict[int, tuple[ExtraAvailability, ...]]:
    extras = [change for change in changes if isinstance(change, ExtraAvailability)]
    return {n: tuple(extra for extra in extras if extra.tutor == n) for n in sorted({e.tutor for e in extras})}


def raise_budget(week: Week, budget: int) -> str:
    return f"Raise the Weekly budget from {money(week.budget or 0)} to {money(budget)}."


def tier_reached(week: Week, tier: int, *, by_easing: bool = False) -> str:
    unrelaxed = "No other rule has to be relaxed" if by_easing else "No rule has to be relaxed"
    meaning = week.ladder[tier].meaning.replace("No rule was relaxed", unrelaxed)
    return f"That reaches tier {tier}: {meaning[0].lower()}{meaning[1:]}"


def _hire(week: Week, tutor: Tutor, number: int) -> str:
    topics, when = listed_in_full(sorted(tutor.topics - {ANY_TOPIC})) or "any topic", _when(week, tutor.available)
    who = f"a tutor for {topics} who is" if number == 1 else f"{number} tutors for {topics} who are each"
    terms = f"Min hours 0, Max hours {figure(tutor.max_hours)}"
    if not week.has_pay:
        return f"Find {who} available on {when} ({terms})."
    return f"Hire {who} available on {when} (Hourly rate {money(tutor.rate)}, {terms})."


def _ask(week: Week, n: int, extras: tuple[ExtraAvailability, ...]) -> Ask:
    tutor, topics = week.tutors[n], sorted({topic for extra in extras for topic in extra.topics} - {ANY_TOPIC})
    hours = {slot for extra in extras for slot in extra.span.slots} - tutor.available
    purpose = f", to cover {listed(topics)}" if topics else ""
    sentence = f"Ask {tutor.name} to add {_when(week, hours)} to their availability{purpose}."
    return Ask(n, tuple(spans(hours)), sentence)


def _when(week: Week, slots: Iterable[int]) -> str:
    return listed_in_full([week.calendar.when(span) for span in spans(slots)])
