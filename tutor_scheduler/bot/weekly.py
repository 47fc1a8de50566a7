"""The weekly clock. Each tick asks the workbook what is due and not done, so a restart loses nothing."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from ..errors import UserError
from ..sheets.record.runs import Run, State
from ..solver.calendar import DAY, WEEK, Calendar
from ..solver.english import long_date
from .alarm import Alarm
from .logs import explained, log
from .planning.child import StoppedError
from .planning.desk import Glance, SheetError
from .planning.publishing import Step
from .planning.timetable import CLOCK, INTERRUPTED, LEASE, Due, last_due, next_due, what_to_do
from .planning.weeks import fixed
from .slack import messages
from .slack.follow_up import resume, strike_off
from .slack.office import Office
from .slack.running import run_week

TICK = timedelta(minutes=1)
HELD_UP = "The weekly run is held up"
DIED = "The bot stopped during this run."


@dataclass
class WeeklyClock:
    office: Office
    alarm: Alarm = field(default_factory=lambda: Alarm(HELD_UP))

    def tick(self) -> None:
        with self.alarm.watching(self.office):
            self._do_what_is_due()

    def _do_what_is_due(self) -> None:
        glance, now = self.office.glance(), self.office.desk.now()
        for run in glance.runs.all:
            if self._follow(run, glance, now):
                glance = self.office.glance()
        if not glance.keeps_time:
            raise SheetError(glance.findings)
        if due := last_due(glance.settings, now):
            match what_to_do(glance.runs.all, due, glance.settings, now):
                case "ask":
                    self._greet(glance, due, now)
                case "run":
                    self._run(glance, self._begin(glance, Run(due.week, now, CLOCK, claimed=now)))

    def _claim(self, glance: Glance, run: Run, *others: Run) -> Run:
        """Raises ConflictError if another process wrote first."""
        self.office.desk.write(glance.snapshot, glance.runs.save(*others, run))
        return run

    def _begin(self, glance: Glance, run: Run) -> Run:
        """A run still marked as running died with its process. Once is a restart, and twice needs a person."""
        dead = [replace(old, state=State.FAILED, note=DIED) for old in glance.runs.of_week(run.week, State.RUNNING)]
        self._claim(glance, run, *dead)
        if dead and [old.note for old in glance.runs.of_week(run.week)].count(DIED) == 1:
            error = UserError("The bot was killed during the run, twice. Its host may be short of memory.")
            self.office.tell_managers(messages.failure(HELD_UP, error, "I will keep trying."))
        return run

    def _follow(self, run: Run, glance: Glance, now: datetime) -> bool:
        """Finishes what a run still lists, and says whether there was anything."""
        run = glance.runs.get(run.id) or run
        begins = Calendar(run.week, glance.runs.zone).start
        if not run.to_do or now >= begins + WEEK or (run.claimed and now < run.claimed + LEASE):
            return False
        if run.to_do != (Step.REMINDER,):
            log.info("Run %s is being finished: %s", run.id, ", ".join(run.to_do))
            resume(self.office, self._claim(glance, replace(run, claimed=now)))
        elif now >= max(begins - DAY, run.started + timedelta(hours=2)):
            self._claim(glance, replace(run, claimed=now))
            self.office.tell_managers(messages.reminder(run, replacing=bool(glance.runs.published(run.week))))
            strike_off(self.office, run, [Step.REMINDER], None)
        else:
            return False
        return True

    def _greet(self, glance: Glance, due: Due, now: datetime) -> None:
        published = bool(glance.runs.of_week(due.week, State.PUBLISHED))
        upcoming = next_due(glance.settings, now)
        missed, connected = None if published else due.week, not self.office.managers.outage
        self.office.tell_managers(messages.greeting(self.office.command, missed, upcoming, connected))
        self._claim(glance, Run(due.week, now, CLOCK, State.SKIPPED, note="First start: left for a manager to decide."))

    def _run(self, glance: Glance, run: Run) -> None:
        desk = self.office.desk
        try:
            reading = desk.read(fixed(run.week), keep_past=True)
            if reading.record.is_published(reading.week.calendar):
                desk.record(replace(run, state=State.SKIPPED, note="The week was already published."))
            elif reading.errors:
                raise SheetError(reading.findings)
            else:
                run_week(self.office, run, reading, lambda _: None, offer_to_replace=False)
        except Exception as error:
            self._fail(glance, run, explained(error))

    def _fail(self, glance: Glance, run: Run, error: UserError) -> None:
        """Managers hear of each cause once. A run whose write did take effect is finished later instead."""
        recorded = self.office.glance().runs.get(run.id)
        if recorded and recorded.state != State.RUNNING:
            return
        note = INTERRUPTED if isinstance(error, StoppedError) else str(error)
        if note not in [INTERRUPTED, *(earlier.note for earlier in glance.runs.of_week(run.week, State.FAILED))]:
            title = f"The week of {long_date(run.week)} could not be made"
            again = f"{self.office.command} generate {run.week}"
            ending = f"Nothing was published. I will try again by myself, or you can type {again}."
            self.office.tell_managers(messages.failure(title, error, ending))
        self.office.desk.record(replace(run, state=State.FAILED, note=note))
