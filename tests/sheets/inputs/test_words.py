"""A team's own words and its language. In each tab, `|` ends a row."""

from pathlib import Path

import pytest
from babel import Locale

import tutor_scheduler
from tutor_scheduler.sheets.cells.glossary import Glossary
from tutor_scheduler.sheets.cells.languages import LOCALES, language
from tutor_scheduler.sheets.cells.times import ranges, spelled
from tutor_scheduler.sheets.cells.translation import translated
from tutor_scheduler.sheets.inputs.history.expected_demand import ForecastWanted
from tutor_scheduler.sheets.stores.workbook import Tab
from tutor_scheduler.solver.calendar import DAYS

from ...workbooks import DEMAND, offered, read, rows, tabs
from ..every_tab import every_tab

MORNING = ["Monday 09:00–12:00"]
PERIODS = "Period 1,09:00-10:00|Period 2,10am-11am|Period 3,11:00-12:00|Period 11,19:00-20:00"


def reading_of(availability, words="", **others):
    content = tabs(Demand=[DEMAND, ["Algebra", "Every day", "08:00-22:00", 1]], Availability=rows(availability))
    others |= {"Words": f"Word,Means|{words}"} if words else {}
    return read(content | {name.replace("_", " "): rows(text) for name, text in others.items()})


def said(reading):
    return " ".join(map(str, reading.findings))


def english(text, people=()):
    return "|".join(map(",".join, translated(Tab("Tab", rows(text)), Glossary(), people.__contains__).rows))


@pytest.mark.parametrize(
    ("availability", "words"),
    [
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,NEUTRAL,Clash", "Neutral,available|Clash,unavailable"),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,o,x", "o,yes|x,no"),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,0,1", "0,available|1,unavailable"),
        ('Tutor,Monday,Tuesday|Ada,"Period 1, period2 and Period 3",', PERIODS),
        ("Tutor,Monday,Tuesday|Ada,Period 1-3,", PERIODS),
        ("Tutor,Mon Period 1,Mon Period 2,Mon Period 3,Mon Period 11|Ada,x,x,x,", PERIODS),
        ("Tutor,When? [Period 1],When? [Period 2],When? [Period 3]|Ada,Mon,Mon,Mon", PERIODS),
        ("Time,Monday,Tuesday|Period 1,Ada,|Period 2,Ada,|Period 3,Ada,Ben", PERIODS),
        ("Tutor,Day,Hours|Ada,Monday,Period 1 to Period 3", PERIODS),
        ("Date,Ada,Ben|2027-01-11,EL,E|2027-01-12,,L", "E,09:00-11:00|L,11:00-12:00"),
        ('Tutor,Monday,Tuesday,Max hours|Ada,"1, 2",,2', "1,09:00-11:00|2,11:00-12:00"),
        ("Tutor,1Mon,2Mon,1Tue|Ada,1,0,0", "1Mon,9am-12pm|2Mon,1pm-4pm|1Tue,9am-12pm"),
        ("Tutor,Day A,Day B|Ada,9am-12pm,", "Day A,Monday|Day B,mardi"),
        ("Tutor,Block A,Block B|Ada,x,", "Block A,Mon 9am-12pm|Block B,Tue 9am-12pm"),
        ("Tutor,Monday,Tuesday|Ada,Morning (9am-12pm),", "Morning,08:00-13:00"),
        ("Tutor,Monday,Tuesday|Ada,Manana,", "Mañana,09:00-12:00"),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,●,|Ben,,●", ""),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,Sure!,no|Ben,,sure !", ""),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,IfNeeded,Un available", ""),
        ("Tutor,Monday,Tuesday|Ada,09:00-12:00 (Room 4),", ""),
        ("Nom,lun. 11 janv. 9h-12h,mar. 12 janv. 9h-12h|Ada,oui,non", ""),
        ("Tutor,Day,Start,End|Ada,Lunes,09:00,12:00|Ben,Tuesday,09:00,12:00|Cal,Miercoles,09:00,12:00", ""),
        ("Nom,Ada,Ben|Lundi,9h-12h,|Mardi,,9h-12h", ""),
        ("Tutor,Maandag,Dinsdag|Ada,09:00-12:00,", ""),
    ],
)
def test_own_words_and_other_languages_are_read_in_cells_and_headings(availability, words):
    reading = reading_of(availability, words)
    assert (offered(reading), reading.errors, reading.unknown_words) == (MORNING, [], ())


def test_a_scale_may_run_the_other_way():
    reading = reading_of("Tutor,Mon 9am-12pm,Tue 9am-12pm,Max hours|Ada,1,3,1", "1,preferred")
    assert (offered(reading, kind="preferred"), len(offered(reading))) == (MORNING, 2)
    assert reading.week.tutors[0].max_hours == 1


def test_demand_and_staffing_take_the_same_words():
    demand = "Topic,Days,Hours,Target|Algebra,du lundi au mardi,1,1"
    reading = reading_of("Tutor,Monday|Ada,1", "1,09:00-10:00", Demand=demand, Staffing="Days,Hours,Max tutors|Mon,1,1")
    assert dict(reading.week.targets) == {("Algebra", 9): 1, ("Algebra", 33): 1}
    assert dict(reading.week.max_staff) == {9: 1}


@pytest.mark.parametrize(
    ("availability", "unknown"),
    [
        ('Tutor,Mon,Tue|Ada,Break,"Period 7, Break"|Ben,9am-12pm,Break', ["Break", "Period 7"]),
        ("Date,Ada,Ben|2027-01-11,EL,E|2027-01-12,E,L", ["E", "L"]),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,Prefer,Neutral|Ben,Neutral,Dislike", ["Neutral", "Dislike"]),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,✖,|Ben,,✖", ["✖"]),
        ("Tutor,Mon 9am-12pm,Tue 9am-12pm|Ada,Away,|Ben,,Away", ["Away"]),
        ("Tutor,1Mon,2Mon,1Tue|Ada,1,0,0", ["1Mon", "2Mon", "1Tue"]),
        ("Tutor,Monday morning,Monday afternoon|Ada,x,|Ben,,x", ["morning", "afternoon"]),
        ("Time,Monday,Tuesday|Period 1,Ada,|Period 2,Ada,Ben", ["Period 1", "Period 2"]),
    ],
)
def test_unknown_words_are_one_error_that_gives_the_rows_to_add(availability, unknown):
    reading = reading_of(availability, f"{unknown[0]},")
    [error] = reading.errors
    assert [word.word for word in reading.unknown_words] == unknown
    assert all(f"“{word}”" in error.message.partition("Word and Means")[2] for word in unknown)


@pytest.mark.parametrize(
    ("words", "why"),
    [("Early,soon", "Type available"), ("Early,9-5", "am or pm"), ("E,yes|e,no", "already means"), (",yes", "empty")],
)
def test_a_bad_definition_is_an_error(words, why):
    [error] = reading_of("Tutor,Monday|Ada,9am-12pm", words).errors
    assert (error.place.tab, why in error.message) == ("Words", True)


def test_notes_beside_ranges_are_reported_once():
    reading = reading_of('Tutor,Monday|Ada,"09:00-10:00 (video only), 10.00 - 12.00 Remote"')
    assert offered(reading) == MORNING
    assert "this tab has 2: “video only” (B2) and “Remote” (B2)" in said(reading)


@pytest.mark.parametrize(
    "note",
    ["(not available)", "(class)", "(can't)", "(except 10-11)", "(every other week)", "(EST)", "busy", "not remote"],
)
def test_a_note_that_may_reverse_or_narrow_a_range_is_not_read_past(note):
    reading = reading_of(f"Tutor,Monday|Ada,09:00-12:00 {note}|Ben,9am-12pm")
    assert offered(reading) == []
    assert "It counts as unavailable" in said(reading)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((text, "18:00-24:00") for text in ("18:00 onwards", "6pm or later", "18h-*", "6pm-close", "ab 18:00")),
        *((text, "00:00-12:00") for text in ("*-12h", "noon or earlier", "open-12:00", "jusqu'à 12h")),
        ("*-*", "00:00-24:00"),
        ("9am-11am and after 6pm", "09:00-11:00, 18:00-24:00"),
    ],
)
def test_a_range_may_be_open_at_one_end(typed, meant):
    assert spelled(ranges(typed).ranges) == meant


@pytest.mark.parametrize("width", ["wide", "abbreviated"])
def test_the_days_of_every_language_are_read(width):
    for code in LOCALES[1:]:
        names = Locale.parse(code).days["stand-alone"][width]
        assert english(",".join(names[day] for day in range(7))) == ",".join(DAYS), code


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("lun 8 mar,mar 9 mar", "Monday 8 Mar,Tuesday 9 Mar"),
        ("lun. 11,mar. 12|janvier 2027", "Monday 11,Tuesday 12|Jan 2027"),
        ("11 lun,12 mar", "11 Monday,12 Tuesday"),
        ("11 de enero de 2027,2 de marzo", "11 Jan 2027,2 Mar"),
        ("Mo bis Fr 9-12,Sa und So 9-12", "Monday-Friday 9-12,Saturday, Sunday 9-12"),
        ("Nombre,L,M,X,J,V|Eva,X,,X,,", "Nombre,Monday,Tuesday,Wednesday,Thursday,Friday|Eva,X,,X,,"),
        ("pá,so,ne,čt|ano,ne,ne,ano", "Friday,Saturday,Sunday,Thursday|ano,ne,ne,ano"),
        ("1月11日(月),1月12日(火)", "11 Jan (Monday),12 Jan (Tuesday)"),
    ],
)
def test_clashes_are_settled_by_the_tab_as_a_whole(typed, meant):
    assert english(typed) == meant


@pytest.mark.parametrize(
    "row", ["9h,Sam,Marta 2", "9h,Domingo Ruiz,Julio 2", "9h,M,L,D,V", "9h,il a mis son sac,la mer est belle"]
)
def test_names_codes_and_ordinary_words_are_not_days(row):
    assert english(f"Hora,Lunes,Martes|{row}") == f"Hora,Monday,Tuesday|{row}"
    assert english(f"Heure,Lundi,Mardi|{row}") == f"Heure,Monday,Tuesday|{row}"


def test_a_tutor_may_have_a_days_name():
    assert english(",jeu,ven,Sam|Sam,x,,", people=["Sam"]) == ",Thursday,Friday,Saturday|Sam,x,,"


def test_an_english_workbook_loads_no_language():
    language.cache_clear()
    read(every_tab())
    read(Path(tutor_scheduler.__file__).parent / "sample", students=ForecastWanted.IF_ANY)
    reading_of("Name,Date,Start,End|Ada,11 January 2027,9am,noon")
    assert language.cache_info().currsize == 0


@pytest.mark.parametrize("days", ["46398,46398", "46398.375,46398.5", "11 janvier 2027,lundi 11 janvier 2027"])
def test_time_off_takes_serial_and_foreign_dates(days):
    reading = reading_of("Tutor,Mon,Tue|Ada,9am-12pm,9am-12pm", Time_off=f"Tutor,From,To|Ada,{days}")
    assert offered(reading) == ["Tuesday 09:00–12:00"]


def test_pins_take_serial_dates():
    reading = reading_of("Tutor,Mon|Ada,9am-12pm", Pins="Tutor,Start,End|Ada,46398.375,46398.54167")
    assert offered(reading, kind="pinned") == ["Monday 09:00–13:00"]
