#!/usr/bin/env python3
"""Installs Cassandra into .venv beside this file, with the system libraries that Qt needs, and then runs it.

python3 start.py [FILE...]         opens the window
python3 start.py test [OPTION...]  runs the tests, with these options of pytest
python3 start.py lint              runs ruff and mypy
"""

import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = str(ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))

# What Qt, its X11 and Wayland plugins and Graphviz link to, and a font for a system that has none.
PACKAGES = """
    fonts-dejavu-core libdbus-1-3 libegl1 libfontconfig1 libgl1 libglib2.0-0 libwayland-client0 libwayland-cursor0
    libx11-xcb1 libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0
    libxcb-shape0 libxcb-sync1 libxcb-xfixes0 libxcb-xkb1 libxext6 libxkbcommon-x11-0 libxrender1
"""


def run(*command: str) -> None:
    if status := subprocess.run(command, cwd=ROOT).returncode:
        print(f"start.py: this failed: {' '.join(command)}", file=sys.stderr)
        sys.exit(status)


def installed(package: str) -> bool:
    # Newer releases renamed some packages with the suffix t64, and install those under the old names too.
    query = ["dpkg-query", "--show", "--showformat=${db:Status-Status}\n", package, f"{package}t64"]
    return "installed" in subprocess.run(query, capture_output=True, text=True).stdout.split()


def install_system_packages() -> None:
    if sys.platform == "linux" and shutil.which("apt-get"):
        wanted = PACKAGES.split()
        if find_spec("ensurepip") is None:
            wanted.append(f"python3.{sys.version_info.minor}-venv")
        if not (missing := [package for package in wanted if not installed(package)]):
            return
        if os.geteuid() and not shutil.which("sudo"):
            print(f"Qt may not start until root runs: apt-get install {' '.join(missing)}", file=sys.stderr)
            return
        print(f"Installing system packages: {' '.join(missing)}", flush=True)
        apt = [*(["sudo"] if os.geteuid() else []), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
        subprocess.run([*apt, "update"])  # One stale source fails this, and the install may still work.
        run(*apt, "install", "--no-install-recommends", *missing)


def works() -> bool:
    """After an upgrade its Python may be missing, or be another version, which sees none of its packages."""
    try:
        check = "import importlib.util as u, sys; sys.exit(not u.find_spec('pip').origin.startswith(sys.prefix))"
        return subprocess.run([PYTHON, "-c", check], capture_output=True).returncode == 0
    except OSError:
        return False


def install(extras: str = "") -> None:
    """Does nothing if it has succeeded before with the same pyproject.toml in the same place."""
    install_system_packages()
    stamp, wanted = ENVIRONMENT / f"installed{extras}", os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    if ENVIRONMENT.exists() and not works():
        print(f"The Python behind {ENVIRONMENT} has gone or changed, so it is made anew.", flush=True)
        run(sys.executable, "-m", "venv", "--clear", str(ENVIRONMENT))
    if not (stamp.exists() and stamp.read_bytes() == wanted):
        print(f"Installing Cassandra into {ENVIRONMENT}", flush=True)
        run(sys.executable, "-m", "venv", str(ENVIRONMENT))
        run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}")
        run(PYTHON, "-m", "compileall", "-q", "planner", "cassandra_gui")  # pip compiles only what it copies.
        stamp.write_bytes(wanted)


def main(words: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file runs before pip can check
        sys.exit(f"Cassandra needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    if words[:1] in (["-h"], ["--help"]):
        print(__doc__)
    elif words[:1] == ["test"]:
        install("[test]")
        run(PYTHON, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *words[1:])
    elif words == ["lint"]:
        install("[test,lint]")
        for tool in (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"]):
            run(PYTHON, "-m", *tool)
    else:
        install()
        return subprocess.run([PYTHON, "-m", "cassandra_gui", *words]).returncode
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
