"""`wdmgui [FILE]`: open the window."""

import os
import sys
from pathlib import Path

import click

from wdmgui.gui.shell import system
from wdmgui.network.checks import InputError


@click.command("window")
@click.argument("file", required=False, type=click.Path(path_type=Path, readable=False))
def command(file: Path | None) -> None:
    """Open the window, with FILE in it if one is given."""
    if file and sys.stderr and not os.path.exists(file):  # without a console, the window reports it instead
        raise InputError(f"{file}: there is no such file")
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:  # the launcher that has no console
            setattr(sys, stream, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115 - needed until exit
    try:
        from wdmgui.gui import app
    except ImportError as error:
        needs = system.missing()
        cure = f"The window cannot start ({error}); install it again with: pip install --upgrade PySide6-Essentials"
        raise InputError(system.advice(needs) if needs else cure) from None
    sys.exit(app.run(file))
