"""Logging: one line for each event, with no token, key, calendar address or pay in it."""

import logging
import re
import traceback
from pathlib import Path

from ..errors import ServiceError, UserError

SECRET = re.compile(
    r"\bx(?:ox[a-z]|app)-[\w-]+|ya29\.[\w.-]+|-----BEGIN.*|(?:wss?://|https://hooks\.slack\.com|/calendar/)\S+"
)

log = logging.getLogger("tutor-scheduler")


def trace(error: BaseException) -> str:
    """Gives the kind of error and where it arose. Its message is left out, as it may quote a cell."""
    frames = traceback.extract_tb(error.__traceback__)[-6:]
    return f"{type(error).__name__} at {' < '.join(f'{Path(f.filename).name}:{f.lineno}' for f in reversed(frames))}"


class OneLine(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        error = record.exc_info[1] if record.exc_info else None
        message = " ".join(record.getMessage().split()) + (f" ({trace(error)})" if error else "")
        return f"{self.formatTime(record)} {record.levelname} {record.name}: {SECRET.sub('[hidden]', message)}"


def start_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(OneLine())
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    logging.captureWarnings(capture=True)
    for chatty in ("waitress.queue", "apscheduler"):  # a tick that is skipped during a solve is no event
        logging.getLogger(chatty).setLevel(logging.ERROR)
    log.setLevel(logging.INFO)


def as_user_error(error: Exception) -> UserError:
    """Logs a failure, and gives it in a form that a person can be shown."""
    if isinstance(error, UserError):
        log.warning("Refused or failed: %s", error if isinstance(error, ServiceError) else trace(error))
        return error
    log.error("Unexpected: %s", trace(error))
    return UserError(f"Something unexpected went wrong ({type(error).__name__}). The bot's log says where.")
