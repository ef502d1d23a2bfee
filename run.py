"""Run wdmgui from a checkout, on a machine that has only Python.

    python run.py [ARGUMENTS]    open the window; any arguments go to wdmgui
    python run.py test [...]     run the tests; further arguments go to pytest
    python run.py lint           run ruff, mypy and import-linter

Each makes .venv and installs what it needs, once. Two more work on Debian, and keep what they need in build/:

    python run.py bundle windows|linux    write an installer or an archive that needs no Python to dist/
    python run.py test-wine [...]         run the tests on the Windows Python, under Wine
"""

import hashlib
import json
import os
import platform
import shutil
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")
INSTALLED = VENV / "installed.json"

LINTERS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
BUNDLING_MODULES = {"bundle": "bundling", "test-wine": "bundling.wine"}
ASK_WHAT_QT_LACKS = """
import json
from wdmgui.gui.shell import system
needs = system.missing()
print(json.dumps([system.install_commands(needs), needs and system.advice(needs)]))
"""


def main(arguments):
    if sys.version_info < (3, 11):  # noqa: UP036 - this script is what an older Python meets first
        return "wdmgui needs Python 3.11 or later, and this is " + sys.version.split()[0]
    if arguments and arguments[0] in BUNDLING_MODULES:
        return call([sys.executable, "-m", BUNDLING_MODULES[arguments[0]], *arguments[1:]], cwd=ROOT)
    task = arguments[0] if arguments[:1] in (["test"], ["lint"]) else None
    make_environment()
    make_pth_ascii()  # an earlier install may have left one that stops Python from starting
    install_project(task)
    if task == "lint":
        return max(abs(call([BIN / tool, *options], cwd=ROOT)) for tool, *options in LINTERS)
    advice = install_what_qt_lacks()
    if task == "test":
        if advice:  # the window gives the same advice by itself, and the other commands need none of it
            say(advice)
        # Where Python is told to write no bytecode, each of the tests' many processes would compile the package anew.
        call([PYTHON, "-m", "compileall", "-q", "wdmgui"], cwd=ROOT)
        return call([PYTHON, "-m", "pytest", "-n", "2", *arguments[1:]], cwd=ROOT)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C reaches wdmgui too, which needs time to put its work away
    return call([PYTHON, "-m", "wdmgui", *arguments])


def call(command, **options):
    return subprocess.call([str(part) for part in command], **options)


def say(text):
    print(text, file=sys.stderr, flush=True)


def make_environment():
    """Also replaces one that was left half made, or whose Python has been removed."""
    if PYTHON.exists() and (INSTALLED.exists() or call([PYTHON, "-m", "pip", "-V"], stdout=subprocess.DEVNULL) == 0):
        return
    say(f"Making {VENV}")
    create = [sys.executable, "-m", "venv", "--clear", VENV]
    if call(create, stdout=subprocess.DEVNULL) == 0:
        return
    if not shutil.which("apt-get") or not os.access(ROOT, os.W_OK):
        sys.exit(
            f"Could not make {VENV}; check that the folder can be written to, and that Python has its venv module."
        )
    package = f"python3.{sys.version_info.minor}-venv"  # Debian ships Python without it
    if not (as_root([["apt-get", "update"], ["apt-get", "install", "-y", package]]) and call(create) == 0):
        sys.exit(f"Python's venv module is missing; run: sudo apt-get update && sudo apt-get install -y {package}")


def install_project(extra):
    # The install is editable, so it also goes stale when the checkout moves.
    recipe = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    try:
        installed = json.loads(INSTALLED.read_text(encoding="utf-8"))[recipe]
    except (OSError, ValueError, KeyError):
        installed = []
    if extra in installed:
        return
    say("Installing what wdmgui needs. This takes a minute or two, the first time only.")
    target = f".[{extra}]" if extra else "."
    if call([PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", target], cwd=ROOT):
        sys.exit("The installation failed; pip's message is above. " + install_advice())
    make_pth_ascii()
    INSTALLED.write_text(json.dumps({recipe: [*installed, None, extra]}), encoding="utf-8")


def install_advice():
    macos = platform.mac_ver()[0]
    # A Python built for an old macOS calls every version from 11 on 10.16.
    if macos and not macos.startswith("10.16") and int(macos.split(".")[0]) < 13:
        return f"wdmgui needs PySide6 6.10, which needs macOS 13 or later, and this is macOS {macos}."
    return "Check the network connection, and run this again."


def make_pth_ascii():
    """Make the editable install name the checkout by a relative path, where the absolute one is not ASCII.

    The .pth file is written in UTF-8, but Python before 3.12.4 reads it in the locale's code page. On Windows it then
    misses the folder, or fails to start.
    """
    for pth in (*VENV.glob("Lib/site-packages/*wdmgui.pth"), *VENV.glob("lib/*/site-packages/*wdmgui.pth")):
        if not pth.read_bytes().isascii():
            pth.write_text(os.path.relpath(ROOT, pth.parent) + "\n", encoding="ascii")


def install_what_qt_lacks():
    """Where that is not allowed, returns a sentence with the line to run."""
    commands, advice = json.loads(subprocess.check_output([str(PYTHON), "-c", ASK_WHAT_QT_LACKS]))
    return None if commands and as_root(commands) else advice


def as_root(commands):
    """Run them as root, or through a sudo that asks for no password. Returns whether the last one succeeded."""
    sudo = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if sudo and not (shutil.which("sudo") and call([*sudo, "true"], stderr=subprocess.DEVNULL) == 0):
        return False
    for command in commands:  # `apt-get update` fails on one dead source, and the install may work all the same
        say("Running: " + " ".join(sudo + command))
        status = call([*sudo, "env", "DEBIAN_FRONTEND=noninteractive", *command], stdout=subprocess.DEVNULL)
    return status == 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
