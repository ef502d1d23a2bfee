"""The report: one page of HTML that needs nothing else, for a browser or to be laid out as a PDF."""

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design, Project
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.text.summary import figures, summary
from wdmgui.design.wording import amount_text, sentence, single_failure_text, standing_text
from wdmgui.downtime import wording
from wdmgui.formats.exports import listings, report_tables
from wdmgui.network.failures import single_failures
from wdmgui.network.model import Network, is_router
from wdmgui.network.phrases import arrowed, capitalized, counted, listed, quantity
from wdmgui.network.settings import objective_of
from wdmgui.schemes import findings
from wdmgui.schemes.catalogue import SCHEMES
from wdmgui.schemes.figures import side_by_side
from wdmgui.version import __version__

VIEW_HEADINGS = {"physical": "Physical topology", "planes": "Wavelength planes", "logical": "Logical topology"}
WITHOUT_DESIGN = "links"
"""The name of the picture that shows the lengths of the links in place of the design."""
_WORST_LISTED = 10
_TINT = 0.4
"""How much of a wavelength's colour is behind dark text."""


class _Picture(NamedTuple):
    name: str
    heading: str
    url: str


class _Card(NamedTuple):
    """One of the large figures at the top."""

    figure: str
    text: str
    tone: str = ""


def report_html(
    project: Project, pictures: Mapping[str, bytes], colours: Sequence[str], runs: Sequence[Project], *, on_paper: bool
) -> str:
    """`pictures` has the views by their names, and any charts by their headings: PNG on paper, and otherwise SVG.

    `colours` are those of the wavelengths in them.
    """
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
    kind = "image/png" if on_paper else "image/svg+xml"
    inline = [
        _Picture(name, VIEW_HEADINGS.get(name, name), f"data:{kind};base64,{base64.b64encode(content).decode()}")
        for name, content in pictures.items()
    ]
    return environment.get_template("report.html").render(
        network=network,
        design=design,
        version=__version__,
        on_paper=on_paper,
        tints=[_tint(colour) for colour in colours],
        views=[picture for picture in inline if picture.name in VIEW_HEADINGS],
        charts=[picture for picture in inline if picture.name not in (*VIEW_HEADINGS, WITHOUT_DESIGN)],
        drawings=[picture for picture in inline if picture.name == WITHOUT_DESIGN],
        total_traffic=amount_text(network, network.traffic.total),
        runs=report_tables.runs(runs),
        places=report_tables.places(network),
        links=report_tables.links(network),
        matrices=report_tables.matrices(network),
        settings=_settings(network),
        **(_about_design(network, design) if design else {}),
    )


def _tint(colour: str) -> str:
    """A colour such as "#0072b2", mixed with white."""
    parts = bytes.fromhex(colour.removeprefix("#"))
    return "#" + bytes(round(_TINT * part + (1 - _TINT) * 255) for part in parts).hex()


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
        "Fixed transceivers": limit(settings.transceivers, "per wavelength"),
        "Tunable transceivers (degree limit)": limit(settings.max_degree),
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
    highest = max((k for _, k in (*use.primaries_on, *use.backups_on)), default=0)
    is_studied = bool(design.lightpaths) and listings.is_quick_to_study(network, design)
    return {
        "cards": _cards(use),
        "summary": {heading: sentence(text) for heading, text in summary(use).items()},
        "schemes": _schemes(network, design) if is_studied else None,
        "availability": _availability(network, design) if is_studied else None,
        "single_failure": single_failure_text(network),
        "failures": report_tables.failures(use),
        "lightpaths": report_tables.lightpaths(use),
        "flows": report_tables.flows(use),
        "highest_wavelength": highest,
        "grids": report_tables.grids(use, highest),
    }


def _cards(use: ChannelUse) -> list[_Card]:
    network, design = use.network, use.design
    objective = design.objective
    cards = {
        "congestion": _Card(quantity(design.congestion), "congestion", "bad" if design.congestion > 1 + 1e-9 else ""),
        "lightpaths": _Card(f"{len(design.lightpaths):,}", "lightpaths"),
    }
    aim = cards.get(objective.name, _Card(objective.figure(design.value), objective.name))
    cards[objective.name] = aim._replace(text=f"{objective.name}, {standing_text(design)}")
    wavelengths = _Card(f"{figures(use).wavelengths_used} of {network.settings.wavelengths}", "wavelengths used")

    player = OutagePlayer(use)
    cuts = [failure for failure in single_failures(network) if failure.kind != "node"]
    harmless = [cut for cut in cuts if not player.play([cut]).lost_traffic]
    survived = _Card(
        f"{len(harmless)} of {len(cuts)}", "single cuts lose nothing", "good" if harmless == cuts else "bad"
    )
    return [*cards.values(), wavelengths, survived]


def _schemes(network: Network, design: Design) -> dict[str, Any]:
    results, rows = listings.compared_schemes(network, design)
    return {
        "findings": [findings.cheapest(rows), findings.fastest(rows), findings.least_down(rows)],
        "terms": findings.terms_text(ChannelUse(network, design)),
        "rows": side_by_side(rows),
        "described": [(scheme.title, f"{scheme.in_advance} {scheme.on_a_cut}") for scheme in SCHEMES.values()],
        "notes": findings.footnotes(results) + findings.assumption_notes(network.assumptions, with_downtime=True),
    }


def _availability(network: Network, design: Design) -> dict[str, Any]:
    from wdmgui.downtime.study import study  # late, as the window starts without numpy

    found, new_link = study(lambda share: None, network, design)
    demands = [["Demands that are down longest", "Minutes a year", "Up"]]
    for pair, down in sorted(found.demands.items(), key=lambda item: -item[1].high)[:_WORST_LISTED]:
        demands.append([arrowed(pair), wording.range_text(down), wording.nines_text(down)])
    causes = [["If this never failed", "Minutes a year saved"]]
    for cause in found.causes[:_WORST_LISTED]:
        causes.append([capitalized(str(cause.cuts[0])), wording.minutes_text(cause.minutes)])
    return {
        "traffic": wording.downtime_text(found.traffic),
        "why": wording.why_down_text(network),
        "demands": demands,
        "causes": causes,
        "new_link": wording.new_link_text(new_link) if new_link else "",
        "assumed": wording.assumed_text(network.assumptions),
    }
