import math
import threading

from tutor_scheduler.bot.slack.outbox import sender

from ...service import MIA, refused_for_rate
from ...team import TUESDAY_SHIFT, UADA, UBEN, UDEE, crowd, heard, published, put_out


def test_old_rows_leave_the_messages_tab(make_service):
    service = published(make_service)
    service.pass_time(days=12)
    put_out(service, tuple(text.replace("01-12", "01-19") for text in TUESDAY_SHIFT))
    service.deliver()
    assert {row["About"] for row in service.records("Messages")} == {"shifts 2027-01-18"}


def test_a_large_team_is_told_within_the_rates_and_a_restart_repeats_and_loses_nothing(make_service):
    service, users = crowd(make_service, 130)
    first = service.sender()
    wait = first.pause
    first.pause = lambda seconds: wait(seconds) or bool(service.posts(users[44]))  # a SIGTERM in the second batch
    first.deliver()
    assert sum(len(service.posts(user)) for user in users) == 45
    service.deliver()
    assert {(len(service.posts(user)), len(service.files(user))) for user in users} == {(1, 1)}
    assert not refused_for_rate(service)


def test_a_crash_repeats_at_most_one_batch_and_a_second_process_none(make_service, monkeypatch):
    monkeypatch.setattr(sender, "BATCH", 4)
    service, users = crowd(make_service, 10)

    def die():
        for server in (service.google, service.slack):
            server.faults.add("drop_before", times=math.inf)

    service.slack.faults.add(die, matching="chat.postMessage", nth=6)
    service.sender().deliver()
    for server in (service.google, service.slack):
        server.faults.clear()
    service.deliver()  # the dead process's claim still stands
    assert [len(service.posts(user)) for user in users] == [1] * 6 + [0] * 2 + [1] * 2
    service.pass_time(minutes=10)
    service.deliver()
    assert [len(service.posts(user)) for user in users] == [1] * 4 + [2] * 2 + [1] * 4


def test_a_command_is_answered_while_slack_holds_up_the_outbox(make_service):
    service = published(make_service, told=False).start()
    held = service.slack.faults.add("hold_after", matching="chat.postMessage")
    sending = threading.Thread(target=service.sender(service.dispatcher.bot).deliver)
    sending.start()
    service.slack.wait_for(lambda: held.fired)
    service.command("me", UBEN)
    assert "Tue 12 Jan" in service.reply(UBEN)
    assert not service.posts(UBEN)
    service.slack.faults.release()
    sending.join()
    assert service.posts(UBEN)


def test_one_person_whom_slack_refuses_holds_up_nobody_and_is_named_to_the_managers(make_service):
    service = published(make_service, told=False)
    service.slack.workspace.channels["DCAL"] = {"id": "DCAL", "is_im": True, "is_archived": True}
    news = heard(service, lambda: None)
    assert set(news) == {UADA, UBEN, UDEE}
    news = heard(service, lambda: service.pass_time(minutes=2))
    assert list(news) == [MIA]
    assert "Cal Cedar: Your shifts for the week of 11 January 2027 (Slack: is_archived)" in news[MIA]


def test_what_cannot_be_noted_is_not_sent_and_the_managers_hear_why(make_service):
    service = published(make_service, told=False)
    service.book.access = "reader"
    outbox = service.sender()
    for _ in range(5):
        outbox.deliver()
    assert not service.posts(UADA)
    [alarm] = service.posts(MIA)
    assert "Messages to tutors are held up" in alarm.shown
