"""Taking values out of parsed JSON, with messages that name the key and the entry."""

from collections.abc import Callable, Collection
from dataclasses import MISSING, fields
from typing import Any, TypeVar

from wdmgui.network import checks
from wdmgui.network.checks import InputError

T = TypeVar("T")
Record = dict[str, Any]


def as_record(value: object, required: Collection[str] = (), known: Collection[str] | None = None) -> Record:
    """The value, which must be an object with the `required` keys and, if `known` is given, no others than those."""
    if not isinstance(value, dict):
        raise InputError(f"expected an object in braces, not {checks.shown(value)}")
    if known is not None:
        for key in value:
            if key not in known:
                raise InputError(f"unknown key {checks.shown(key)}{checks.did_you_mean(key, known)}")
    for key in required:
        if key not in value:
            raise InputError(f"{key!r} is missing")
    return value


def list_at(record: Record, key: str) -> tuple[Any, ...]:
    """The list under a key. A missing one is empty."""
    return checks.sequence(record.get(key, []), key)


def read_entries(record: Record, key: str, read: Callable[[Any], T]) -> tuple[T, ...]:
    """What `read` makes of each entry in the list under a key."""
    results: list[T] = []
    entries = list_at(record, key)
    try:
        for entry in entries:
            results.append(read(entry))
    except InputError as error:
        raise InputError(f"{key}, entry {len(results) + 1}: {error}") from None
    return tuple(results)


def built(kind: Any, record: object, required: Collection[str] = ()) -> Any:
    """A self-checking dataclass from an object with the same keys."""
    needed = [field.name for field in fields(kind) if field.default is MISSING or field.name in required]
    return kind(**as_record(record, needed, [field.name for field in fields(kind)]))
