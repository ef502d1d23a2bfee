"""The report: one HTML file that needs nothing else, for reading and for printing."""

import base64
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from wdmgui.design.channels import Channel, ChannelUse
from wdmgui.design.model import Design, Project
from wdmgui.design.pin_matching import match_pins
from wdmgui.design.summary import figures, summary
from wdmgui.design.wording import conversions_text, gap_text, nodes_along, single_failure_text
from wdmgui.downtime import wording
from wdmgui.formats.exports import listings
from wdmgui.network.failures import single_failures
from wdmgui.network.model import Network, is_router
from wdmgui.network.phrases import arrowed, counted, listed, quantity
from wdmgui.network.settings import objective_of
from wdmgui.schemes import figures as schemes
from wdmgui.schemes import findings
from wdmgui.schemes.catalogue import SCHEMES
from wdmgui.version import __version__

_GRID_COLUMNS = 20  # as many as fit across a printed page
_MATRIX_COLUMNS = 10
_MOST_NODES_IN_MATRIX = 40
_WORST_LISTED = 10


class _Cell(NamedTuple):
    kind: str
    text: str = ""
    tip: str = ""


def report_pictures(project: Project, render: Callable[[Network, Design | None, str, str], bytes]) -> dict[str, bytes]:
    """An SVG of each view, drawn by `render(network, design, view, ending)`."""
    network = replace(project.network, description="")  # the report shows it once, at the top
    views = ("physical", "planes", "logical") if project.design else ("physical",)
    return {view: render(network, project.design, view, "svg") for view in views}


def write_report(
    project: Project,
    pictures: Mapping[str, bytes],
    colours: Sequence[str],
) -> bytes:
    """`pictures` come from `report_pictures`, and `colours` are those of the wavelengths in them."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"quantity": quantity, "counted": counted}
    network, design = project
    ids = list(network.node_by_id)
    page = environment.get_template("report.html").render(
        network=network,
        design=design,
        version=__version__,
        colours=colours,
        pictures={view: base64.b64encode(svg).decode() for view, svg in pictures.items()},
        settings=_settings(network),
        matrix_blocks=_blocks(ids, _MATRIX_COLUMNS) if len(ids) <= _MOST_NODES_IN_MATRIX else [],
        largest_demand=max(network.traffic.values(), default=0),
        **(_about_design(network, design) if design else {}),
    )
    return page.encode()


def _blocks(items: Sequence[Any], most: int) -> list[Sequence[Any]]:
    """Split `items` into the fewest blocks of at most `most`, of nearly equal length."""
    count = -(-len(items) // most)
    return [items[len(items) * i // count : len(items) * (i + 1) // count] for i in range(count)]


def _settings(network: Network) -> dict[str, str]:
    settings = network.settings

    def limit(value: float | None, unit: str = "") -> str:
        return "no limit" if value is None else f"{quantity(value)} {unit}".strip()

    where_any = {
        "Converters": [node.id for node in network.nodes if node.converter],
        "Routers": [node.id for node in network.nodes if is_router(network, node.id)],
        "Pins": [_pins_text(network)] if network.pinned else [],
        "Forbidden pairs": [arrowed(pair) for pair in network.forbidden],
    }
    return {
        "Objective": _objective_text(network),
        "Wavelengths": str(settings.wavelengths),
        "Lightpath capacity": limit(settings.lightpath_capacity, network.unit),
        "Protection": settings.protection,
        "Failures": f"any {single_failure_text(network)}",
        "Transceivers": limit(settings.transceivers, "per wavelength"),
        "Degree limit": limit(settings.max_degree),
        "Lightpaths per pair": limit(settings.parallel),
        "Hops per flow": "any" if settings.multi_hop else "one",
        "Reach": limit(settings.reach_km, "km"),
        "Minimum load": f"{settings.min_load * 100:g}% of capacity" if settings.min_load else "none",
        "Candidate routes": f"{settings.routes}, {settings.route_method}, by {settings.route_metric}",
    } | {heading: listed(names, most=40) for heading, names in where_any.items() if names}


def _objective_text(network: Network) -> str:
    objective = objective_of(network.settings)
    if objective.is_count:
        return f"{objective.aim}, with each lightpath loaded to at most {network.settings.max_load * 100:g}%"
    return objective.aim


def _pins_text(network: Network) -> str:
    if network.settings.pinned_only:
        return f"{len(network.pinned):,}, and no other lightpaths"
    return f"{len(network.pinned):,}"


def _about_design(network: Network, design: Design) -> dict[str, Any]:
    use = ChannelUse(network, design)
    project = Project(network, design)
    highest = max((k for _, k in (*use.primaries_on, *use.backups_on)), default=0)
    lines = summary(use)
    return {
        "figures": figures(use),
        "node_failures": [str(failure) for failure in single_failures(network) if failure.kind == "node"],
        "gap": gap_text(design),
        "pinned": match_pins(network.pinned, design.lightpaths),
        "conversions": partial(conversions_text, network),
        "schemes": _schemes(network, design),
        "availability": _availability(network, design),
        "single_failure": single_failure_text(network),
        "bottleneck": lines.pop("Bottleneck", ""),
        "summary": lines,
        "has_parallel_links": _has_parallel_links(network),
        "sharers": use.sharers,
        "nodes_along": partial(nodes_along, network),
        "flows": listings.flows(project)[1:],
        "failures": listings.failures(project)[1:],
        "highest_wavelength": highest,
        "grids": [(block, _grid_rows(use, block)) for block in _blocks(range(1, highest + 1), _GRID_COLUMNS)],
    }


def _schemes(network: Network, design: Design) -> dict[str, Any] | None:
    if not design.lightpaths or not listings.is_quick_to_study(network, design):
        return None
    results, rows = listings.compared_schemes(network, design)
    header, *cells = schemes.side_by_side(rows)
    found = [findings.cheapest(rows), findings.fastest(rows), findings.least_down(rows)]
    notes = findings.footnotes(results) + findings.assumption_notes(network.assumptions, with_downtime=True)
    return {"header": header, "rows": cells, "findings": found, "notes": notes, "described": SCHEMES.values()}


def _availability(network: Network, design: Design) -> dict[str, Any] | None:
    from wdmgui.downtime.study import study  # late, as the window starts without numpy

    if not design.lightpaths or not listings.is_quick_to_study(network, design):
        return None
    found, new_link = study(lambda share: None, network, design)
    longest_down = sorted(found.demands.items(), key=lambda item: -item[1].high)[:_WORST_LISTED]
    return {
        "traffic": wording.downtime_text(found.traffic),
        "why": wording.why_down_text(network),
        "demands": [(arrowed(pair), wording.range_text(down), wording.nines_text(down)) for pair, down in longest_down],
        "causes": [(str(cause.cuts[0]), wording.minutes_text(cause.minutes)) for cause in found.causes[:_WORST_LISTED]],
        "new_link": wording.new_link_text(new_link) if new_link else "",
        "assumed": wording.assumed_text(network.assumptions),
    }


def _has_parallel_links(network: Network) -> bool:
    """If so, the nodes along a route do not tell its links."""
    return len({frozenset((link.a, link.b)) for link in network.links}) < len(network.links)


def _grid_rows(use: ChannelUse, wavelengths: Sequence[int]) -> Iterator[tuple[str, list[tuple[int, _Cell]]]]:
    parallel = _has_parallel_links(use.network)
    for link in use.network.links:
        for fibre in link.fibres:
            label = arrowed((fibre[1], link.other_end(fibre[1]))) + (f" ({link.id})" if parallel else "")
            yield label, [(k, _cell(use, (fibre, k))) for k in wavelengths]


def _cell(use: ChannelUse, channel: Channel) -> _Cell:
    if primaries := use.primaries_on.get(channel):
        return _Cell("primary", str(primaries[0]), f"Primary of lightpath {primaries[0]}")
    backups = use.backups_on.get(channel, [])
    if len(backups) > 1:
        return _Cell("shared", f"×{len(backups)}", f"Backups of lightpaths {', '.join(map(str, backups))}")
    return _Cell("backup", str(backups[0]), f"Backup of lightpath {backups[0]}") if backups else _Cell("free")
