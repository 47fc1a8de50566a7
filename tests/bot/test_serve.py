import os
import signal
import subprocess
import sys
import urllib.error
import urllib.request

import pytest

from .service import CHANNEL, MIA


def test_the_real_process_serves_a_command_logs_no_secret_and_ends_on_sigterm(service):
    command = [sys.executable, "-m", "tutor_scheduler", "serve"]
    with subprocess.Popen(command, env=os.environ | service.environment(), stderr=subprocess.PIPE, text=True) as bot:
        try:
            service.slack.wait_for(lambda: service.posts(MIA), timeout=90)  # its first tick
            service.slack.command(MIA, "generate", CHANNEL)
            service.slack.wait_for(
                lambda: any("Published at tier" in post.shown for post in service.posts(MIA)), timeout=120
            )
            bot.send_signal(signal.SIGTERM)
            _, logged = bot.communicate(timeout=60)
        finally:
            bot.kill()
    assert (bot.returncode, len(service.shifts()), len(service.posts())) == (0, 3, 1)
    assert "was posted" in logged
    assert all(" tutor-scheduler: " in line for line in logged.splitlines()), logged
    assert not [secret for secret in (service.slack.bot_token, "PRIVATE KEY", "21.37", "260.22") if secret in logged]


def test_over_http_there_is_a_health_check_and_an_unsigned_command_is_refused(service):
    url = service.start(http=True).slack.request_url
    assert urllib.request.urlopen(url.replace("/slack/events", "/healthz")).read() == b"ok"
    with pytest.raises(urllib.error.HTTPError, match="401"):
        urllib.request.urlopen(url, b"command=/schedule&text=generate&user_id=UMIA")
