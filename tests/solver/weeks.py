"""Builders for tiny weeks, and Hypothesis strategies for weeks small enough to enumerate."""

from dataclasses import asdict, replace
from datetime import date
from fractions import Fraction
from zoneinfo import ZoneInfo

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from tutor_scheduler.solver.calendar import DAY, STEPS, Calendar, spans
from tutor_scheduler.solver.tiers import DEFAULT_LADDER, UNRELAXED, Cut, Tier
from tutor_scheduler.solver.week import Rules, Tail, Tutor, Week

from . import brute_force

TORONTO = ZoneInfo("America/Toronto")
WINTER = Calendar(date(2027, 1, 11), TORONTO)
SPRING_FORWARD = Calendar(date(2027, 3, 8), TORONTO)  # 167 hours
FALL_BACK = Calendar(date(2027, 11, 1), TORONTO)  # 169 hours
TOPICS = ("Algebra", "Biology")
RATE = 2000


def tutor(
    name="Ada", available=(), *, topics=("Algebra",), rate=RATE, min_hours=0, max_hours=40, own=None, tail=0, **hours
):
    """`own` are the tutor's own rules, and `hours` are such as `preferred`, `pinned` and `recorded`."""
    email, more = f"{name.lower()}@example.org", {kind: frozenset(slots) for kind, slots in hours.items()}
    more |= {"own_rules": own or {}, "tail": Tail(longest=tail, allotted=tail)}
    return Tutor(name, email, rate, min_hours, max_hours, frozenset(topics), frozenset(available), **more)


def week(*tutors, calendar=WINTER, **fields):
    return Week(calendar, tutors, **fields)


def need(slots, tutors=1, topic="Algebra"):
    """Targets or minimums, which `|` joins."""
    return {(topic, slot): tutors for slot in slots}


# Ada can cover the morning or the evening, but not both.
SPLIT_DAY = week(tutor("Ada", range(9, 21)), minimums=need([9, 20]))


def schedule(*hours):
    """From the hours that each tutor works."""
    return tuple(spans(slots) for slots in hours)


def examples(count):
    """The same examples on every run, however slow the machine."""
    return settings(max_examples=count, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))


_lengths = st.integers(1, 4)
cuts = st.builds(Cut, st.integers(0, 2)) | st.builds(
    Cut, st.sampled_from([34, 50, 100]), is_percent=st.just(value=True)
)
tiers = st.builds(Tier, st.just("Custom"), cuts, st.booleans(), st.sampled_from([100, 80, 50, 0]), cuts)
ladders = st.just(DEFAULT_LADDER) | st.lists(tiers, max_size=4).map(lambda rest: (UNRELAXED, *rest))


@st.composite
def rules(draw):
    shortest = draw(st.sampled_from([2, 1, 3]))
    longest = shortest + draw(st.sampled_from([1, 0, 3]))
    return Rules(
        shortest,
        longest,
        max_shifts=draw(st.sampled_from([2, 1, 5])),
        gap=draw(st.sampled_from([4, 0, 6, 20])),
        rest=draw(st.sampled_from([None, None, 2, 3, 23])),
        max_daily_hours=draw(st.sampled_from([None, None, 3, 2, 4])),
        max_days_in_a_row=draw(st.sampled_from([None, None, 1, 2])),
    )


@st.composite
def own_rules(draw):
    """Some of a tutor's own rules, any of which may be stricter or looser than the week's."""
    every = asdict(draw(rules()))
    return {name: every[name] for name in draw(st.sets(st.sampled_from(sorted(every))))}


def runs(slots):
    """One unbroken run of these slots."""
    return st.builds(lambda start, n: frozenset(slots[start : start + n]), st.integers(0, len(slots) - 1), _lengths)


def rarely(strategy, otherwise=frozenset()):
    return st.integers(0, 3).flatmap(lambda n: strategy if n == 3 else st.just(otherwise))


@st.composite
def small_tutors(draw, name, slots, size):
    before, after = st.sampled_from([0, 0, 1, 3]), st.sampled_from([0, 0, 1, 3])
    last_week = st.builds(lambda idle, n: frozenset(range(-idle - n, -idle)), before, _lengths)
    next_week = st.builds(lambda idle, n: frozenset(range(size + idle, size + idle + n)), after, _lengths)
    from_last_week = st.builds(lambda before, n: frozenset(range(-before, n)), st.integers(1, 2), st.integers(1, 3))
    return tutor(
        name,
        set(slots) - draw(st.sets(st.sampled_from(slots), max_size=4)),
        topics=draw(st.sampled_from([TOPICS, TOPICS[:1], TOPICS[1:]])),
        rate=draw(st.sampled_from([2000, 1550, 2137, 0])),
        min_hours=draw(st.integers(0, 6)),
        max_hours=draw(st.sampled_from([40, 5, 4, 3, 2, 0])),
        preferred=draw(rarely(runs(slots))),
        pinned=draw(rarely(runs(slots))),
        recorded=draw(rarely(last_week | from_last_week)) | draw(rarely(runs(slots))) | draw(rarely(next_week)),
        own=draw(st.none() | own_rules()),
        tail=draw(st.sampled_from([2, 1, 0])),
    )


@st.composite
def calendars(draw):
    """Any step and first day. Two in three hold the Sunday on which the clocks change."""
    sunday = draw(st.sampled_from([WINTER, SPRING_FORWARD, FALL_BACK])).first_day + 6 * DAY
    days_before = draw(st.sampled_from([6, 0, 1, 2, 3, 4, 5]))
    return Calendar(sunday - days_before * DAY, TORONTO, draw(st.sampled_from(STEPS)))


def scaled_to_its_step(whole):
    """Takes short lengths as slots, so that they still bind within a few. Those of most of a day stay as hours."""

    def scaled(values):
        counts = ("max_shifts", "max_days_in_a_row")
        lengths = {name: n for name, n in values.items() if n and n < 20 and name not in counts}
        return values | {name: whole.calendar.to_hours(n) for name, n in lengths.items()}

    tutors = tuple(
        replace(
            one, own_rules=scaled(one.own_rules), **scaled({"min_hours": one.min_hours, "max_hours": one.max_hours})
        )
        for one in whole.tutors
    )
    budget = whole.budget and whole.budget // whole.calendar.per_hour
    return replace(whole, tutors=tutors, rules=Rules(**scaled(asdict(whole.rules))), budget=budget)


@st.composite
def small_weeks(draw, most_tutors=3):
    """Everything happens in seven slots: at the ends of the week, where the neighbouring weeks matter, or on 3 days."""
    calendar = draw(calendars())
    early = draw(st.sampled_from([7, 0, 4]))
    slots = [*range(early), *range(calendar.size - 7 + early, calendar.size)]
    last = calendar.size - 1
    second, third, sixth, seventh = (calendar.day(n).start for n in (1, 2, 5, 6))
    on_three_days = [
        [0, 1, second - 2, second - 1, second, third - 1, third],
        [*range(sixth - 2, sixth + 2), seventh, last - 1, last],
    ]
    slots = draw(st.sampled_from([slots, slots, *on_three_days]))

    def by_hour(*counts):
        drawn = draw(st.lists(st.sampled_from([None, *counts]), min_size=len(slots), max_size=len(slots)))
        return {slot: count for slot, count in zip(slots, drawn, strict=True) if count is not None}

    names = ("Ada", "Ben", "Cy")[: draw(st.sampled_from(range(most_tutors, 0, -1)))]
    whole = week(
        *(draw(small_tutors(name, slots, calendar.size)) for name in names),
        calendar=calendar,
        targets={(topic, slot): count for topic in TOPICS for slot, count in by_hour(1, 1, 2, 3).items()},
        minimums={(TOPICS[0], slot): count for slot, count in by_hour(None, 1, 2).items()},
        min_staff=by_hour(None, None, 1, 2),
        max_staff=by_hour(None, None, 2, 2, 1, 0),
        budget=draw(st.sampled_from([None, 20_000, 12_000, 6000, 3 * 2137])),
        rules=draw(rules()),
        ladder=draw(ladders),
        shortfall_weight=draw(st.sampled_from([Fraction(5), Fraction(0), Fraction(1, 2)])),
        preference_weight=draw(st.sampled_from([Fraction(1, 10), Fraction(0), Fraction(2)])),
        crosses=draw(st.booleans()),
        now=draw(rarely(st.sampled_from(slots), 0)),
    )
    whole = scaled_to_its_step(whole)
    if brute_force.is_legal(whole, [brute_force.fixed(whole, one) for one in whole.tutors]):
        return whole
    # A pin that breaks a rule is refused when the sheet is read, so the solver never meets one.
    return replace(whole, tutors=tuple(replace(one, pinned=frozenset()) for one in whole.tutors))


def in_slots(hours, step):
    """The slots of a finer step that make up some whole hours."""
    return [hour * 60 // step + part for hour in hours for part in range(60 // step)]


def at_step(hourly, step):
    """The same week, in slots of so many minutes."""

    def by_slot(by_hour):
        return {slot: value for hour, value in by_hour.items() for slot in in_slots([hour], step)}

    def by_topic(needs):
        return {(topic, slot): value for (topic, hour), value in needs.items() for slot in in_slots([hour], step)}

    def finer(one):
        kinds = ("available", "preferred", "pinned", "recorded", "usual")
        return replace(one, **{kind: frozenset(in_slots(getattr(one, kind), step)) for kind in kinds})

    return replace(
        hourly,
        calendar=replace(hourly.calendar, step=step),
        tutors=tuple(map(finer, hourly.tutors)),
        targets=by_topic(hourly.targets),
        minimums=by_topic(hourly.minimums),
        min_staff=by_slot(hourly.min_staff),
        max_staff=by_slot(hourly.max_staff),
    )
