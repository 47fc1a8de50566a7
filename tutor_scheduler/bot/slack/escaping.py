"""Keeps people's text from pinging, linking or becoming formatting in Slack."""

import re

# Slack has no escape for its formatting marks, so each is swapped for a character that looks like it.
LOOK_ALIKES = str.maketrans(
    {
        **dict.fromkeys("*＊", "\N{ASTERISK OPERATOR}"),
        **dict.fromkeys("_＿", "\N{MODIFIER LETTER LOW MACRON}"),
        **dict.fromkeys("`｀", "\N{MODIFIER LETTER GRAVE ACCENT}"),
        "~": "\N{TILDE OPERATOR}",
    }
)
# An underscore inside a word formats nothing, so America/New_York and SLACK_BOT_TOKEN are left as they are.
MARK = re.compile(r"[*＊＿`｀~]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])")
# Addresses are followed or copied, so they must keep every character.
LINK = r"https?://[^\s*`<>]+"
EMAIL = r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[A-Za-z0-9-]+)+"
PIECE = re.compile(rf"(?P<link>{LINK})|(?P<email>{EMAIL})|{MARK.pattern}")
QUOTATION = re.compile(r"^(?=[>＞])", re.MULTILINE)


def escaped(text: str, limit: int = 700) -> str:
    """Gives text that Slack shows as it reads, cut to about `limit`. It is for mrkdwn, and not for plain_text."""
    text = QUOTATION.sub("\N{SOFT HYPHEN}", PIECE.sub(_unformatted, text))
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if len(text) <= limit:
        return text
    whole_words = text[:limit].rpartition(" ")[0]
    without_half_an_entity = re.sub(r"&\w*$", "", text[:limit])
    return f"{whole_words or without_half_an_entity} …"


def _unformatted(piece: re.Match[str]) -> str:
    if piece["link"]:
        return piece[0]
    if piece["email"]:
        return f"`{piece[0]}`" if MARK.search(piece[0]) else piece[0]  # nothing is formatted inside code
    return piece[0].translate(LOOK_ALIKES)
