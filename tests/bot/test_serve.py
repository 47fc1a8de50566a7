import os
import re
import signal
import subprocess
import sys
import urllib.error
import urllib.request

import pytest

from .calendars import events_in
from .service import CHANNEL, MIA, TUTOR


def address_in(service):
    shown = "".join(view.shown for view in list(service.slack.workspace.views.values()))
    return re.search(r"http://127\.0\.0\.1:\d+/calendar/\w+-(?P<secret>\w+)\.ics", shown)


def test_the_real_process_serves_a_command_and_a_calendar_logs_no_secret_and_ends_on_sigterm(service):
    command = [sys.executable, "-m", "tutor_scheduler", "serve"]
    port = service.environment(http=True)["PORT"]
    service.slack.request_url = None  # Slack comes by Socket Mode, and only calendars by HTTP
    web = {"HOST": "127.0.0.1", "PORT": port, "PUBLIC_URL": f"http://127.0.0.1:{port}"}
    environment = os.environ | service.environment() | web
    with subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True) as bot:
        try:
            service.slack.wait_for(lambda: service.posts(MIA), timeout=90)  # its first tick
            service.slack.command(MIA, "generate", CHANNEL)
            service.slack.wait_for(
                lambda: any("Published at tier" in post.shown for post in service.posts(MIA)), timeout=120
            )
            service.slack.command(TUTOR, "calendar", CHANNEL)
            service.slack.wait_for(lambda: address_in(service), timeout=60)
            address = address_in(service)
            assert len(events_in(urllib.request.urlopen(address[0]).read())) == 1
            bot.send_signal(signal.SIGTERM)
            _, logged = bot.communicate(timeout=60)
        finally:
            bot.kill()
    assert (bot.returncode, len(service.shifts()), len(service.posts())) == (0, 3, 1)
    assert "was posted" in logged
    assert address["secret"] not in logged
    assert all(" tutor-scheduler: " in line for line in logged.splitlines()), logged
    assert not [secret for secret in (service.slack.bot_token, "PRIVATE KEY", "21.37", "260.22") if secret in logged]


def test_over_http_there_is_a_health_check_and_an_unsigned_command_is_refused(service):
    url = service.start(http=True).slack.request_url
    assert urllib.request.urlopen(url.replace("/slack/events", "/healthz")).read() == b"ok"
    with pytest.raises(urllib.error.HTTPError, match="401"):
        urllib.request.urlopen(url, b"command=/schedule&text=generate&user_id=UMIA")
