"""Python values as the API's CellData, and CellData as the API renders it in the en_US locale."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

EPOCH = datetime(1899, 12, 30)  # noqa: DTZ001 - a cell's time has no zone
DAY = timedelta(days=1)


@dataclass(frozen=True)
class Percent:
    """A cell that shows 85% is Percent(0.85)."""

    fraction: float


@dataclass(frozen=True)
class Shown:
    """A number, date or time in a format of the user's own, such as Shown(time(13), "1 PM")."""

    value: object
    text: str


@dataclass(frozen=True)
class FormulaError:
    code: str = "#REF!"


@dataclass(frozen=True)
class Formula:
    text: str
    result: str


def to_cell(value):
    match value:
        case Formula():
            return to_cell(value.result) | {"formula": value.text}
        case Shown():
            return to_cell(value.value) | {"formattedValue": value.text}
        case timedelta():
            return _number(value / DAY, "NUMBER")
        case None | "":
            return {}
        case bool():
            return {"userEnteredValue": {"boolValue": value}}
        case str():
            return {"userEnteredValue": {"stringValue": value}}
        case int() | float():
            return {"userEnteredValue": {"numberValue": value}}
        case FormulaError():
            return {"userEnteredValue": {"errorValue": value.code}}
        case Percent():
            return _number(value.fraction, "PERCENT")
        case datetime():
            return _number((value - EPOCH) / DAY, "DATE_TIME")
        case date():
            return _number((value - EPOCH.date()).days, "DATE")
        case time():
            return _number((datetime.combine(EPOCH, value) - EPOCH) / DAY, "TIME")
    raise TypeError(f"A cell cannot hold {value!r}")


def to_value(cell):
    entered = cell.get("userEnteredValue")
    if not entered:
        return None
    if "stringValue" in entered:  # as most cells are, and matching a mapping is slow
        return entered["stringValue"] or None
    match entered:
        case {"errorValue": code}:
            return FormulaError(code)
        case {"numberValue": number}:
            return _typed(number, cell.get("userEnteredFormat", {}).get("numberFormat", {}).get("type"))
        case {"boolValue": value} | {"formulaValue": value} if value != "":
            return value
    return None


def render(cell, values, dates):
    """A cell under a valueRenderOption and a dateTimeRenderOption."""
    value = to_value(cell)
    if values == "FORMULA" and "formula" in cell:
        return cell["formula"]
    if values == "FORMATTED_VALUE" or value is None:
        return cell["formattedValue"] if "formattedValue" in cell else _formatted(value)
    if isinstance(value, str):
        return value
    if isinstance(value, FormulaError):
        return f"{value.code} (The formula could not be evaluated.)"
    if isinstance(value, date | time) and dates == "FORMATTED_STRING":
        return _formatted(value)
    return _plain(cell["userEnteredValue"]["numberValue"]) if isinstance(value, date | time | Percent) else value


def trimmed(items, blank):
    while items and items[-1] == blank:
        items.pop()
    return items


def _number(number, kind):
    return {"userEnteredValue": {"numberValue": number}, "userEnteredFormat": {"numberFormat": {"type": kind}}}


def _plain(number):
    return int(number) if number == int(number) else number


def _typed(number, kind):
    if kind in ("DATE", "TIME", "DATE_TIME"):
        moment = EPOCH + timedelta(milliseconds=round(number * 86_400_000))
        return {"DATE": moment.date(), "TIME": moment.time(), "DATE_TIME": moment}[kind]
    return Percent(number) if kind == "PERCENT" else _plain(number)


def _formatted(value):
    match value:
        case str():
            return value
        case None:
            return ""
        case bool():
            return str(value).upper()
        case FormulaError():
            return value.code
        case Percent():
            return f"{round(value.fraction * 100, 2):g}%"
        case datetime():
            return f"{_formatted(value.date())} {value.hour}:{value:%M:%S}"
        case date():
            return f"{value.month}/{value.day}/{value.year}"
        case time():
            return f"{value.hour % 12 or 12}:{value:%M:%S} {'AM' if value.hour < 12 else 'PM'}"
        case float():
            return f"{value:.10g}"
    return str(value)
