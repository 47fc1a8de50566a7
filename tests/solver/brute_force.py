"""The model by trying everything. It reads a week's plain fields, and shares no code with the product.

Here a tutor's week is a set of "hours", which are slots of any length, and a plan is one such set for each tutor.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise, product
from math import ceil, inf


def runs(hours):
    """Each unbroken run, as a range."""
    firsts = sorted(hour for hour in hours if hour - 1 not in hours)
    lasts = sorted(hour for hour in hours if hour + 1 not in hours)
    return [range(first, last + 1) for first, last in zip(firsts, lasts, strict=True)]


def subsets(hours):
    return [set(some) for count in range(len(hours) + 1) for some in combinations(sorted(hours), count)]


def per_hour(week):
    return 60 // week.calendar.step


def rules_in_slots(week, tutor):
    rules = replace(week.rules, **tutor.own_rules)
    lengths = {name: getattr(rules, name) for name in ("shortest", "longest", "gap", "rest", "max_daily_hours")}
    return replace(rules, **{name: hours * per_hour(week) for name, hours in lengths.items() if hours})


def offered(week, tutor):
    return {hour for hour in tutor.available if hour >= week.now and week.max_staff.get(hour) != 0}


def kept(week, tutor):
    """What stays of the record: begun shifts while they can go on, and one whose tail is published."""
    size, possible, stays = week.calendar.size, offered(week, tutor), set()
    for run in runs(tutor.recorded & set(range(size))):
        if run[0] < week.now:
            stays |= {hour for hour in run if possible >= set(range(week.now, hour + 1))}
        elif run[-1] == size - 1 and size in tutor.recorded and possible >= set(run):
            stays |= set(run)
        elif week.crosses and run[0] == 0 and -1 in tutor.recorded:
            [whole] = [whole for whole in runs(tutor.recorded) if 0 in whole]
            needed = whole[: ceil(rules_in_slots(week, tutor).shortest)]
            stays |= {hour for hour in run if hour in needed and possible >= set(range(hour + 1))}
    return stays


def neighbours(week, tutor):
    return {hour for hour in tutor.recorded if not 0 <= hour < week.calendar.size} | tutor.pinned_nearby


def tail(week, tutor, hours):
    """The hours of next week that a new last shift needs to be long enough."""
    size, shortest = week.calendar.size, rules_in_slots(week, tutor).shortest
    if not week.crosses or size - 1 not in hours - fixed(week, tutor) or size in neighbours(week, tutor):
        return set()
    return set(range(size, runs(hours)[-1][0] + ceil(shortest)))


def pinned(week, tutor):
    return {hour for hour in tutor.pinned if hour >= week.now}


def fixed(week, tutor):
    return kept(week, tutor) | pinned(week, tutor)


def beside(hours):
    return {hour + step for hour in hours for step in (-1, 1)}


def is_legal_for(week, tutor, hours):
    """The personal rules. What is kept from the record counts, but is never itself at fault."""
    size, rules = week.calendar.size, rules_in_slots(week, tutor)
    forced, new = fixed(week, tutor), hours - kept(week, tutor)
    beyond = tail(week, tutor, hours)
    every, new = hours | neighbours(week, tutor) | beyond, new | beyond
    shifts = runs(every)
    started = [shift for shift in shifts if 0 <= shift[0] < size]
    return (
        forced <= hours
        and len(beyond) <= tutor.tail.allotted
        and beyond.isdisjoint(neighbours(week, tutor) | {hour - 1 for hour in neighbours(week, tutor)})
        and hours - forced <= offered(week, tutor) - beside(pinned(week, tutor))
        and (len(hours) <= tutor.max_hours * per_hour(week) or not new)
        and (len(started) <= rules.max_shifts or not any(new & set(shift) for shift in started))
        and all(len(shift) <= rules.longest for shift in shifts if new & set(shift))
        and all(
            len(shift if week.crosses else hours & set(shift)) >= rules.shortest
            for shift in started
            if new & set(shift)
        )
        and all(b[0] - a[0] >= rules.gap for a, b in pairwise(shifts) if new & {a[0], b[0]})
        and all(b[0] - a[-1] > (rules.rest or 0) for a, b in pairwise(shifts) if new & {a[-1], b[0]})
        and keeps_daily_rules(week, rules, every, new)
    )


def keeps_daily_rules(week, rules, every, new):
    if not (rules.max_daily_hours or rules.max_days_in_a_row):
        return True
    by_day = {}
    for hour in every:
        by_day.setdefault(week.calendar.time(hour).toordinal(), set()).add(hour)
    this_week = (hours for hours in by_day.values() if min(hours) < week.calendar.size)  # a tail allows for its own day
    long_days = [hours for hours in this_week if len(hours) > (rules.max_daily_hours or inf)]
    long_runs = [run for run in runs(by_day) if len(run) > (rules.max_days_in_a_row or inf)]
    return not any(hours & new for hours in long_days) and not any(by_day[d] <= new for run in long_runs for d in run)


def cost(week, plan):
    """In cents, with any fraction of one."""
    return Fraction(sum(one.rate * len(hours) for one, hours in zip(week.tutors, plan, strict=True)), per_hour(week))


def cover(week, plan, hour, topic=None):
    """How many tutors work an hour, of all of them or of one topic's."""
    return sum(hour in hours for one, hours in zip(week.tutors, plan, strict=True) if not topic or topic in one.topics)


def fits(week, plan):
    """The rules that tutors share."""
    crowded = {hour for hour, most in week.max_staff.items() if cover(week, plan, hour) > most}
    if crowded and any(crowded & (hours - kept(week, one)) for one, hours in zip(week.tutors, plan, strict=True)):
        return False
    return week.budget is None or cost(week, plan) <= week.budget


def is_legal(week, plan):
    return all(is_legal_for(week, *pair) for pair in zip(week.tutors, plan, strict=True)) and fits(week, plan)


def legal_weeks(week, tutor):
    """Every set of hours that a tutor could be given. Of fixed shifts, only last week's tail is lengthened."""
    forced = fixed(week, tutor)
    is_open = week.crosses and not week.now
    from_last_week = {hour for run in runs(forced | tutor.recorded & {-1}) if is_open and -1 in run for hour in run}
    every = (forced | more for more in subsets(offered(week, tutor) - forced - beside(forced - from_last_week)))
    return [hours for hours in every if is_legal_for(week, tutor, hours)]


def less(amount, cut):
    return max(0, ceil(amount * Fraction(100 - cut.amount, 100)) if cut.is_percent else amount - cut.amount)


def floors(week, options, tier=None):
    """What each floor needs, by (rule, topic, hour, tutor). Without a tier, nothing is relaxed."""
    usable, needs = [set().union(*own) for own in options], {}
    for (topic, hour), minimum in week.minimums.items():
        could = cover(week, usable, hour, topic)
        is_cut = tier and (minimum >= could or not tier.scarce_only)
        if hour >= week.now:
            needs["topic", topic, hour, -1] = (
                less(min(minimum, could), tier.topic_cut) if is_cut else min(minimum, could)
            )
    for index, tutor in enumerate(week.tutors):
        asked = ceil(Fraction(tutor.min_hours) * per_hour(week) * Fraction(tier.hours_kept if tier else 100, 100))
        needs["hours", "", -1, index] = min(asked, max(map(len, options[index])))
    for hour, minimum in week.min_staff.items():
        whole = min(minimum, cover(week, usable, hour))
        if hour >= week.now:
            needs["staffing", "", hour, -1] = less(whole, tier.staffing_cut) if tier else whole
    return {key: amount for key, amount in needs.items() if amount and week.max_staff.get(key[2]) != 0}


def given(week, plan, floor):
    rule, topic, hour, index = floor
    return len(plan[index]) if rule == "hours" else cover(week, plan, hour, topic)


def targets_met(week, plan):
    return sum(cover(week, plan, hour, topic) >= target for (topic, hour), target in week.targets.items())


def judge(week):
    """Each tutor's legal weeks, and a function from a plan to its first tier (or None) and its score."""
    options = [legal_weeks(week, tutor) for tutor in week.tutors]
    wanted, ladder = floors(week, options), [floors(week, options, tier) for tier in week.ladder]

    def tier_and_score(plan):
        got = {floor: given(week, plan, floor) for floor in wanted}
        holds = (n for n, needs in enumerate(ladder) if all(got[floor] >= need for floor, need in needs.items()))
        shortfall = sum(max(0, need - got[floor]) for floor, need in wanted.items())
        preferred = sum(len(hours & tutor.preferred) for tutor, hours in zip(week.tutors, plan, strict=True))
        score = targets_met(week, plan) - week.shortfall_weight * shortfall + week.preference_weight * preferred
        return next(holds, None), score / per_hour(week)

    return options, tier_and_score


def best(week):
    """The first feasible tier and the highest score in it, or None."""
    options, tier_and_score = judge(week)
    found = (tier_and_score(plan) for plan in product(*options) if fits(week, plan))
    return max((pair for pair in found if pair[0] is not None), key=lambda pair: (-pair[0], pair[1]), default=None)
