"""How an optional field of nodes or links is declared.

The declarations themselves are in `Node` and `Link`. The .wdm file, the imports and exports, the properties panel,
the tables and the test for "the same question" all follow from them.
"""

import dataclasses
import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import Any, Final

from wdmgui.network import checks
from wdmgui.network.checks import InputError

DEFAULT: Final = "default"
"""A node's limit that follows the network's setting. None, in contrast, means no limit."""


class ValueKind(Enum):
    """What a field holds. This decides its default, its check, and how it is written as text."""

    NUMBER = auto()
    """A number, or None where it is not known."""
    FLAG = auto()
    NAMES = auto()
    LIMIT = auto()
    """A whole number, None for no limit, or DEFAULT."""
    LIMIT_PER_WAVELENGTH = auto()
    """A limit for all wavelengths, or a tuple with one for each."""


_DEFAULTS: dict[ValueKind, object] = {
    ValueKind.NUMBER: None,
    ValueKind.FLAG: False,
    ValueKind.NAMES: (),
    ValueKind.LIMIT: DEFAULT,
    ValueKind.LIMIT_PER_WAVELENGTH: DEFAULT,
}


@dataclass(frozen=True)
class OptionalField:
    """What the program knows about one optional field."""

    kind: ValueKind
    label: str
    help: str
    least: float = 0
    most: float = math.inf
    version: int = 1
    """The first version of the .wdm file that holds the field."""
    in_question: bool = True
    """Whether a change to the field can change the design."""
    setting: str = ""
    """For a limit, the setting that holds where the field is not stated."""
    name: str = ""
    """The attribute, which is also the key in files. `optional_fields` fills it in."""

    @property
    def default(self) -> Any:
        return _DEFAULTS[self.kind]

    def checked(self, value: Any) -> Any:
        """The value in its usual form. Raises InputError if the field cannot hold it."""
        if self.kind is ValueKind.NUMBER:
            return None if value is None else checks.number(value, self.name, self.least, self.most)
        if self.kind is ValueKind.FLAG:
            return checks.flag(value, self.name)
        if self.kind is ValueKind.NAMES:
            return _names(value, self.name)
        if self.kind is ValueKind.LIMIT_PER_WAVELENGTH and isinstance(value, list | tuple):
            return tuple(_limit(count, f"{self.name} on λ{k}") for k, count in enumerate(value, 1))
        return DEFAULT if value == DEFAULT else _limit(value, self.name)


def _limit(value: object, what: str) -> int | None:
    return None if value is None else checks.whole(value, what)


def _names(value: object, what: str) -> tuple[str, ...]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{what} must be a list of names, not {checks.shown(value)}")
    return tuple(dict.fromkeys(checks.name(name, f"a name in {what}") for name in value))


def optional(kind: ValueKind, label: str, help: str, **details: Any) -> Any:
    """Declare a field of a dataclass. The arguments are those of `OptionalField`."""
    declared = OptionalField(kind, label, help, **details)
    return dataclasses.field(default=declared.default, metadata={"declared": declared})


@cache
def optional_fields(owner: type) -> tuple[OptionalField, ...]:
    """The declared fields of `Node` or `Link`, in order."""
    return tuple(
        dataclasses.replace(field.metadata["declared"], name=field.name)
        for field in dataclasses.fields(owner)
        if "declared" in field.metadata
    )


def stated_fields(item: Any) -> dict[OptionalField, Any]:
    """The optional fields of a node or a link that are not at their defaults, with their values."""
    owner: type = type(item)
    values = ((field, getattr(item, field.name)) for field in optional_fields(owner))
    return {field: value for field, value in values if value != field.default}


def check_optional_fields(item: Any) -> None:
    """Check the optional fields of a node or a link, from its __post_init__."""
    owner: type = type(item)
    for field in optional_fields(owner):
        value = getattr(item, field.name)
        if value is not field.default:
            checks.settle(item, **{field.name: field.checked(value)})
