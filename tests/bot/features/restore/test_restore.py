from ...team import MONDAY_SHIFT, published, put_out


def test_a_restore_is_offered_and_announced_as_what_it_is(make_service):
    service = published(make_service).start()
    put_out(service, MONDAY_SHIFT)
    service.command("restore version 2")
    assert "Version 2 is the one in Shifts now. Its only earlier version is 1." in service.reply()
    service.book.edit("Availability", "C3", "")  # so that the earlier version breaks a rule
    service.command("restore")
    assert "*Waiting for approval.*" in service.report().shown
    assert "Not published yet" not in service.report().shown
    service.click(service.report(), "replace")
    assert "A manager restored an earlier version." in service.posts()[-1].shown
    assert "by hand" not in service.posts()[-1].shown
