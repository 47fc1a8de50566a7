"""The ladder: how far each tier lets the floors drop."""

from dataclasses import dataclass

from .english import count, listed


def share(amount: int, percent: int) -> int:
    """Gives a percentage of an amount, rounded up."""
    return -(-amount * percent // 100)


@dataclass(frozen=True)
class Cut:
    """A number of tutors or, for large teams, a percentage of them."""

    amount: int = 0
    is_percent: bool = False

    def applied_to(self, floor: int) -> int:
        return max(0, share(floor, 100 - self.amount) if self.is_percent else floor - self.amount)

    def __str__(self) -> str:
        return f"{self.amount}%" if self.is_percent else count(self.amount, "tutor")


@dataclass(frozen=True)
class Tier:
    name: str
    topic_cut: Cut = Cut()
    scarce_only: bool = False
    hours_kept: int = 100  # percent
    staffing_cut: Cut = Cut()

    @property
    def meaning(self) -> str:
        """Says in a sentence what the tier allows."""
        allowed = []
        if self.topic_cut.amount:
            where = " in hours with nobody to spare" if self.scarce_only else ""
            allowed.append(f"an important topic may be {self.topic_cut} short of its minimum{where}")
        if self.hours_kept < 100:
            allowed.append(f"a tutor may get as little as {self.hours_kept}% of their minimum hours")
        if self.staffing_cut.amount:
            allowed.append(f"an hour may be {self.staffing_cut} short of its minimum staffing")
        text = listed(allowed) or "no rule was relaxed"
        return f"{text[0].upper()}{text[1:]}."


def _tier(topic_cut: int, hours_kept: int = 100, staffing_cut: int = 0) -> Tier:
    parts = [f"Topic minimums less {topic_cut}"]
    if hours_kept < 100:
        parts.append(f"{hours_kept}% of minimum hours")
    if staffing_cut:
        parts.append(f"staffing less {staffing_cut}")
    return Tier(", ".join(parts), Cut(topic_cut), hours_kept=hours_kept, staffing_cut=Cut(staffing_cut))


UNRELAXED = Tier("Nothing relaxed")

DEFAULT_LADDER = (
    UNRELAXED,
    Tier("Topic minimums less 1 in scarce hours", Cut(1), scarce_only=True),
    _tier(topic_cut=1),
    _tier(topic_cut=1, hours_kept=80),
    _tier(topic_cut=2),
    _tier(topic_cut=2, hours_kept=80),
    _tier(topic_cut=3),
    _tier(topic_cut=3, hours_kept=80),
    _tier(topic_cut=3, hours_kept=80, staffing_cut=1),
    _tier(topic_cut=3, hours_kept=60, staffing_cut=1),
    _tier(topic_cut=3, hours_kept=60, staffing_cut=2),
    _tier(topic_cut=3, hours_kept=40, staffing_cut=2),
)
