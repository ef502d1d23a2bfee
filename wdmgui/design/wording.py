"""How lightpaths, routes, wavelengths and failures are named, everywhere. Numbers are in `network.phrases`."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from wdmgui.design.model import Design, Flow, Lightpath, OpticalPath
from wdmgui.network.failures import Failure
from wdmgui.network.model import Fibre, Network, fibres_along
from wdmgui.network.phrases import arrowed, capitalized, consecutive_runs, listed, measured, percent
from wdmgui.network.pins import Pin, PinnedPath


def ends_text(item: Lightpath | Flow | Pin) -> str:
    return arrowed((item.source, item.target))


def lightpath_names(lightpaths: Mapping[int, Lightpath | Pin]) -> dict[int, str]:
    """By id: "A → B", or "A → B #7" where several join one pair."""
    ends = {i: ends_text(lightpath) for i, lightpath in lightpaths.items()}
    counts = Counter(ends.values())
    return {i: text if counts[text] == 1 else f"{text} #{i}" for i, text in ends.items()}


def ends_label(lightpath: Lightpath | Pin) -> str:
    """`ends_text` for the canvas, where short names go without spaces: "A→B"."""
    ends = (lightpath.source, lightpath.target)
    return arrowed(ends) if len("".join(ends)) > 4 else "→".join(ends)


def lightpaths_text(design: Design, ids: Iterable[int], most: int = 5) -> str:
    return listed([ends_label(design.lightpath_by_id[i]) for i in sorted(ids)], most=most)


def wavelengths_text(wavelengths: Iterable[int]) -> str:
    """As runs: "λ1–3, λ7"."""
    runs = consecutive_runs(sorted(set(wavelengths)))
    texts = [f"λ{run[0]}–{run[-1]}" if len(run) > 1 else f"λ{run[0]}" for run in runs]
    return ", ".join(texts if len(texts) <= 8 else [*texts[:7], "…"])


def nodes_along(network: Network, source: str, links: Sequence[str]) -> list[str]:
    ends = (network.link_by_id[link].other_end(start) for link, start in fibres_along(network, source, links))
    return [source, *ends]


def route_text(network: Network, source: str, links: Sequence[str]) -> str:
    """The nodes along a route. A link that has a parallel one is named too, as the nodes do not tell which it is."""
    stops = [source]
    for link, end in zip(links, nodes_along(network, source, links)[1:], strict=True):
        stops.append(f"{end} (by {link})" if _has_parallel(network, link) else end)
    return arrowed(stops)


def conversions_text(network: Network, source: str, path: OpticalPath | PinnedPath) -> str:
    """ "λ1 to λ3 at C" for each change of wavelength; empty where there is none."""
    changes = zip(pairwise(path.wavelengths), nodes_along(network, source, path.links)[1:], strict=False)
    return "; ".join(f"λ{before} to λ{after} at {node}" for (before, after), node in changes if before != after)


def via_text(network: Network, source: str, links: Sequence[str]) -> str:
    """A route without its ends, for where they are known."""
    if any(_has_parallel(network, link) for link in links):
        return f"by {', '.join(links)}"
    between = nodes_along(network, source, links)[1:-1]
    return f"via {', '.join(between)}" if between else "direct"


def _has_parallel(network: Network, name: str) -> bool:
    ends = (network.link_by_id[name].a, network.link_by_id[name].b)
    return sum(link.a in ends and link.b in ends for link in network.links) > 1


def fibre_text(network: Network, fibre: Fibre) -> str:
    return route_text(network, fibre[1], [fibre[0]])


def chain_text(design: Design, flow: Flow) -> str:
    """The nodes at which a flow boards and leaves its lightpaths."""
    return arrowed([flow.source, *(design.lightpath_by_id[i].target for i in flow.lightpaths)])


def amount_text(network: Network, amount: float) -> str:
    return measured(amount, network.unit)


def share_text(part: float, whole: float) -> str:
    return percent(part / whole if whole else 0.0)


def value_text(design: Design) -> str:
    """The value of the objective: "congestion 0.4", or "65 lightpaths"."""
    return design.objective.phrase(design.value)


def gap_text(design: Design) -> str:
    return "optimal" if design.status == "optimal" else f"gap {gap_percent(design)}"


def gap_percent(design: Design) -> str:
    """Rounded up, so that a gap is never shown as 0."""
    return f"{math.ceil(1000 * design.gap - 1e-9) / 10 or 0.1:g}%"


def standing_text(design: Design, *, solving: bool = False) -> str:
    """Whether the design's value is proved, final or still improving. It follows the value wherever that is shown."""
    if design.status == "optimal":
        return "proved optimal"
    if solving:
        return "still improving…"
    if not design.bound:
        return "not known to be the best"
    return f"best found; at most {gap_percent(design)} could be saved"


def single_failure_text(network: Network) -> str:
    """The kind of failure that protection covers, to follow "no" or "any"."""
    kinds = ["link", "node"] if network.settings.failures == "node" else [network.settings.failures]
    if any(link.risk_groups for link in network.links):
        kinds.append("risk group")
    return f"single {listed(kinds, 'or')} failure"


def cut_text(failure: Failure) -> str:
    """A failure as the subject of a sentence: "cutting A-B", "losing node C"."""
    if failure.kind == "node":
        return f"losing {failure}"
    if failure.kind == "link":
        return f"cutting {failure.name}"
    return f"cutting {failure}"


def sentence(text: str) -> str:
    """With a capital and a full stop, as an error's message needs in order to stand among other sentences."""
    if text.endswith((".", "?")):
        return capitalized(text)
    return f"{capitalized(text)}."
