"""What would help. Each test applies the advice as a manager would, and solves again."""

from dataclasses import replace

from tutor_scheduler.solver.ladder import solve
from tutor_scheduler.solver.problem import Options
from tutor_scheduler.solver.tiers import UNRELAXED, Tier
from tutor_scheduler.solver.week import Rules

from ..both_engines import best, on_both_engines
from ..weeks import RATE, need, tutor, week

ADA = tutor("Ada", [*range(9, 12), *range(18, 21)])  # she can work the morning or the evening
TIER_0 = "That reaches tier 0: no rule has to be relaxed."


def advice(relaxed, engine="ilp"):
    return solve(relaxed, Options(engine, time_limit=60, workers=1)).advice


def of_kind(kind, relaxed):
    return next(piece for piece in advice(relaxed) if piece.kind == kind)


@on_both_engines
def test_a_failed_week_is_told_the_least_budget_for_any_schedule_and_for_tier_0(engine):
    failed = week(tutor("Ada", range(168), min_hours=20), budget=RATE)

    any_schedule, tier_0 = advice(failed, engine)

    assert [(piece.kind, piece.amount, piece.tier) for piece in (any_schedule, tier_0)] == [
        ("budget", 16_200, 11),
        ("budget", 40_400, 0),
    ]
    assert tier_0.message == f"Raise the Weekly budget from 20 to 404. {TIER_0}"
    assert [best(replace(failed, budget=piece.amount), engine).tier for piece in (any_schedule, tier_0)] == [11, 0]


def test_where_money_alone_cannot_reach_tier_0_the_advice_says_so_and_what_else_it_takes():
    failed = week(replace(ADA, min_hours=3), minimums=need([9, 20]), budget=RATE)

    money, hire = of_kind("budget", failed), of_kind("hire", failed)

    assert (money.amount, money.tier) == (6100, 1)
    assert money.message.endswith("More money alone cannot reach tier 0.")
    assert hire.message.startswith("Make both of these changes. Hire a tutor for Algebra")
    assert hire.message.endswith(f"Raise the Weekly budget from 20 to 122. {TIER_0}")


def test_a_manager_with_money_to_spare_is_told_that_it_will_not_help():
    easing, piece = advice(week(ADA, minimums=need([9, 20]), budget=99 * RATE))

    assert easing.kind == "rule"
    assert (piece.kind, piece.amount) == ("hire", None)
    assert easing.message.endswith("More money alone cannot reach tier 0.")
    assert "More money" not in piece.message


def test_advice_starts_with_the_cheapest_thing_and_explains_a_tier_once():
    pieces = advice(week(ADA, tutor("Ben", [10, 11, 18, 19]), minimums=need([9, 20]), budget=99 * RATE))

    assert [piece.kind for piece in pieces] == ["availability", "rule", "hire"]
    sentences = [sentence for piece in pieces for sentence in piece.message.split(". ") if "That too" not in sentence]
    assert len(sentences) == len(set(sentences))
    [ask] = pieces[0].asks
    assert (ask.tutor, [span.length for span in ask.spans]) == (1, [1])
    assert ask.spans[0].start in (9, 20)
    assert pieces[0].message.startswith(ask.sentence)


def test_more_availability_is_asked_of_someone_who_teaches_the_topic():
    ben, cy = tutor("Ben", [10, 11, 18, 19]), tutor("Cy", [10, 11, 18, 19], topics=["Biology"])
    relaxed = week(ADA, cy, ben, minimums=need([9, 20]))

    message = of_kind("availability", relaxed).message

    asked = {"Monday 09:00–10:00": 9, "Monday 20:00–21:00": 20}
    (slot,) = [asked[when] for when in asked if message.startswith(f"Ask Ben to add {when} to their availability")]
    assert best(replace(relaxed, tutors=(ADA, cy, replace(ben, available=ben.available | {slot}))), "ilp").tier == 0


def test_a_minimum_that_was_lowered_first_gets_someone_to_ask_and_the_money_for_it():
    ada, cy = tutor("Ada", range(9, 12)), tutor("Cy", range(9, 12), topics=["Biology"])
    lowered = week(cy, ada, minimums=need(range(9, 13)), budget=3 * RATE)

    [piece] = advice(lowered)

    assert piece.message == (
        "Make both of these changes. Ask Ada to add Monday 12:00–13:00 to their availability, to cover Algebra. "
        "Raise the Weekly budget from 60 to 80. That fills every gap under a minimum."
    )
    followed = replace(lowered, tutors=(cy, tutor("Ada", range(9, 13))), budget=piece.amount)
    assert best(followed, "ilp").gaps == []


def test_the_whole_gap_is_asked_for_although_too_little_of_it_for_a_shift_was_offered():
    [piece] = advice(week(tutor("Ada", [9, 10]), minimums=need(range(9, 13))))

    assert [ask.spans for ask in piece.asks] == [((9, 13),)]


def test_for_a_lowered_minimum_nobody_is_asked_who_is_off_or_would_break_a_rule():
    full, off = tutor("Ada", range(9, 12), max_hours=3), tutor("Ben", range(33, 36), time_off=[12])
    lowered = week(full, off, minimums=need([*range(9, 13), 100]))

    [piece] = advice(lowered)

    assert piece.message.startswith("Ask Ben to add Friday 0")
    assert piece.message.endswith("That fills 1 of the 2 tutor-hours short of the minimums.")


def test_a_hire_comes_with_topics_hours_and_terms():
    ada = replace(ADA, available=frozenset([*range(9, 12), *range(18, 24)]), min_hours=6)
    relaxed = week(ada, minimums=need(range(9, 12)))

    assert of_kind("hire", relaxed).message == (
        "Hire a tutor for Algebra who is available on Monday 09:00–12:00 (Hourly rate 20, Min hours 0, Max hours 3). "
        "That too reaches tier 0."
    )
    assert best(replace(relaxed, tutors=(ada, tutor("New", range(9, 12), max_hours=3))), "ilp").tier == 0


def test_a_floor_above_max_tutors_calls_for_more_room_and_not_for_a_hire():
    relaxed = week(tutor("Ada", range(3)), tutor("Ben", range(3)), minimums=need([1], 2), max_staff={1: 1})

    assert [(piece.kind, piece.message) for piece in advice(relaxed)] == [
        ("staffing", f"Raise Max tutors to 2 on Monday 01:00–02:00. {TIER_0}")
    ]


def test_when_money_is_the_cause_a_hire_is_advised_only_for_the_coverage_that_it_adds():
    ladder = (UNRELAXED, Tier("Any hours", hours_kept=0))
    relaxed = week(tutor("Ada", range(6), min_hours=6), targets=need(range(30, 33)), budget=3 * RATE, ladder=ladder)

    assert [piece.kind for piece in advice(relaxed)] == ["budget"]
    assert of_kind("hire", replace(relaxed, shortfall_weight=relaxed.shortfall_weight * 0)).message == (
        "Hire a tutor for Algebra who is available on Tuesday 06:00–09:00 (Hourly rate 20, Min hours 0, Max hours 3). "
        "That raises coverage from 0.0% to about 100%."
    )


def test_nobody_is_asked_for_hours_that_they_have_taken_off():
    away = tutor("Ben", [10, 11, 18, 19], time_off=[9, 20])
    relaxed = week(ADA, away, tutor("Cy", [11]), minimums=need([9, 20]))

    assert of_kind("availability", relaxed).message.startswith("Ask Cy")
    assert "availability" not in [piece.kind for piece in advice(replace(relaxed, tutors=(ADA, away)))]


@on_both_engines
def test_a_rule_is_eased_no_further_than_needed_and_only_for_those_who_need_it(engine):
    relaxed = week(ADA, tutor("Ben", range(50, 60)), minimums=need([9, 20]), rules=Rules(gap=0, rest=11))

    assert [piece.message for piece in advice(relaxed, engine) if piece.kind == "rule"] == [
        "Lower Rest between shifts to 6 for Ada, in a column of that name in Tutors. That too reaches tier 0."
    ]
    assert advice(replace(relaxed, tutors=(ADA,)), engine)[0].message.endswith("no other rule has to be relaxed.")
    eased = [replace(relaxed, tutors=(replace(ADA, own_rules={"rest": rest}),)) for rest in (6, 7)]
    assert [best(each, engine).tier for each in eased] == [0, 1]


def test_a_rule_that_many_need_eased_is_eased_in_settings_and_for_those_with_their_own():
    team = [replace(ADA, name=name) for name in ("Ada", "Ben", "Cy")]
    team.append(replace(ADA, name="Di", own_rules={"max_daily_hours": 3}))
    relaxed = week(*team, minimums=need([9, 20], 4), rules=Rules(gap=0, max_daily_hours=4), ladder=(UNRELAXED,))

    assert [piece.message.partition(" That")[0] for piece in advice(relaxed) if piece.kind == "rule"] == [
        "Lower Shortest shift to 1 in Settings.",
        "Raise Max hours per day to 6 in Settings and for Di, in a column of that name in Tutors.",
    ]


def test_a_tutors_own_limit_is_left_alone_when_easing_the_setting_is_enough():
    ben = replace(ADA, name="Ben", own_rules={"gap": 12}, rate=0)
    relaxed = week(ben, ADA, minimums=need([9], 2) | need([20]))

    assert of_kind("rule", relaxed).message.startswith("Lower Hours between shift starts to 9 for Ada,")
