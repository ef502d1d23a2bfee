"""Time and memory of imports against the size of the file: python -m benchmarks.imports [LARGEST_MB]

Each file is read in a fresh process and in a thread, as the window does, while the main thread measures how long it
is kept waiting. A ratio near 1 means that the cost grows in step with the file.
"""

import gc
import io
import json
import multiprocessing
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import count, islice, repeat
from pathlib import Path

import psutil

from wdmgui.formats.opening import open_file
from wdmgui.formats.parsing import limits
from wdmgui.formats.tables.workbook import write_workbook
from wdmgui.formats.traffic_file import read_traffic
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network, Node

NODES = range(limits.MOST_NODES)
FILLER = " ".join(repeat("fibre", 12))
"""An attribute that is not read, of the length that real files have."""
STEP = 8
"""How many times larger the second file is than the first."""


def pairs(number: int) -> Iterator[tuple[int, int, int]]:
    """(index, source, target), with no pair twice."""
    return islice(((i, i % len(NODES), (i + 1 + i // len(NODES)) % len(NODES)) for i in count()), number)


def spot(node: int) -> tuple[float, float]:
    return 0.5 + node % 50 * 0.7, 20.5 + node // 50 * 0.7


def gml(number: int) -> str:
    nodes = "".join('node [\n id {}\n label "n{}"\n lon {}\n lat {}\n]\n'.format(n, n, *spot(n)) for n in NODES)
    edges = "".join(f'edge [\n source {a}\n target {b}\n LinkLabel "{FILLER}"\n]\n' for _, a, b in pairs(number))
    return f"graph [\n{nodes}{edges}]"


def graphml(number: int) -> str:
    node = '<node id="n{}"><data key="x">{}</data><data key="y">{}</data></node>\n'
    edge = (
        '<edge id="e{}" source="n{}" target="n{}">\n  <data key="km">81.5</data><data key="kind">fibre</data>\n</edge>'
    )
    parts = [node.format(n, *spot(n)) for n in NODES] + [edge.format(*pair) for pair in pairs(number)]
    return f"<graphml><graph>{''.join(parts)}</graph></graphml>"


def sndlib(number: int) -> str:
    nodes = "".join(" n{} ( {} {} )\n".format(n, *spot(n)) for n in NODES)
    demands = "".join(f" Demand_{i} ( n{a} n{b} ) 1 {i % 997}.25 UNLIMITED\n" for i, a, b in pairs(number))
    return f"?SNDlib native format; type: network; version: 1.0\nNODES (\n{nodes})\nDEMANDS (\n{demands})\n"


def net2plan(number: int) -> str:
    nodes = "".join('<node id="{}" xCoord="{}" yCoord="{}"/>\n'.format(n, *spot(n)) for n in NODES)
    demand = '<demand id="{}" ingressNodeId="{}" egressNodeId="{}" offeredTraffic="2.5"/>\n'
    return f'<network version="3">{nodes}<layer>{"".join(demand.format(*p) for p in pairs(number))}</layer></network>'


def gnpy(number: int) -> str:
    def location(node: int) -> dict[str, float]:
        return dict(zip(("longitude", "latitude"), spot(node), strict=True))

    elements = [{"uid": f"roadm n{n}", "type": "Roadm", "metadata": {"location": location(n)}} for n in NODES]
    connections = []
    for i, a, b in pairs(number):
        elements.append({"uid": f"fiber {i}", "type": "Fiber", "params": {"length": 80, "length_units": "km"}})
        connections += [{"from_node": f"roadm n{a}", "to_node": f"fiber {i}"}]
        connections += [{"from_node": f"fiber {i}", "to_node": f"roadm n{b}"}]
    return json.dumps({"elements": elements, "connections": connections}, indent=1)


def wdm(number: int) -> str:
    traffic: dict[str, dict[str, float]] = {}
    for i, a, b in pairs(number):
        traffic.setdefault(f"n{a}", {})[f"n{b}"] = 1 / (i + 3)
    nodes = [{"id": f"n{n}", "x": n, "y": 0} for n in NODES]
    return json.dumps({"format": "wdmgui", "version": 1, "nodes": nodes, "traffic": traffic})


def node_link(number: int) -> str:
    nodes = [{"id": n, "pos": spot(n)} for n in NODES]
    links = [{"source": a, "target": b, "dist": 81.5, "kind": FILLER} for _, a, b in pairs(number)]
    return json.dumps({"nodes": nodes, "links": links}, indent=1)


def simulator_xml(number: int) -> str:
    nodes = "".join('<node id="{}" x="{}" y="{}"/>\n'.format(n, *spot(n)) for n in NODES)
    link = '<link id="{}" source="{}" destination="{}" delay="0.00375" slots="320" weight="750" distance="750"/>\n'
    return f"<sim><nodes>{nodes}</nodes><links>{''.join(link.format(*pair) for pair in pairs(number))}</links></sim>"


def dot(number: int) -> str:
    nodes = "".join('n{} [pos="{},{}"]\n'.format(n, *spot(n)) for n in NODES)
    edges = "".join(f'n{a} -- n{b} [length=81.5, tooltip="{FILLER}"];\n' for _, a, b in pairs(number))
    return f"graph {{\n{nodes}{edges}}}"


def pajek(number: int) -> str:
    nodes = "".join('{} "n{}" {} {}\n'.format(n + 1, n, *spot(n)) for n in NODES)
    edges = "".join(f'{a + 1} {b + 1} 81.5 l "{FILLER}"\n' for _, a, b in pairs(number))
    return f"*Vertices {len(NODES)}\n{nodes}*Edges\n{edges}"


def edge_list(number: int) -> str:
    return "".join(f"{a % 200} {b % 199} {{'length': 81.5, 'kind': '{FILLER}'}}\n" for _, a, b in pairs(number))


def traffic_csv(number: int) -> str:
    return "from,to,amount\n" + "".join(f"n{a},n{b},{1 / (i + 3):.18f}\n" for i, a, b in pairs(number))


def traffic_xlsx(number: int) -> bytes:
    rows = [["from", "to", "amount"], *([f"n{a}", f"n{b}", 1 / (i + 3)] for i, a, b in pairs(number))]
    return write_workbook({"Traffic": rows})


def read(path: Path) -> None:
    if path.name.startswith("traffic"):
        read_traffic(path, Network([Node(f"n{n}") for n in NODES]))
    else:
        open_file(path)


def measure(path: Path) -> tuple[float, float, float, str]:
    """Processor seconds, peak growth in MB, the longest wait of the main thread in seconds, and any refusal."""
    import openpyxl  # noqa: F401 - importing is not reading

    gc.disable()  # like the window, which collects between events instead
    sys.setswitchinterval(0.0005)
    process, refusal = psutil.Process(), io.StringIO()

    def work() -> None:
        try:
            read(path)
        except InputError as error:
            refusal.write(str(error).removeprefix(f"{path}: "))

    before = peak = process.memory_info().rss
    thread = threading.Thread(target=work)
    start = time.process_time()
    longest = 0.0
    thread.start()
    while thread.is_alive():
        asleep = time.perf_counter()
        thread.join(0.01)
        peak = max(peak, process.memory_info().rss)
        longest = max(longest, time.perf_counter() - asleep - 0.01)
    return time.process_time() - start, (peak - before) / limits.MEGABYTE, longest, refusal.getvalue()


def measured(path: Path, content: str | bytes) -> tuple[float, float, float, str]:
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measure, path).result()


def growth(folder: Path, write: Callable[[int], str | bytes], megabytes: float) -> None:
    per_entry = (len(write(12_000)) - len(write(10_000))) / 2000
    path = folder / write.__name__
    results = []
    for size in (megabytes / STEP, megabytes):
        seconds, memory, wait, refusal = measured(path, write(int(0.94 * size * limits.MEGABYTE / per_entry)))
        if refusal:
            raise SystemExit(f"{path.name} was refused: {refusal}")
        results.append((path.stat().st_size / limits.MEGABYTE, seconds, memory, wait))
    (small, quick, light, _), (large, slow, heavy, wait) = results
    print(
        f"{path.name:13} {small:5.1f} {quick:6.2f} {light:5.0f}   {large:5.1f} {slow:6.2f} {heavy:5.0f}   "
        f"{slow / large / (quick / small):6.2f} {heavy / large / (light / small):7.2f} {1000 * wait:8.0f}",
        flush=True,
    )


def main() -> None:
    largest = float(sys.argv[1]) if len(sys.argv) > 1 else limits.MOST_BYTES / limits.MEGABYTE
    with tempfile.TemporaryDirectory() as name:
        print(f"{'':13}    small file           large file          per MB, large/small")
        print(f"{'format':13}    MB      s   +MB      MB      s   +MB     time  memory  wait ms")
        for write in (
            wdm,
            gml,
            graphml,
            sndlib,
            net2plan,
            gnpy,
            node_link,
            simulator_xml,
            dot,
            pajek,
            edge_list,
            traffic_csv,
        ):
            growth(Path(name), write, largest)
        growth(Path(name), traffic_xlsx, largest / 10)  # compressed
        print("\nrefusals")
        for content in (
            b" " * (limits.MOST_BYTES + 1),
            "graph [" + "".join(f" node [ id {n} ]" for n in range(1_000_000)) + "]",
            "from,to\n" + "".join(f"n{n},n{n + 1}\n" for n in range(2_000_000)),
            "graph {" + "{" * 10_000_000,
            "*Vertices 999999999\n",
            "[" * 10_000_000,
            "<graphml>" + "".join(repeat("<a>", 10_000_000)),
            '<!DOCTYPE a [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]><graphml>&b;</graphml>',
            write_workbook({"Links": [["x" * 30_000]] * 2000}),
        ):
            seconds, _, _, refusal = measured(Path(name, "hostile"), content)
            print(f"{seconds:6.2f} s  {refusal}")


if __name__ == "__main__":
    main()
