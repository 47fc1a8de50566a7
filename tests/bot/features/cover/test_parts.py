"""Ada works 09:00-15:00, and a shift lasts at least three hours."""

from copy import deepcopy

from ....workbooks import ADA, BEN, CAL
from ...team import MONDAY_SHIFT, TUESDAY_SHIFT, UADA, UBEN, UCAL, heard, published, team

LONG_MONDAY = (ADA, MONDAY_SHIFT[1], "2027-01-11T15:00:00-05:00")


def at_the_form(make_service, content=None, shifts=(LONG_MONDAY, TUESDAY_SHIFT)):
    service = published(make_service, content, shifts).start()
    service.command("cover", UADA)
    service.click(service.slack.modal(UADA), "cover_part", UADA)
    return service


def options(service):
    [field] = (block for block in service.slack.modal(UADA).blocks if block["type"] == "input")
    return {option["text"]["text"]: option for option in field["element"]["options"]}


def send(service, option):
    picked = {"type": "static_select", "selected_option": option}
    service.slack.modal(UADA).picked["hours"] = {"hours": picked}
    service.submit(UADA)


def hours(service):
    own = service.context().published_weeks().by_person.values()
    return [(shift.tutor, shift.start.hour - 5, shift.end.hour - 5) for shifts in own for shift in shifts]


def test_the_start_of_a_shift_can_be_handed_over_and_the_owner_keeps_the_rest(make_service):
    service = at_the_form(make_service)
    assert list(options(service)) == [
        "09:00–10:00 (the first hour)",
        "09:00–11:00 (the first 2 hours)",
        "09:00–12:00 (the first 3 hours)",
        "14:00–15:00 (the last hour)",
        "13:00–15:00 (the last 2 hours)",
        "12:00–15:00 (the last 3 hours)",
    ]
    news = heard(service, lambda: send(service, options(service)["09:00–12:00 (the first 3 hours)"]))
    assert "Looking for cover for Mon 11 Jan, 09:00–12:00" in news[UADA]
    assert "these 3 hours at the start of a shift" in news[UCAL]
    assert "Only Mon 11 Jan, 09:00–12:00: looking for cover, 2 asked" in service.home(UADA).shown

    bens = service.last(UBEN)
    news = heard(service, lambda: service.click(service.last(UCAL), "take", UCAL))
    assert sorted(hours(service)) == [(ADA, 12, 15), (BEN, 10, 14), (CAL, 9, 12)]
    assert "is now *Mon 11 Jan, 12:00–15:00*" in news[UADA]
    assert "Cal Cedar has taken it" in bens.shown


def test_one_hour_goes_only_to_someone_whose_shift_it_lengthens_even_once_the_shift_has_begun(make_service):
    content = team()
    content["Availability"][2][1] = content["Availability"][3][1] = "09:00-18:00"
    cals = (CAL, LONG_MONDAY[2], "2027-01-11T18:00:00-05:00")
    service = published(make_service, content, (LONG_MONDAY, cals)).start()
    service.now = service.now.replace(day=11, hour=17, minute=30)  # 12:30 in Toronto
    service.deliver()
    service.command("cover", UADA)
    service.click(service.slack.modal(UADA), "cover_part", UADA)
    assert list(options(service)) == ["14:00–15:00 (the last hour)", "13:00–15:00 (the last 2 hours)"]
    news = heard(service, lambda: send(service, options(service)["14:00–15:00 (the last hour)"]))
    assert ("Can you take Mon 11 Jan, 14:00–15:00" in news[UCAL], UBEN in news) == (True, False)
    [ask] = (message for message in service.posts(UCAL) if "Can you take" in message.text)
    service.click(ask, "take", UCAL)
    assert sorted(hours(service)) == [(ADA, 9, 14), (CAL, 14, 18)]


def test_a_shift_too_short_to_divide_is_offered_whole_instead(make_service):
    service = at_the_form(make_service, shifts=[(ADA, MONDAY_SHIFT[1], "2027-01-11T12:00:00-05:00")])
    assert "I cannot offer only part" in service.slack.modal(UADA).shown
    service.click(service.slack.modal(UADA), "offer", UADA)
    assert "I am asking 2 tutors" in service.slack.modal(UADA).shown


def test_hours_that_the_form_did_not_list_are_refused_and_a_shift_has_one_request_at_a_time(make_service):
    content = team()
    content["Availability"][1].append("10:00-14:00")
    service = at_the_form(make_service, content, (LONG_MONDAY, (ADA, *TUESDAY_SHIFT[1:])))
    choice = deepcopy(service.slack.modal(UADA))
    assert "Which shift do you need to start late" in choice.shown

    def answer_to(start, end):
        service.command("cover", UADA)
        service.slack.modal(UADA).edit(choice.body)
        service.click(service.slack.modal(UADA), "cover_part", UADA)
        option = next(iter(options(service).values()))
        send(service, option | {"value": f"2027-01-{start}:00-05:00/2027-01-{end}:00-05:00"})
        return service.last(UADA).shown

    assert "not the start or the end" in answer_to("11T10", "11T13")
    assert "not the start or the end" in answer_to("12T10", "12T11")
    assert "The rest of your shift would break a rule" in answer_to("11T09", "11T14")
    assert not service.records("Requests")
    assert "Looking for cover" in answer_to("11T09", "11T12")
    assert "Other hours of that shift are on offer" in answer_to("11T12", "11T15")
    assert len(service.records("Requests")) == 1
