"""Where the log goes. Nothing is logged until a command or the window asks for it, so the API stays silent."""

import logging
import platform
from logging.handlers import RotatingFileHandler
from pathlib import Path

from wdmgui.version import __version__

_FORMAT = "%(asctime)s %(levelname)s %(name)s: %(message)s"
_MOST_BYTES = 1_000_000

_log = logging.getLogger("wdmgui")


def log_to_standard_error() -> None:
    """For `--verbose`: everything, down to each solver's run."""
    _add(logging.StreamHandler(), logging.DEBUG)


def log_to_file(path: Path) -> logging.Handler | None:
    """For the window. Returns None where the file cannot be written, since the window must open all the same."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=_MOST_BYTES, backupCount=1, encoding="utf-8")
    except OSError as error:
        _log.warning("There is no log file: %s", error)
        return None
    _add(handler, logging.INFO)
    return handler


def _add(handler: logging.Handler, level: int) -> None:
    handler.setFormatter(logging.Formatter(_FORMAT))
    _log.addHandler(handler)
    _log.setLevel(min(level, _log.getEffectiveLevel()))
    _log.info("wdmgui %s, Python %s, %s", __version__, platform.python_version(), platform.platform())
