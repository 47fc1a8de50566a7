"""Repairs a published week, and works out what the repair changes. Nothing is recorded here."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from ....sheets.cells.numbers import percentage
from ....sheets.cells.text import UnreadableError
from ....sheets.read_week import Reading
from ....sheets.record.runs import Kind, Run
from ....sheets.record.shifts import Shift, stored
from ....solver.audit import Audit, Breach
from ....solver.calendar import Span
from ....solver.problem import Options
from ....solver.repair.result import Difference, Repairs, TutorHour, TutorShift, WeekToRepair, differences
from ...workflow.audit_shifts import edited_by_hand, review_proposal, review_record
from ...workflow.jobs import Job, OnProgress
from ...workflow.plan import refuse_past_week, with_figures
from ...workflow.services import Services

OUT_OF_TIME = "Time ran out"
SHORT_NOTICE = timedelta(hours=24)
ROUNDING = 0.0005  # of the coverage that Runs records


@dataclass(frozen=True)
class RepairChanges:
    """What publishing a schedule would do to the record."""

    tutors: list[Difference]
    leavers: list[Shift]  # still ahead, of people who are no longer active tutors

    def __bool__(self) -> bool:
        return bool(self.tutors or self.leavers)


def changes_of(reading: Reading, after: Audit) -> RepairChanges:
    week = reading.week
    _, unmatched = reading.record.shifts.schedule(week.calendar, reading.roster)
    leavers = [shift for shift in unmatched if week.calendar.slot(shift.start) >= week.now]
    return RepairChanges(differences(reading.recorded_schedule, after.schedule), leavers)


def _as_published(reading: Reading) -> WeekToRepair:
    """Gives the week with the tier and coverage to keep. One that was edited by hand is measured as it stands."""
    found, run = review_record(reading).audit, reading.record.runs.published(reading.week.calendar.first_day)
    if run is None:
        return WeekToRepair(found.schedule, found.tier, found.coverage.share)
    # The shifts of someone who has since left are missing from `found`, and are exactly what is to be made up for.
    _, left = reading.record.shifts.schedule(reading.week.calendar, reading.roster)
    accepted = breaches_to_keep(reading, run, found)
    if edited_by_hand(reading) and not left:
        return WeekToRepair(found.schedule, run.tier, found.coverage.share, accepted)
    return WeekToRepair(found.schedule, run.tier, coverage_of(run, found), accepted)


def breaches_to_keep(reading: Reading, run: Run, found: Audit) -> frozenset[str]:
    """Gives the broken rules that a manager accepted, and that a repair leaves alone."""
    return frozenset(run.accepted) - {breach.message for breach in found.breaches if _is_in_time_off(reading, breach)}


def coverage_of(run: Run, found: Audit) -> float:
    """Gives the share of coverage that a run recorded, or else the one that its shifts have now."""
    with suppress(UnreadableError):
        return float(percentage(run.coverage)) / 100
    return found.coverage.share


def is_as_good_as_published(reading: Reading) -> bool:
    """Says whether a week still has the tier and the coverage that it was published with, and breaks no new rule."""
    if reading.errors or edited_by_hand(reading):
        return False
    review, published = review_record(reading), _as_published(reading)
    tier, coverage = review.audit.tier, review.audit.coverage.share
    keeps_tier = published.tier is None or (tier is not None and tier <= published.tier)
    keeps_coverage = coverage > published.coverage - ROUNDING
    return keeps_tier and keeps_coverage and published.accepted.issuperset(review.breach_messages)


def _is_in_time_off(reading: Reading, breach: Breach) -> bool:
    """Says whether a tutor works in their time off. Accepting that does not bind a repair: only a pin does."""
    if breach.rule != "availability" or breach.tutor is None or breach.span is None:
        return False
    start, end = map(reading.week.calendar.time, breach.span)
    away = reading.absences.get(reading.roster.active[breach.tutor], ())
    return any(off.start < end and start < off.end for off in away)


def standing_breaches(reading: Reading, after: Audit) -> tuple[str, ...]:
    """Gives the broken rules that a repair leaves. The solver adds none, so each was accepted before."""
    return review_proposal(reading, stored(after.week, after.schedule)).breach_messages


def protected_hours(reading: Reading, now: datetime) -> frozenset[TutorHour]:
    """Finds the hours of the shifts that begin within a day, and of those that a tutor took over from another."""
    calendar, roster = reading.week.calendar, reading.roster
    taken_over = reading.record.covers.taken_over(calendar, roster)
    schedule, _ = reading.record.shifts.schedule(calendar, roster)
    last_start = calendar.slot(now + SHORT_NOTICE)
    return frozenset(
        (n, slot)
        for n, (person, shifts) in enumerate(zip(roster.active, schedule, strict=True))
        for shift in shifts
        for slot in shift.slots
        if slot >= reading.week.now and (shift.start <= last_start or slot in taken_over.get(person, ()))
    )


def shifts_on_offer(reading: Reading) -> dict[TutorShift, Span]:
    """Finds the shifts for which their tutors are seeking cover, each with the hours of it that they cannot make."""
    calendar, roster = reading.week.calendar, reading.roster
    schedule, _ = reading.record.shifts.schedule(calendar, roster)
    found = {}
    for cover in reading.record.covers.all:
        owner, hours = roster.one(cover.shift.tutor), cover.shift.within(calendar)
        if not (cover.waiting and hours and owner and owner.active):
            continue
        n, offered = roster.active.index(owner), hours.span(calendar)
        for shift in schedule[n]:
            if offered.start >= reading.week.now and offered.start in shift.slots:
                found[n, shift] = offered
    return found


def to_repair(reading: Reading, now: datetime) -> WeekToRepair:
    """Gives the published week, with the hours and the shifts that a repair should spare if it can."""
    on_offer = frozenset(shifts_on_offer(reading))
    return replace(_as_published(reading), protected=protected_hours(reading, now), on_offer=on_offer)


def repair(
    services: Services, reading: Reading, options: Options, on_progress: OnProgress, draft: WeekToRepair | None = None
) -> Repairs:
    """Repairs the published week, or else a `draft` of it."""
    refuse_past_week(reading)
    arguments = reading.week, draft or to_repair(reading, services.now())
    job: Job[Repairs] = Job("tutor_scheduler.solver.repair.solve:repair", arguments, options)
    return services.solver.run(job, on_progress)


def time_warning(repairs: Repairs, limit_name: str = "Time limit in Settings") -> str:
    """Says what the time limit cost a repair. It is empty if the repair had time enough."""
    advice = f"To look further, raise {limit_name} and replan before you publish a repair."
    if (tier := repairs.undecided_tier) is not None:
        return f"{OUT_OF_TIME} before it was decided whether a repair can keep tier {tier}. {advice}"
    if repairs.cut_short:
        return f"{OUT_OF_TIME} before the search was done, so a better repair may exist. {advice}"
    return ""


def repair_drafts(
    services: Services, reading: Reading, repairs: Repairs, by: str, warning: str
) -> dict[Run, list[Shift]]:
    """Gives a run for the repair, and one for any quieter repair, each with its shifts."""
    offered = {
        Kind.REPAIR: repairs.main.best or repairs.main.closest,
        Kind.QUIETER_REPAIR: repairs.quieter.best if repairs.quieter else None,
    }
    return {
        repair_run(services, reading, found, by, kind, warning): stored(found.week, found.schedule)
        for kind, found in offered.items()
        if found
    }


def repair_run(
    services: Services, reading: Reading, found: Audit, by: str, kind: Kind = Kind.REPAIR, warning: str = ""
) -> Run:
    calendar = reading.week.calendar
    return replace(
        with_figures(Run(calendar.first_day, services.now(), by, kind=kind, engine="repair", warning=warning), found),
        accepted=standing_breaches(reading, found),
        checksum=reading.record.shifts.checksum(calendar, reading.roster),
    )
