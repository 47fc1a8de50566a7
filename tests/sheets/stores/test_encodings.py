"""A CSV file that is not UTF-8 is read as it was typed, or refused. The names are made up."""

from itertools import combinations

import pytest

from tutor_scheduler.errors import UserError
from tutor_scheduler.sheets.stores.csv_text import parse_csv
from tutor_scheduler.sheets.stores.encodings import decode

from ...workbooks import found_at, read, save_folder, tabs

WESTERN = ["José García", "Adèle Müller", "Søren Åberg", "François Lefèvre"]
RUSSIAN = ["Иван Петров", "Анна Смирнова", "Олег Кузнецов", "Мария Соколова"]
NAMES = {
    "cp1250": ["Łukasz Wójcik", "Małgorzata Dąbrowska", "Paweł Żak", "Jiří Dvořák"],
    "cp1251": RUSSIAN,
    "koi8_r": RUSSIAN,
    "cp1253": ["Γιώργος Παπαδόπουλος", "Μαρία Νικολάου", "Ελένη Γεωργίου"],
    "cp1254": ["Ayşe Yılmaz", "Çağrı Öztürk", "İbrahim Şahin"],
    "cp1255": ["דוד כהן", "שרה לוי", "משה מזרחי"],
    "cp1256": ["محمد أحمد", "فاطمة علي", "خالد حسن"],
    "cp1257": ["Jānis Bērziņš"],
    "cp932": ["山田太郎", "佐藤花子", "鈴木いちろう"],
    "gbk": ["王小明", "李华", "张伟"],
    "big5": ["王小明", "陳美麗", "張偉"],
    "cp949": ["김민수", "이영희", "박철수"],
    "mac_roman": WESTERN,
    "cp850": WESTERN,
}


def table(names):
    return "Name,Monday\n" + "".join(f"{name},09:00-12:00\n" for name in names)


@pytest.mark.parametrize("encoding", NAMES)
def test_names_in_another_encoding_are_never_garbled(encoding):
    names = NAMES[encoding]
    for some in (some for size in range(1, len(names) + 1) for some in combinations(names, size)):
        try:
            text = decode("T.csv", table(some).encode(encoding)).text
        except UserError:
            continue
        assert text == table(some)


@pytest.mark.parametrize("encoding", ["cp1250", "cp1251", "koi8_r", "cp1254", "cp932", "mac_roman", "cp850"])
def test_an_encoding_that_stands_out_is_detected_and_named(encoding):
    decoded = decode("T.csv", table(NAMES[encoding]).encode(encoding))
    assert decoded.text == table(NAMES[encoding])
    assert encoding in decoded.doubt


@pytest.mark.parametrize(
    "cell",
    [
        *WESTERN,
        "Zoë O’Neil",
        "Þórður Guðnason",
        "Šárka",
        "João",
        "18 €",
        "£18",
        "9am–5pm",
        "¿Qué días?",
        "½",
        "1º",
        "à",
    ],
)
def test_windows_1252_is_read_without_a_doubt(cell):
    assert decode("T.csv", table([cell]).encode("cp1252")) == (table([cell]), "cp1252", "")


def test_a_file_that_is_partly_utf_8_is_refused():
    with pytest.raises(UserError, match="save it as CSV UTF-8"):
        decode("T.csv", "José\n".encode() + "Adèle\n".encode("cp1252"))


def test_a_guessed_encoding_is_a_warning(tmp_path):
    save_folder(tmp_path, tabs())
    file = tmp_path / "Tutors.csv"
    file.write_bytes(file.read_text().replace("Ada Ash", "Małgorzata Dąbrowska").encode("cp1250"))
    reading = read(tmp_path)
    assert reading.week.tutors[0].name == "Małgorzata Dąbrowska"
    assert "“Małgorzata”" in found_at(reading, "Tutors").message


@pytest.mark.parametrize("zeros", [1, 2, 40])
@pytest.mark.parametrize("before", [0, 50])
def test_a_stray_nul_is_skipped_with_a_warning_that_names_its_row(before, zeros):
    content = b"Name,Hours\n" + b"Ben Birch,8\n" * before + b"Ada" + b"\0" * zeros + b" Ash,9\n"
    file = parse_csv("Tutors.csv", content)
    assert (file.rows[0], file.rows[-1]) == (["Name", "Hours"], ["Ada Ash", "9"])
    assert file.doubt.startswith(f"Row {before + 2} has an invisible NUL")
