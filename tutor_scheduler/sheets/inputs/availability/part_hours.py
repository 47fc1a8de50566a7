"""Reports availability that is mostly lost because shifts start and end on the hour."""

from collections.abc import Collection

from ...cells.findings import Place
from .tab_reader import DOUBTFUL_HEADING, TabReader
from .this_week import TutorAvailability

ON_THE_HOUR = (
    "Shifts start and end on the hour, so only whole hours count. "
    "If a slot such as 09:00-09:50 stands for the whole hour, type it as 09:00-10:00."
)


def report_part_hours(reader: TabReader, offers: Collection[TutorAvailability], *, ticks_mean_busy: bool) -> None:
    """Records an error if several people offer times but no whole hour, and warns if over a third is lost."""
    times = (offer.answer.offered(reader.first_day, ticks_mean_busy=ticks_mean_busy) for offer in offers)
    offered = [when.bit_count() for when in times if when]
    hours, kept = sum(offered) // 60, sum(len(offer.available) for offer in offers)
    where = Place(reader.tab.name, url=reader.tab.url)
    if len(offered) < 2 or reader.findings.has_errors_in(reader.tab.name):
        return
    if not kept:
        found = reader.findings.found  # doubts about am and pm would only distract
        found[:] = [each for each in found if not (each.cause and each.cause.kind == DOUBTFUL_HEADING)]
        reader.refuse(where, f"No slot that anyone offers holds a whole hour. {ON_THE_HOUR}")
    elif 3 * kept < 2 * hours:
        reader.findings.warn(where, f"Only {kept:,} of the {hours:,} hours offered can be used. {ON_THE_HOUR}")
