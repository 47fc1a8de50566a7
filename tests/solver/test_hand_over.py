from dataclasses import replace

from hypothesis import assume, given

from tutor_scheduler.solver.calendar import Span, spans
from tutor_scheduler.solver.floors import limits
from tutor_scheduler.solver.hand_over import HandOver
from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options

from . import brute_force
from .weeks import examples, need, small_weeks, tutor, week

SHIFT = Span(9, 13)


def handing(whole, owner=0, shift=SHIFT):
    published = tuple(spans(one.recorded.intersection(range(whole.size))) for one in whole.tutors)
    return HandOver(whole, published, limits(whole), owner, shift)


def test_those_who_keep_minimums_and_then_coverage_come_first():
    people = [
        tutor("Ada", SHIFT.slots, topics="ABC", recorded=SHIFT.slots),
        *(tutor(topics, SHIFT.slots, topics=topics) for topics in ("BC", "A", "AB", "ABC", "ABCD")),
    ]
    targets = {key: 1 for topic in "ABCD" for key in need(SHIFT.slots, topic=topic)}
    hand_over = handing(week(*people, targets=targets, minimums=need(SHIFT.slots, topic="A")))
    assert [people[n].name for n in sorted(hand_over.takers(), key=hand_over.harm)] == ["ABCD", "ABC", "AB", "A", "BC"]


def test_a_breach_that_the_taker_already_has_is_tolerated_but_may_not_grow():
    ada = tutor("Ada", SHIFT.slots, recorded=SHIFT.slots)
    long = tutor("Ben", range(168), recorded=range(50, 58))
    over = tutor("Cy", range(168), recorded=range(50, 55), max_hours=4)
    assert list(handing(week(ada, long, over)).takers()) == [1]


def test_a_cost_already_over_the_budget_needs_a_manager_only_if_it_rises():
    people = [
        tutor("Ada", SHIFT.slots, recorded=SHIFT.slots),
        tutor("Ben", SHIFT.slots),
        tutor("Cy", SHIFT.slots, rate=2001),
    ]
    hand_over = handing(week(*people, budget=100))
    assert [len(hand_over.concerns(n)) for n in (1, 2)] == [0, 1]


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
    hand_over = handing(replace(whole, tutors=tutors), shift=shift)
    for n in range(1, len(tutors)):
        hours = list(found.worked)
        hours[0], hours[n] = hours[0] - {*shift.slots}, hours[n] | {*shift.slots}
        legal = found.worked[n].isdisjoint(shift.slots) and brute_force.is_legal(whole, hours)
        assert (n in hand_over.takers()) == legal
        if legal:
            assert hand_over.harm(n).targets_lost == found.coverage.met - hand_over.after(n).coverage.met
