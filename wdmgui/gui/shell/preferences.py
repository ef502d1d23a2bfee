"""What the program remembers between starts."""

from pathlib import Path

from PySide6.QtCore import QSettings

_RECENT_KEPT = 10


def stored() -> QSettings:
    """One INI file on every system. Ask afresh each time: another window may have written to it."""
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "wdmgui", "wdmgui")


def recovery_folder() -> Path:
    return Path(stored().fileName()).parent / "recovery"


def log_file() -> Path:
    return Path(stored().fileName()).parent / "wdmgui.log"


def recent_files() -> list[Path]:
    names = stored().value("files/recent") or []
    names = names if isinstance(names, list) else [names]  # a list of one comes back bare
    return [Path(name) for name in names if isinstance(name, str)]


def set_recent_files(paths: list[Path]) -> None:
    stored().setValue("files/recent", [str(path) for path in dict.fromkeys(paths)][:_RECENT_KEPT])


def last_opened() -> Path | None:
    name = stored().value("files/last")
    return Path(name) if name and isinstance(name, str) else None


def set_last_opened(path: Path) -> None:
    stored().setValue("files/last", str(path))
