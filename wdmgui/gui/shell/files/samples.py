"""The networks that ship with the program."""

import json
from pathlib import Path
from typing import NamedTuple

from wdmgui import bundled

FIRST = bundled.SAMPLES / "four-medium.wdm"
OTHERS = "Networks"
PUBLISHED = "Published Cases"
LESSONS = "Lessons"
EXERCISES = "Exercises"
_TEACHING_ORDER = (
    "continuity",
    "multi-hop",
    "sharing",
    "trap",
    "bridge",
    "duct",
    "fewest",
    "parallel",
    "node",
    "schemes",
    "erlang",
    "blocking",
)


class Sample(NamedTuple):
    """A bundled network, as the Samples menu lists it."""

    title: str
    description: str
    path: Path


def is_sample(path: Path) -> bool:
    return path.resolve().parent == bundled.SAMPLES.resolve()


def grouped() -> dict[str, list[Sample]]:
    """Lessons are in teaching order; the rest go from small and lightly loaded to large."""
    ranked = []
    for path in bundled.SAMPLES.glob("*.wdm"):
        record = json.loads(path.read_bytes())
        sample = Sample(record.get("name") or path.stem, record.get("description", ""), path)
        topic = path.stem.removeprefix("lesson-")
        if record.get("exercise"):
            ranked.append((0, 0, 0, sample, EXERCISES))  # their titles are numbered
            continue
        if topic != path.stem:
            group = LESSONS
        elif sample.description.startswith("Published"):
            group = PUBLISHED
        else:
            group = OTHERS
        place = _TEACHING_ORDER.index(topic) if topic in _TEACHING_ORDER else len(_TEACHING_ORDER)
        load = sum(sum(row.values()) for row in record.get("traffic", {}).values())
        ranked.append((place, len(record["nodes"]), load, sample, group))
    groups: dict[str, list[Sample]] = {OTHERS: [], PUBLISHED: [], LESSONS: [], EXERCISES: []}
    for *_, sample, group in sorted(ranked):
        groups[group].append(sample)
    return groups
