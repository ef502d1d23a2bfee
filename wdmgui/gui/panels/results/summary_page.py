"""The Summary panel's text, as HTML. Everything that comes from the user is escaped here."""

from html import escape

from wdmgui.design.details import Details, Line
from wdmgui.design.model import Design
from wdmgui.design.summary import growth_text, proof_text
from wdmgui.design.wording import sentence
from wdmgui.gui.theme import Theme, blend
from wdmgui.network.model import Network
from wdmgui.network.phrases import quantity

BOTTLENECK, CLEAR, LIGHTPATHS = "bottleneck", "clear", "lightpaths:"
"""Link targets. The last is followed by ids, with commas between."""


def paragraph(text: str, style: str = "") -> str:
    return f'<p style="margin: 0; white-space: pre-wrap; {style}">{escape(text)}</p>'


def notice(theme: Theme, colour: str, title: str, text: str) -> str:
    return card(theme, colour, paragraph(title, f"font-weight: bold; color: {colour}") + paragraph(text))


def headline(theme: Theme, network: Network, design: Design, points: float) -> str:
    overloaded = design.congestion > 1 + 1e-9
    colour = theme.danger if overloaded else theme.text
    proof_colour = theme.good if design.status == "optimal" else theme.muted
    name = "congestion" if design.lightpath_bound is None else "lightpath" if design.value == 1 else "lightpaths"
    growth = growth_text(design)
    if design.lightpath_bound is not None:
        allowed = quantity(network.settings.max_load)
        growth = f"congestion {quantity(design.congestion)}, where {allowed} is allowed; {growth}"
    return (
        f'<p style="margin: 0"><span style="font-size: {points * 2.4:.0f}pt; font-weight: bold; color: {colour}">'
        f'{quantity(design.value)}</span><span style="color: {theme.muted}">&nbsp; {name}</span></p>'
        + paragraph(sentence(proof_text(design, network)), f"color: {proof_colour}")
        + paragraph(sentence(growth), f"color: {colour};" + ("font-weight: bold" if overloaded else ""))
    )


def facts(theme: Theme, network: Network, design: Design, lines: dict[str, str]) -> str:
    """`lines` is the design's summary; the headline has already said some of it."""
    html = ""
    for title, text in lines.items():
        if title == "Bottleneck" and design.bottleneck:
            reason = link(BOTTLENECK, design.bottleneck.sentence(network.unit), theme.accent)
            html += f'{heading(theme, title)}<p style="margin: 0">{reason} {escape(design.bottleneck.advice)}</p>'
        elif title not in ("Objective", "Congestion", "Room to grow"):
            html += heading(theme, title) + paragraph(sentence(text))
    return html


def details_card(theme: Theme, details: Details) -> str:
    html = (
        f'<table width="100%" cellspacing="0"><tr><td>{paragraph(details.title, "font-weight: bold")}</td>'
        f'<td align="right" width="16">{link(CLEAR, "×", theme.muted)}</td></tr></table>'
    )
    for title, lines in details.sections.items():
        html += heading(theme, title, above=6) + "".join(_line(theme, line) for line in lines)
    return card(theme, theme.accent, html)


def heading(theme: Theme, text: str, above: int = 10) -> str:
    return paragraph(text, f"margin-top: {above}px; font-weight: bold; color: {theme.muted}")


def _line(theme: Theme, line: Line) -> str:
    if not (line.wavelength or line.lightpaths):
        return paragraph(line.text)
    target = LIGHTPATHS + ",".join(map(str, line.lightpaths))
    text = link(target, line.text, theme.accent) if line.lightpaths else escape(line.text)
    k = line.wavelength
    bullet = f'<span style="color: {theme.wavelength(k).name()}">■</span>&nbsp;λ{k}' if k else "•"
    return f'<p style="margin: 0 0 0 14px; text-indent: -14px">{bullet}&nbsp; {text}</p>'


def link(target: str, text: str, colour: str) -> str:
    return f'<a href="{target}" style="color: {colour}; text-decoration: none">{escape(text)}</a>'


def card(theme: Theme, colour: str, html: str) -> str:
    return (
        f'<table width="100%" cellspacing="0" cellpadding="8" style="margin-bottom: 8px" '
        f'bgcolor="{blend(theme.canvas, colour, 0.09).name()}"><tr><td>{html}</td></tr></table>'
    )
