"""Advice in a manager's words: exactly what to change in the workbook, and what comes of it."""

from collections import Counter
from collections.abc import Iterable

from ..calendar import spans
from ..english import figure, listed, listed_in_full, money
from ..week import ANY_TOPIC, Tutor, Week
from .suggested_changes import ExtraAvailability, SuggestedChange, applied, new_max_tutors


def instructions(week: Week, changes: tuple[SuggestedChange, ...], budget: int | None) -> str:
    """Tells a manager how to make some changes. `budget` is given if it must rise too."""
    extras = [change for change in changes if isinstance(change, ExtraAvailability)]
    by_tutor = {n: tuple(extra for extra in extras if extra.tutor == n) for n in sorted({e.tutor for e in extras})}
    steps = [_ask(week, n, own) for n, own in by_tutor.items() if n < len(week.tutors)]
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


def raise_budget(week: Week, budget: int) -> str:
    return f"Raise the Weekly budget from {money(week.budget or 0)} to {money(budget)}."


def tier_reached(week: Week, tier: int) -> str:
    meaning = week.ladder[tier].meaning.replace("No rule was relaxed", "No rule has to be relaxed")
    return f"That reaches tier {tier}: {meaning[0].lower()}{meaning[1:]}"


def _hire(week: Week, tutor: Tutor, number: int) -> str:
    topics, when = listed_in_full(sorted(tutor.topics - {ANY_TOPIC})) or "any topic", _when(week, tutor.available)
    who = f"a tutor for {topics} who is" if number == 1 else f"{number} tutors for {topics} who are each"
    terms = f"Min hours 0, Max hours {figure(tutor.max_hours)}"
    if not week.has_pay:
        return f"Find {who} available on {when} ({terms})."
    return f"Hire {who} available on {when} (Hourly rate {money(tutor.rate)}, {terms})."


def _ask(week: Week, n: int, extras: tuple[ExtraAvailability, ...]) -> str:
    tutor, topics = week.tutors[n], sorted({topic for extra in extras for topic in extra.topics} - {ANY_TOPIC})
    hours = {slot for extra in extras for slot in extra.span.slots} - tutor.available
    purpose = f", to cover {listed(topics)}" if topics else ""
    return f"Ask {tutor.name} to add {_when(week, hours)} to their availability{purpose}."


def _when(week: Week, slots: Iterable[int]) -> str:
    return listed_in_full([week.calendar.when(span) for span in spans(slots)])
