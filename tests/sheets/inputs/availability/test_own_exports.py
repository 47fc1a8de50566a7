"""The habits of forms and of hand-made tabs. In each tab, `|` ends a row."""

import pytest

from tutor_scheduler.sheets.cells.times import ranges, spelled
from tutor_scheduler.sheets.inputs.availability.hours_answers import hours_answer
from tutor_scheduler.solver.week import ANY_TOPIC, NO_LIMIT

from ....workbooks import ADA, offered, read, refusal, rows, tabs

MORNING = ["Monday 09:00–12:00"]


def alone(availability, words=""):
    own = {"Words": rows(f"Word,Means|{words}")} if words else {}
    return read({"Availability": rows(availability), **own})


def said(reading):
    return " ".join(str(finding) for finding in reading.findings if finding.place.tab == "Availability")


@pytest.mark.parametrize(
    ("names", "typed"),
    [
        (["3", "4", "5"], "3-5"),
        (["P3", "P4", "P5"], "P3-5"),
        (["P3", "P4", "P5"], '"P3, P4 and P5"'),
        (["1st", "2nd", "3rd"], "1st to 3rd"),
        (["Block A", "Block B", "Block C"], "Block A-Block C"),
    ],
)
def test_periods_keep_their_passing_time_but_not_the_lunch_between_them(names, typed):
    hours = ["10:00-10:55", "11:00-12:00", "13:00-14:00", "12:00-13:00"]
    words = "|".join(map(",".join, zip([*names, "Lunch"], hours, strict=True)))
    assert offered(alone(f"Name,Mon,Tue|Ada,{typed},", words)) == ["Monday 10:00–12:00", "Monday 13:00–14:00"]


def test_a_period_inside_a_run_needs_hours_too():
    reading = alone("Name,Mon,Tue|Ada,P1-P3,P1", "P1,09:00-10:00|P3,11:00-12:00")
    assert [each.word.upper() for each in reading.unknown_words] == ["P2"]


@pytest.mark.parametrize(
    "questions",
    [
        "¿Qué asignaturas puedes impartir?,Horas máximas por semana",
        "Fächer,Max. Stunden pro Woche",
        "Quelles matières pouvez-vous enseigner ?,Combien d'heures par semaine ?",
    ],
)
def test_topics_and_hours_are_read_in_other_languages_and_brackets_stay_whole(questions):
    [tutor] = alone(f'Name,{questions},Mon,Tue|Ada,"Art, Writing (essays, reports)",3,9am-12pm,').week.tutors
    assert (tutor.max_hours, tutor.topics - {ANY_TOPIC}) == (3, {"Art", "Writing (essays, reports)"})


def test_other_questions_in_those_languages_are_left_alone():
    reading = alone("Name,¿Qué asignaturas no puedes impartir?,Horas máximas por día,Mon,Tue|Ada,Art,3,9am-12pm,")
    assert [(tutor.max_hours, tutor.topics) for tutor in reading.week.tutors] == [(NO_LIMIT, {ANY_TOPIC})]


@pytest.mark.parametrize("stamp", ["2026-12-12 10:14:11", "12/12/26 10:14:11"])
def test_the_start_time_of_a_microsoft_form_is_not_an_answer(stamp):
    reading = alone(f"ID,Start time,Completion time,Email,Name,Mon,Tue|1,{stamp},{stamp},{ADA},Ada,9am-12pm;,")
    assert (offered(reading), said(reading)) == (MORNING, "")


@pytest.mark.parametrize("ending", ["PM EST", "PM GMT+1", "PM GMT+5:30", "p. m. CET", "nachm. MEZ", "PM"])
def test_the_newest_answer_counts_whatever_zone_the_form_names(ending):
    newer, older = f"2026/12/17 2:01:11 {ending}", f"2026/12/17 1:01:11 {ending}"
    reading = alone(f"Timestamp,Name,Mon,Tue|{newer},Ada,9am-12pm,|{older},Ada,,9am-12pm")
    assert (offered(reading), said(reading)) == (MORNING, "")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Less than 5", (0, 4)),
        ("no more than 6", (0, 6)),
        ("Up to six hours a week", (0, 6)),
        ("8 hrs or less", (0, 8)),
        ("5–10 hours/week", (5, 10)),
        ("between 5 and 10", (5, 10)),
        ("15+ hours", (15, NO_LIMIT)),
        ("about 7.5h", (7.5, 7.5)),
        ("hasta 6 horas", (0, 6)),
    ],
)
def test_weekly_hours_may_be_a_bound_or_a_range(typed, meant):
    assert hours_answer(typed) == meant


@pytest.mark.parametrize("typed", ["lots", "2 hours a day", "twenty-five", "5-Oct", "hours"])
def test_other_answers_about_hours_are_refused(typed):
    assert "Type" in refusal(hours_answer, typed)


@pytest.mark.parametrize(
    "sheet",
    [
        "Name,M,T,W,Th,F|Ada,,,,9am-12pm,",
        "Name,M,T,W,R,F|Ada,,,,9am-12pm,",
        "Name,S,M,T,W,T,F,S|Ada,,,,,9am-12pm,,",
        "Day,Ada,Ben|M,,9am-1pm|T,,|W,,|T,9am-12pm,|F,,",
        "Name,M0911,M1112,TH0911,TH1112|Ada,FALSE,FALSE,TRUE,TRUE",
    ],
)
def test_days_may_be_letters(sheet):
    reading = alone(sheet)
    assert (offered(reading), reading.errors) == (["Thursday 09:00–12:00"], [])


KEY = '"Key: A = am (9-12), P = pm (1-5), B = both, X = cannot, ? = ask"'
CODES = "Name,Mon,Tue,Wed|Ada,A,X,B|Ben,P,?,X"


@pytest.mark.parametrize("sheet", [f"{KEY}||{CODES}", f"{CODES}||{KEY}"])
def test_a_key_on_the_tab_defines_its_marks(sheet):
    reading = alone(sheet)
    assert (offered(reading), reading.errors) == ([*MORNING, "Wednesday 09:00–12:00", "Wednesday 13:00–17:00"], [])
    assert "“P” as 13:00-17:00" in said(reading)
    assert ([each.word for each in reading.unknown_words], len(reading.week.tutors)) == (["?"], 2)
    assert offered(alone(sheet, "A,10:00-11:00"))[0] == "Monday 10:00–11:00"


def test_a_cross_that_a_key_explains_may_stand_beside_ticks():
    reading = alone("X = cannot|Name,Mon 9am-12pm,Tue 9am-12pm|Ada,✓,X")
    assert (offered(reading), reading.errors) == (MORNING, [])


def test_a_key_in_which_an_empty_cell_is_free_still_needs_marks_mean():
    [error] = alone('"X = busy, P = preferred, blank = free"|Name,Mon 9am-12pm,Tue 9am-12pm|Ada,yes,X').errors
    assert "Marks mean" in error.message


@pytest.mark.parametrize("names", ["Vorname,Nachname|Eva,Roth", "Nom,Prénom|Roth,Eva", "Nombre,Apellidos|Eva,Roth"])
def test_both_parts_of_a_name_are_read(names):
    reading = alone(names.replace("|", ",Mon,Tue|") + ",9am-12pm,")
    assert (reading.week.tutors[0].name, offered(reading), reading.unread) == ("Eva Roth", MORNING, ())


@pytest.mark.parametrize("word", ["und", "y", "et", "e", "en"])
def test_ranges_may_be_joined_in_other_languages(word):
    assert spelled(ranges(f"10-13 {word} 15-18").ranges) == "10:00-13:00, 15:00-18:00"


@pytest.mark.parametrize(
    ("typed", "days", "is_reported"),
    [
        ("Weekdays 3-7pm except Wed", "Mon Tue Thu Fri", False),
        ("Weekdays (except Tue and Wed) 3-7pm", "Mon Thu Fri", False),
        ("Tues/Thurs 3-7pm, not Fridays", "Tue Thu", False),
        ("Mon-Wed 3-7pm but not Tue; Sat 3-7pm", "Mon Wed Sat", False),
        ("Mon 3-7pm, Wed 3-7pm (every other week)", "Mon", True),
        ("Mon-Wed 3-7pm, Wed 4-5pm (class)", "Mon Tue", True),
        ("Mon 3-7pm, Wed 3-7pm (both every other week)", "", True),
        ("Weekdays 3-7pm except Wed 4-5pm", "", True),
        ("Mon 3-7pm, never Wed 3-7pm", "", True),
    ],
)
def test_an_exception_or_a_note_takes_away_only_its_own_days(typed, days, is_reported):
    reading = alone(f'Name,Availability|Ada,"{typed}"|Ben,Mon 9am-12pm')
    assert " ".join(when[:3] for when in offered(reading)) == days
    assert ("counts as unavailable" in said(reading)) == is_reported


def test_12am_after_a_morning_is_doubted_and_is_noon_in_a_row_of_slots():
    assert "10:00-24:00, since 12am is midnight" in said(alone("Name,Mon,Tue|Ada,10am-12am,"))
    assert not ranges("6pm-12am").doubts
    slots = alone("Name,Mon 10am-11am,Mon 11am-12am,Mon 12am-1pm|Ada,,x,x")
    assert offered(slots) == ["Monday 11:00–13:00"]
    assert "was read as 11:00-12:00" in said(slots)


def test_a_grid_of_ones_and_zeros_says_which_is_available():
    assert "“1” was read as available, and “0”" in alone("Name,Mon 9am-12pm,Tue 9am-12pm|Ada,1,0").availability.marks


def test_answers_with_no_hours_are_not_blamed_on_a_missing_header():
    [error] = alone("Name,When can you meet?|Ada,Club Tuesday;A block|Ben,Club Monday|Cal,Club Friday").errors
    assert "no hours" in error.message


def test_two_tabs_of_answers_are_not_taken_for_two_people():
    form = rows("Name,Monday,Tuesday|Ada,9am-12pm,")
    [error] = read(tabs(Availability=None, Spring=form, Autumn=form)).errors
    assert "answers in “Spring” and “Autumn”" in error.message
