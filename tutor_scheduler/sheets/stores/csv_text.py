"""CSV files as spreadsheets and people save them."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice, product

from ...errors import UserError
from .changes import Value
from .encodings import decode
from .workbook import Tab

SEPARATORS = ",;\t|"
PART = 2**20  # characters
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
    file, rows = _opened(name, content)
    return replace(file, rows=_without_empty_end(list(rows)))


def packed_csv(tab: str, name: str, content: bytes) -> Tab:
    """Reads a file as `parse_csv` and `as_tab` do, but packs its rows as they come."""
    from .packed_rows import pack  # with numpy, which a workbook without a long tab never needs

    file, rows = _opened(name, content)
    packed = pack(tab, rows)
    return Tab(tab, replace(packed, texts=[*map(unescape_formula, packed.texts)]), doubt=file.doubt)


def _opened(name: str, content: bytes) -> tuple[CsvFile, Iterator[Sequence[str]]]:
    """Gives how a file is spelled, and its rows, which are parsed as they are asked for."""
    text, encoding, doubt = decode(name, content)
    text = text.rstrip("\0\x1a")
    declared = re.match(r'"?sep=(.)"?\r?\n', text, re.IGNORECASE)
    preamble = declared[0] if declared else ""
    text = text.removeprefix(preamble)
    separator = declared[1] if declared else max(SEPARATORS, key=lambda separator: _score(text, separator))
    rows = _rows(name, text, separator)
    if "\0" in text:
        doubt = f"{doubt} {_nul_warning(rows)}".strip()
        rows = ([cell.replace("\0", "") for cell in row] for row in _rows(name, text, separator))
    return CsvFile([], encoding, separator, preamble, doubt), rows


def _rows(name: str, text: str, separator: str) -> Iterator[Sequence[str]]:
    lines = chain.from_iterable(io.StringIO(part, newline="") for part in _whole_lines(text))
    rows_read = 0
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            yield row
            rows_read += 1
    except csv.Error as error:
        raise UserError(
            f"{name} cannot be read from row {rows_read + 1} on ({error}). "
            "Look for a stray quotation mark there, or save the file again as CSV UTF-8."
        ) from error


def _whole_lines(text: str) -> Iterator[str]:
    """Cuts a text into parts that end with a line, since a StringIO takes four bytes for each character."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + PART) + 1 or len(text)
        yield text[start:end]
        start = end


def _nul_warning(rows: Iterator[Sequence[str]]) -> str:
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
