"""Writing a file so that a failure leaves the old one whole."""

import os
import secrets
import shutil
from pathlib import Path

from wdmgui.network.checks import InputError


def write_atomically(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside `path`, then rename over it. Raises InputError, naming the file and the cause."""
    if "\0" in os.fspath(path):
        raise InputError(f"{os.fspath(path)!r}: cannot be written: no file can have this name")
    target = Path(os.path.realpath(path))  # write through a symbolic link, not over it
    temporary = target.parent / f".wdmgui-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not target.is_file():
            raise OSError("it is not a regular file")
        if target.exists() and not os.access(target, os.W_OK):
            raise OSError("it is read-only")
        file = open(temporary, "xb")  # noqa: SIM115 - the file is removed only if it was created
        try:
            with file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be written: {error.strerror or error}") from None


def refuse_overwriting(output: str | os.PathLike[str], source: str | os.PathLike[str]) -> None:
    """Raise InputError if the two are one file, by whatever name or link."""
    if os.path.exists(output) and os.path.exists(source) and os.path.samefile(output, source):
        raise InputError(f"{os.fspath(output)}: this is the file that was read; write to another")
