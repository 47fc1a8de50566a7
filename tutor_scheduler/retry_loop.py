"""The loop that tries a failed call to Google or Slack again. Each client gives its own pauses and errors."""

from collections.abc import Callable, Sequence

from tenacity import RetryCallState, Retrying, retry_if_exception, stop_after_attempt

LONGEST_RETRY_AFTER = 60  # seconds


def retrying(
    pauses: Sequence[float], is_temporary: Callable[[BaseException], bool], *, honour_retry_after: bool = False
) -> Retrying:
    """Gives a caller, used as `retrying(...)(function, *arguments)`, that tries again after each of the pauses.

    An error that is not temporary is raised at once, and so is that of the last try.
    """

    def pause(state: RetryCallState) -> float:
        if honour_retry_after and (seconds := _retry_after(state)) is not None:
            return min(seconds, LONGEST_RETRY_AFTER)
        return (*pauses, 0)[state.attempt_number - 1]  # tenacity also asks after the last try

    stop = stop_after_attempt(len(pauses) + 1)
    return Retrying(retry=retry_if_exception(is_temporary), stop=stop, wait=pause, reraise=True)


def _retry_after(state: RetryCallState) -> float | None:
    error = state.outcome and state.outcome.exception()
    headers = getattr(getattr(error, "response", None), "headers", {})
    return next((float(value) for name, value in headers.items() if name.lower() == "retry-after"), None)
