"""`wdmgui [FILE]`: open the window."""

import os
import sys
from pathlib import Path

import click

from wdmgui.gui.shell import system
from wdmgui.network.checks import InputError

_ERROR_ICON = 0x10


@click.command("window")
@click.argument("file", required=False, type=click.Path(path_type=Path, readable=False))
def command(file: Path | None) -> None:
    """Open the window, with FILE in it if one is given."""
    if sys.stderr is None:  # the launcher that has no console
        sys.exit(_open_without_console(file))
    if file and not os.path.exists(file):  # without a console, the window reports it instead
        raise InputError(f"{file}: there is no such file")
    sys.exit(_open(file))


def _open_without_console(file: Path | None) -> int:
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115 - needed until exit
    try:
        return _open(file)
    except Exception as error:
        if sys.platform == "win32":  # otherwise a double-click would seem to do nothing
            import ctypes

            ctypes.windll.user32.MessageBoxW(None, str(error), "wdmgui cannot start", _ERROR_ICON)
        raise


def _open(file: Path | None) -> int:
    try:
        from wdmgui.gui import app
    except ImportError as error:
        needs = system.missing()
        cure = (
            f"The window cannot start ({error}); install wdmgui again, "
            "or, if pip installed it, run: pip install --upgrade PySide6-Essentials"
        )
        raise InputError(system.advice(needs) if needs else cure) from None
    return app.run(file)
