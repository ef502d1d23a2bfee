"""Which lightpaths a selection is about, and its name in words."""

from wdmgui.design.details import fullest_lightpaths
from wdmgui.design.model import Design
from wdmgui.design.wording import arrowed
from wdmgui.gui.model.document import Solved
from wdmgui.gui.model.view_state import Selection
from wdmgui.network.phrases import listed


def bottleneck_lightpaths(design: Design) -> list[int]:
    """The lightpaths that enter or leave the bottleneck's nodes; without such nodes, the most loaded."""
    witness = design.bottleneck
    if not witness or not (witness.sources or witness.targets):
        return sorted(fullest_lightpaths(design))
    sources, targets = set(witness.sources), set(witness.targets)
    return [
        p.id
        for p in design.lightpaths
        if (p.source in sources and p.target not in sources) or (p.target in targets and p.source not in targets)
    ]


def related_lightpaths(solved: Solved, selection: Selection) -> frozenset[int]:
    design, ids = solved.design, set(selection.lightpaths)
    if selection.nodes:
        ids.update(p.id for p in design.lightpaths if p.source in selection.nodes or p.target in selection.nodes)
    if selection.links:
        fibres = [f for link in solved.network.links if link.id in selection.links for f in link.fibres]
        ids |= solved.use.primaries_hit(fibres) | solved.use.backups_hit(fibres)
    if selection.demand:
        ids.update(i for f in design.flows if (f.source, f.target) == selection.demand for i in f.lightpaths)
    if selection.bottleneck:
        ids.update(bottleneck_lightpaths(design))
    return frozenset(ids)


def selection_text(selection: Selection) -> str:
    """Such as "link A-B" or "nodes A and B"."""
    lightpaths = [str(i) for i in sorted(selection.lightpaths)]
    groups = (("node", sorted(selection.nodes)), ("link", sorted(selection.links)), ("lightpath", lightpaths))
    parts = [f"{noun}{'s' if len(names) > 1 else ''} {listed(names, most=3)}" for noun, names in groups if names]
    if selection.demand:
        parts.append(f"demand {arrowed(selection.demand)}")
    if selection.bottleneck:
        parts.append("the bottleneck")
    return listed(parts)
