"""What the window remembers from one session to the next."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import cast, get_args

from PySide6.QtCore import QSettings

from cassandra_gui.theme import Mode
from planner.engine import Options

VERSION = 1
MOST_RECENT = 10
TIME_LIMITS = range(1, 1_000_001)
MEMORY_LIMITS = range(128, 1_048_577)


@dataclass
class Settings:
    geometry: bytes = b""
    docks: bytes = b""
    theme: Mode = "system"
    recent: list[Path] = field(default_factory=list)
    open_files: list[Path] = field(default_factory=list)
    time_limit: int = int(Options().time_limit)
    memory_limit: int = Options().memory_limit

    @classmethod
    def load(cls) -> "Settings":
        """A damaged value gets its default, and so does every value of a newer format."""
        stored, settings = QSettings(), cls()
        if _is_newer(stored):
            return settings
        settings.geometry = _bytes(stored, "window/geometry")
        settings.docks = _bytes(stored, "window/docks")
        if (theme := stored.value("window/theme")) in get_args(Mode):
            settings.theme = cast(Mode, theme)
        settings.recent = _paths(stored, "files/recent")
        settings.open_files = _paths(stored, "files/open")
        settings.time_limit = _number(stored, "limits/seconds", TIME_LIMITS, settings.time_limit)
        settings.memory_limit = _number(stored, "limits/megabytes", MEMORY_LIMITS, settings.memory_limit)
        return settings

    def save(self) -> None:
        """The settings of a newer version are left as they are."""
        stored = QSettings()
        if _is_newer(stored):
            return
        for key, value in {
            "version": VERSION,
            "window/geometry": self.geometry.hex(),
            "window/docks": self.docks.hex(),
            "window/theme": self.theme,
            "files/recent": [str(path) for path in self.recent] or "",
            "files/open": [str(path) for path in self.open_files] or "",
            "limits/seconds": self.time_limit,
            "limits/megabytes": self.memory_limit,
        }.items():
            stored.setValue(key, value)
        stored.sync()

    def note_recent(self, path: Path) -> None:
        self.recent = list(dict.fromkeys([path.absolute(), *self.recent]))[:MOST_RECENT]


def _is_newer(stored: QSettings) -> bool:
    return _number(stored, "version", range(1 << 30), VERSION) > VERSION


def _number(stored: QSettings, key: str, allowed: range, default: int) -> int:
    text = str(stored.value(key))
    return int(text) if text.isdecimal() and len(text) < 12 and int(text) in allowed else default


def _bytes(stored: QSettings, key: str) -> bytes:
    try:
        return bytes.fromhex(str(stored.value(key)))
    except ValueError:
        return b""


def _paths(stored: QSettings, key: str) -> list[Path]:
    value = stored.value(key)
    # An ini file gives a list of one back as a plain string.
    return [Path(name) for name in (value if isinstance(value, list) else [value]) if name and isinstance(name, str)]
