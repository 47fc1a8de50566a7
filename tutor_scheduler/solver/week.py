"""One week's scheduling problem, in the manager's words.

A length that people type, such as Max hours, is in hours. All else counts slots of the calendar, and a set of "hours"
is a set of slots. Money is in cents. *Pay* is hourly rates times slots, which stays exact where cents would not.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, NamedTuple

from .calendar import Calendar, Span, TurnKind, slots_of, spans
from .tiers import DEFAULT_LADDER, Tier

TopicHour = tuple[str, int]
ANY_TOPIC = "Any topic"  # that of Targets which name none. Everybody teaches it.
NO_LIMIT = 168  # the Max hours of a tutor who has none

# Each tutor's shifts in time order, tutors in the order of `Week.tutors`. Only a tail lies outside the week.
Schedule = tuple[tuple[Span, ...], ...]

# How much coverage may be given up for an aim.
Priority = Literal["no", "if it costs nothing", "if it costs little", "always"]


class Tail(NamedTuple):
    """How many slots of next week a tutor's last shift may take, if shifts cross weeks."""

    longest: int = 0  # that their availability and limits there allow
    allotted: int = 0  # that a plan may use, whatever it gives to others
    published: int = 0  # that it takes in the record, if a plan is free to change that


class Room(NamedTuple):
    """What next week has left for the tails of all tutors together."""

    tutors: Mapping[int, int] = {}  # by slot of this week; one that is not listed has no limit
    pay: int | None = None
    lacking: Mapping[TopicHour, int] = {}  # the tutors that each topic still wants, in the slots that a tail may reach
    is_published: bool = False


@dataclass(frozen=True)
class Tutor:
    name: str
    email: str
    rate: int  # for an hour
    min_hours: float
    max_hours: float
    topics: frozenset[str]
    available: frozenset[int]  # with time off already taken out
    preferred: frozenset[int] = frozenset()
    pinned: frozenset[int] = frozenset()
    # Hours in the published record. This week's matter only once they have begun, or if they run on into the next.
    recorded: frozenset[int] = frozenset()
    held: frozenset[int] = frozenset()  # recorded hours that break a rule with a manager's consent, and so stay
    capacity: int | None = None  # students at once; else as the service has it
    own_rules: Mapping[str, Any] = field(default_factory=dict, hash=False)  # fields of `Rules`, for this tutor alone
    time_off: frozenset[int] = frozenset()  # and hours given away: advice never asks for these
    pinned_nearby: frozenset[int] = frozenset()  # in the weeks on either side, to be planned around as if published
    # Earlier weeks, as the slots of this one at the same times on the clock.
    last_week: frozenset[int] | None = None  # as it was worked; None if it was not published
    usual: frozenset[int] = frozenset()  # the latest week without its one-off changes, which is what is kept
    recent_turns: Mapping[TurnKind, float] = field(default_factory=dict, hash=False)  # hours; older weeks count less
    tail: Tail = field(default_factory=Tail)

    @property
    def key(self) -> str:
        """Gives what identifies the tutor in records and reports: their email, or else their name."""
        return self.email or self.name


@dataclass(frozen=True)
class Rules:
    shortest: float = 3
    longest: float = 6
    max_shifts: int = 5
    gap: float = 20  # hours between two shift starts
    rest: float | None = None  # hours from the end of a shift to the start of the next
    max_daily_hours: float | None = None  # from midnight to midnight
    max_days_in_a_row: int | None = None  # a day counts if any hour of it is worked


class SlotRules(NamedTuple):
    """One tutor's `Rules`, Min hours and Max hours, with every length in slots."""

    shortest: int
    longest: int
    max_shifts: int
    gap: int
    rest: int | None
    max_daily_hours: int | None
    max_days_in_a_row: int | None
    min_slots: int
    max_slots: int


@dataclass(frozen=True)
class Fairness:
    """What is sought for the tutors' sake, within the tier and the rules. See docs/fairness.md."""

    keep_last_week: Priority = "no"
    share_hours: Priority = "no"
    take_turns_at: tuple[TurnKind, ...] = ()


@dataclass(frozen=True)
class Week:
    calendar: Calendar
    tutors: tuple[Tutor, ...]
    targets: Mapping[TopicHour, int] = field(default_factory=dict)  # all above 0
    minimums: Mapping[TopicHour, int] = field(default_factory=dict)  # all above 0
    min_staff: Mapping[int, int] = field(default_factory=dict)
    max_staff: Mapping[int, int] = field(default_factory=dict)  # an hour that is not listed has no limit
    budget: int | None = None
    rules: Rules = Rules()
    ladder: tuple[Tier, ...] = DEFAULT_LADDER
    shortfall_weight: Fraction = Fraction(5)
    preference_weight: Fraction = Fraction(1, 10)
    now: int = 0  # the first slot that can still change
    fairness: Fairness = field(default_factory=Fairness)
    crosses: bool = False  # whether a shift may end in next week; `crossing.py` sets this and the next
    room_next_week: Room = field(default_factory=Room)

    @property
    def size(self) -> int:
        return self.calendar.size

    @property
    def hours(self) -> float:
        return self.calendar.to_hours(self.size)

    @property
    def has_pay(self) -> bool:
        """Says whether anyone is paid. If not, nothing should speak of money."""
        return any(tutor.rate for tutor in self.tutors)

    @property
    def hours_offered(self) -> float:
        return self.calendar.to_hours(sum(len(tutor.available) for tutor in self.tutors))

    @cached_property
    def prices(self) -> tuple[int, ...]:
        """Gives what each tutor's slot weighs in the last tie-break. Where nobody is paid, the fewest hours win."""
        is_unpaid = not self.has_pay and self.budget is None
        return tuple(1 if is_unpaid else tutor.rate for tutor in self.tutors)

    @property
    def most_pay(self) -> int | None:
        """Gives the budget as pay."""
        return None if self.budget is None else self.budget * self.calendar.per_hour

    def cents(self, pay: int) -> int:
        """Converts pay to cents. It rounds up, so that a cost is within the budget only if the exact one is."""
        return -(-pay // self.calendar.per_hour)

    def rules_for(self, tutor: Tutor) -> Rules:
        """Gives the rules of a tutor's shifts: their own, and the week's where they have none."""
        return replace(self.rules, **tutor.own_rules) if tutor.own_rules else self.rules

    def slot_rules(self, tutor: Tutor) -> SlotRules:
        """Gives a tutor's rules in slots. A length between two steps is rounded to the stricter."""
        rules, at_least, at_most = self.rules_for(tutor), self.calendar.slots_reaching, self.calendar.slots_within
        return SlotRules(
            shortest=at_least(rules.shortest),
            longest=at_most(rules.longest),
            max_shifts=rules.max_shifts,
            gap=at_least(rules.gap),
            rest=at_least(rules.rest) if rules.rest else None,
            max_daily_hours=at_most(rules.max_daily_hours) if rules.max_daily_hours else None,
            max_days_in_a_row=rules.max_days_in_a_row or None,
            min_slots=at_least(tutor.min_hours),
            max_slots=at_most(tutor.max_hours),
        )

    def open_hours(self, tutor: Tutor) -> frozenset[int]:
        """Gives the hours that a tutor offers, less those that are closed or past."""
        return self._open_ahead.intersection(tutor.available)

    @cached_property
    def _open_ahead(self) -> frozenset[int]:
        return frozenset(slot for slot in range(self.now, self.size) if self.max_staff.get(slot) != 0)

    def neighbouring_hours(self, tutor: Tutor) -> frozenset[int]:
        """Gives the hours that a tutor is published or pinned to work in the weeks before and after."""
        return tutor.pinned_nearby.union(slot for slot in tutor.recorded if not 0 <= slot < self.size)

    def tail_of(self, shifts: Iterable[Span]) -> range:
        """Gives the slots of next week that one tutor's shifts run into, if shifts may cross."""
        ends = (shift.end for shift in shifts if self.crosses and shift.start < self.size)
        return range(self.size, max(ends, default=0))

    def last_weeks_tail(self, tutor: Tutor) -> range:
        """Gives the slots of this week that the record runs a tutor's shift of last week into, if shifts may cross."""
        ends = (shift.end for shift in spans(tutor.recorded) if self.crosses and shift.start < 0)
        return range(max(ends, default=0))

    def inside(self, shifts: Sequence[Span]) -> frozenset[int]:
        """Gives the hours of one tutor's shifts that count in this week, which are all but their tail."""
        return frozenset(slots_of(shifts).difference(self.tail_of(shifts)))

    def whole(self, tutor: Tutor, shift: Span) -> Span:
        """Gives a shift with the tail that is published or pinned after it, if shifts may cross."""
        if not (self.crosses and shift.start < self.size <= shift.end):
            return shift
        ends = (other.end for other in spans(self.neighbouring_hours(tutor)) if other.start == self.size)
        return Span(shift.start, max(shift.end, next(ends, 0)))

    def judged_whole(self) -> "Week":
        """Gives the week with none of its hours taken as settled, so that the audit judges them all."""
        return replace(self, now=0, tutors=tuple(replace(t, recorded=self.neighbouring_hours(t)) for t in self.tutors))

    def kept_hours(self, tutor: Tutor) -> frozenset[int]:
        """Gives the published hours that planning the week again leaves alone.

        Past hours stay. So does the rest of a shift under way, as far as the tutor is still available, and a shift
        whose part in next week is already published. Last week's tail stays as far as its shift would be too short.
        """
        if not tutor.recorded:
            return tutor.held  # as in a draft
        free = self.open_hours(tutor)
        kept = set(tutor.held)
        for shift in spans(slot for slot in tutor.recorded if 0 <= slot < self.size):
            runs_on = shift.end == self.size and self.size in tutor.recorded
            lost = next((slot for slot in shift.slots if slot >= self.now and slot not in free), shift.end)
            if shift.start < self.now or (runs_on and lost == shift.end):
                kept.update(range(shift.start, lost))
            elif self.crosses and shift.start == 0:
                began = next(whole.start for whole in spans(tutor.recorded) if whole.end > 0)
                kept.update(range(min(lost, began + self.slot_rules(tutor).shortest) if began else 0))
        return frozenset(kept)

    def fixed_hours(self, tutor: Tutor) -> frozenset[int]:
        """Gives the hours that every schedule gives a tutor."""
        return self.kept_hours(tutor) | {slot for slot in tutor.pinned if slot >= self.now}
