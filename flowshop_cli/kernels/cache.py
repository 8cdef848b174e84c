"""Compiled kernels on disk: a file for each kernel, signature and CPU, which vouches for itself.

Numba's own cache has an index of numbered files. A fault between its two writes makes it load
another signature's code, and it notices edits only in a kernel's own source file.
"""

import hashlib
import logging
import os
import pickle
import re
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from platformdirs import user_cache_path

from flowshop_cli.kernels.compilers import CompileRequest, compilers

_SETTINGS = "OPT", "BOUNDSCHECK", "LOOP_VECTORIZE", "SLP_VECTORIZE", "DEBUGINFO_DEFAULT"
_DIGEST_BYTES = 32
# Other installations may share the cache, so their folders stay while they are in use.
_MOST_FOLDERS = 8
_KEPT_SECONDS = 30 * 24 * 3600
_OUR_FOLDER = re.compile(r"[0-9a-f]{16}")
_OUR_FILE = re.compile(r".*\.(nb[ci]|partial)|lock")
_ROOT = Path(numba.config.CACHE_DIR or user_cache_path("flowshop")).absolute()


class KernelCache(NullCache):  # type: ignore[misc]
    """One kernel's files. A file that cannot be read is compiled anew and replaced."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._name = f"{function.__module__.rpartition('kernels.')[2]}.{function.__name__}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        loaded = self._load(signature, context)
        if loaded is None and cache_folder():
            kernel = self._function.__module__, self._function.__name__
            compilers.provide(CompileRequest(*kernel, signature, str(_ROOT)))
            return self._load(signature, context)
        return loaded

    def _load(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            path = self._path(signature, context.codegen())
            data = path.read_bytes()
            content = data[_DIGEST_BYTES:]
            if data[:_DIGEST_BYTES] == _seal(path, content):
                saved_for, code = pickle.loads(content)
                return CompileResult._rebuild(context, *code) if saved_for == signature else None
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if compiled.library.has_dynamic_globals:  # addresses that hold in this process only
            return
        path = self._path(signature, compiled.codegen)
        content = serialize.dumps((signature, compiled._reduce()))
        partial = path.with_name(f"{os.urandom(6).hex()}.partial")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(_seal(path, content) + content)
            partial.replace(path)
        except OSError:
            with suppress(OSError):
                partial.unlink()
            if not os.path.isfile(path):  # noqa: PTH113 (it must not raise)
                _tell_of_no_cache()

    def _path(self, signature: Any, codegen: Any) -> Path:
        key = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode()).hexdigest()
        return _folder() / f"{self._name}-{key[:16]}.nbc"


def prune(root: Path, in_use: Path) -> None:
    """Removes old and surplus folders.

    The root may be the user's NUMBA_CACHE_DIR, so only what looks like ours is removed.
    """
    with suppress(OSError):
        ours = [path for path in root.iterdir() if _OUR_FOLDER.fullmatch(path.name)]
        others = [(path.stat().st_mtime, path) for path in ours if path != in_use]
        # The folder in use has the first place.
        for place, (moment, folder) in enumerate(sorted(others, reverse=True), 2):
            old = place > _MOST_FOLDERS or moment < time.time() - _KEPT_SECONDS
            if old and not folder.is_symlink():
                _remove(folder)


def _remove(folder: Path) -> None:
    for parent, _, names in os.walk(folder, topdown=False):
        with suppress(OSError):
            for name in filter(_OUR_FILE.fullmatch, names):
                Path(parent, name).unlink()
            Path(parent).rmdir()


@cache
def _folder() -> Path:
    with suppress(OSError):
        os.utime(_FOLDER)
    prune(_ROOT, _FOLDER)
    return _FOLDER


def cache_folder() -> Path | None:
    """Returns the folder for this version's kernels, or None if it cannot be written."""
    with suppress(OSError):
        _folder().mkdir(parents=True, exist_ok=True)
        return _folder() if os.access(_folder(), os.W_OK) else None
    return None


def _key() -> str:
    """Returns a hash of all that decides the code, but for the signature and the CPU."""
    settings = [getattr(numba.config, name, None) for name in _SETTINGS]
    versions = numba.__version__, llvmlite.__version__, np.__version__, sys.version_info[:2]
    key = hashlib.sha256(repr((versions, settings)).encode())
    for source in sorted(Path(__file__).parent.rglob("*.py")):
        key.update(source.read_bytes())
    return key.hexdigest()[:16]


def _seal(path: Path, content: bytes) -> bytes:
    """Returns the digest with which a file begins. It does not hold under another name."""
    return hashlib.sha256(f"{path.parent.name}/{path.name}".encode() + content).digest()


@cache
def _tell_of_no_cache() -> None:
    logging.getLogger("flowshop").warning(
        f"Cannot write to {_ROOT}, so each start compiles anew. Set NUMBA_CACHE_DIR to a folder"
        " with room."
    )


# This is computed on import, for the sources may be edited before a kernel is first called.
_FOLDER = _ROOT / _key()
