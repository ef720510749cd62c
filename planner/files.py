"""Writes files so that a failure never costs what was there."""

import os
import stat
import sys
from contextlib import suppress
from errno import EACCES, ENOTSUP
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Keeps the file's owner, permissions, ACL and extended attributes, and any link to it. Raises OSError."""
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
    # A name's limit is in bytes, so the draft's does not repeat the file's.
    draft = target.with_name(f".cassandra-{os.urandom(6).hex()}.tmp")
    try:
        draft.touch(0o666 if before is None else 0o600, exist_ok=False)
        _write(draft, data)
        if before is None or (before.st_nlink == 1 and _make_alike(draft, target, before)):
            os.replace(draft, target)
        else:
            # Replacing would lose the file's other names or its attributes. The draft has shown that there is room.
            _overwrite(target, data)
    finally:
        with suppress(OSError):
            draft.unlink()


def _make_alike(draft: Path, target: Path, status: os.stat_result) -> bool:
    """False if the draft cannot be given all that the target has. Python reaches ACLs only on Linux."""
    if sys.platform != "linux":
        return False
    try:
        if (draft.stat().st_uid, draft.stat().st_gid) != (status.st_uid, status.st_gid):
            os.chown(draft, status.st_uid, status.st_gid)
        wanted, given = _attributes(target), _attributes(draft)
        for name in given.keys() - wanted.keys():
            os.removexattr(draft, name)
        for name, value in wanted.items() - given.items():
            os.setxattr(draft, name, value)
        os.chmod(draft, stat.S_IMODE(status.st_mode))
    except OSError:
        return False
    return True


def _attributes(path: Path) -> dict[str, bytes]:
    assert sys.platform == "linux"
    try:
        return {name: os.getxattr(path, name) for name in os.listxattr(path)}
    except OSError as error:
        if error.errno == ENOTSUP:
            return {}
        raise


def _overwrite(path: Path, data: bytes) -> None:
    old = path.read_bytes()
    try:
        _write(path, data)
    except BaseException:
        with suppress(OSError):
            _write(path, old)
        raise


def _write(path: Path, data: bytes) -> None:
    with path.open("r+b") as file:
        file.write(data)
        file.truncate()
        file.flush()
        os.fsync(file.fileno())
