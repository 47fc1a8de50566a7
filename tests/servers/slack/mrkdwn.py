"""Which text Slack formats. It publishes no grammar, so this is the rule that its users report."""

import re

LINK_TARGET = re.compile(r"<[^|>]*\|?")
# A mark opens and closes only at the edge of a word, and within one line. Nothing is formatted inside code.
STRETCH = re.compile(r"`[^`\n]+`|(?<![A-Za-z0-9])([*_~])[^\n]+?\1(?![A-Za-z0-9])")


def formatted(value):
    """Each formatted stretch in some blocks, with its marks."""
    if isinstance(value, list):
        return [stretch for item in value for stretch in formatted(item)]
    if not isinstance(value, dict):
        return []
    if value.get("type") == "mrkdwn":
        return _stretches(LINK_TARGET.sub("", value["text"]))
    return formatted(list(value.values()))


def _stretches(text):
    found = []
    for match in STRETCH.finditer(text):
        found.append(match[0])
        if match[1]:
            found += _stretches(match[0][1:-1])
    return found
