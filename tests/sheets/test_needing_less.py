"""Only availability is required, and whatever is assumed in place of the rest is said."""

from datetime import date

import pytest

from tests.workbooks import ADA, BEN, SHIFTS, found_at, offered, read, rows, tabs
from tutor_scheduler.solver.week import ANY_TOPIC, NO_LIMIT

BY_NAME = rows("Tutor,Monday|Ada,09:00-13:00|Ben,11:00-15:00")


def team(reading):
    assert not reading.errors
    return [(t.name, t.email, t.min_hours, t.max_hours, sorted(t.topics - {ANY_TOPIC})) for t in reading.week.tutors]


def said(reading, words):
    return [finding for finding in reading.findings if words in finding.message]


def test_availability_alone_is_a_week_and_each_assumption_is_said():
    reading = read({"Availability": BY_NAME})
    assert team(reading) == [("Ada Ash", "", 0, NO_LIMIT, []), ("Ben Birch", "", 0, NO_LIMIT, [])]
    assert reading.week.targets == {(ANY_TOPIC, slot): 1 for slot in range(9, 15)}
    assert {tutor.topics for tutor in reading.week.tutors} == {frozenset({ANY_TOPIC})}
    assert "the 2 who answered: Ada Ash and Ben Birch" in found_at(reading, "Tutors").message
    assert "one tutor in each hour that someone offers" in found_at(reading, "Demand").message
    assert "UTC is assumed" in found_at(reading, "Settings").message
    assert len(reading.findings) == 3


@pytest.mark.parametrize(
    "tab",
    [
        "Spring term|,Monday,Tuesday|Ada,09:00-11:00|Ben,,09:00-10:00",
        "First name,Last name,Supervisor name,Monday,Tuesday|Ada Ash,,Mia,9am-11am|Ben Birch,,Mia,,9am-10am",
        "Day,Time,Ada,Ben,Notes|Monday,09:00-10:00,x,,early|Monday,10:00-11:00,x|Tuesday,09:00-10:00,,x",
        'Time,Monday,Tuesday|09:00-10:00,Ada,Ben|10:00-11:00,"Ada"',
        "Employee,Day,Start,End|Ada,Monday,09:00,10:00|Ada,Monday,10:00,11:00|Ben,Tuesday,09:00,10:00",
        "Nama,Monday,Tuesday|Ada,09:00-11:00|Ben,,09:00-10:00",
        ",Mon 9am-10am,Mon 10am-11am,Tue 9am-10am|Ada,yes,yes|Ben,,,yes|Antall,1,1,1",
        "Ada,Mon,Tue,,Ben,Mon,Tue|09:00,1,,,09:00,,1|10:00,1,,,10:00,,",
        "Name,When can you work?|Ada,Monday 9am-11am|Ben,Tuesday 9am-10am",
    ],
)
def test_those_who_answered_are_found_in_any_layout(tab):
    reading = read({"Availability": rows(tab)})
    assert [name for name, *_ in team(reading)] == ["Ada Ash", "Ben Birch"]
    assert [offered(reading, 0), offered(reading, 1)] == [["Monday 09:00–11:00"], ["Tuesday 09:00–10:00"]]


@pytest.mark.parametrize(
    "tab",
    [
        ",Monday,Tuesday|AM,1,1|MD,,1|PM,1,1",
        "Time,Monday,Tuesday|09:00-10:00,yes,no|10:00-11:00,x,preferred",
        "Time,Monday,Tuesday|09:00-10:00,Neutral,Dislike|10:00-11:00,Neutral,Neutral",
        f'Timestamp,Email,Monday,Tuesday|1/4/2027 10:00,{ADA},Study Hall,"Early, Late"|1/4/2027 11:00,{BEN},Early,Late',
    ],
)
def test_unknown_marks_are_not_taken_for_people(tab):
    assert read({"Availability": rows(tab)}).errors


def test_someone_who_answers_again_with_a_nickname_or_a_mistyped_domain_is_one_tutor():
    answers = f"Email,Name,Monday|{ADA},Ada,9am-1pm|{ADA},Addy,9am-1pm|ada@exmple.org,Ada,9am-1pm"
    assert team(read({"Availability": rows(answers)})) == [("Ada Ash", ADA, 0, NO_LIMIT, [])]


def test_a_tab_for_each_person_names_the_people_whatever_its_labels_say():
    grid = rows(",Your name:,someone|Time,Monday,Tuesday|09:00-10:00,1,0|10:00-11:00,1,1")
    assert [name for name, *_ in team(read({"Ada Ash": grid, "Ben Birch": grid}))] == ["Ada Ash", "Ben Birch"]


FORM = rows(
    "Timestamp,Email Address,Your name,Which subjects can you teach?,Most hours a week,Monday|"
    f'2027-01-05 10:00,{ADA},Ada,"Algebra, Biology",about 6 hours,1pm-5pm|'
    f"2027-01-04 10:00,{ADA},A. Ash,Algebra,20,9am-5pm|"
    f"2027-01-04 11:00,{BEN},Ben,Biology,8-10,9am-1pm|"
    f"2027-01-04 12:00,{BEN},Cal,Biology,lots,9am-1pm"
)


def test_a_forms_newest_answers_give_topics_and_hours():
    reading = read(tabs(Tutors=None, Availability=FORM))
    assert team(reading) == [
        ("Ada Ash", ADA, 0, 6, ["Algebra", "Biology"]),
        ("Ben Birch", BEN, 0, 10, ["Biology"]),
        ("Cal Cedar", "", 0, NO_LIMIT, ["Biology"]),
    ]
    assert found_at(reading, "Availability E5").ignored
    assert not reading.unread


def test_a_form_fills_in_what_a_list_of_names_lacks():
    reading = read(tabs(Tutors=rows("Name|Ada|Ben|Cal"), Availability=FORM))
    assert team(reading)[0] == ("Ada Ash", "", 0, 6, ["Algebra", "Biology"])


@pytest.mark.parametrize(
    ("tutors", "most", "topics"),
    [
        ("Staff list|First Name,Last Name,Phone,Status|Ada Ash,,555,Undergraduate", NO_LIMIT, ["Algebra", "Biology"]),
        ("Surname,Name,Hours per week|Ash,Ada Ash,7", 7, ["Algebra", "Biology"]),
        ("TA,Algebra,Biology,Chemistry,Has car|Ada,TRUE,FALSE,TRUE,TRUE", NO_LIMIT, ["Algebra", "Chemistry"]),
        ("Name,Subjects [Biology],Subjects [Art]|Ada,,yes", NO_LIMIT, ["Art"]),
    ],
)
def test_a_teams_own_list_is_read_as_it_is(tutors, most, topics):
    reading = read(tabs(Tutors=rows(tutors), Availability=BY_NAME[:2]))
    assert team(reading) == [("Ada Ash", "", 0, most, topics)]
    assert reading.week.budget is None
    assert said(reading, "No tutor has an Hourly rate")


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"Tutors": rows("Phone,Room|555,2")}, "Tutors A1", "no Name column and no Email column"),
        ({"Tutors": rows("Name|Ada|Ada")}, "Tutors A3", "give both an email"),
        ({"Tutors": rows("Name,Algebra|Ada,a bit")}, "Tutors B2", "whether they teach Algebra"),
        ({"Tutors": rows("Name,Rate|Ada,20|Ben,")}, "Tutors B3", "0 if they are not paid"),
        ({"Tutors": None, "Tutorz": rows("Name|Ada")}, "Tutors", "Rename “Tutorz”"),
        ({"Demand": None, "Demnd": rows("Days,Hours,Target")}, "Demand", "Rename “Demnd”"),
        ({"Settings": None, "Shifts": [SHIFTS, [ADA, "2027-01-04 09:00", "2027-01-04 12:00"]]}, "Settings", "zone"),
        ({"Settings": None, "Tutors": rows("Name,Time zone|Ada,Europe/Paris")}, "Settings", "no time zone"),
        ({"Demand": rows("Time,Monday,Tusday,Friday|09:00-10:00,1,1,1")}, "Demand C1", "no day or hour"),
        ({"Demand": rows("Time,Monday,Friday|09:00-09:30,1,1")}, "Demand A2", "set Time step to 30 minutes"),
        ({"Demand": rows("Time,Mon,Fri|9am,1,1|Time,Mon,Fri|9am,2,2")}, "Demand B3", "each block's topic"),
    ],
)
def test_what_is_not_safe_to_assume_is_an_error(changes, place, words):
    errors = read(tabs(Availability=BY_NAME[:2], **changes)).errors
    assert [words in error.message for error in errors if str(error.place) == place] == [True]


TWO_TOPICS = {("Algebra", 9): 1, ("Algebra", 33): 2, ("Biology", 9): 3}


@pytest.mark.parametrize(
    ("demand", "targets"),
    [
        (",Opening times,,0,closed|Time,Monday,Tuesday|9 am - 10 am,1,closed", {(ANY_TOPIC, 9): 1}),
        ("Biology tutors|,Mon,Tue,Total|09:00,1,0,1|10:00,,2,2|Total,1,2,3", {("Biology", 9): 1, ("Biology", 34): 2}),
        ("Day,9am-10am,10am-11am|Monday,1,|Tuesday,,2", {(ANY_TOPIC, 9): 1, (ANY_TOPIC, 34): 2}),
        ("Algebra|Time,Mon,Tue|9am,1,2||Biology|Time,Mon,Tue|9am,3,0", TWO_TOPICS),
        ("Algebra,Mon,Tue,,Biology,Mon,Tue|9am,1,2,,9am,3,", TWO_TOPICS),
        (",Algebra,,Biology|Hour,Mon,Tue,Mon,Tue|9am,1,2,3,0", TWO_TOPICS),
        ("Topic,Hour,Mon,Tue|Algebra,9am,1,2|Biology,9am,3,", TWO_TOPICS),
        ("Days,Hours,Target|Monday,09:00-10:00,2", {(ANY_TOPIC, 9): 2}),
        ("Day,Start,End,Required|Monday,09:00,10:00,2", {(ANY_TOPIC, 9): 2}),
        ("Day,Hour,SAT|Monday,09:00,2", {("SAT", 9): 2}),
    ],
)
def test_demand_may_be_a_timetable_or_name_no_topic(demand, targets):
    reading = read(tabs(Demand=rows(demand)))
    assert not reading.errors
    assert reading.week.targets == targets
    assert bool(said(reading, "name no topic")) == ((ANY_TOPIC, 9) in targets)


def test_staffing_alone_gives_targets_for_the_teams_only_topic():
    content = tabs(Tutors=rows("Name,Topics|Ada,Algebra|Ben,Algebra"), Availability=BY_NAME, Demand=None)
    reading = read(content | {"Staffing": rows("Days,Hours,Min tutors|Monday,11:00-13:00,2")})
    assert reading.week.targets == {("Algebra", 11): 2, ("Algebra", 12): 2}
    assert "Staffing's Min tutors" in found_at(reading, "Demand").message


def test_offers_that_are_too_short_for_a_shift_are_reported_once():
    short = rows("Tutor,Monday,Tuesday|Ada,09:00-11:00,09:00-12:00|Ben,09:00-10:00")
    [finding] = said(read({"Availability": short}), "Shortest shift")
    assert "3 of the 6 hours on offer" in finding.message
    assert "set Shortest shift to 1" in finding.message
    assert not said(read(tabs({"Shortest shift": 1}, Availability=short)), "Shortest shift")


def test_a_night_that_the_clocks_shorten_is_named_and_the_weeks_edges_are_not_blamed():
    nights = [["Tutor", "Saturday", "Sunday"], ["Ada", "22:00-06:00", "22:00-06:00"]]
    settings = rows(
        "Setting,Value,Week|Time zone,Europe/London|Shortest shift,8|Longest shift,8|Shifts cross weeks,yes"
    )
    content, spring = {"Availability": nights, "Settings": settings}, date(2027, 3, 22)

    assert not said(read(content), "Shortest shift")
    [finding] = said(read(content, spring), "The clocks go forward")
    assert "with the Value 7 and the Week 2027-03-22" in finding.message
    settings.append(["Shortest shift", "7", "2027-03-22"])
    assert not said(read(content, spring), "Shortest shift")


def test_preferred_hours_are_favoured_only_where_something_limits_them():
    content = {"Availability": rows("Name,Mon 9am-12pm,Tue 9am-12pm|Ada,preferred,available")}
    assert read(content).week.preference_weight == 0
    assert said(read(content), "Preferred hours are not favoured")
    assert read(content | {"Tutors": rows("Name,Max hours|Ada,6")}).week.preference_weight > 0
