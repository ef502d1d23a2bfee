"""`wdmgui compare`."""

from typing import Any

import click

from wdmgui.cli.options import assumption_flags, open_solved, with_assumptions
from wdmgui.cli.printing import echo_paragraphs, echo_progress, echo_table
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.network.assumptions import FAILURES, PRICES, RECOVERY
from wdmgui.schemes import figures, findings
from wdmgui.schemes.catalogue import SCHEMES
from wdmgui.schemes.compare import compare_schemes, scheme_downtime


@click.command("compare", short_help="Compare six ways to meet a cut.")
@click.argument("file")
@click.option("-o", "--output", metavar="OUT.csv", help="Save the table, with a row for each scheme.")
@click.option("--within-wavelengths", is_flag=True, help="Keep the file's wavelengths, even if some find no room.")
@click.option("--availability", is_flag=True, help="Work out the minutes down in a year too, which takes longer.")
@assumption_flags(RECOVERY, PRICES, FAILURES)
def command(file: str, output: str | None, within_wavelengths: bool, availability: bool, **flags: Any) -> None:
    """Compare what each way of protecting or restoring the lightpaths in FILE needs, and what it gives."""
    network, design = open_solved(file, "to compare the schemes on")
    assumptions = with_assumptions(network.assumptions, flags)
    if output:
        refuse_overwriting(output, file)
    results = []
    rows: list[figures.SchemeFigures] = []
    for result in compare_schemes(network, design, within_wavelengths=within_wavelengths):
        echo_progress(f"{len(rows) + 1} of {len(SCHEMES)} schemes…")
        downtime = scheme_downtime(result, assumptions) if availability else None
        results.append(result)
        rows.append(figures.scheme_figures(result, assumptions, downtime))
    echo_progress("")
    if output:
        write_atomically(output, write_csv(figures.scheme_listing(rows)))
    echo_table(figures.side_by_side(rows))
    click.echo()
    echo_paragraphs(findings.footnotes(results, within_wavelengths=within_wavelengths))
    echo_paragraphs(findings.assumption_notes(assumptions, with_downtime=availability))
