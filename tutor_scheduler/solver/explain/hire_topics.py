"""What a hire should teach. It loads no engine, so the bot's own process can ask."""

from collections import Counter
from statistics import median_high

from ..audit import Audit
from ..week import TopicHour

MOST_TOPICS = 6


def topics_to_hire_for(best: Audit) -> frozenset[str]:
    """Picks the topics, of those that someone teaches together, in which one more tutor meets the most targets."""
    tutors = best.week.tutors
    gains = Counter(topic for topic, _ in one_tutor_short(best))
    usual = min(MOST_TOPICS, median_high([len(tutor.topics) for tutor in tutors] or [1]))
    teams = {tutor.topics for tutor in tutors} | {frozenset({topic}) for topic in gains}
    sets = sorted(sorted(topics, key=lambda topic: (-gains[topic], topic))[: max(1, usual)] for topics in teams)
    return frozenset(max(sets, key=lambda topics: sum(gains[topic] for topic in topics), default=()))


def one_tutor_short(best: Audit) -> list[TopicHour]:
    """Lists the coming topic-hours whose target one more tutor would meet, where there is room for one."""
    week, full = best.week, full_hours(best)
    short = (key for key, target in week.targets.items() if best.cover[key] == target - 1)
    return [(topic, slot) for topic, slot in short if slot >= week.now and slot not in full]


def full_hours(best: Audit) -> set[int]:
    return {slot for slot, most in best.week.max_staff.items() if best.staff[slot] >= most}
