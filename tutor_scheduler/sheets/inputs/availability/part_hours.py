"""Reports availability that is mostly lost because shifts start and end on the Time step."""

from collections.abc import Collection
from dataclasses import replace

from ....solver.calendar import STEPS, Calendar
from ...cells.findings import Place
from ...cells.time_step import STEP_NAMES, step_text
from .tab_reader import DOUBTFUL_HEADING, TabReader
from .this_week import TutorAvailability


def report_part_hours(
    reader: TabReader, calendar: Calendar, offers: Collection[TutorAvailability], *, ticks_mean_busy: bool
) -> None:
    """Records an error if several people offer times but no whole slot, and warns if over a third is lost."""
    times = (offer.answer.offered(reader.first_day, ticks_mean_busy=ticks_mean_busy) for offer in offers)
    offered = [when.bit_count() for when in times if when]
    slots, kept = sum(offered) // calendar.step, sum(len(offer.available) for offer in offers)
    where = Place(reader.tab.name, url=reader.tab.url)
    if len(offered) < 2 or reader.findings.has_errors_in(reader.tab.name):
        return
    if not kept:
        found = reader.findings.found  # doubts about am and pm would only distract
        found[:] = [each for each in found if not (each.cause and each.cause.kind == DOUBTFUL_HEADING)]
        nothing = f"No slot that anyone offers holds a whole {STEP_NAMES[calendar.step]}."
        reader.refuse(where, f"{nothing} {_advice(calendar, offers)}")
    elif 3 * kept < 2 * slots:
        little = f"Only {calendar.hours_figure(kept)} of the {calendar.duration(slots)} offered can be used."
        reader.findings.warn(where, f"{little} {_advice(calendar, offers)}")


def _advice(calendar: Calendar, offers: Collection[TutorAvailability]) -> str:
    """Says why times were lost, and names the coarsest step that keeps the most of them."""

    def minutes_kept(step: int) -> int:
        in_steps = replace(calendar, step=step)
        return step * sum(len(offer.offered_in(in_steps)) for offer in offers)

    advice = (
        f"Shifts start and end on the {STEP_NAMES[calendar.step]}, as Time step is {step_text(calendar.step)}. "
        "If a slot such as 09:00-09:50 stands for the whole hour, type it as 09:00-10:00."
    )
    best = max(STEPS, key=minutes_kept)
    return f"{advice} Or set Time step to {step_text(best)} in Settings." if best < calendar.step else advice
