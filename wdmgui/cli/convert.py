"""`wdmgui convert`: import a network, and perhaps its traffic, into a .wdm file."""

import click

from wdmgui.design.carry_over import carry_over
from wdmgui.formats import wdm
from wdmgui.formats.exports.atomic import refuse_overwriting
from wdmgui.formats.opening import open_file
from wdmgui.formats.traffic_file import read_traffic, with_traffic
from wdmgui.network.phrases import counted, quantity


@click.command("convert")
@click.argument("source", metavar="IN")
@click.option("-o", "--output", required=True, metavar="OUT.wdm", help="The file to write.")
@click.option("--traffic", metavar="FILE", help="A matrix or a list of demands that replaces the network's traffic.")
def command(source: str, output: str, traffic: str | None) -> None:
    """Import a network into a .wdm file.

    IN is GML, GraphML, SNDlib, Net2Plan, GNPy, a list of links in CSV or xlsx, or a .wdm file.
    """
    opened = open_file(source)
    if opened.format != "wdm":
        refuse_overwriting(output, source)
    (network, design), notes = opened.project, list(opened.notes)
    if opened.rejected_design:
        notes.append(f"Dropped the design, which is not valid: {opened.rejected_design}.")
    if traffic is not None:
        refuse_overwriting(output, traffic)
        if network.traffic:
            notes.append(f"Replaced the network's own traffic with that of {traffic}.")
        network = with_traffic(network, read_traffic(traffic, network), notes, keep_capacity=opened.format == "wdm")
        if design and not (design := carry_over(design, opened.project.network, network)):
            notes.append("Dropped the design, which was made for other traffic.")
    elif not network.traffic:
        notes.append("There is no traffic. Add some with --traffic, or generate it in the window.")
    wdm.save(output, network, design)
    size = f"{counted(len(network.nodes), 'node')}, {counted(len(network.links), 'link')}"
    total = f", {quantity(network.traffic.total)} {network.unit}".rstrip() + " in all" if network.traffic else ""
    click.echo(f"Wrote {output}: {size}, {counted(len(network.traffic), 'demand')}{total}.")
    for note in notes:
        click.echo(f"- {note}")
