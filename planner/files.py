"""Writes files so that a failure never costs what was there."""

import os
import stat
from contextlib import suppress
from errno import EACCES
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Keeps the file's permissions, and any link to it. Raises OSError."""
    try:
        before = os.stat(path)
    except FileNotFoundError:
        before = None
    if before is not None and not stat.S_ISREG(before.st_mode):
        Path(path).write_bytes(data)  # A pipe or a device cannot be replaced.
        return
    if before is not None and not os.access(path, os.W_OK):
        raise PermissionError(EACCES, os.strerror(EACCES), os.fspath(path))
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        _write(draft, "xb", data)
        if before is not None and before.st_nlink > 1:
            # Replacing would part the file from its other names. The draft has shown that there is room.
            _write(target, "r+b", data)
            return
        if before is not None:
            if hasattr(os, "chown"):
                with suppress(OSError):
                    os.chown(draft, before.st_uid, before.st_gid)
            os.chmod(draft, stat.S_IMODE(before.st_mode))
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _write(path: Path, mode: str, data: bytes) -> None:
    with path.open(mode) as file:
        file.write(data)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())
