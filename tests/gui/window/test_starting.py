import os
import subprocess
import sys

import pytest

from cassandra_gui.app import main
from cassandra_gui.window import requirements
from cassandra_gui.window.requirements import debian_package, what_is_missing
from planner.version import __version__

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only X11 and Wayland can lack a display")


def start(*arguments):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "XDG_SESSION_TYPE", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    command = [sys.executable, "-m", "cassandra_gui", *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)


def test_version_and_help_need_no_display():
    assert start("--version").stdout == f"cassandra-gui {__version__}\n"
    assert "--run" in start("--help").stdout


@linux_only
def test_without_a_display_it_says_so_and_does_not_abort():
    ended = start()
    assert ended.returncode == 1
    assert "There is no display" in ended.stderr
    assert "cassandra-plan" in ended.stderr
    assert "xcb-cursor" not in ended.stderr


@linux_only
def test_it_names_the_library_that_is_missing_and_not_the_one_that_qt_blames(monkeypatch):
    monkeypatch.setenv("DISPLAY", ":0")
    listing = "\tlibxcb-icccm.so.4 => not found\n\tlibxcb-cursor.so.0 => /lib/libxcb-cursor.so.0 (0x1)\n"
    monkeypatch.setattr(requirements.subprocess, "run", lambda *_, **__: subprocess.CompletedProcess([], 0, listing))
    message = what_is_missing("From 6.5.0, xcb-cursor0 or libxcb-cursor0 is needed")
    assert "apt-get install libxcb-icccm4\n" in message
    assert "cursor" not in message


@pytest.mark.parametrize(
    ("library", "package"),
    [
        ("libxcb-keysyms.so.1", "libxcb-keysyms1"),
        ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
        ("libEGL.so.1", "libegl1"),
        ("libdbus-1.so.3", "libdbus-1-3"),
        ("libglib-2.0.so.0", "libglib2.0-0"),
    ],
)
def test_libraries_are_named_as_packages(library, package):
    assert debian_package(library) == package


@linux_only
def test_a_library_that_only_graphviz_needs_is_named_at_the_start(monkeypatch, capsys):
    def ldd(command, **_):
        return subprocess.CompletedProcess([], 0, "\tlibXrender.so.1 => not found\n" * ("_graphviz" in command[1].name))

    monkeypatch.setattr(requirements.subprocess, "run", ldd)
    assert main([]) == 1
    assert "apt-get install libxrender1\n" in capsys.readouterr().err
