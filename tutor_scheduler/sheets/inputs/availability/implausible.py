"""Reports a reading in which every cell was understood, but which is unlikely to be what people meant."""

import re
from collections.abc import Collection

from ...cells.days import EVERY_DAY
from ...cells.findings import Place
from ...cells.text import folded, quoted
from .minute_sets import minutes
from .responses import WeekAnswer
from .tab_reader import ParsedTab, TabReader

SMALL_HOURS, AFTERNOON, AROUND_MIDNIGHT = range(1, 6), range(13, 18), (23, 0)
ONE_IS_BEST = re.compile(
    r"\brank|\b1(?:st)? ?(?:[=:-]|is|being|for|as|means) ?(?:the |your |you )?"
    r"(?:best|most|highest|first|top|favou?r|prefer)"
)


def report_implausible(reader: TabReader, parsed: ParsedTab, answers: Collection[WeekAnswer]) -> None:
    """Checks the answers that count, in a tab whose marks were taken to mean available."""
    if reader.findings.has_errors_in(reader.tab.name):
        return
    where = Place(reader.tab.name, url=reader.tab.url)
    kinds = {mark.kind for answer in answers for mark, when in answer.marked.items() if when}
    if kinds == {"busy"} and reader.is_essential and not parsed.day_columns and len(answers) > 1:
        fix = "If people are free wherever they marked nothing, set Marks mean to unavailable in Settings."
        reader.refuse(where, f"The only marks say when people are busy, so nobody offers any hours. {fix}")
    if _is_mostly_at_night(reader, answers):
        fix = "If the afternoon is meant, add pm or use the 24-hour clock, as in 13:00."
        reader.findings.warn(where, f"More hours were read between 01:00 and 06:00 than in the afternoon. {fix}")
    ranked = next((text for text in parsed.read.values() if ONE_IS_BEST.search(folded(text))), None)
    if ranked and "rating" in kinds:
        fix = "If 1 is best, add a Words tab with the columns Word and Means, in which 1 means preferred."
        reader.findings.skip(where, f"Higher numbers were read as better, though a heading is {quoted(ranked)}. {fix}")


def _is_mostly_at_night(reader: TabReader, answers: Collection[WeekAnswer]) -> bool:
    """Says whether people seem to offer the small hours, which nobody wants, and not the midnight before them."""

    def offered(hours: Collection[int]) -> int:
        within = minutes(EVERY_DAY, [(60 * hour, 60 * hour + 60) for hour in hours])
        return sum((answer.of_kind("tick", "rating", "free") & within).bit_count() for answer in answers)

    is_wanted = not reader.demand_hours(EVERY_DAY).isdisjoint(SMALL_HOURS)
    return not is_wanted and offered(SMALL_HOURS) > offered(AFTERNOON) and not offered(AROUND_MIDNIGHT)
