"""`wdmgui availability`."""

from typing import Any

import click

from wdmgui.cli.options import assumption_flags, open_solved, with_assumptions
from wdmgui.cli.printing import echo_paragraphs, echo_progress, echo_table
from wdmgui.design.channels import ChannelUse
from wdmgui.design.outage import OutagePlayer
from wdmgui.downtime import wording
from wdmgui.downtime.enumeration import availability_of
from wdmgui.downtime.new_link import best_new_link
from wdmgui.downtime.result import Availability
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.network.assumptions import FAILURES
from wdmgui.network.phrases import arrowed

_ROWS_SHOWN = 5


@click.command("availability", short_help="Minutes down in a year, for each lightpath and demand.")
@click.argument("file")
@click.option("-o", "--output", metavar="OUT.csv", help="Save a row for each lightpath and each demand.")
@assumption_flags(FAILURES)
def command(file: str, output: str | None, **flags: Any) -> None:
    """Work out how long each lightpath and demand of the design in FILE is down in a year."""
    network, design = open_solved(file, "to work out the availability of")
    assumptions = with_assumptions(network.assumptions, flags)
    if output:
        refuse_overwriting(output, file)
    use = ChannelUse(network, design)
    found = availability_of(OutagePlayer(use), assumptions, lambda share: echo_progress(f"Playing cuts: {share:.0%}…"))
    echo_progress("")
    if output:
        write_atomically(output, write_csv(wording.availability_listing(design, found)))
    click.echo(f"The traffic is down for {wording.downtime_text(found.traffic)}, on average.\n")
    _echo_the_worst(found)
    if new_link := best_new_link(use, assumptions):
        echo_paragraphs([wording.new_link_text(new_link)])
    echo_paragraphs([wording.assumed_text(assumptions)])


def _echo_the_worst(found: Availability) -> None:
    demands = sorted(found.demands.items(), key=lambda item: -item[1].high)[:_ROWS_SHOWN]
    rows = [[arrowed(pair), wording.range_text(downtime), wording.nines_text(downtime)] for pair, downtime in demands]
    echo_table([["Demands that are down longest", "minutes a year", "up"], *rows])
    click.echo()
    rows = [[str(cause.cuts[0]), wording.minutes_text(cause.minutes)] for cause in found.causes[:_ROWS_SHOWN]]
    echo_table([["If this never failed", "minutes saved a year"], *rows])
    click.echo()
