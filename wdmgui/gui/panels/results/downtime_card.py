"""The Summary's card on how long the selected lightpath or demand is down, with the cuts that do it."""

from functools import partial
from html import escape

from wdmgui.downtime.result import Availability, Contribution
from wdmgui.downtime.wording import downtime_text, minutes_text
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.results import summary_page as page
from wdmgui.network.phrases import arrowed, capitalized, quantity
from wdmgui.network.traffic import Pair


def downtime_card(state: ViewState, solved: Solved, links: page.Links) -> str:
    """Empty unless the selection is between two nodes."""
    pair = _selected_pair(solved, state.selection)
    if pair is None:
        return ""
    theme = state.theme
    found = state.availability.result
    if found is None:
        waiting = state.availability.problem or "Working out how long it is down in a year…"
        return page.card(theme, theme.line, page.paragraph(waiting, f"color: {theme.muted}"))
    html = _minutes(found, pair, state.selection)
    if not html:
        return ""
    if cuts := found.worst_cuts.get(pair):
        html += page.heading(theme, "The cuts that take it down longest; click to play", above=4)
        html += "".join(_cut_line(state, contribution, links) for contribution in cuts)
    assumed = found.assumptions
    rate = quantity(assumed.cuts_per_1000_km)
    basis = f"With {rate} cuts a year per 1,000 km, each mended in {quantity(assumed.repair_hours)} h."
    if any(link.km is None for link in solved.network.links):
        basis += f" A link with no length counts as {quantity(assumed.unknown_link_km)} km."
    return page.card(theme, theme.line, html + page.paragraph(basis, f"margin-top: 4px; color: {theme.muted}"))


def _selected_pair(solved: Solved, selection: Selection) -> Pair | None:
    if selection.demand:
        return selection.demand
    lightpaths = [solved.design.lightpath_by_id[i] for i in selection.lightpaths]
    pairs = {(lightpath.source, lightpath.target) for lightpath in lightpaths}
    return pairs.pop() if len(pairs) == 1 else None


def _minutes(found: Availability, pair: Pair, selection: Selection) -> str:
    lines = []
    if pair in found.demands:
        lines.append(f"Traffic {arrowed(pair)} is down {downtime_text(found.demands[pair])}.")
    if len(selection.lightpaths) == 1:
        downtime = found.lightpaths[min(selection.lightpaths)]
        if downtime_text(downtime) not in "".join(lines):
            lines.append(f"This lightpath is down {downtime_text(downtime)}.")
    return "".join(page.paragraph(line) for line in lines)


def _cut_line(state: ViewState, contribution: Contribution, links: page.Links) -> str:
    names = capitalized(", then ".join(cut.name if cut.kind == "link" else str(cut) for cut in contribution.cuts))
    link = links.to(partial(state.set_cuts, contribution.cuts), names, state.theme.accent)
    return page.list_item("•", f"{link}: {escape(minutes_text(contribution.minutes))} min")
