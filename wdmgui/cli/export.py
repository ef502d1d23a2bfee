"""`wdmgui export`: pictures, a report, tables, topologies and models, by the ending of the output."""

from pathlib import Path

import click

from wdmgui.design.model import Project
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.formats.exports import by_suffix, listings
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.exports.report import report_pictures, write_report
from wdmgui.formats.opening import open_file
from wdmgui.network.checks import InputError, located
from wdmgui.network.phrases import listed

_PICTURES, _TABLES, _MODELS = ("svg", "png", "pdf"), ("csv", "xlsx"), ("lp", "mps")
_ENDINGS = (*_PICTURES, "html", *_TABLES, "graphml", *_MODELS)
_ENDINGS_OF_FLAG = {"--view": (*_PICTURES, "graphml"), "--table": _TABLES, "--model": _MODELS}


@click.command("export")
@click.argument("file")
@click.option("-o", "--output", required=True, metavar="OUT", help=f"Ends in {listed(_ENDINGS, 'or', 9)}.")
@click.option(
    "--view",
    type=click.Choice(["physical", "planes", "logical", "both"]),
    help="For a picture or GraphML.  [default: physical]",
)
@click.option(
    "--table",
    type=click.Choice(list(listings.TABLES)),
    help="For CSV or xlsx.  [default: all in xlsx; in CSV the lightpaths, or the traffic if unsolved]",
)
@click.option("--model", type=click.Choice(["compact", "textbook"]), help="For LP or MPS.  [default: compact]")
def command(file: str, output: str, view: str | None, table: str | None, model: str | None) -> None:
    """Write a picture, a report, a table, a topology or a model."""
    ending = Path(output).suffix[1:].lower()
    if ending not in _ENDINGS:
        raise InputError(f"{output}: the name must end in {listed([f'.{known}' for known in _ENDINGS], 'or', 9)}")
    for (flag, endings), given in zip(_ENDINGS_OF_FLAG.items(), (view, table, model), strict=True):
        if given and ending not in endings:
            raise InputError(f"{flag} is for {listed([f'.{known}' for known in endings])}, not for .{ending}")
    if view in ("both", "planes") and ending == "graphml":
        raise InputError("GraphML holds one topology: choose --view physical or --view logical")
    refuse_overwriting(output, file)
    opened = open_file(file)
    if opened.rejected_design:
        raise InvalidDesignError(f"{file}: {violation}" for violation in opened.rejected_design.violations)
    with located(file):
        what, content = _export(opened.project, ending, view or "physical", table, model or "compact")
    write_atomically(output, content)
    click.echo(f"Wrote {output}: {what}.")
    for note in opened.notes:
        click.echo(f"- {note}")
    if not opened.project.design and ending in (*_PICTURES, "html", *_TABLES) and not table:
        drawn = opened.project.network.pinned and ending not in _TABLES
        advice = "its pins are drawn" if drawn else "solve it first to include the lightpaths"
        click.echo(f"- There is no design in {file}; {advice}.")


def _export(project: Project, ending: str, view: str, table: str | None, model: str) -> tuple[str, bytes]:
    if ending in _TABLES:
        what = table or (by_suffix.default_table(project) if ending == "csv" else "tables")
        return f"the {what}", by_suffix.table_file(project, ending, table)
    if ending in _MODELS:
        return f"the {model} model", by_suffix.model_file(project, ending, model)
    if ending == "graphml":
        return f"the {view} topology", by_suffix.topology_file(project, view)
    if view != "physical":
        listings.design_of(project, "wavelength planes" if view == "planes" else "logical topology")
    try:
        from wdmgui.gui.scenes.pictures import render
        from wdmgui.gui.theme import LIGHT
    except ImportError as error:
        raise InputError(f"pictures need Qt, which cannot be loaded: {error}") from None
    if ending == "html":
        return "the report", write_report(project, report_pictures(project, render), LIGHT.wavelengths)
    return "both views" if view == "both" else f"the {view} view", render(*project, view, ending)
