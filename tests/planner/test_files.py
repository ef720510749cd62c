import errno
import os
import stat
import struct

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


def acl(user):
    """As Linux stores it: the owner and this user may write, and the group may only read."""
    entries = [(1, 6, -1), (2, 6, user), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def give(path, name, value):
    try:
        os.setxattr(path, name, value)
    except (AttributeError, OSError):
        pytest.skip("this file system has no such attribute")


@pytest.mark.parametrize(("name", "value"), [("user.note", b"mine"), ("system.posix_acl_access", acl(1234))])
def test_acls_and_extended_attributes_are_kept(file, name, value):
    give(file, name, value)
    mode = file.stat().st_mode
    write_atomically(file, b"new")
    assert (file.read_bytes(), os.getxattr(file, name), file.stat().st_mode) == (b"new", value, mode)


def test_the_folder_s_acl_is_not_added_to_an_old_file(file):
    give(file.parent, "system.posix_acl_default", acl(1234))
    write_atomically(file, b"new")
    assert "system.posix_acl_access" not in os.listxattr(file)


def test_a_file_whose_attributes_cannot_be_copied_is_written_in_place(file, monkeypatch):
    def refuse(*_):
        raise PermissionError

    give(file, "user.note", b"mine")
    monkeypatch.setattr(os, "setxattr", refuse)
    write_atomically(file, b"new")
    assert (file.read_bytes(), os.getxattr(file, "user.note")) == (b"new", b"mine")
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize("name", ["計" * 80 + ".cas", "a" * 255, "😀" * 62 + ".cas"], ids=["CJK", "longest", "emoji"])
def test_a_long_legal_name_can_be_saved(tmp_path, name):
    for data in (b"first", b"second"):
        write_atomically(tmp_path / name, data)
        assert (tmp_path / name).read_bytes() == data
