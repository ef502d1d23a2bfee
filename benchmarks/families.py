"""How good `auto` is on each kind of network: python -m benchmarks.families [kinds] [settling] [--files FOLDER]

kinds: seeded networks of growing size with random traffic, with shared and with dedicated protection. Two minutes.
settling: small meshes such as people draw, solved as the window does, beside a solve of 30 s. Up to ten minutes.
--files: the networks of up to 60 nodes in a folder, such as the Topology Zoo's, with random traffic. 2 s for each.
"""

import argparse
import math
import random
import statistics
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import wdmgui
from wdmgui.engine.runtime.request import Options
from wdmgui.engine.solve import solve_from
from wdmgui.network import edits, generators, patterns


def with_spurs(network: wdmgui.Network, nodes: int, roots: Callable[[wdmgui.Network], str]) -> wdmgui.Network:
    while len(network.nodes) < nodes:
        root = roots(network)
        network = edits.add_node(network, len(network.nodes), 0)
        network = edits.add_link(network, root, network.nodes[-1].id)
    return network


def tree(nodes: int, rng: random.Random) -> wdmgui.Network:
    return with_spurs(edits.add_node(wdmgui.Network(), 0, 0), nodes, lambda network: rng.choice(network.nodes).id)


def hubs(nodes: int, rng: random.Random) -> wdmgui.Network:
    core = patterns.ring(3 + nodes // 10)
    return with_spurs(core, nodes, lambda _: rng.choice(core.nodes).id)


FAMILIES: dict[str, Callable[[int, random.Random], wdmgui.Network]] = {
    "meshes": lambda nodes, rng: patterns.random_mesh(nodes, seed=rng.randrange(1000)),
    "rings": lambda nodes, _: patterns.ring(nodes),
    "trees": tree,
    "hubs with spurs": hubs,
}


def with_traffic(network: wdmgui.Network, seed: int, **settings: object) -> wdmgui.Network:
    network = network.with_settings(**settings)
    return replace(network, traffic=generators.generate(network, "random", seed))


def solved(network: wdmgui.Network, options: Options) -> list[wdmgui.Progress] | None:
    """The reports that have a design. None where it is proved that there is none."""
    heard: list[wdmgui.Progress] = []
    try:
        solve_from(network, options, None, heard.append)
    except wdmgui.NoDesignError as error:
        if error.impossible:
            return None
    return [progress for progress in heard if progress.design]


def print_row(label: str, networks: list[wdmgui.Network], seconds: float) -> None:
    """A solve without a design counts as a gap of 100%."""
    outcomes = [solved(network, Options(time_limit=seconds)) for network in networks]
    runs = [run for run in outcomes if run is not None]
    designs = [run[-1].design for run in runs if run]
    gaps = [design.gap for design in designs] + [1.0] * (len(runs) - len(designs))
    proved = sum(design.status == "optimal" for design in designs)
    slowest = max(run[0].seconds if run else math.inf for run in runs)
    counts = f"{len(networks)} | {len(outcomes) - len(runs)} | {proved}"
    print(f"| {label} | {counts} | {statistics.median(gaps):.0%} | {max(gaps):.0%} | {slowest:.2f} |", flush=True)


def print_heading() -> None:
    print("| Kind | Networks | Impossible | Optimal | Median gap | Worst gap | Slowest first design, s |")
    print("|---|---|---|---|---|---|---|")


def kinds(seconds: float, count: int) -> None:
    print_heading()
    for family, build in FAMILIES.items():
        for protection in ("shared", "dedicated"):
            networks = []
            for seed in range(count):
                network = build(6 + 24 * seed // max(count - 1, 1), random.Random(seed))
                networks.append(with_traffic(network, seed, wavelengths=(8, 16)[seed % 2], protection=protection))
            print_row(f"{family}, {protection}", networks, seconds)


def files(folder: Path, seconds: float, count: int) -> None:
    paths = sorted(folder.iterdir())
    random.Random(0).shuffle(paths)
    networks = []
    for path in paths:
        network = wdmgui.load(path).network
        seed = len(networks)
        if len(network.nodes) <= 60 and seed < count:
            protection = ("shared", "dedicated")[seed % 2]
            networks.append(with_traffic(network, seed, wavelengths=(8, 16, 40)[seed % 3], protection=protection))
    print_heading()
    print_row("up to 17 nodes", [network for network in networks if len(network.nodes) <= 17], seconds)
    print_row("18 to 60 nodes", [network for network in networks if len(network.nodes) > 17], seconds)


def settling(count: int, long_seconds: float) -> None:
    print("| Nodes | K | Protection | Ended after, s | Above the long solve |")
    print("|---|---|---|---|---|")
    good = 0
    tried = 0
    for seed in range(count):
        rng = random.Random(seed)
        mesh = patterns.random_mesh(rng.randint(5, 12), rng.uniform(2.3, 3.2), seed)
        protection = rng.choice(["shared", "shared", "dedicated"])
        network = with_traffic(mesh, seed, wavelengths=rng.choice([4, 8, 8, 16]), protection=protection)
        run = solved(network, Options(end_when_settled=True))
        if not run:
            continue
        last = run[-1]
        longer = last.design if last.design.status == "optimal" else wdmgui.solve(network, time_limit=long_seconds)
        above = last.design.congestion / longer.congestion - 1
        tried += 1
        if last.seconds <= 4 and above <= 0.01:
            good += 1
        size = f"{len(network.nodes)} | {network.settings.wavelengths}"
        print(f"| {size} | {protection} | {last.seconds:.1f} | {above:.1%} |", flush=True)
    print(f"{good} of {tried} ended within 4 s, and within 1% of what {long_seconds:g} s gives.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["kinds"])
    parser.add_argument("--seconds", type=float, help="the time limit: 2, or 30 for the long solves of settling")
    parser.add_argument("--networks", type=int, help="7 of each kind, 30 for settling, or 60 files")
    parser.add_argument("--files", type=Path)
    arguments = parser.parse_args()
    if arguments.files:
        files(arguments.files, arguments.seconds or 2, arguments.networks or 60)
    elif "settling" in arguments.parts:
        settling(arguments.networks or 30, arguments.seconds or 30)
    else:
        kinds(arguments.seconds or 2, arguments.networks or 7)
