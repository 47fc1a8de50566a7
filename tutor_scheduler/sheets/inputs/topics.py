"""Topic names, which match across case, spacing and Unicode form."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from ...errors import UserError
from ...solver.week import ANY_TOPIC
from ..cells.findings import Place
from ..cells.text import UnreadableError, folded, tidy

MOST_TOPICS = 500
LISTED_TOPIC = re.compile(r"(?:\([^()]*\)|\[[^\[\]]*\]|[^,;|\n\r])+")


@dataclass
class Topics:
    """Keeps the first spelling of each topic, and where it stands."""

    names: dict[str, str] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    sole: str = ANY_TOPIC  # for figures that name no topic: the team's only one, once the tutors are known

    def named(self, text: str, place: Place) -> str:
        """Gives the first spelling of a topic, and notes the topic if it is new."""
        if not (key := topic_key(text)):
            raise UnreadableError("Type the topic's name.")
        name = self.names.get(key) or self.names.setdefault(key, tidy(text))
        self.places.setdefault(name, place)
        if len(self.names) > MOST_TOPICS:
            raise UserError(f"{place}: there are over {MOST_TOPICS} topics, which is the most. Merge or remove some.")
        return name

    def listed(self, text: str, place: Place) -> list[str]:
        """Reads a list of topics. One whose name has commas stays whole, if they are in brackets or it is known."""
        parts, found = [part for each in LISTED_TOPIC.findall(text) if (part := tidy(each))], []
        while parts:
            known = (n for n in range(min(len(parts), 4), 1, -1) if topic_key(",".join(parts[:n])) in self.names)
            length = next(known, 1)
            found.append(self.named(",".join(parts[:length]), place))
            del parts[:length]
        return found


@lru_cache(maxsize=20_000)
def topic_key(text: str) -> str:
    return folded(text).replace(" ", "")
