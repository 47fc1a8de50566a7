"""Turns the bytes of a text file into text, or refuses them. A file seldom says how it is encoded.

Almost any bytes decode as Windows-1252, so it is taken only if its words look like words. charset-normalizer tells
other scripts apart, but on a short list of names it confuses the Latin code pages, so those go by their alphabets.
"""

import codecs
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from ...errors import UserError

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
ZIP_SIGNATURE = b"PK\3\4"  # as of an .xlsx file that was only renamed
USUAL = "cp1252"

# The letters beyond a to z that one word may mix, for each language or family that a code page serves.
WESTERN = ("àâæçéèêëîïôœùûüÿ", "áéíñóúü", "áàâãçéêíóôõúü", "àçéèíìïóòúùü", "äöüßé", "åäæéöø", "áäéíóõöšúüž")
ICELANDIC = "áæðéíóöúýþ"
CENTRAL = ("ąćęłńóśźż", "áäčďéěíĺľňóôŕřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "äöüß")
ALPHABETS = {
    USUAL: WESTERN,
    "cp1250": CENTRAL,
    "cp1254": ("âçğıîöşûü",),
    "cp1257": ("āčēģīķļņšūž", "ąčęėįšųūž"),
    "mac_roman": WESTERN,
    "cp850": WESTERN,
}
OTHER_SCRIPTS = (
    "cp1251",
    "koi8_r",
    "cp866",
    "cp1253",
    "cp1255",
    "cp1256",
    "cp874",
    "cp932",
    "gb2312",
    "big5",
    "euc_kr",
)

WORD = re.compile(rb"[@-~\x80-\xff]+")  # in East Asian encodings, a character's second byte may be any of these
PUNCTUATION = re.compile(r"[@\[-`{-~\xa0\xad‘’‚“”„«»–—…•·´°ºª€×]|^[¿¡]+|[®™²£]$")
NOT_LATIN = re.compile(rb"([\x80-\xff])(?!\1)[\x80-\xff]{3}")  # four bytes running, and not a row of one symbol
MOST_WORDS = 2000
CLEAR_LEAD = 0.15  # over the next encoding, in charset-normalizer's measures, which run from 0 to 1


class Decoded(NamedTuple):
    text: str
    encoding: str
    doubt: str = ""  # what to tell a person, if the encoding had to be guessed


def decode(name: str, content: bytes) -> Decoded:
    """Decodes a file, or raises a UserError if that could garble it."""
    if not content.startswith(ZIP_SIGNATURE):
        unicode = _unicode_encoding(content)
        with suppress(UnicodeDecodeError):
            return Decoded(content.decode(unicode), unicode)
        if unicode == "utf-8" and not _is_binary(content) and (guessed := _guess(content)):
            return guessed
    raise UserError(
        f"{name} is not text in UTF-8, and its encoding cannot be told for sure, so names could be garbled. "
        "Open it in the program that made it, and save it as CSV UTF-8 or as .xlsx."
    )


def _is_binary(content: bytes) -> bool:
    """Says whether zeros are strewn all over a file's start, as they are in no text with one byte to a letter."""
    top = content[:2000]
    return len(re.findall(b"\0+", top)) > max(1, len(top) / 20)


def _unicode_encoding(content: bytes) -> str:
    if marked := next((encoding for mark, encoding in BYTE_ORDER_MARKS.items() if content.startswith(mark)), None):
        return marked
    # In UTF-16, every plain letter, digit and comma has a zero on the same side. Stray zeros are few, or come in runs.
    top = content[:2000]
    even, odd = top[::2].count(0), top[1::2].count(0)
    if abs(even - odd) > max(1, len(top) / 20):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _guess(content: bytes) -> Decoded | None:
    """Decodes a file that is not Unicode, if one encoding stands out."""
    words = [word for word in dict.fromkeys(WORD.findall(content)) if not word.isascii()][:MOST_WORDS]
    odd = {encoding: _odd_words(words, encoding) for encoding in ALPHABETS if _can_decode(content, encoding)}
    if odd.get(USUAL) == []:
        return Decoded(content.decode(USUAL), USUAL)
    if fitting := [encoding for encoding in odd if not odd[encoding]]:
        agree = len({content.decode(encoding) for encoding in fitting}) == 1
        encoding = fitting[0] if agree else None
    elif USUAL in odd and _are_few_and_latin(odd[USUAL], words) and len(odd[USUAL]) == min(map(len, odd.values())):
        encoding = USUAL
    else:
        encoding = _other_script(words)
    if encoding is None or not _can_decode(content, encoding):
        return None
    if USUAL in odd and encoding != USUAL and content.decode(encoding) == content.decode(USUAL):
        return Decoded(content.decode(USUAL), USUAL)
    example = (odd.get(USUAL) or words)[0].decode(encoding, errors="replace")[:40]
    doubt = (
        f"This file is not UTF-8. It was read as {encoding}, which gives words such as “{example}”. "
        "If that is misspelt, save the file again as CSV UTF-8."
    )
    return Decoded(content.decode(encoding), encoding, doubt)


def _can_decode(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _odd_words(words: Sequence[bytes], encoding: str) -> list[bytes]:
    """Lists the words that would belong to none of an encoding's languages."""
    texts, alphabets = [word.decode(encoding) for word in words], list(ALPHABETS[encoding])
    # Turkish looks like Icelandic in Windows-1252, but for these vowels.
    if encoding == USUAL and re.search("[áæéíóú]", "".join(texts).lower()):
        alphabets.append(ICELANDIC)
    return [
        word
        for word, text in zip(words, texts, strict=True)
        if NOT_LATIN.search(word) or not all(_is_word(part, alphabets) for part in PUNCTUATION.split(text))
    ]


def _is_word(text: str, alphabets: Sequence[str]) -> bool:
    if text.isascii() or (len(text) == 1 and not text.isalpha()):  # a symbol may stand alone
        return True
    accented = [letter for letter in text if not letter.isascii()]
    has_stray_capital = not text.isupper() and any(letter.isupper() and not letter.isascii() for letter in text[1:])
    if has_stray_capital or len(accented) == len(text) > 1:
        return False
    letters = {letter.lower()[0] for letter in accented} - {"i"}  # the Turkish İ has a plain i as its small letter
    return any(letters <= set(alphabet) for alphabet in alphabets)


def _are_few_and_latin(odd: Sequence[bytes], words: Sequence[bytes]) -> bool:
    """Says whether the odd words could be a rare name or symbol, rather than another script or a part in UTF-8."""
    are_latin = all(re.search(rb"[A-Za-z]{2}", word) and not _can_decode(word, "utf-8") for word in odd)
    return are_latin and len(odd) <= max(1, len(words) // 5)


def _other_script(words: Sequence[bytes]) -> str | None:
    """Gives the encoding that charset-normalizer finds clearly best, if any."""
    from charset_normalizer import from_bytes

    sample = b" ".join(words)
    if sum(byte > 127 for byte in sample) < max(12, len(sample) / 2):  # too little to go by, or mostly Latin
        return None
    matches = from_bytes(sample, cp_isolation=list(OTHER_SCRIPTS))
    scores = sorted(((match.coherence - match.chaos, match) for match in matches), key=lambda pair: -pair[0])
    if not scores or (len(scores) > 1 and scores[0][0] - scores[1][0] < CLEAR_LEAD):
        return None
    return scores[0][1].encoding
