"""Compiled code kept on disk, found without waking the compiler."""

import hashlib
import logging
import re
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numba
import platformdirs
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

_SOURCE_ROOT = Path(__file__).parent.parent
_OWN_IMPORT = re.compile(r"^from ((?:analysis|optimization)[\w.]+) import", re.MULTILINE)

logger = logging.getLogger(__name__)


class KernelCache:
    """In place of Numba's own cache, which is opened for every function as it is defined, loads all of the compiler
    before it reads anything, and misses a change to a callee in another file."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    @cached_property
    def _files(self) -> Any:
        settings: Any = numba.config
        usual = settings.CACHE_DIR
        folder = Path(usual or platformdirs.user_cache_dir("metacentre"))
        settings.CACHE_DIR = str(folder / _version(self._function.__module__))
        try:
            return FunctionCache(self._function)
        finally:
            settings.CACHE_DIR = usual

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        return self._files._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        _announce_compiling()
        self._files.save_overload(signature, compiled)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._files, name)


@cache
def _announce_compiling() -> None:
    logger.warning("Compiling the solver. This is done once, and takes a minute or two.")


@cache
def _version(module: str) -> str:
    """A hash of a module and of what it imports."""
    path = _SOURCE_ROOT.joinpath(*module.split(".")).with_suffix(".py")
    source = path.read_text(encoding="utf-8") if path.exists() else ""
    imported = "".join(_version(name) for name in _OWN_IMPORT.findall(source))
    return hashlib.sha256((source + imported).encode()).hexdigest()[:16]
