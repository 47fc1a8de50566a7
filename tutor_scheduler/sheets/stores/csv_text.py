"""CSV files as spreadsheets and people save them."""

import csv
import io
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice, product

from ...errors import UserError
from .changes import Value
from .encodings import decode
from .workbook import Tab

SEPARATORS = ",;\t|"
FORMULA = re.compile(r"'*[=+\-@\t\r]")


@dataclass
class CsvFile:
    rows: list[Sequence[str]]
    encoding: str = "utf-8"
    separator: str = ","
    preamble: str = ""  # Excel's `sep=;` line, which it does not count as a row
    doubt: str = ""  # about the encoding, or damage

    def as_tab(self, name: str, top: int | None = None) -> Tab:
        return Tab(name, [[unescape_formula(cell) for cell in row] for row in self.rows[:top]], doubt=self.doubt)

    def encoded(self, name: str) -> bytes:
        """Spells the file as it was saved if that reads back as the same rows, and else more explicitly.

        A reader has to guess the encoding and the separator, and new rows can change its guess.
        """
        text, rows = self._text(), _without_empty_end(self.rows)
        for preamble, encoding in product((self.preamble, f"sep={self.separator}\r\n"), (self.encoding, "utf-8-sig")):
            with suppress(UnicodeEncodeError, UserError):
                content = (preamble + text).encode(encoding)
                if parse_csv(name, content).rows == rows:
                    return content
        raise UserError(
            f"Nothing was written, because {name} could not have been read again. The text for one of its cells has "
            f"over {csv.field_size_limit():,} characters, or a broken one. Shorten or retype it."
        )

    def _text(self) -> str:
        text = io.StringIO(newline="")
        plain = csv.writer(text, delimiter=self.separator)
        quoting = csv.writer(text, delimiter=self.separator, quoting=csv.QUOTE_ALL)
        for row in self.rows:
            is_indented = any(cell.startswith(" ") for cell in row)  # reading skips spaces outside quotation marks
            (quoting if is_indented else plain).writerow(row)
        return text.getvalue()


def parse_csv(name: str, content: bytes) -> CsvFile:
    text, encoding, doubt = decode(name, content)
    text = text.rstrip("\0\x1a")
    declared = re.match(r'"?sep=(.)"?\r?\n', text, re.IGNORECASE)
    preamble = declared[0] if declared else ""
    text = text.removeprefix(preamble)
    separator = declared[1] if declared else max(SEPARATORS, key=lambda separator: _score(text, separator))
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[Sequence[str]] = []
    try:
        rows.extend(reader)
    except csv.Error as error:
        raise UserError(
            f"{name} cannot be read from row {len(rows) + 1} on ({error}). "
            "Look for a stray quotation mark there, or save the file again as CSV UTF-8."
        ) from error
    if "\0" in text:
        doubt = f"{doubt} {_nul_warning(rows)}".strip()
        rows = [[cell.replace("\0", "") for cell in row] for row in rows]
    return CsvFile(_without_empty_end(rows), encoding, separator, preamble, doubt)


def _nul_warning(rows: Sequence[Sequence[str]]) -> str:
    first, *others = [number for number, row in enumerate(rows, 1) if any("\0" in cell for cell in row)] or [1]
    where = f"Row {first} and {len(others)} more have" if others else f"Row {first} has"
    return (
        f"{where} an invisible NUL character, which was skipped. The file may be damaged: "
        "check that nothing is missing there, and save it again."
    )


def escape_formula(value: Value) -> str:
    """Spells a value, with a leading apostrophe if a spreadsheet would otherwise run it as a formula."""
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else str(value)


def unescape_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def _without_empty_end(rows: list[Sequence[str]]) -> list[Sequence[str]]:
    """Leaves out the empty rows at the end. A spreadsheet saves every formatted row, and there may be a million."""
    end = len(rows)
    while end and not any(rows[end - 1]):
        end -= 1
    return rows[:end]


def _score(text: str, separator: str) -> tuple[int, int]:
    """Scores a separator by how many of the top rows it splits alike, and then by into how many cells."""
    try:
        rows = csv.reader(io.StringIO(text[:200_000], newline=""), delimiter=separator, skipinitialspace=True)
        widths = [len(row) for row in islice(filter(None, rows), 30)]
    except csv.Error:
        return 0, 0
    return max(((widths.count(width), width) for width in widths if width > 1), default=(0, 0))
