"""What texts and plans share in dealing with their files."""

import errno
from pathlib import Path
from typing import TypeAlias

from planner.files import write_atomically

Stamp: TypeAlias = tuple[int, ...]


def stamp_of(path: Path) -> Stamp | None:
    """It changes when the file does. None if the file is gone."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


def write_file(path: Path, data: bytes) -> None:
    """Raises OSError, and then nothing has changed."""
    # The system lets an administrator write such a file, but its owner did not mean that to happen.
    if path.exists() and not path.stat().st_mode & 0o222:
        raise PermissionError(errno.EACCES, "The file is read-only")
    write_atomically(path, data)
