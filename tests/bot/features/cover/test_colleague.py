"""A tutor names a day, or a colleague who has agreed. Ada has Monday 09:00-13:00, and Ben has Tuesday."""

from ....workbooks import ADA, BEN, CAL
from ...service import MIA
from ...team import MONDAY_SHIFT, UADA, UBEN, UCAL, heard, owners, published
from .test_swaps import swapping


def find_cover(service, text):
    service.command(text, UADA)
    return heard(service, lambda: service.click(service.slack.modal(UADA), "offer", UADA))


def test_a_named_colleague_is_asked_alone_and_others_only_in_the_next_round(make_service):
    service = published(make_service).start()
    news = find_cover(service, "give my monday to Cal")
    assert (list(news), "asked me to offer them to you" in news[UCAL]) == ([UCAL], True)
    assert "I am asking Cal Cedar first" in service.slack.modal(UADA).shown
    assert list(heard(service, lambda: service.pass_time(minutes=31))) == [UBEN]
    service.click(service.last(UCAL), "take", UCAL)
    assert owners(service) == [CAL, BEN]


def test_if_the_colleague_cannot_take_it_the_tutor_hears_why_and_can_ask_others(make_service):
    service = published(make_service, shifts=(MONDAY_SHIFT, (CAL, *MONDAY_SHIFT[1:]))).start()
    assert find_cover(service, "cover monday cal") == {}
    answer = service.slack.modal(UADA)
    assert "Cal Cedar is not free then" in answer.shown
    assert UBEN in heard(service, lambda: service.click(answer, "offer", UADA))


def test_if_the_colleague_can_only_swap_nobody_is_asked_until_ask_others_is_pressed(make_service):
    service = published(make_service, swapping(cal=("09:00-13:00",))).start()
    assert find_cover(service, "give my monday to Ben") == {}
    assert "I have not asked Ben Birch" in service.slack.modal(UADA).shown
    later = heard(service, lambda: service.pass_time(hours=2))
    assert (set(later), "They named Ben Birch" in later[MIA]) == ({MIA, UADA}, True)
    assert UCAL in heard(service, lambda: service.click(service.last(UADA), "cover_ask_others", UADA))


def test_the_weekday_that_is_named_leads_though_the_coming_one_has_no_shift(make_service):
    service = published(make_service).start()
    service.book.edit("Shifts", "A3", ADA)
    service.now = service.now.replace(day=5)
    service.command("can't do Tuesday", UADA)
    shown = service.slack.modal(UADA).shown
    assert shown.index("Tue 12 Jan") < shown.index("Mon 11 Jan")
