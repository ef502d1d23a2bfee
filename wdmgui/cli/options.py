"""Arguments and flags that several commands share."""

from collections.abc import Callable
from dataclasses import Field, fields, replace
from typing import Any

import click

from wdmgui.design.model import Design
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.formats.opening import open_file
from wdmgui.network.assumptions import Assumptions, assumptions_in
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity
from wdmgui.network.settings import CHOICES, Settings

_WORDS = {"none": None, "null": None, "true": True, "false": False}
_HELP = {
    "wavelengths": "Wavelengths per fibre.",
    "lightpath_capacity": "What a lightpath carries, in the traffic's unit.",
    "protection": "Whether backups share channels, or exist at all.",
    "failures": "Whether a cut takes both fibres of a link or one; node adds the failure of any node.",
    "transceivers": "Transmitters, and as many receivers, per node and wavelength; or none for no limit.",
    "max_degree": "Most lightpaths that start, and that end, at a node; or none.",
    "reach_km": "Longest path; or none.",
    "min_load": "Least load of a lightpath, as a fraction of its capacity.",
    "routes": "Candidate routes per pair.",
    "route_method": "How the candidates are found.",
    "route_metric": "What makes a route short.",
    "objective": "What to make least: the congestion, or the number of lightpaths or of channels.",
    "max_load": "Highest load that the objectives lightpaths and channels allow, as a fraction of capacity.",
    "parallel": "Most lightpaths from one node to another; or none for no limit.",
    "multi_hop": "Whether traffic may change lightpaths on its way.",
    "pinned_only": "Whether the pinned lightpaths are the only ones.",
}


def setting_flags(*, without: tuple[str, ...] = ()) -> Callable[[Any], Any]:
    """A flag for each setting. A flag that is not given arrives as None."""

    def decorate(command: Any) -> Any:
        for field in reversed(fields(Settings)):
            if field.name not in without:
                flag = click.option(flag_name(field.name), metavar=_metavar(field), help=_HELP[field.name])
                command = flag(command)
        return command

    return decorate


def _metavar(setting: Field[Any]) -> str:
    if setting.name in CHOICES:
        return "|".join(CHOICES[setting.name])
    return "true|false" if setting.type is bool else "N"


def with_flags(network: Network, flags: dict[str, str | None]) -> Network:
    changes: dict[str, Any] = {}
    for name, text in flags.items():
        if text is not None:
            changes[name] = text if name in CHOICES else _value(name, text)
    for name, value in changes.items():
        with located(flag_name(name)):
            Settings(**{name: value})  # checked alone, so that an error names its flag
    return network.with_settings(**changes)


def assumption_flags(*groups: str) -> Callable[[Any], Any]:
    """A flag for each assumption of these groups. A flag that is not given arrives as None."""

    def decorate(command: Any) -> Any:
        for name, label, unit, _ in reversed(assumptions_in(*groups)):
            text = f"{label}, {unit}. [default: the file's, or {quantity(getattr(Assumptions, name))}]"
            command = click.option(flag_name(name), type=float, metavar="N", help=text)(command)
        return command

    return decorate


def with_assumptions(assumptions: Assumptions, flags: dict[str, float | None]) -> Assumptions:
    for name, value in flags.items():
        if value is not None:
            with located(flag_name(name)):
                assumptions = replace(assumptions, **{name: value})
    return assumptions


def open_solved(file: str, purpose: str) -> tuple[Network, Design]:
    """For a command that needs a design. `purpose` follows "there is no design"."""
    opened = open_file(file)
    if opened.rejected_design:
        raise InvalidDesignError([f"{file}: the design is not valid: {opened.rejected_design}"])
    network, design = opened.project
    if design is None:
        raise InputError(f"{file}: there is no design {purpose}; solve it first")
    return network, design


def flag_name(name: str) -> str:
    return "--" + name.replace("_", "-")


def _value(name: str, text: str) -> float | bool | None:
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    try:
        return float(text)
    except ValueError:
        wanted = "true or false" if isinstance(getattr(Settings, name), bool) else "a number"
        raise InputError(f"{flag_name(name)}: {text!r} is not {wanted}") from None
