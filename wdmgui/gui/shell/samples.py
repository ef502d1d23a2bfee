"""The networks that ship with the program."""

import json
from pathlib import Path

from wdmgui import bundled

FIRST = bundled.SAMPLES / "ring.wdm"
LESSONS, PUBLISHED, OTHERS = "Lessons", "Published cases", "Other networks"


def is_sample(path: Path) -> bool:
    return path.resolve().parent == bundled.SAMPLES.resolve()


def grouped() -> dict[str, list[tuple[str, str, Path]]]:
    """Each group's titles, descriptions and files: lessons by their titles, the rest from small and light to large."""
    found: dict[str, list[tuple[object, str, str, Path]]] = {LESSONS: [], PUBLISHED: [], OTHERS: []}
    for path in bundled.SAMPLES.glob("*.wdm"):
        record = json.loads(path.read_bytes())
        title, description = record.get("name") or path.stem, record.get("description", "")
        size = len(record["nodes"]), sum(sum(row.values()) for row in record.get("traffic", {}).values())
        if path.name.startswith("lesson-"):
            found[LESSONS].append((title, title, description, path))
        else:
            found[PUBLISHED if description.startswith("Published case") else OTHERS].append(
                (size, title, description, path)
            )
    return {group: [entry[1:] for entry in sorted(entries)] for group, entries in found.items() if entries}
