"""How the search's functions are compiled, and where the result is kept."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])

# Compiled code never allocates, so it can do without reference counts, for which threads would contend.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_SOURCES = sha256(b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))).hexdigest()[:12]

# Marks an index as not negative, which saves numba a check in an inner loop.
unsigned = cast(Callable[[Any], int], np.uint32)


def inlined(function: Function) -> Function:
    """Compiles a function that only compiled code may call."""
    options: dict[str, Any] = {**_OPTIONS, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls. It releases the GIL, and is cached wherever that is possible."""
    # numba watches only the function's own file, so the name of its cache stands for those of its callees.
    function.__qualname__ += f"_{_SOURCES}"
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    config: Any = numba.config
    usual = config.CACHE_DIR
    for folder in _cache_folders(usual):
        config.CACHE_DIR = folder
        with suppress(RuntimeError):  # nowhere to write
            compiled.enable_caching()
            _load_without_compiler(compiled)
            break
    config.CACHE_DIR = usual
    return cast(Function, compiled)


def _load_without_compiler(compiled: Any) -> None:
    """Lets a cached kernel load without numba's setting up its whole compiler first, which takes 0.3 s.

    A kernel that does not allocate needs none of that. A numba whose cache is built otherwise is left as it is.
    """
    with suppress(AttributeError):
        cache = compiled._cache
        load_only, load_as_usual = cache._load_overload, cache.load_overload

        def load(signature: Any, context: Any) -> Any:
            with suppress(OSError):
                return load_only(signature, context)
            return load_as_usual(signature, context)

        cache.load_overload = load


def _cache_folders(usual: str) -> Iterator[str]:
    """Yields numba's own choice, beside the source or in the home folder, and then a temporary folder."""
    yield usual
    with suppress(OSError, AttributeError):
        folder = Path(tempfile.gettempdir(), f"tutor-scheduler-{os.getuid()}")
        folder.mkdir(mode=0o700, exist_ok=True)
        status = folder.lstat()
        if status.st_uid == os.getuid() and not status.st_mode & 0o077:  # a cache is code, so it must be private
            yield str(folder)
