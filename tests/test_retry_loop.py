from types import SimpleNamespace

import pytest

from tutor_scheduler.retry_loop import retrying


def pauses_taken(error, **options):
    """Gives the pauses between the tries of a call that always fails."""
    taken = []

    def fail():
        raise error

    caller = retrying((1, 3, 9), lambda error: isinstance(error, OSError), **options)
    with pytest.raises(type(error)):
        caller.copy(sleep=taken.append)(fail)
    return taken


def test_only_a_temporary_error_is_tried_again_after_each_pause():
    assert pauses_taken(OSError()) == [1, 3, 9]
    assert pauses_taken(ValueError()) == []


@pytest.mark.parametrize(("header", "pause"), [("0", 0), ("7", 7), ("600", 60)])
def test_retry_after_is_honoured_on_request_for_up_to_a_minute(header, pause):
    error = OSError()
    error.response = SimpleNamespace(headers={"Retry-After": header})
    assert pauses_taken(error, honour_retry_after=True) == [pause] * 3
    assert pauses_taken(error) == [1, 3, 9]
