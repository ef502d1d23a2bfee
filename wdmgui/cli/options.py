"""Flags that several commands share."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import click

from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Network
from wdmgui.network.settings import CHOICES, Settings

_HELP = {
    "wavelengths": "Wavelengths per fibre.",
    "lightpath_capacity": "What a lightpath carries, in the traffic's unit.",
    "protection": "Whether backups share channels, or exist at all.",
    "failures": "Whether a cut takes both fibres of a link, or one.",
    "transceivers": "Transmitters, and as many receivers, per node and wavelength; or none for no limit.",
    "max_degree": "Most lightpaths that start, and that end, at a node; or none.",
    "reach_km": "Longest path; or none.",
    "min_load": "Least load of a lightpath, as a fraction of its capacity.",
    "routes": "Candidate routes per pair.",
    "route_method": "How the candidates are found.",
    "route_metric": "What makes a route short.",
}


def setting_flags(*, without: tuple[str, ...] = ()) -> Callable[[Any], Any]:
    """A flag for each setting. A flag that is not given arrives as None."""

    def decorate(command: Any) -> Any:
        for field in reversed(fields(Settings)):
            if field.name not in without:
                metavar = "|".join(CHOICES.get(field.name, ["N"]))
                command = click.option(_flag(field.name), metavar=metavar, help=_HELP[field.name])(command)
        return command

    return decorate


def with_flags(network: Network, flags: dict[str, str | None]) -> Network:
    changes = {
        name: text if name in CHOICES else _number(name, text) for name, text in flags.items() if text is not None
    }
    for name, value in changes.items():
        with located(_flag(name)):
            Settings(**{name: value})  # type: ignore[arg-type]
    return network.with_settings(**changes)


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _number(name: str, text: str) -> float | None:
    try:
        return None if text.lower() in ("none", "null") else float(text)
    except ValueError:
        raise InputError(f"{_flag(name)}: {text!r} is not a number") from None
