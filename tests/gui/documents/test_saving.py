import codecs
import errno
import os
import stat

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLineEdit, QMessageBox

TEXT = "; café\u00a0x\n(define (domain d))\n"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "d.cas"
    path.write_bytes(TEXT.encode())
    return path


def edit(author, path, typed=";"):
    assert author.workspace.open_paths([path])
    author.activate()
    author.type(typed)


def complaint(author):
    box = next(box for box in author.workspace.findChildren(QMessageBox) if box.isVisible())
    box.accept()
    return box.text()


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le"), (b"", "cp1252")],
)
def test_saving_keeps_the_encoding_and_the_line_ends(author, file, mark, encoding, newline):
    file.write_bytes(mark + TEXT.replace("\n", newline).encode(encoding))
    edit(author, file)
    assert (author.workspace.title, author.workspace.modified) == ("d.cas", True)
    author.press("Ctrl+S")
    assert file.read_bytes() == mark + (";" + TEXT).replace("\n", newline).encode(encoding)
    assert not author.workspace.modified


def test_saving_keeps_mixed_line_ends(author, file):
    file.write_bytes(b"; a\n; b\r\n; c\r; d\r\n; e\n; f\r\n")
    edit(author, file)
    author.put_cursor("; d")
    author.type("\n")
    author.press("Ctrl+S")
    assert file.read_bytes() == b";; a\n; b\r\n; c\r; d\r\n\r\n; e\n; f\r\n"


def test_saving_keeps_characters_that_qt_would_change(author, file):
    odd = "; \u2028 \u2029 \ufdd0 \U0001f600 \t\x0c \u200b\n"
    file.write_bytes(odd.encode())
    edit(author, file)
    author.press("Ctrl+S")
    assert file.read_bytes() == f";{odd}".encode()


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX links and permissions")
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_saving_keeps_permissions_and_links(author, file, link):
    file.chmod(0o640)
    link(file, other := file.with_name("other.cas"))
    edit(author, other)
    author.press("Ctrl+S")
    assert file.read_bytes() == f";{TEXT}".encode()
    assert other.samefile(file)
    assert stat.S_IMODE(file.stat().st_mode) == 0o640


def test_a_full_disk_leaves_the_file_and_the_text(author, file, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    edit(author, file)
    monkeypatch.setattr(os, "fsync", full)
    author.press("Ctrl+S")
    assert "No space left" in complaint(author)
    assert (file.read_bytes(), author.text, author.workspace.modified) == (TEXT.encode(), f";{TEXT}", True)
    assert list(file.parent.iterdir()) == [file]


def test_a_read_only_file_is_not_written_and_closing_stops(author, file):
    file.chmod(0o444)
    edit(author, file)
    author.will_answer("Save")
    assert not author.workspace.may_close()
    assert "read-only" in complaint(author)
    assert (file.read_bytes(), author.text) == (TEXT.encode(), f";{TEXT}")


@pytest.mark.parametrize(("answer", "closed", "saved"), [("Cancel", 0, 0), ("Don't Save", 1, 0), ("Save", 1, 1)])
def test_closing_asks_first(author, file, answer, closed, saved):
    edit(author, file)
    author.will_answer(answer)
    author.press("Ctrl+W")
    assert (author.workspace.current is None) == closed
    assert file.read_bytes() == (";" * saved + TEXT).encode()


def test_an_example_is_a_copy_that_is_saved_under_a_new_name(author, file):
    def choose():
        dialog = QApplication.activeModalWidget()
        dialog.findChild(QLineEdit).setText(str(file.with_name("mine")))
        dialog.accept()

    author.workspace.open_example(file)
    author.activate()
    author.type(";")
    QTimer.singleShot(0, choose)
    author.press("Ctrl+S")
    assert file.read_bytes() == TEXT.encode()
    assert file.with_name("mine.cas").read_bytes() == f";{TEXT}".encode()
    assert author.workspace.title == "mine.cas"


def test_an_untouched_text_follows_its_file(author, file, qtbot):
    edit(author, file, "")
    file.write_bytes(b"; theirs\n")
    qtbot.waitUntil(lambda: author.text == "; theirs\n", timeout=30_000)
    assert not author.workspace.modified


def test_a_change_on_both_sides_loses_neither(author, file):
    edit(author, file)
    file.write_bytes(b"; theirs\n")
    author.will_answer("Cancel")
    author.press("Ctrl+S")
    assert (file.read_bytes(), author.text) == (b"; theirs\n", f";{TEXT}")
    author.click("Load Theirs")
    assert author.text == "; theirs\n"
    author.workspace.commands.undo.trigger()
    assert author.text == f";{TEXT}"


def test_a_text_whose_file_is_deleted_counts_as_unsaved(author, file):
    edit(author, file, "")
    file.unlink()
    author.will_answer("Save")
    assert author.workspace.may_close()
    assert file.read_bytes() == TEXT.encode()


def test_a_binary_file_is_refused(author, file):
    file.write_bytes(bytes(range(256)))
    assert not author.workspace.open_paths([file])
    assert "binary" in complaint(author)
