"""Repairs a waiting draft that new time off or availability has spoiled, and puts it before the managers again.

The repair is a new run and the old one is discarded, so an old Publish button never publishes what nobody has seen.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from ....sheets.read_week import Reading
from ....sheets.record.runs import Kind, Run, Runs, State
from ....sheets.record.shifts import Shift, stored
from ....solver.audit import Audit
from ....solver.calendar import Calendar
from ....solver.english import count
from ....solver.repair.result import WeekToRepair, differences
from ...logs import log
from ...slack.blocks import text_message
from ...slack.context import BotContext
from ...slack.follow_up import follow_up
from ...workflow.audit_shifts import Review, review_proposal
from ...workflow.draft_shifts import EDITS_LOST, has_edits, next_edition_id
from ...workflow.far_worse import far_worse
from ...workflow.plan import options_of, with_figures
from ...workflow.publishing import Recorded, faults_of, save_drafts, write_week
from ...workflow.series import as_series, save_series
from ...workflow.services import Services, until_written
from ...workflow.settings_and_runs import SettingsAndRuns
from ...workflow.staged_series import stage
from ...workflow.week_names import fixed_week, name_weeks
from .actions import breaches_to_keep, changes_of, coverage_of, repair, repair_drafts, standing_breaches, time_warning
from .reports import change_lines

READING_AGE = timedelta(minutes=3)  # so an edit by hand is noticed within this, and the bot's own write at once
REPLACED = "Time off or availability changed, and a repaired draft took its place."
BEYOND_REPAIR = "Time off or availability changed, and it could not be repaired."
NOT_NEEDED = "Time off or availability changed, and the published week now needs no repair."
NOT_RESTORABLE = "Time off or availability changed, so that earlier version no longer fits."
EDITS_KEPT = "Its edits are kept, apart from those changes."
EDITS_DISCARDED = "The edits made to it are lost."
LONGEST_CAUSE, LONGEST_CHANGES = 120, 200

Drafts = Mapping[Run, list[Shift]]


def repair_spoiled_drafts(bot: BotContext, tabs: SettingsAndRuns, now: datetime) -> None:
    for runs in _waiting_drafts(tabs.runs, now):
        if not any(_looks_spoiled(bot.reading(run.week, READING_AGE), run) for run in runs):
            continue
        if runs[0].kind == Kind.RESTORE:
            _withdraw_restore(bot, runs[0])
        elif runs[0].is_repair:
            _replan_again(bot, runs)
        else:
            _repair_drafts(bot, runs)


def _waiting_drafts(runs: Runs, now: datetime) -> list[list[Run]]:
    """Groups the drafts that stand or fall together: a series, or the two repairs of one week."""
    groups: dict[object, list[Run]] = {}
    for run in sorted(runs.all, key=lambda run: run.week):
        if run.state == State.DRAFT:
            groups.setdefault(run.series or run.week, []).append(run)
    return [group for group in groups.values() if now < Calendar(group[0].week, runs.zone).end]


def _looks_spoiled(reading: Reading, run: Run) -> bool:
    """Judges from a recent read, which has neither the past hours nor a series' earlier weeks."""
    shifts = reading.record.drafts.shifts(run.id)
    return shifts is not None and _can_be_judged(reading, run) and bool(_cause(run, review_proposal(reading, shifts)))


def _can_be_judged(reading: Reading, run: Run) -> bool:
    """Says whether the workbook has no errors, and the first day and Time step that the draft was made with."""
    calendar = reading.week.calendar
    return not reading.errors_after_replacing and (calendar.first_day, calendar.step) == (run.week, run.step)


def _cause(run: Run, review: Review) -> str:
    """Says how time off or availability has spoiled a draft, if it has.

    Other edits start no repair. A budget that is half typed would strip the draft of its shifts for good.
    """
    new = [breach for breach in review.breaches if breach.message not in run.accepted]
    if absences := [breach.message for breach in new if breach.rule == "availability"]:
        others = f" There {'is' if len(absences) == 2 else 'are'} {len(absences) - 1} more like it."
        return absences[0][:LONGEST_CAUSE] + (others if absences[1:] else "")
    if not new and run.offered != review.reading.week.hours_offered and faults_of(run, review):
        return "The hours that tutors offer have changed."
    return ""


def _repair_drafts(bot: BotContext, runs: Sequence[Run]) -> None:
    """Repairs each week of a draft that needs it. In a series, each sees the weeks before it as they will be."""
    staged, drafts = stage(bot.services, [run.week for run in runs]), dict[Run, list[Shift]]()
    is_spoiled, kept = False, None
    for old in runs:
        reading = staged.read(fixed_week(old.week), keep_past=True)
        kept = kept or reading.record.drafts  # as first read, since staging a week drops the old drafts
        if (shifts := kept.shifts(old.id)) is None or not _can_be_judged(reading, old):
            return
        review = review_proposal(reading, shifts)
        found, news, accepted = review.audit, "", old.accepted
        is_spoiled = is_spoiled or bool(_cause(old, review))
        if is_spoiled and faults_of(old, review):
            to_keep = breaches_to_keep(reading, old, found)
            before = WeekToRepair(found.schedule, old.tier, coverage_of(old, found), to_keep)
            repairs = repair(staged, reading, options_of(reading), lambda _: None, before)
            if (repaired := repairs.main.best or repairs.main.closest) is None:
                _discard(bot, runs, BEYOND_REPAIR, "Please generate it again.")
                return
            cause = _cause(old, review) or "A week before it was repaired."
            found, news = repaired, f"I have repaired this draft. {cause} {_changes(review.audit, repaired)}"
            if has_edits([old]):
                news += f" {EDITS_KEPT}"
            accepted = standing_breaches(reading, repaired)
        warning = " ".join(filter(None, [news, far_worse(reading.record, found)]))
        new = Run(old.week, staged.now(), old.by, engine=old.engine, note=old.note, warning=warning, accepted=accepted)
        new = replace(with_figures(new, found), id=next_edition_id(old.id))  # which an edit's Undo follows
        drafts[new] = stored(found.week, found.schedule)
        if old is not runs[-1]:
            write_week(staged, reading, new, found.schedule)
    if not is_spoiled:
        return
    if len(runs) > 1:
        series = dict(zip(as_series([*drafts]), drafts.values(), strict=True))
        saved = _in_place_of(bot.services, runs, series, save_series)
    else:
        saved = _in_place_of(bot.services, runs, drafts, save_drafts)
    if saved:
        follow_up(bot, *saved)


def _changes(before: Audit, after: Audit) -> str:
    """Says who is affected, by name as far as that fits in the opening of a report."""
    if not (lines := change_lines(after.week, differences(before.schedule, after.schedule))):
        return "No shift changes, but its tier does."
    text = ""
    for shown, line in enumerate(lines):
        if len(text) + len(line) > LONGEST_CHANGES:
            return f"{text}It changes the shifts of {count(len(lines) - shown, 'more tutor' if shown else 'tutor')}."
        text += f"{line}. "
    return f"{text}Nothing else changes."


def _withdraw_restore(bot: BotContext, run: Run) -> None:
    """Discards an earlier version that waits to be restored, as a repaired one would not be that version."""
    reading = bot.services.read(fixed_week(run.week), keep_past=True)
    shifts = reading.record.drafts.shifts(run.id)
    if shifts is not None and _can_be_judged(reading, run) and (cause := _cause(run, review_proposal(reading, shifts))):
        again = f"To restore it even so, type {bot.command} restore {run.week} again, and then replan."
        _discard(bot, [run], NOT_RESTORABLE, f"{cause} {again}")


def _replan_again(bot: BotContext, runs: Sequence[Run]) -> None:
    """Makes a waiting repair afresh from the published week, since that is what tutors have planned around."""
    services = bot.services
    reading = services.read(fixed_week(runs[0].week), keep_past=True)
    if reading.errors or not reading.record.is_published(reading.week.calendar):
        return
    kept = {run: shifts for run in runs if (shifts := reading.record.drafts.shifts(run.id)) is not None}
    causes = (_cause(run, review_proposal(reading, shifts)) for run, shifts in kept.items())
    if not (cause := next(filter(None, causes), "")):
        return
    repairs = repair(services, reading, options_of(reading), lambda _: None)
    if (found := repairs.main.best or repairs.main.closest) is None:
        _discard(bot, runs, BEYOND_REPAIR, "Please replan the week again.")
    elif not changes_of(reading, found):
        _discard(bot, runs, NOT_NEEDED, time_warning(repairs))
    else:
        lost = EDITS_LOST if has_edits(runs) else ""
        said = ["This takes the place of the repair that was waiting.", lost, cause, time_warning(repairs)]
        warning = " ".join(filter(None, said))
        drafts = repair_drafts(services, reading, repairs, runs[0].by, warning)
        for recorded in _in_place_of(services, runs, drafts, save_drafts):
            follow_up(bot, recorded)


def _in_place_of(
    services: Services, old: Sequence[Run], drafts: Drafts, save: Callable[[Services, Drafts], list[Recorded]]
) -> list[Recorded]:
    """Saves the drafts and discards the old ones in one write, unless anyone settled those during the solve."""
    written: list[Recorded] = []

    def attempt() -> list[Recorded]:
        staged = stage(services)
        runs = staged.settings_and_runs().runs
        if written and all(_is_recorded(each.run, runs) for each in written):
            return written  # the last try took effect, and another write followed before that could be seen
        if not all((latest := runs.get(run.id)) and latest.state == State.DRAFT for run in old):
            return []
        written[:] = save(staged, drafts)
        staged.update_runs([run.id for run in old], lambda run: replace(run, note=REPLACED))
        services.write(staged.basis, staged.one_write())
        log.info("Run %s was spoiled, and run %s takes its place", old[0].id, written[0].run.id)
        return written

    return until_written(attempt)


def _is_recorded(run: Run, runs: Runs) -> bool:
    """Says whether a run was saved. An edit that came first would have the same ID, but other shifts."""
    known = runs.get(run.id)
    return known is not None and known.checksum == run.checksum


def _discard(bot: BotContext, runs: Sequence[Run], note: str, advice: str) -> None:
    """Tells the managers first, so that a crash can repeat the news but never lose it."""

    def discarded(run: Run) -> Run | None:
        return replace(run, state=State.DISCARDED, note=note, to_do=()) if run.state == State.DRAFT else None

    latest = bot.settings_and_runs().runs.get(runs[0].id)
    if latest and latest.state == State.DRAFT:
        weeks = name_weeks(sorted({run.week for run in runs}))
        said = [
            f"I have discarded the draft for the {weeks}.",
            note,
            EDITS_DISCARDED if has_edits(runs) else "",
            advice,
        ]
        bot.tell_managers(text_message(" ".join(filter(None, said))))
        bot.services.update_runs([run.id for run in runs], discarded)
        bot.wake_sender.set()
