import errno
import os
import stat

import pytest

from planner.files import write_atomically

posix = pytest.mark.skipif(os.name != "posix", reason="needs links and permission bits")


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "plan.json"
    path.write_bytes(b"the old text")
    return path


def test_a_full_disk_keeps_the_old_text_and_leaves_no_draft(file, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        write_atomically(file, b"new")
    assert file.read_bytes() == b"the old text"
    assert list(file.parent.iterdir()) == [file]


@posix
def test_permissions_are_kept(file):
    file.chmod(0o640)
    write_atomically(file, b"new")
    assert (file.read_bytes(), stat.S_IMODE(file.stat().st_mode)) == (b"new", 0o640)


@posix
@pytest.mark.parametrize("make", ["symlink_to", "hardlink_to"])
def test_links_are_kept(file, make):
    link = file.with_name("link")
    getattr(link, make)(file)
    write_atomically(link, b"new")
    assert file.read_bytes() == b"new"
    assert link.samefile(file)
