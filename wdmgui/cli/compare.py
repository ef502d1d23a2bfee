"""`wdmgui compare`."""

import textwrap
from typing import Any

import click

from wdmgui.cli.options import flag_name
from wdmgui.cli.printing import echo_table
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.opening import open_file
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.network.checks import InputError, located
from wdmgui.schemes import figures
from wdmgui.schemes.compare import compare_schemes


def _constant_flags(command: Any) -> Any:
    for name, (label, unit) in reversed(figures.CONSTANT_LABELS.items()):
        usual, text = getattr(figures.RecoveryConstants, name), f"{label}, in {unit}."
        command = click.option(flag_name(name), default=usual, metavar="N", show_default=True, help=text)(command)
    return command


@click.command("compare", short_help="Compare four ways to survive a cut.")
@click.argument("file")
@click.option("-o", "--output", metavar="OUT.csv", help="Save the table, with a row for each scheme.")
@_constant_flags
def command(file: str, output: str | None, **stated: float) -> None:
    """Compare dedicated path, shared path and shared link protection, and restoration, on the primaries in FILE."""
    for name, value in stated.items():
        with located(flag_name(name)):
            figures.RecoveryConstants(**{name: value})
    constants, opened = figures.RecoveryConstants(**stated), open_file(file)
    network, design = opened.project
    if opened.rejected_design:
        raise InvalidDesignError([f"{file}: the design is not valid: {opened.rejected_design}"])
    if design is None:
        raise InputError(f"{file}: there is no design to compare the schemes on; solve it first")
    if output:
        refuse_overwriting(output, file)
    results = compare_schemes(network, design)
    rows = figures.scheme_figures(network, design, results, constants)
    if output:
        write_atomically(output, write_csv(figures.listing(rows)))
    echo_table(figures.side_by_side(rows))
    click.echo()
    for note in figures.footnotes(network, results, constants):
        click.echo(textwrap.fill(note, 100))
