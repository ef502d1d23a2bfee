"""`wdmgui export`: pictures, a report, tables, topologies and models, by the ending of the output."""

import click

from wdmgui.api import chosen_export, exported
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.exports.catalogue import FILE_KINDS, names_for
from wdmgui.formats.opening import open_file
from wdmgui.network.checks import located
from wdmgui.network.phrases import listed


@click.command("export")
@click.argument("file")
@click.option(
    "-o", "--output", required=True, metavar="OUT", help=f"Ends in {listed(list(FILE_KINDS), 'or', len(FILE_KINDS))}."
)
@click.option("--view", type=click.Choice(names_for("view")), help="For a picture or GraphML.  [default: physical]")
@click.option("--node", default="", metavar="NAME", help="For --view node.  [default: the busiest]")
@click.option("--bare", is_flag=True, help="Leave the caption and the key out of a picture.")
@click.option(
    "--table",
    type=click.Choice(names_for("table")),
    help="For CSV or xlsx.  [default: all in xlsx; in CSV the lightpaths, or the traffic if unsolved]",
)
@click.option("--model", type=click.Choice(names_for("model")), help="For LP or MPS.  [default: compact]")
def command(file: str, output: str, node: str, bare: bool, **options: str | None) -> None:
    """Write a picture, a report, a table, a topology or a model."""
    refuse_overwriting(output, file)
    opened = open_file(file)
    if opened.rejected_design:
        raise InvalidDesignError(f"{file}: {violation}" for violation in opened.rejected_design.violations)
    project = opened.project
    export = chosen_export(output, project, options)
    with located(file):
        content = exported(export, project, output, file, node=node, bare=bare)
    write_atomically(output, content)
    click.echo(f"Wrote {output}: the {export.what}.")
    for note in opened.notes:
        click.echo(f"- {note}")
    if project.design:
        return
    if export.draw and project.network.pinned:
        click.echo(f"- There is no design in {file}; its pins are drawn.")
    elif export.draw or ("xlsx" in export.endings and not options["table"]):
        click.echo(f"- There is no design in {file}; solve it first to include the lightpaths.")
