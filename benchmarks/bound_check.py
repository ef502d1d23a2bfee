"""How CBC's check of a solve's bound ends: python -m benchmarks.bound_check [samples] [meshes] [scarce]

samples: those of up to 12 nodes, without the exercises. meshes: random ones of 5 to 12 nodes with gravity traffic,
a third of them with dedicated protection. scarce: the same with a third of the wavelengths, and loads up to 4.
Each is solved for each objective for at most 2 seconds, and then checked.
"""

import statistics
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import wdmgui
from wdmgui.bundled import SAMPLES
from wdmgui.engine.bound_check import check_bound
from wdmgui.engine.milp.records import BoundCheck, Verdict
from wdmgui.network import generators, patterns
from wdmgui.network.objectives import OBJECTIVES

SOLVE_SECONDS = 2


def samples() -> Iterator[wdmgui.Network]:
    for path in sorted(SAMPLES.glob("*.wdm")):
        network = wdmgui.load(path).network
        if len(network.nodes) <= 12 and not network.exercise:
            yield network


def meshes() -> Iterator[wdmgui.Network]:
    for nodes in range(5, 13):
        protection = "dedicated" if nodes % 3 == 0 else "shared"
        mesh = patterns.random_mesh(nodes, seed=nodes).with_settings(wavelengths=nodes, protection=protection)
        yield replace(mesh, traffic=generators.generate(mesh, "gravity"))


def scarce() -> Iterator[wdmgui.Network]:
    for mesh in meshes():
        yield mesh.with_settings(wavelengths=max(2, mesh.settings.wavelengths // 3), max_load=4)


def checks_of(networks: list[wdmgui.Network], objective: str) -> Iterator[BoundCheck]:
    for network in networks:
        question = network.with_settings(objective=objective)
        try:
            design = wdmgui.solve(question, time_limit=SOLVE_SECONDS)
        except wdmgui.NoDesignError:
            continue
        yield check_bound(question, design)


def main() -> None:
    groups = {"samples": samples, "meshes": meshes, "scarce": scarce}
    print("| Networks | Objective | Confirmed | Refuted | Model too loose | Out of time | Median seconds |")
    print("|---|---|---|---|---|---|---|")
    for group in sys.argv[1:] or groups:
        networks = list(groups[group]())
        for objective in OBJECTIVES:
            checks = list(checks_of(networks, objective))
            verdicts = Counter(check.verdict for check in checks)
            counts = " | ".join(str(verdicts[verdict]) for verdict in Verdict)
            seconds = statistics.median(check.seconds for check in checks)
            print(f"| {group} | {objective} | {counts} | {seconds:.2f} |", flush=True)


if __name__ == "__main__":
    main()
