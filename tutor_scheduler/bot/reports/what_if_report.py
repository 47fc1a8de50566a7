"""The answer to a what-if: the changes, what they do, and the two plans' figures side by side."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ...sheets.cells.findings import Finding
from ...solver.audit import Audit
from ...solver.calendar import spans
from ...solver.english import count, figure, listed, long_date, money
from ...solver.week import Tutor
from ..workflow.plan import Plan
from ..workflow.what_if.compare import Comparison
from ..workflow.what_if.present_plan import NOISE, costs_alike, points_gained, spends_budget
from ..workflow.what_if.settings import WHAT_IF, SettingChange
from .report import Figure, Line, Report, Section, week_of

NOTHING_WRITTEN = "Nothing was written or published."
THEN_REPLAN = "Then replan the week, since it is published: that moves few people, so its figures may differ."
SOURCES = {
    "published": "the published week",
    "draft": "the waiting draft",
    "new": "the week solved without the changes",
}
FOR_STUDENTS = ("important", "session", "capacity", "wait", "in_time", "patience")  # settings that need History
MOST_NAMED = 4  # tutors, topics or times in one line
MOST_REASONS = 2
BETTER, WORSE = "better", "worse"
VERDICTS = {
    frozenset[str](): "",
    frozenset({BETTER}): "This helps.",
    frozenset({WORSE}): "This leaves the week less well covered.",
    frozenset({BETTER, WORSE}): "This helps in one way, and hurts in another.",
}


@dataclass(frozen=True)
class Answer:
    title: str
    changes: list[str]
    effect: str
    beside: str  # what the present plan is
    figures: list[Figure]
    notes: list[Line]
    for_good: str

    @property
    def report(self) -> Report:
        sections = [
            Section("The changes", self.changes),
            Section("Now → with the changes", [f"{name}: {values}" for name, values in self.figures]),
            Section("Worth knowing", self.notes),
        ]
        return Report(self.title, [self.effect, self.beside, f"{NOTHING_WRITTEN} {self.for_good}"], sections)


def answer(comparison: Comparison) -> Answer:
    return Answer(
        f"What if: {week_of(comparison.changed.reading.week)}",
        changes=[*map(_setting_line, comparison.settings), *_team_lines(comparison)],
        effect=_effect(comparison),
        beside=_beside(comparison),
        figures=[*_figures(comparison)],
        notes=[*_why_no_schedule(comparison.changed), *_idle_changes(comparison), *_doubts(comparison)],
        for_good=_for_good(comparison),
    )


def _setting_line(change: SettingChange) -> str:
    if change.is_same:
        return f"{change.title}: {change.after}, as it already is"
    return f"{change.title}: {change.before} → {change.after}"


def _team_lines(comparison: Comparison) -> Iterator[str]:
    if left_out := comparison.left_out:
        now = sum(_hours_worked(comparison.present.audit, tutor) for tutor in left_out)
        yield f"Without {listed([tutor.name for tutor in left_out], MOST_NAMED)} (now {count(now, 'hour')})"
    week = comparison.changed.reading.week
    for tutor in comparison.hires:
        rate = f" at {money(tutor.rate)} an hour" if week.has_pay else ""
        times = listed([week.calendar.when(span) for span in spans(tutor.available)], MOST_NAMED - 1) or "in no hour"
        free = "at any time" if len(tutor.available) == week.size else times
        worked = figure(_hours_worked(comparison.changed.shown, tutor))
        yield (
            f"{tutor.name} for {listed(sorted(tutor.topics), MOST_NAMED + 2)}{rate}, free {free}: "
            f"gets {worked} of up to {count(tutor.max_hours, 'hour')}"
        )


def _hours_worked(audit: Audit | None, tutor: Tutor) -> float:
    if audit is None:
        return 0
    pairs = zip(audit.week.tutors, audit.worked, strict=True)
    return audit.week.calendar.to_hours(sum(len(hours) for each, hours in pairs if each.key == tutor.key))


def _effect(comparison: Comparison) -> str:
    before, after = comparison.present.audit, comparison.changed.result.best
    had_schedule = before is not None and before.tier is not None
    if comparison.is_same_week:
        return "These changes make no difference to this week."
    if after is None:
        lack = "no schedule was found in the time allowed" if _is_undecided(comparison.changed) else "no tier works"
        return f"With these changes, {lack}." if had_schedule else f"Even with these changes, {lack}."
    if before is None or not had_schedule:
        return f"With these changes the week has a schedule, at tier {after.tier}. Now it has none."
    return effect_line(before, after)


def effect_line(before: Audit, after: Audit) -> str:
    """Says whether a change helps, and how. A difference that two solves of one week could show is not an effect."""
    sentences = [
        VERDICTS[_directions(before, after)],
        _coverage_effect(before, after),
        _shortfall_effect(before, after),
        _cost(before, after),
        _tier_effect(before, after),
    ]
    return " ".join(filter(None, sentences))


def _directions(before: Audit, after: Audit) -> frozenset[str]:
    """Gives the ways in which coverage and the hours short of minimums move."""
    gains = points_gained(before, after), _hours_short(before) - _hours_short(after)
    return frozenset(BETTER if gain > 0 else WORSE for gain in gains if gain)


def _tier_direction(before: Audit, after: Audit) -> str | None:
    if before.tier is None or after.tier is None or before.tier == after.tier:
        return None
    return BETTER if after.tier < before.tier else WORSE


def _tier_effect(before: Audit, after: Audit) -> str:
    """Tells of a tier that moves as the figures do. Any other is for `tier_note`."""
    direction = _tier_direction(before, after)
    if _directions(before, after) != {direction}:
        return ""
    if direction == WORSE:
        return f"The week falls to tier {after.tier}, which relaxes more."
    return f"The week reaches tier {after.tier}, which is stricter."


def tier_note(before: Audit, after: Audit) -> str:
    """Explains a tier that moves against the figures.

    Floors depend on who could work each hour. So a hire can cost a tier, and the loss of a tutor can gain one.
    """
    direction = _tier_direction(before, after)
    if direction is None or _tier_effect(before, after):
        return ""
    offered, short = after.week.hours_offered - before.week.hours_offered, _hours_short(after) - _hours_short(before)
    excused = "A gap does not count against the tier if nobody is free to fill it."
    if direction == WORSE and offered > 0 and short <= 0:
        why = f"{excused} With more tutors free, more of the gaps count."
    elif direction == BETTER and offered < 0 and short >= 0:
        why = f"{excused} With fewer tutors free, fewer of the gaps count."
    else:
        why = "A tier says only how far minimums had to give way, not how well the whole week is covered."
    moved = f"The tier goes from {before.tier} to {after.tier}, which looks {direction}"
    return f"{moved}, but go by the other figures. {why}"


def _shortfall_effect(before: Audit, after: Audit) -> str:
    was, now = _hours_short(before), _hours_short(after)
    if was == now:
        return ""
    return f"Hours short of minimums {'rise' if now > was else 'fall'} from {figure(was)} to {figure(now)}."


def _coverage_effect(before: Audit, after: Audit) -> str:
    if points := points_gained(before, after):
        return f"Coverage {'rises' if points > 0 else 'falls'} by {count(round(abs(points), 1), 'point')}."
    if before.coverage.share == after.coverage.share:
        return "Coverage is the same."
    return f"Coverage is about the same: two runs of one week can differ by {NOISE} point."


def _cost(before: Audit, after: Audit) -> str:
    if not after.week.has_pay:
        return ""
    if costs_alike(before, after):
        return "It costs the same." if before.cost == after.cost else "It costs about the same."
    return f"It costs {money(abs(after.cost - before.cost))} {'more' if after.cost > before.cost else 'less'}."


def _beside(comparison: Comparison) -> str:
    present = comparison.present
    text = f"“Now” is {SOURCES[present.source]}."
    if present.passed_over:
        source, audit = present.passed_over
        text += (
            f" {SOURCES[source].capitalize()}, with coverage {audit.coverage}, would not be a fair comparison: "
            "it differs from what the workbook gives today."
        )
    return text


def _figures(comparison: Comparison) -> Iterator[Figure]:
    audits = comparison.present.audit, comparison.changed.shown

    def row(name: str, value: Callable[[Audit], object]) -> Figure:
        return Figure(name, " → ".join("n/a" if audit is None else str(value(audit)) for audit in audits))

    yield Figure("Tier", " → ".join("none" if not each or each.tier is None else str(each.tier) for each in audits))
    yield row("Coverage", lambda audit: audit.coverage)
    if comparison.changed.reading.week.has_pay:
        yield row("Cost", lambda audit: money(audit.cost))
    else:
        yield row("Hours of shifts", lambda audit: audit.week.calendar.hours_figure(audit.staff.total()))
    yield row("Hours short of minimums", lambda audit: figure(_hours_short(audit)))
    yield row("Hours with nobody on", lambda audit: audit.week.calendar.hours_figure(len(audit.unstaffed)))
    if any(audit and audit.limits.lowered_count for audit in audits):
        yield row("Minimums lowered first", lambda audit: audit.limits.lowered_count)


def _hours_short(audit: Audit) -> float:
    """Counts against the minimums as typed, or losing a tutor would seem to close the gaps that they leave."""
    return audit.week.calendar.to_hours(audit.hours_under(audit.limits.asked))


def _why_no_schedule(changed: Plan) -> Iterator[str]:
    result = changed.result
    if result.best:
        return
    yield from (reason.message for reason in result.reasons[-MOST_REASONS:])
    yield from (advice.gist or advice.message for advice in result.advice[:1])
    if result.closest:
        yield "The figures are those of the closest schedule, which misses minimums."


def _idle_changes(comparison: Comparison) -> Iterator[Line]:
    """Says which changes do less than they seem to."""
    reading, after = comparison.changed.reading, comparison.changed.shown
    for change in comparison.settings:
        if change.field in FOR_STUDENTS and reading.expected_demand is None:
            yield f"{change.title} does nothing unless Demand is forecast, or Optimise for is students served."
        if own := sum(change.field in tutor.own_rules for tutor in reading.week.tutors):
            yield f"{change.title} does not change for the {count(own, 'tutor')} with their own in the Tutors tab."
    before = comparison.unchanged.reading.findings
    has_reasons = not comparison.changed.result.best and comparison.changed.result.reasons  # they repeat the warnings
    new: list[Finding] = [found for found in reading.findings if found not in before]
    yield from (found.message for found in new if found.place == WHAT_IF and (found.ignored or not has_reasons))
    yield from [found for found in new if found.ignored and found.place != WHAT_IF][:MOST_REASONS]
    if comparison.hires and after and spends_budget(after):
        yield "The budget is spent, so a hire can only take hours from others. Try a higher budget too."


def _doubts(comparison: Comparison) -> Iterator[str]:
    """Says what makes the two plans less alike than they look."""
    unchanged, changed = comparison.unchanged, comparison.changed
    present, best = comparison.present.audit, changed.result.best
    if present and best and (note := tier_note(present, best)):
        yield note
    if _is_undecided(unchanged) or _is_undecided(changed):
        yield "A tier was not decided in the time, so a longer Time limit may give another answer."
    before, after = unchanged.reading.week, changed.reading.week
    if before.calendar.first_day != after.calendar.first_day:
        yield f"The present plan is for the week of {long_date(before.calendar.first_day)}."
    elif before.calendar == after.calendar and before.targets != after.targets:
        yield "The Targets change too, so the two coverages are measured against different aims."
    if after.now:
        yield "The week is under way, so only the hours to come can change."
    if changed.simulation:
        was = f", against {unchanged.simulation.overall.in_time.value:.0%} now" if unchanged.simulation else ""
        yield f"{changed.simulation.overall.in_time.value:.0%} of students would be answered in time{was}."


def _is_undecided(plan: Plan) -> bool:
    return any(attempt.outcome == "undecided" for attempt in plan.result.attempts)


def _for_good(comparison: Comparison) -> str:
    if comparison.present.audit and comparison.present.audit.tier is not None and not comparison.changed.result.best:
        return "The workbook is as it was."
    steps = [f"set {change.title} in {change.place}" for change in comparison.settings if not change.is_same]
    if comparison.left_out:
        steps.append("enter time off for those left out, or set Active to no in Tutors")
    if comparison.hires:
        steps.append("add the hire to Tutors and Availability")
    if not steps:
        return "The workbook already says so."
    reading = comparison.unchanged.reading
    then = THEN_REPLAN if reading.record.is_published(reading.week.calendar) else "Then generate the week."
    return f"To make it so for good, {'; '.join(steps)}. {then}"
