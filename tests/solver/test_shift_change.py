from dataclasses import replace
from random import Random

import pytest
from hypothesis import assume, given

from tutor_scheduler.solver.audit import audit
from tutor_scheduler.solver.calendar import Span, spans
from tutor_scheduler.solver.floors import limits
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.shift_change import Baseline, ShiftChange
from tutor_scheduler.solver.week import Rules

from . import brute_force
from .weeks import examples, need, small_weeks, tutor, week

SHIFT = Span(9, 13)


def standing(whole):
    published = tuple(spans(one.recorded.intersection(range(whole.size))) for one in whole.tutors)
    return Baseline(whole, published, limits(whole))


def judged(whole, removed=(), added=(), **agreed):
    return standing(whole).judge(ShiftChange(tuple(removed), tuple(added), **agreed))


def takers(whole, shift=SHIFT):
    """The verdict for each tutor who could take the first tutor's shift."""
    verdicts = {n: judged(whole, [(0, shift)], [(n, shift)]) for n in standing(whole).free_for(shift)}
    return {n: verdict for n, verdict in verdicts.items() if verdict.is_legal}


def broken(verdict):
    return [(breach.rule, breach.tutor) for breach in verdict.breaches]


def test_those_who_keep_minimums_and_then_coverage_come_first():
    people = [
        tutor("Ada", SHIFT.slots, topics="ABC", recorded=SHIFT.slots),
        *(tutor(topics, SHIFT.slots, topics=topics) for topics in ("BC", "A", "AB", "ABC", "ABCD")),
    ]
    targets = {key: 1 for topic in "ABCD" for key in need(SHIFT.slots, topic=topic)}
    verdicts = takers(week(*people, targets=targets, minimums=need(SHIFT.slots, topic="A")))
    best_first = sorted(verdicts, key=lambda n: verdicts[n].harm)
    assert [people[n].name for n in best_first] == ["ABCD", "ABC", "AB", "A", "BC"]


def test_a_breach_that_the_taker_already_has_is_tolerated_but_may_not_grow():
    ada = tutor("Ada", SHIFT.slots, recorded=SHIFT.slots)
    long = tutor("Ben", range(168), recorded=range(50, 58))
    over = tutor("Cy", range(168), recorded=range(50, 55), max_hours=4)
    assert list(takers(week(ada, long, over))) == [1]


def test_a_cost_already_over_the_budget_needs_a_manager_only_if_it_rises():
    people = [
        tutor("Ada", SHIFT.slots, recorded=SHIFT.slots),
        tutor("Ben", SHIFT.slots),
        tutor("Cy", SHIFT.slots, rate=2001),
    ]
    verdicts = takers(week(*people, budget=100))
    assert [len(verdicts[n].concerns) for n in (1, 2)] == [0, 1]


@given(small_weeks())
@examples(60)
def test_who_may_take_a_shift_is_as_brute_force_judges_it(whole):
    whole = replace(
        whole, now=0, budget=None, tutors=tuple(replace(t, recorded=whole.neighbouring_hours(t)) for t in whole.tutors)
    )
    assume(brute_force.is_legal(whole, [one.pinned for one in whole.tutors]))  # those that were past now count
    found = solve(whole, Options(engine="ilp", workers=1, explain=False)).best
    assume(found and found.schedule[0] and not whole.tutors[0].pinned)
    shift = found.schedule[0][0]
    assume(not {shift.start - 1, shift.end} & whole.tutors[0].recorded)
    tutors = tuple(
        replace(one, recorded=one.recorded | hours) for one, hours in zip(whole.tutors, found.worked, strict=True)
    )
    verdicts = takers(replace(whole, tutors=tutors), shift)
    for n in range(1, len(tutors)):
        hours = list(found.worked)
        hours[0], hours[n] = hours[0] - {*shift.slots}, hours[n] | {*shift.slots}
        legal = found.worked[n].isdisjoint(shift.slots) and brute_force.is_legal(whole, hours)
        assert (n in verdicts) == legal
        if legal:
            assert verdicts[n].harm.targets_lost == found.coverage.met - verdicts[n].after.coverage.met


def test_a_swap_is_legal_where_a_hand_over_would_break_max_hours():
    tuesday = Span(33, 37)
    ada, ben = (
        tutor("Ada", range(48), recorded=SHIFT.slots),
        tutor("Ben", range(48), recorded=tuesday.slots, max_hours=4),
    )
    assert broken(judged(week(ada, ben), [(0, SHIFT)], [(1, SHIFT)])) == [("max hours", 1)]
    assert broken(judged(week(ada, ben), [(0, SHIFT), (1, tuesday)], [(1, SHIFT), (0, tuesday)])) == []


@pytest.mark.parametrize(("cut", "too_short_for"), [(12, []), (11, [0]), (13, [1])])
def test_both_parts_of_a_divided_shift_must_be_long_enough(cut, too_short_for):
    whole = week(tutor("Ada", range(24), recorded=range(9, 15)), tutor("Ben", range(24)))
    part = Span(cut, 15)
    assert [breach.tutor for breach in judged(whole, [(0, part)], [(1, part)]).breaches] == too_short_for


def test_an_added_shift_is_held_to_max_tutors_and_to_one_place_at_a_time():
    whole = week(tutor("Ada", range(24), recorded=SHIFT.slots), tutor("Ben", range(24)), max_staff={12: 1})
    assert broken(judged(whole, added=[(1, SHIFT)])) == [("max staffing", None)]
    assert broken(judged(whole, added=[(0, Span(8, 11))])) == [("overlap", 0)]
    assert judged(whole, added=[(1, Span(9, 12))]).is_legal


@pytest.mark.parametrize(
    ("fields", "same_or_better", "worse"),
    [
        ({"max_hours": 2}, Span(9, 12), Span(9, 14)),
        ({"own": {"longest": 2, "shortest": 1}}, Span(10, 14), Span(9, 14)),
        ({"own": {"shortest": 6}}, Span(9, 14), Span(9, 12)),
        ({"own": {"max_daily_hours": 2}}, Span(9, 12), Span(9, 14)),
        ({"own": {"gap": 20}}, Span(10, 14), Span(8, 12)),
        ({"own": {"rest": 20}}, Span(10, 14), Span(8, 12)),
        ({"available": range(9)}, Span(8, 12), Span(10, 14)),
    ],
)
def test_an_accepted_breach_stays_accepted_in_new_words_but_may_not_get_worse(fields, same_or_better, worse):
    ada = tutor(**{"available": range(24)} | fields, recorded=[-3, -2, -1, *SHIFT.slots])
    whole = week(ada, rules=Rules(gap=0))
    eased = judged(whole, [(0, SHIFT)], [(0, same_or_better)])
    [old], [new] = eased.before.breaches, eased.after.breaches
    assert (eased.breaches, eased.still_accepted([old.message]), eased.still_accepted([])) == ([], (new.message,), ())
    assert broken(judged(whole, [(0, SHIFT)], [(0, worse)])) == [(old.rule, 0)]


def test_a_tutor_may_agree_to_work_outside_their_availability_but_not_in_their_time_off():
    whole = week(tutor("Ada"), tutor("Ben", time_off=[10]))
    assert broken(judged(whole, added=[(0, SHIFT)])) == [("availability", 0)]
    agreed = [judged(whole, added=[(n, SHIFT)], outside_availability={n}) for n in (0, 1)]
    assert [broken(verdict) for verdict in agreed] == [[], [("availability", 1)]]
    assert list(standing(whole).free_for(SHIFT, outside_availability=True)) == [0]


def test_only_hours_given_up_by_choice_cost_no_tier():
    whole = week(tutor("Ada", SHIFT.slots, recorded=SHIFT.slots, min_hours=4))
    assert judged(whole, [(0, SHIFT)], by_choice=True).after.tier == 0
    assert judged(whole, [(0, SHIFT)]).after.tier != 0


def test_the_rest_of_a_shift_under_way_can_be_taken_away_but_not_its_past_or_a_pin():
    ada = tutor("Ada", range(48), recorded=[*SHIFT.slots, 33, 34, 35], pinned=[33, 34, 35])
    whole = week(ada, now=11)
    assert judged(whole, [(0, Span(11, 13))]).is_legal
    past, pin = judged(whole, [(0, Span(10, 13))]), judged(whole, [(0, Span(33, 36))])
    assert broken(past) == broken(pin) == [("fixed hours", 0)]
    assert (past.is_pinned, pin.is_pinned) == (False, True)


def random_week(random):
    """Three tutors with a legal shift each, on the first two days."""
    slots = range(48)
    people = []
    for name in ("Ada", "Ben", "Cy"):
        start = random.choice([9, 10, 33])
        hours = range(start, start + random.randint(2, 4))
        people.append(
            tutor(
                name,
                {*random.sample(slots, 44), *hours},
                topics=random.choice(["A", "B", "AB"]),
                rate=random.choice([1500, 2000]),
                min_hours=random.randint(0, 5),
                max_hours=random.randint(4, 8),
                recorded=hours,
            )
        )
    busy = [*range(8, 15), *range(32, 39)]
    return week(
        *people,
        targets={(topic, slot): random.randint(1, 2) for topic in "AB" for slot in busy},
        minimums=need(random.sample(busy, 4), random.randint(1, 2), "A"),
        min_staff=dict.fromkeys(random.sample(busy, 3), 1),
        max_staff=dict.fromkeys(random.sample(busy, 2), 2),
        budget=random.choice([None, 20_000]),
        rules=Rules(shortest=2, longest=5, max_shifts=2, gap=random.choice([0, 20]), rest=random.choice([None, 3])),
    )


def test_a_verdict_agrees_with_a_full_audit_of_the_changed_schedule():
    random, outcomes = Random(16), []
    while len(outcomes) < 300:
        baseline = standing(whole := random_week(random))
        before = audit(whole.judged_whole(), baseline.schedule)
        givers = random.sample(range(3), random.randint(0, 2))
        removed = [(n, Span(s.start + random.choice([0, 0, 1]), s.end)) for n in givers for s in baseline.schedule[n]]
        offered = [span for _, span in removed] + [Span(start := random.choice([8, 12, 32, 35]), start + 3)]
        added = [(n, random.choice(offered)) for n in random.sample(range(3), random.randint(0, 2))]
        hours = [set(own) for own in before.worked]
        for n, span in removed:
            hours[n] -= {*span.slots}
        if any(b.rule != "budget" for b in before.breaches) or any(hours[n] & {*s.slots} for n, s in added):
            continue
        for n, span in added:
            hours[n] |= {*span.slots}
        after = audit(before.week, tuple(map(spans, hours)), before.limits)
        verdict = baseline.judge(ShiftChange(tuple(removed), tuple(added)))

        assert sorted(verdict.breaches) == sorted(breach for breach in after.breaches if breach.rule != "budget")
        assert verdict.is_legal == (not verdict.breaches)
        figures = [(each.schedule, each.coverage, each.cost, each.tier) for each in (verdict.after, after)]
        assert figures[0] == figures[1]
        assert verdict.harm.targets_lost == before.coverage.met - after.coverage.met
        had = {gap.floor: gap.got for gap in before.gaps}
        worse = {gap.floor.rule for gap in after.gaps if gap.got < had.get(gap.floor, gap.wanted)}
        dearer = {breach.rule for breach in after.breaches if breach.rule == "budget" and after.pay > before.pay}
        assert {concern.rule for concern in verdict.concerns} == worse | dearer
        outcomes.append({breach.rule for breach in verdict.breaches} | worse | dearer)
    assert {"availability", "max hours", "max staffing", "hours", "topic", "staffing", "budget"} < set().union(
        *outcomes
    )
    assert set() in outcomes
