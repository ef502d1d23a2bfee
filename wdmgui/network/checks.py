"""Checks on single values, with messages that name the place and the cause."""

import difflib
import math
import re
import reprlib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any

# Control characters and lone surrogates cannot be written to XML, xlsx or UTF-8.
UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_brief = reprlib.Repr()
_brief.maxstring = 60


class InputError(ValueError):
    """Something that the user gave is wrong. The message names the place and the cause."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` in front of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def shown(value: object) -> str:
    """A value as a message quotes it: short, and on one line."""
    return "null" if value is None else _brief.repr(value)


def did_you_mean(word: object, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(str(word)[:200], list(known), n=1)
    return f" (did you mean {shown(close[0])}?)" if close else ""


def name(value: object, what: str) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InputError(f"{what} must be text that is not empty, not {shown(value)}")
    if UNPRINTABLE.search(value):
        raise InputError(f"{what} {shown(value)} holds a line break or another control character")
    return value


def prose(value: object, what: str) -> str:
    """Free text, which may be empty and may have several lines."""
    if not isinstance(value, str):
        raise InputError(f"{what} must be text, not {shown(value)}")
    if UNPRINTABLE.search(re.sub("[\t\r\n]", "", value)):
        raise InputError(f"{what} holds a control character")
    return value


def number(value: object, what: str, least: float = -math.inf, most: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{what} must be a number, not {shown(value)}")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise InputError(f"{what} must be a finite number, not {shown(value)}")
    if result < least:
        limit = "not be negative" if least == 0 else f"be at least {least:g}"
        raise InputError(f"{what} must {limit}, but is {result:g}")
    if result > most:
        raise InputError(f"{what} must be at most {most:g}, but is {result:g}")
    return result


def positive(value: object, what: str) -> float:
    result = number(value, what)
    if result <= 0:
        raise InputError(f"{what} must be above 0, but is {result:g}")
    return result


def whole(value: object, what: str, least: float = 0, most: float = 1e9) -> int:
    result = number(value, what, least, most)
    if not result.is_integer():
        raise InputError(f"{what} must be a whole number, not {result:g}")
    return int(result)


def flag(value: object, what: str) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{what} must be true or false, not {shown(value)}")
    return value


def sequence(value: object, what: str) -> tuple[Any, ...]:
    if not isinstance(value, list | tuple):
        raise InputError(f"{what} must be a list, not {shown(value)}")
    return tuple(value)


def one_of(value: object, what: str, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}; not {shown(value)}")
    return value


def unique(ids: Iterable[object], what: str) -> None:
    seen = set()
    for item in ids:
        if item in seen:
            raise InputError(f"{what} {shown(item)} is used twice")
        seen.add(item)


def settle(instance: object, **values: object) -> None:
    """Store checked, normalised values in a frozen dataclass from its __post_init__."""
    for field, value in values.items():
        object.__setattr__(instance, field, value)
