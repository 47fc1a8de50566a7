"""Every rule about a tutor's shifts, each as one entry. Settings, Tutors, explanations and advice follow from these."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from .calendar import Calendar
from .caps import Cap, days_in_a_row, hours_in_each_day
from .english import count
from .week import Rules, SlotRules, Week


class ShiftRule(NamedTuple):
    name: str  # in `audit --json`
    field: str  # of `Rules`, `Settings` and `Tutor.own_rules`
    title: str  # of its setting, and of its column in Tutors
    unit: str
    clause: str  # states the rule, with a place for its value and unit
    values: range  # the whole numbers that it may be, from the strictest to the loosest
    as_caps: Callable[[Calendar, int], tuple[Cap, ...]] | None = None

    def value(self, rules: Rules) -> float | None:
        """Gives the rule's value, or None if it is off."""
        return getattr(rules, self.field) or None

    def stated(self, value: float) -> str:
        return self.clause.format(count(value, self.unit))

    def values_at(self, step: int) -> list[float]:
        """Lists the values that it may have with a time step of so many minutes, from the strictest to the loosest."""
        if not self.is_length or step == 60:
            return list(self.values)
        shortest = step if min(self.values) else 0
        lengths = [minutes / 60 for minutes in range(shortest, 60 * max(self.values) + 1, step)]
        return sorted(lengths, reverse=not self.is_maximum)

    @property
    def is_length(self) -> bool:
        """Says whether the rule is in hours, and so may use the time step."""
        return self.unit == "hour"

    @property
    def is_maximum(self) -> bool:
        return self.values.step > 0

    @property
    def is_optional(self) -> bool:
        """Says whether the rule is off by default."""
        return getattr(Rules, self.field) is None

    def eased(self, week: Week, value: float, *, own_too: bool) -> Week:
        """Gives the week with this value wherever the rule is stricter: in Settings and, with `own_too`, in Tutors."""
        looser = max if self.is_maximum else min
        return self._changed(week, lambda old: old and looser(old, value), own_too=own_too)

    def lifted(self, week: Week) -> Week:
        """Gives the week without this rule."""
        if self.is_optional:
            return self._changed(week, lambda _: None, own_too=True)
        loosest = week.hours if self.is_maximum else self.values_at(week.calendar.step)[-1]
        return self.eased(week, loosest, own_too=True)

    def _changed(self, week: Week, change: Callable[[Any], Any], *, own_too: bool) -> Week:
        tutors = tuple(
            replace(tutor, own_rules={**tutor.own_rules, self.field: change(tutor.own_rules[self.field])})
            if own_too and self.field in tutor.own_rules
            else tutor
            for tutor in week.tutors
        )
        rules = replace(week.rules, **{self.field: change(getattr(week.rules, self.field))})
        return replace(week, tutors=tutors, rules=rules)


SHORTEST = ShiftRule(
    name="shortest shift",
    field="shortest",
    title="Shortest shift",
    unit="hour",
    clause="a shift lasts at least {}",
    values=range(24, 0, -1),
)
LONGEST = ShiftRule(
    name="longest shift",
    field="longest",
    title="Longest shift",
    unit="hour",
    clause="a shift lasts at most {}",
    values=range(1, 49),
)
MAX_SHIFTS = ShiftRule(
    name="max shifts",
    field="max_shifts",
    title="Max shifts per week",
    unit="shift",
    clause="nobody may work more than {} a week",
    values=range(1, 85),
)
GAP = ShiftRule(
    name="rest",  # as released, when this was the only rule that gave any
    field="gap",
    title="Hours between shift starts",
    unit="hour",
    clause="a tutor's shifts must start at least {} apart",
    values=range(168, -1, -1),
)
REST = ShiftRule(
    name="rest between shifts",
    field="rest",
    title="Rest between shifts",
    unit="hour",
    clause="a tutor must rest for at least {} between shifts",
    values=range(144, -1, -1),
)
MAX_DAILY_HOURS = ShiftRule(
    name="max hours per day",
    field="max_daily_hours",
    title="Max hours per day",
    unit="hour",
    clause="nobody may work more than {} in a day",
    values=range(1, 25),
    as_caps=hours_in_each_day,
)
MAX_DAYS_IN_A_ROW = ShiftRule(
    name="max days in a row",
    field="max_days_in_a_row",
    title="Max days in a row",
    unit="day",
    clause="nobody may work more than {} in a row",
    values=range(1, 8),  # the record is read only one week back
    as_caps=days_in_a_row,
)

# Where either of two rules would do as the cause of a conflict, the later one is named.
SHIFT_RULES = (MAX_SHIFTS, MAX_DAYS_IN_A_ROW, MAX_DAILY_HOURS, SHORTEST, GAP, REST, LONGEST)


def caps_of(rules: SlotRules, calendar: Calendar) -> Iterator[Cap]:
    """Yields the caps of every rule that has any and is on."""
    for rule in SHIFT_RULES:
        if rule.as_caps and (value := getattr(rules, rule.field)) is not None:
            yield from rule.as_caps(calendar, value)
