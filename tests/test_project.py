import json
import re
import subprocess
import sys
from pathlib import Path

from tutor_scheduler.bot.config import Config
from tutor_scheduler.bot.slack.client import DIRECT_MESSAGES_SCOPE, SCOPES

from .guard.sitecustomize import stray_host

ROOT = Path(__file__).parents[1]


def test_the_manifest_asks_for_exactly_the_scopes_that_the_bot_needs():
    manifest = json.loads((ROOT / "slack-manifest.json").read_text())
    assert set(manifest["oauth_config"]["scopes"]["bot"]) == {*SCOPES, DIRECT_MESSAGES_SCOPE}


def test_no_page_has_a_conflict_marker_or_a_link_to_nothing():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        assert not re.search(r"^(<{7}|>{7})", page.read_text(), re.MULTILINE), page.name
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE) if anchor else []
            anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
            assert not anchor or anchor in anchors, f"{page.name}: {path}#{anchor}"


def test_every_variable_is_documented():
    documented = set(re.findall(r"`([A-Z_]+)`", (ROOT / "docs/deployment.md").read_text()))
    assert {name.upper() for name in Config.model_fields} <= documented


def test_the_long_lived_process_loads_no_solver():
    start = "import sys, tutor_scheduler.bot.serve as serve; serve.load_features()"
    script = start + "; print(*{'ortools', 'numba', 'matplotlib'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.strip() == b""


def test_the_guard_tells_loopback_from_anything_else():
    assert stray_host("socket.connect", (None, ("127.0.0.1", 80))) is None
    assert stray_host("socket.connect", (None, ("elsewhere.invalid", 80))) == "elsewhere.invalid"
    assert stray_host("socket.getaddrinfo", ("elsewhere.invalid", 443)) == "elsewhere.invalid"


def test_a_week_without_history_is_read_without_numpy():
    script = "import sys; from benchmarks.common import WEEKS, load; load(WEEKS / 'tutors-50'); print(*sys.modules)"
    assert b"numpy" not in subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
