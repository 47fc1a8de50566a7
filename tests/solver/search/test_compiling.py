"""Where compiled code is kept."""

import os
import subprocess
import sys
import tempfile

import numba
import pytest
from numba.core.caching import InTreeCacheLocator, UserWideCacheLocator

from tutor_scheduler.solver.search import warm_up
from tutor_scheduler.solver.search.compiling import kernel


@pytest.fixture
def private(monkeypatch, tmp_path):
    """The folder that is left when neither the install nor the home folder can be written."""

    def refuse(_):
        raise PermissionError

    for locator in (InTreeCacheLocator, UserWideCacheLocator):
        monkeypatch.setattr(locator, "ensure_cache_path", refuse)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    return tmp_path / f"tutor-scheduler-{os.getuid()}"


def test_a_read_only_install_caches_in_a_temporary_folder(private):
    assert kernel(lambda n: 2 * n)(4) == 8
    assert list(private.rglob("*.nbc"))


def test_a_folder_that_others_can_write_is_not_trusted_and_the_code_runs_uncached(private):
    private.mkdir()
    private.chmod(0o777)
    assert kernel(lambda n: 2 * n)(4) == 8
    assert not list(private.iterdir())


def test_a_cached_search_loads_and_runs_without_setting_up_the_compiler():
    warm_up()
    script = "import sys; from tutor_scheduler.solver.search import warm_up; warm_up(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.split()
    assert b"numba.core.caching" in loaded
    assert b"numba.np.linalg" not in loaded
