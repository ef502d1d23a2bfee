"""`wdmgui convert`: import a network, and perhaps its traffic, into a .wdm file."""

import shlex
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, fields
from typing import Any

import click

from wdmgui.design.carry_over import carry_over
from wdmgui.design.model import Project
from wdmgui.formats import wdm
from wdmgui.formats.exports.atomic import refuse_overwriting
from wdmgui.formats.opening import Opened, open_file
from wdmgui.formats.tables.delimited import SEPARATORS
from wdmgui.formats.tables.reading import (
    DECIMAL_MARKS,
    DEMAND_DIRECTIONS,
    DEMAND_SHAPES,
    LINK_DIRECTIONS,
    LINK_ROLES,
    LINK_SHAPES,
    SKIP,
    TableOptions,
    TableReading,
    has_guess,
)
from wdmgui.formats.traffic_file import read_traffic, with_traffic
from wdmgui.network.model import Network
from wdmgui.network.phrases import counted, quantity

_Command = Callable[..., None]


def _separator(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    if text is None:
        return None
    separator = SEPARATORS.get(text, text)
    if len(separator) != 1 or separator in '"\r\n':
        raise click.BadParameter(f"give one character, or one of {', '.join(SEPARATORS)}")
    return separator


def _roles(_context: click.Context, _option: click.Parameter, text: str | None) -> tuple[str, ...] | None:
    return None if text is None else tuple(role.strip().lower() or SKIP for role in text.split(","))


def _table_flags(prefix: str, shapes: Iterable[str], directions: Iterable[str]) -> Callable[[_Command], _Command]:
    """A flag for each of `TableOptions`. Those with a prefix are explained once, below the others."""
    flags: dict[str, dict[str, Any]] = {
        "sheet": {"metavar": "NAME", "help": "The sheet of a workbook."},
        "encoding": {"metavar": "NAME", "help": "Such as utf-8 or cp1251."},
        "separator": {"metavar": "NAME", "callback": _separator, "help": f"{', '.join(SEPARATORS)}, or a character."},
        "decimal": {"type": click.Choice(list(DECIMAL_MARKS)), "help": "The decimal mark."},
        "shape": {
            "type": click.Choice(list(shapes)),
            "help": "A row for each link, a matrix of lengths, or one without.",
        },
        "header-row": {"type": click.IntRange(0), "metavar": "N", "help": "The last line above the data, or 0."},
        "columns": {"metavar": "ROLE,...", "callback": _roles, "help": f"For each column: {', '.join(LINK_ROLES)}."},
        "direction": {
            "type": click.Choice(list(directions)),
            "help": "Each link listed is a cable, or a link and its reverse are one.",
        },
    }

    def add(command: _Command) -> _Command:
        for name, details in reversed(flags.items()):
            command = click.option(f"--{prefix}{name}", hidden=bool(prefix), **details)(command)
        return command

    return add


def _reading(prefix: str, flags: dict[str, Any]) -> TableReading:
    return TableReading(TableOptions(**{field.name: flags[prefix + field.name] for field in fields(TableOptions)}))


def _guessed_flags(prefix: str, reading: TableReading, notes: Sequence[str]) -> list[str]:
    """The command's stand-in for the window's preview: how a table was read, in the flags that would change it."""
    used = reading.used
    if not (reading.table and has_guess(notes)):
        return []
    values = asdict(used)
    for name, sign in SEPARATORS.items():
        if sign == used.separator:
            values["separator"] = name
    if used.columns:
        values["columns"] = ",".join(used.columns)
    words = []
    for key, value in values.items():
        if value is not None:
            words += [f"--{prefix}{key.replace('_', '-')}", str(value)]
    return [f"Read as with {shlex.join(words)}. Change any that is wrong."]


@click.command(
    "convert",
    epilog="Each flag from --sheet on has a twin for the traffic's file, such as --traffic-sheet. There the roles are "
    "from, to, amount and skip, the shapes list and matrix, and --traffic-direction says whether rows or columns send.",
)
@click.argument("source", metavar="IN")
@click.option("-o", "--output", required=True, metavar="OUT.wdm", help="The file to write.")
@click.option("--traffic", metavar="FILE", help="A matrix or a list of demands that replaces the network's traffic.")
@_table_flags("", LINK_SHAPES, LINK_DIRECTIONS)
@_table_flags("traffic-", DEMAND_SHAPES, DEMAND_DIRECTIONS)
def command(source: str, output: str, traffic: str | None, **flags: Any) -> None:
    """Import a network into a .wdm file.

    IN is GML, GraphML, SNDlib, Net2Plan, GNPy, nodes and links in JSON or XML, dot, Pajek, a list of links or a matrix
    in text or Excel, or a .wdm file. What the flags do not say about a table is worked out, and reported.
    """
    reading, traffic_reading = _reading("", flags), _reading("traffic_", flags)
    if traffic is None and traffic_reading.asked != TableOptions():
        raise click.UsageError("the flags that begin with --traffic- need --traffic FILE")
    opened = open_file(source, reading)
    if opened.format != "wdm":
        refuse_overwriting(output, source)
    (network, design) = opened.project
    notes = list(opened.notes)
    if traffic is not None:
        notes = [note for note in notes if note not in opened.traffic_notes]
    notes += _guessed_flags("", reading, notes)
    if opened.rejected_design:
        notes.append(f"Dropped the design, which is not valid: {opened.rejected_design}.")
    if traffic is not None:
        refuse_overwriting(output, traffic)
        network, design = _with_other_traffic(opened, traffic, traffic_reading, notes)
    elif not network.traffic:
        notes.append("There is no traffic. Add some with --traffic, or generate it in the window.")
    wdm.save(output, network, design)
    click.echo(f"Wrote {output}: {_contents(network)}.")
    for note in notes:
        click.echo(f"- {note}")


def _with_other_traffic(opened: Opened, path: str, reading: TableReading, notes: list[str]) -> Project:
    before, design = opened.project
    if before.traffic:
        notes.append(f"Replaced the network's own traffic with that of {path}.")
    imported = read_traffic(path, before, reading)
    network = with_traffic(before, imported, notes, keep_capacity=opened.format == "wdm")
    notes += _guessed_flags("traffic-", reading, imported.notes)
    if design:
        design = carry_over(design, before, network)
        if design is None:
            notes.append("Dropped the design, which was made for other traffic.")
    return Project(network, design)


def _contents(network: Network) -> str:
    parts = [
        counted(len(network.nodes), "node"),
        counted(len(network.links), "link"),
        counted(len(network.traffic), "demand"),
    ]
    if network.traffic:
        total = f"{quantity(network.traffic.total)} {network.unit}".strip()
        parts.append(f"{total} in all")
    return ", ".join(parts)
