"""Each lesson sample makes its point when solved, and the answers in docs/lessons.md are what the product gives."""

import re
from collections import Counter
from dataclasses import replace
from functools import cache

import networkx as nx
import pytest

from tests.builders import sample, solved
from tests.by_hand.drawn import with_converters
from tests.ladder import cuts
from wdmgui import bundled
from wdmgui.design.channels import ChannelUse
from wdmgui.design.cross_connects import SwitchState, groomed_at, switch_states
from wdmgui.design.outage import OutagePlayer
from wdmgui.design.text.summary import figures, growth_text
from wdmgui.design.wording import ends_text, fibre_text, route_text
from wdmgui.downtime.study import study
from wdmgui.downtime.wording import minutes_text
from wdmgui.engine.fixed_lightpaths import least_congestion
from wdmgui.engine.paths.candidates import candidate_routes
from wdmgui.engine.runtime.request import NoDesignError
from wdmgui.engine.solve import solve
from wdmgui.network import edits
from wdmgui.network.assumptions import Assumptions
from wdmgui.network.failures import node_failure, single_failures
from wdmgui.network.phrases import quantity
from wdmgui.schemes.catalogue import SCHEMES
from wdmgui.schemes.compare import compare_schemes, scheme_downtime
from wdmgui.schemes.figures import scheme_figures
from wdmgui.simulation.estimate import erlang_b
from wdmgui.simulation.study import simulate

PAGE = (bundled.DOCS / "lessons.md").read_text(encoding="utf-8")
PRINTED = {
    number: bold
    for number, text in re.findall(r"^\| (\d\.\d) \| (.*)", PAGE, re.MULTILINE)
    if (bold := re.findall(r"\*\*(.+?)\*\*", text))
}
LESSONS = (
    "continuity",
    "multi-hop",
    "sharing",
    "trap",
    "bridge",
    "duct",
    "fewest",
    "parallel",
    "node",
    "schemes",
    "erlang",
    "blocking",
)


def use_of(lesson, **settings):
    return resolved(sample(f"lesson-{lesson}", **settings))


def congestion(lesson, **settings):
    return use_of(lesson, **settings).design.congestion


@cache
def resolved(network):
    """An answer is printed only if it is proved. The proof, not the time limit, ends each of these solves."""
    design = solve(network, time_limit=60)
    assert design.status == "optimal"
    return ChannelUse(network, design)


def losses(use):
    player = OutagePlayer(use)
    return {failure.name: player.play([failure]).lost_traffic for failure in single_failures(use.network)}


def paths_of_the_only_lightpath(use):
    (lightpath,) = use.design.lightpaths
    return [lightpath.primary.links, lightpath.backup.links]


def kinds_at(lesson, node):
    return [connect.kind for connect in switch_states(use_of(lesson), node)]


def switches_set_by(protection, link):
    """At how many nodes a switch is set anew."""
    use = use_of("sharing", protection=protection, wavelengths=2)
    outage = OutagePlayer(use).play(cuts(use.network, link))
    return sum(SwitchState.SET_NOW in switch_states(use, node, outage).values() for node in use.network.node_by_id)


def continuity():
    use = use_of("continuity")
    busiest = max(Counter(fibre for fibre, _ in use.primaries_on).values())
    return [use.design.congestion, figures(use).wavelengths_used, busiest]


def sharing():
    use = use_of("sharing")
    shared = [fibre_text(use.network, fibre) for (fibre, _), ids in use.backups_on.items() if len(ids) > 1]
    return [*shared, max(losses(use).values())]


def least_k(protection):
    def has_design(k):
        try:
            solve(sample("lesson-sharing", protection=protection, wavelengths=k), time_limit=1.5)
        except NoDesignError:  # the answer proves that there is none by counting fibres; the solver's proof is slow
            return False
        return True

    return next(filter(has_design, range(1, 4)))


def two_cuts(*links):
    use = use_of("sharing")
    return OutagePlayer(use).play(cuts(use.network, *links)).lost_traffic


def trap():
    use = use_of("trap")
    graph = nx.Graph((link.a, link.b, {"km": link.km}) for link in use.network.links)
    lengths = (sum(use.network.link_by_id[link].km for link in path) for path in paths_of_the_only_lightpath(use))
    return [nx.shortest_path_length(graph, "S", "T", "km"), *sorted(lengths)]


def candidates(method):
    return len(candidate_routes(sample("lesson-trap").with_settings(route_method=method), "S", "T"))


def duct():
    use = use_of("duct")
    return [route_text(use.network, "S", max(paths_of_the_only_lightpath(use), key=len)), losses(use)["duct"]]


def growth():
    design = solved("four-high").design
    return [design.congestion, growth_text(design).split()[-1]]


def converted():
    design = resolved(with_converters(sample("lesson-continuity", wavelengths=2), "A")).design
    return [design.congestion, sum(bool(p.primary.wavelengths) for p in design.lightpaths)]


def lightpaths(lesson, **settings):
    return len(use_of(lesson, **settings).design.lightpaths)


def relayed():
    use = use_of("node")
    outage = OutagePlayer(use).play([node_failure(use.network, "M")])
    left = [(p.source, p.target) for p in use.design.lightpaths if p.id not in outage.lost]
    return [outage.relayed_traffic, least_congestion(use.network, left).reached]


def schemes(search_ms=50, **settings):
    """The figures of the four optical schemes."""
    use = use_of("schemes", **settings)
    results = compare_schemes(use.network, use.design)
    return [scheme_figures(result, Assumptions(search_ms=search_ms)) for result in results][:4]


def scheme_of(lesson, name):
    use = use_of(lesson)
    return next(result for result in compare_schemes(use.network, use.design) if result.name == name)


def minutes_down(lesson, name, **assumed):
    return minutes_text(scheme_downtime(scheme_of(lesson, name), Assumptions(**assumed)).middle)


def worst_cause():
    use = use_of("bridge")
    found, _ = study(lambda share: None, use.network, use.design)
    return [found.causes[0].cuts[0].name, minutes_text(found.traffic.middle)]


def fewest_channels(protection):
    use = use_of("sharing", objective="channels", protection=protection, wavelengths=2)
    return use.design.value


def not_restored(*links):
    use = use_of("sharing")
    lost = scheme_of("sharing", "restoration").player.play(cuts(use.network, *links)).lost
    return [ends_text(use.lightpaths[i]) for i in lost]


def simulated(erlangs, converters="", assignment="first-fit", requests=10_000, **settings):
    network = with_converters(sample("lesson-blocking", **settings), *converters)
    return simulate(network, erlangs, assignment=assignment, requests=requests)


def better_assignment():
    blocking = {name: simulated(30, assignment=name, requests=40_000).blocking for name in ("first-fit", "random")}
    return [min(blocking, key=blocking.get).replace("-", " ").capitalize()]


def protections_by_blocking():
    names = ("Dedicated", "Shared", "None")
    return sorted(names, key=lambda name: simulated(15, requests=1000, protection=name.lower()).blocking)


ANSWERS = {
    "1.1": continuity,
    "1.2": lambda: [congestion("continuity", wavelengths=2)],
    "1.3": lambda: [congestion("continuity", wavelengths=2, reach_km=None)],
    "1.4": lambda: [figures(use_of("multi-hop")).mean_hops, congestion("multi-hop")],
    "1.5": lambda: [congestion("multi-hop", max_degree=degree) for degree in (2, 3)],
    "1.6": converted,
    "2.1": sharing,
    "2.2": lambda: [least_k(protection) for protection in ("shared", "dedicated", "none")],
    "2.3": lambda: [two_cuts("A-B", "E-F"), two_cuts("E-F", "A-B")],
    "2.4": trap,
    "2.5": lambda: [candidates("successive"), candidates("disjoint")],
    "3.1": lambda: [part for loss in losses(use_of("bridge")).items() if loss[1] for part in loss],
    "3.2": lambda: [sum(map(bool, losses(resolved(edits.add_link(sample("lesson-bridge"), "B", "F"))).values()))],
    "3.3": duct,
    "3.4": lambda: [losses(resolved(edits.remove(sample("lesson-duct"), links=["C-D"])))["duct"]],
    "3.5": growth,
    "3.6": lambda: [solved("four-high", wavelengths=2 * sample("four-high").settings.wavelengths).design.congestion],
    "4.1": lambda: [lightpaths("fewest"), congestion("fewest"), lightpaths("fewest", max_load=0.5)],
    "4.2": lambda: [congestion("parallel"), congestion("parallel", parallel=None)],
    "4.3": lambda: [lightpaths("parallel", parallel=None, multi_hop=False, objective="lightpaths")],
    "4.4": relayed,
    "4.5": lambda: map(str, figures(resolved(edits.remove(sample("lesson-node"), ["C"]))).unprotectable),
    "5.1": lambda: [row.spare_channels for row in schemes()],
    "5.2": lambda: [row.worst_km for row in schemes()[1:3]],
    "5.3": lambda: [
        SCHEMES[pick(schemes(), key=lambda row: row.worst_recovery_ms).scheme].title for pick in (min, max)
    ],
    "5.4": lambda: [SCHEMES[row.scheme].title for row in schemes(failures="node") if row.unprotected],
    "5.5": lambda: [schemes(search_ms=0)[place].worst_recovery_ms for place in (3, 1)],
    "5.6": lambda: not_restored("A-B", "E-F"),
    "6.1": lambda: [
        len(scheme_of("sharing", name).player.spare_channels) for name in ("dedicated-path", "shared-path")
    ],
    "6.2": lambda: [minutes_down("schemes", name) for name in ("none", "dedicated-path")],
    "6.3": lambda: [minutes_down("schemes", name, repair_hours=6) for name in ("none", "dedicated-path")],
    "6.4": lambda: [minutes_down("sharing", name) for name in ("dedicated-path", "shared-path")],
    "6.5": worst_cause,
    "6.6": lambda: [fewest_channels(protection) for protection in ("none", "shared", "dedicated")],
    "7.1": lambda: [f"{100 * erlang_b(8, 5):.1f}"],
    "7.2": lambda: [next(wavelengths for wavelengths in range(8, 20) if erlang_b(wavelengths, 5) < 0.01)],
    "7.3": lambda: [f"{100 * erlang_b(16, 10):.1f}"],
    "7.4": better_assignment,
    "7.5": lambda: [min("ABCDEFG", key=lambda node: simulated(30, node).blocking)],
    "7.6": lambda: [reason for reason, count in simulated(30, "ABCDEFG").reasons.items() if count],
    "7.7": protections_by_blocking,
    "8.1": lambda: [kinds_at("sharing", node).count("through") for node in "AC"],
    "8.2": lambda: [groomed_at(use_of("multi-hop").design, "A")],
    "8.3": lambda: [switches_set_by("shared", "A-B"), switches_set_by("dedicated", "A-B")],
    "8.4": lambda: [congestion("multi-hop", transceivers=None, max_degree=pool) for pool in (1, 2)],
}


@pytest.mark.parametrize("exercise", sorted(ANSWERS.keys() | PRINTED.keys()))
def test_the_printed_answer_is_what_the_product_gives(exercise):
    assert [part if isinstance(part, str) else quantity(part) for part in ANSWERS[exercise]()] == PRINTED[exercise]


@pytest.mark.parametrize("lesson", LESSONS)
def test_each_sample_is_described_and_named_in_a_lesson(lesson):
    network = sample(f"lesson-{lesson}")
    assert network.description
    assert f"*{network.name}*" in PAGE


def test_unless_it_is_a_risk_group_the_duct_takes_both_paths():
    network = sample("lesson-duct")
    use = resolved(replace(network, links=[replace(link, risk_groups=()) for link in network.links]))
    assert OutagePlayer(use).play(cuts(network, "S-A", "S-B")).lost_traffic == network.traffic.total
