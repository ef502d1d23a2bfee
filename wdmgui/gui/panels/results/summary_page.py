"""The Summary panel's text, as HTML. Everything that comes from the user is escaped here."""

from collections.abc import Callable
from functools import partial
from html import escape

from wdmgui.design.model import Design
from wdmgui.design.text.details import Details, Line
from wdmgui.design.text.summary import equipment_text, growth_text, proof_text
from wdmgui.design.wording import sentence
from wdmgui.gui.model.scope import only
from wdmgui.gui.model.selection import Selection
from wdmgui.gui.model.solved import Solved
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.theme import Theme, blend
from wdmgui.network.model import Network
from wdmgui.network.phrases import percent, quantity

_IN_THE_HEADLINE = ("Objective", "Congestion", "Room to grow")
_EXPLAINED = {
    "Mean hops": "Traffic makes one hop for each lightpath that it rides.",
    "Channels": "A channel is one wavelength on one fibre. Spare ones are held for backups.",
    "Method": "A search improves designs step by step. CBC and HiGHS solve integer programs.",
}


class Links:
    """The links of one page, each with what a click on it does."""

    def __init__(self) -> None:
        self._actions: list[Callable[[], object]] = []

    def to(self, action: Callable[[], object], text: str, colour: str) -> str:
        self._actions.append(action)
        return link(str(len(self._actions) - 1), text, colour)

    def follow(self, target: str) -> None:
        self._actions[int(target)]()


def paragraph(text: str, style: str = "") -> str:
    return f'<p style="margin: 0; white-space: pre-wrap; {style}">{escape(text)}</p>'


def notice(theme: Theme, colour: str, title: str, text: str) -> str:
    return card(theme, colour, paragraph(title, f"font-weight: bold; color: {colour}") + paragraph(text))


def headline(theme: Theme, network: Network, design: Design, points: float, *, solving: bool = False) -> str:
    objective = design.objective
    overloaded = design.congestion > 1 + 1e-9
    colour = theme.danger if overloaded else theme.text
    name = objective.unit if design.value == 1 and objective.is_count else objective.name
    html = (
        f'<p style="margin: 0"><span style="font-size: {points * 2.4:.0f}pt; font-weight: bold; color: {colour}">'
        f'{objective.figure(design.value)}</span><span style="color: {theme.muted}">&nbsp; {name}</span></p>'
    )
    if design.lightpaths:
        load_style = f"color: {colour}; font-weight: bold" if overloaded else ""
        html += paragraph(_load_text(network, design), load_style)
    if design.status == "optimal":
        html += paragraph(sentence(proof_text(design, network)), f"color: {theme.good}")
        return html + paragraph("That proves nothing about lengths: a route may be long.", f"color: {theme.muted}")
    if solving:
        html += paragraph("Still improving…", f"color: {theme.accent}; font-weight: bold")
    return html + paragraph(sentence(proof_text(design, network)), f"color: {theme.muted}")


def _load_text(network: Network, design: Design) -> str:
    """It says what congestion is, too."""
    fullest = f"The fullest lightpath is {percent(design.congestion)} full"
    if design.objective.is_count:
        allowed = percent(network.settings.max_load)
        fullest += f" (congestion {quantity(design.congestion)}), where {allowed} is allowed"
    return f"{fullest}. {sentence(growth_text(design))}"


def facts(state: ViewState, solved: Solved, links: Links) -> str:
    """The design's summary, less what the headline has said."""
    theme = state.theme
    bottleneck = solved.design.bottleneck
    html = ""
    for title, text in solved.summary.items():
        if title == "Bottleneck" and bottleneck:
            show = partial(state.select, Selection(bottleneck=not state.selection.bottleneck))
            reason = links.to(show, bottleneck.sentence(state.document.network.unit), theme.accent)
            html += heading(theme, solved.design.objective.why_no_better)
            html += f'<p style="margin: 0">{reason} {escape(bottleneck.advice)}</p>'
        elif title == "Equipment":  # the prices may have changed since the summary was made
            priced = equipment_text(solved.use, state.document.network.assumptions)
            html += heading(theme, title) + paragraph(sentence(priced))
        elif title not in _IN_THE_HEADLINE:
            html += heading(theme, title) + paragraph(sentence(text))
        if title in _EXPLAINED:
            html += paragraph(_EXPLAINED[title], f"color: {theme.muted}")
    return html


def details_card(state: ViewState, details: Details, links: Links) -> str:
    theme = state.theme
    close = links.to(partial(state.select, Selection()), "×", theme.muted)
    html = (
        f'<table width="100%" cellspacing="0"><tr><td>{paragraph(details.title, "font-weight: bold")}</td>'
        f'<td align="right" width="16">{close}</td></tr></table>'
    )
    for title, lines in details.sections.items():
        html += heading(theme, title, above=6) + "".join(_line(state, line, links) for line in lines)
    return card(theme, theme.accent, html)


def heading(theme: Theme, text: str, above: int = 10) -> str:
    return paragraph(text, f"margin-top: {above}px; font-weight: bold; color: {theme.muted}")


def list_item(bullet_html: str, html: str) -> str:
    return f'<p style="margin: 0 0 0 14px; text-indent: -14px">{bullet_html}&nbsp; {html}</p>'


def _line(state: ViewState, line: Line, links: Links) -> str:
    if not (line.wavelength or line.lightpaths):
        return paragraph(line.text)
    text = escape(line.text)
    if line.lightpaths:
        text = links.to(partial(state.select, only(*line.lightpaths)), line.text, state.theme.accent)
    if not line.wavelength:
        return list_item("•", text)
    colour = state.theme.wavelength(line.wavelength).name()
    return list_item(f'<span style="color: {colour}">■</span>&nbsp;λ{line.wavelength}', text)


def link(target: str, text: str, colour: str) -> str:
    return f'<a href="{target}" style="color: {colour}; text-decoration: none">{escape(text)}</a>'


def card(theme: Theme, colour: str, html: str) -> str:
    return (
        f'<table width="100%" cellspacing="0" cellpadding="8" style="margin-bottom: 8px" '
        f'bgcolor="{blend(theme.canvas, colour, 0.09).name()}"><tr><td>{html}</td></tr></table>'
    )
