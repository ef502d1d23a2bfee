"""Where the open network came from."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class Origin:
    """The source of the open network, which decides where Save writes."""

    kind: Literal["new", "file", "sample", "import"] = "new"
    """Only a "file" is ever written back."""
    path: Path | None = None
    stamp: int | None = None
    """When the file was last changed, as of reading or writing it."""

    @property
    def save_path(self) -> Path | None:
        return self.path if self.kind == "file" else None


def stamp_of(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None
