"""Short phrases about a design, for labels and tooltips."""

from collections.abc import Iterable
from itertools import groupby

from wdmgui.design.model import Design, Lightpath
from wdmgui.design.outage import Contention
from wdmgui.network.phrases import counted, listed

ROLES = {
    "primary": "primary",
    "backup": "backup",
    "dark": "dark primary",
    "lost": "dark primary",
    "lit": "lit backup",
    "blocked": "blocked backup",
    "sharer": "primary",
}


def ends(lightpath: Lightpath) -> str:
    space = " " if len(lightpath.source + lightpath.target) > 4 else ""
    return f"{lightpath.source}{space}→{space}{lightpath.target}"


def named(design: Design, lightpaths: Iterable[int], most: int = 5) -> str:
    return listed([ends(design.lightpath_by_id[i]) for i in sorted(lightpaths)], most=most)


def wavelengths(ks: Iterable[int]) -> str:
    """As runs: "λ1–3, λ7"."""
    runs = [[k for _, k in run] for _, run in groupby(enumerate(sorted(set(ks))), lambda pair: pair[1] - pair[0])]
    texts = [f"λ{run[0]}–{run[-1]}" if len(run) > 1 else f"λ{run[0]}" for run in runs]
    return ", ".join(texts if len(texts) <= 8 else [*texts[:7], "…"])


def transceivers(node: str, lightpaths: Iterable[Lightpath]) -> str:
    """The transmitters and the receivers that `node` uses for the primaries of its own `lightpaths`."""
    in_use: dict[str, list[int]] = {"transmitter": [], "receiver": []}
    for lightpath in lightpaths:
        in_use["transmitter" if lightpath.source == node else "receiver"].append(lightpath.primary.wavelength)
    kinds = (counted(len(ks), kind) + (f" ({wavelengths(ks)})" if ks else "") for kind, ks in in_use.items())
    return f"In use: {' and '.join(kinds)}."


def contention(design: Design, clash: Contention) -> str:
    winner, loser = (ends(design.lightpath_by_id[i]) for i in (clash.winner, clash.loser))
    if clash.channel:
        (link, _), k = clash.channel
        return f"{loser} needs λ{k} on link {link}, but {winner} has it"
    assert clash.transceiver
    node, kind, k = clash.transceiver
    return f"{loser} needs a {kind[:-1]} on λ{k} at node {node}, but {winner} has it"
