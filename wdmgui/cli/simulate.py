"""`wdmgui simulate`."""

from functools import partial
from typing import Any

import click

from wdmgui.cli.options import setting_flags, with_flags
from wdmgui.cli.printing import echo_paragraphs, echo_progress, echo_table
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.opening import open_file
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.formats.wdm import save
from wdmgui.network.checks import InputError, located
from wdmgui.network.model import Network
from wdmgui.simulation import tables
from wdmgui.simulation.curves import DRAWN_CONVERTERS, Variant, telling_loads
from wdmgui.simulation.estimate import blocking_of_one_link, obeys_erlang_b
from wdmgui.simulation.outcome import REASONS
from wdmgui.simulation.policy import ASSIGNMENTS, ROUTINGS, Policy
from wdmgui.simulation.routes import Routes
from wdmgui.simulation.study import USUAL_REQUESTS, Simulation, checked_requests, simulate

_ONLY_FOR_PLANNED_DESIGNS = ("min_load", "objective", "max_load", "parallel", "multi_hop", "pinned_only")


@click.command("simulate", short_help="Measure the blocking of dynamic traffic.")
@click.argument("file")
@click.option("--erlangs", metavar="A,B,...", help="The loads. [default: a range over which blocking sets in]")
@click.option("-o", "--output", metavar="OUT.csv", help="Save the table, with a row for each load.")
@click.option("--keep", metavar="OUT.wdm", help="Save the last moment at the highest load, as a design.")
@click.option("--requests", type=float, default=USUAL_REQUESTS, metavar="N", help="How many to count at each load.")
@click.option("--routing", type=click.Choice(ROUTINGS), default=Policy.routing, show_default=True)
@click.option("--assignment", type=click.Choice(ASSIGNMENTS), default=Policy.assignment, show_default=True)
@click.option("--duplex", type=bool, default=False, metavar="true|false", help="Whether a request goes both ways.")
@click.option("--seed", type=int, default=0, metavar="N", help="The same seed gives the same requests.")
@setting_flags(without=_ONLY_FOR_PLANNED_DESIGNS)
def command(file: str, erlangs: str | None, output: str | None, keep: str | None, **flags: Any) -> None:
    """Offer the network in FILE random requests for lightpaths, and count those that are blocked."""
    policy = Policy(flags.pop("routing"), flags.pop("assignment"), flags.pop("duplex"))
    seed = flags.pop("seed")
    with located("--requests"):
        requests = checked_requests(flags.pop("requests"))
    network = with_flags(open_file(file).project.network, flags)
    for path in (output, keep):
        if path:
            refuse_overwriting(path, file)
    with located(file):
        routes = Routes(network, policy)
    loads = telling_loads([routes]) if erlangs is None else _stated_loads(erlangs)
    results = []
    for load in loads:
        progress = partial(_echo_progress, load, requests)
        results.append(simulate(network, load, requests=requests, seed=seed, on_progress=progress, **vars(policy)))
    echo_progress("")
    echo_table(_table(network, policy, results))
    if routes.unserved:
        echo_paragraphs([tables.unserved_text(routes.unserved)])
    if output:
        variant = Variant(policy, DRAWN_CONVERTERS, network.settings.protection)
        write_atomically(output, write_csv(tables.blocking_listing((variant, result) for result in results)))
    if keep:
        save(keep, *results[-1].last_moment)


def _stated_loads(text: str) -> tuple[float, ...]:
    with located("--erlangs"):
        loads = tables.parse_loads(text)
        if not loads:
            raise InputError("give at least one load")
    return loads


def _echo_progress(load: float, requests: int, counted: int) -> None:
    echo_progress(f"{load:g} Erlangs: {counted:,} of {requests:,} requests…")


def _table(network: Network, policy: Policy, results: list[Simulation]) -> list[list[str]]:
    rows = [["Erlangs", "blocking", "95% interval", *REASONS]]
    for result in results:
        counts = [f"{result.reasons[reason]:,}" for reason in REASONS]
        rows.append([f"{result.erlangs:g}", tables.blocking_text(result), tables.interval_text(result), *counts])
    if obeys_erlang_b(network):
        rows[0].insert(3, "Erlang B")
        for row, result in zip(rows[1:], results, strict=True):
            row.insert(3, tables.blocking_percent(blocking_of_one_link(network, result.erlangs, duplex=policy.duplex)))
    return rows
