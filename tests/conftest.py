import gc
import os
from functools import cache
from pathlib import Path
from unittest.mock import patch

import pytest
from cryptography.hazmat.primitives import serialization
from hypothesis import HealthCheck, settings

from tutor_scheduler.bot.config import Config

from .guard import sitecustomize
from .servers import GoogleServer

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _own_environment(tmp_path_factory):
    """No test sees the developer's own tokens, proxy or Google sign-in."""
    empty = tmp_path_factory.mktemp("environment")
    for name in list(os.environ):
        if name.lower() in Config.model_fields or name.startswith("GOOGLE_") or name.lower().endswith("_proxy"):
            del os.environ[name]
    paths = [Path(sitecustomize.__file__).parent, Path(__file__).parents[1]]
    os.environ.update(
        NO_GCE_CHECK="true",
        no_proxy="127.0.0.1",  # or else every request searches the whole environment for a proxy
        SSL_CERT_FILE=os.devnull,  # nothing here uses TLS, yet each WebSocket would load every certificate
        CLOUDSDK_CONFIG=str(empty),
        STRAY_CONNECTIONS=str(empty / "stray"),
        PYTHONPATH=os.pathsep.join(map(str, paths)),
    )


@pytest.fixture(autouse=True, scope="session")
def _load_each_key_once():
    """Loading a private key checks its primes, and nearly every test of the bot loads the same key."""
    with patch.object(serialization, "load_pem_private_key", cache(serialization.load_pem_private_key)):
        yield


@pytest.fixture(autouse=True)
def _only_loopback(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # away from any .env
    yield
    notes = Path(os.environ["STRAY_CONNECTIONS"])
    hosts = notes.read_text() if notes.exists() else ""
    notes.unlink(missing_ok=True)
    assert not hosts, f"A connection was tried to {hosts}"


@pytest.fixture
def google():
    with GoogleServer() as server:
        yield server
        assert not server.refusals


def pytest_collection_finish():
    """The libraries' own objects are many and never die, so walking them at every collection is wasted."""
    gc.freeze()
    gc.set_threshold(20_000)
