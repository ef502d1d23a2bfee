"""Formulas and filled rows as Qt's rich text. Users' names occur only in subscripts and captions, and are escaped."""

import re
from collections.abc import Callable
from html import escape

from wdmgui.engine.milp.families import SUBSCRIPT
from wdmgui.engine.milp.records import FilledRow, Side, Term
from wdmgui.gui.theme import Theme
from wdmgui.network.phrases import quantity

_LONE_LETTER = re.compile(r"(?<![^\W\d])(?!Σ)[^\W\d](?![^\W\d])")
_FACES = "'STIX Two Text', 'Cambria', 'Times New Roman', 'DejaVu Serif', serif"
_NEGLIGIBLE = 1e-9


def mathematics(html: str, pixels: int) -> str:
    return f'<span style="font-family: {_FACES}; font-size: {pixels}px">{html}</span>'


def formula(text: str) -> str:
    """Letters that stand alone are variables, and so in italics."""
    text = re.sub("([≤≥=+−·]) ", "\\1\N{NO-BREAK SPACE}", text)  # a line breaks before a sign
    html = ""
    for place, part in enumerate(SUBSCRIPT.split(text)):
        marked = _LONE_LETTER.sub(r"<i>\g<0></i>", part)
        is_subscript = place % 2 == 1  # splitting gives text and subscripts in turn
        if is_subscript:
            html += f"<sub>{marked.replace(' ', '&nbsp;')}</sub>"
        else:
            html += marked
    return html


def number(value: float) -> str:
    return quantity(value if abs(value) > _NEGLIGIBLE else 0).replace("-", "−")


def variable(term: Term) -> str:
    indexes = escape(term.indexes).replace(" ", "&nbsp;").replace("-", "\N{NON-BREAKING HYPHEN}")
    return f"<i>{term.letter}</i><sub>{indexes}</sub>"


def in_symbols(row: FilledRow, theme: Theme) -> str:
    """Variables that are 0 are dimmed."""

    def written(term: Term) -> str:
        return _factor(term) + variable(term)

    return f" {row.family.relation}&nbsp;".join(_side(side, written, theme) for side in (row.left, row.right))


def in_numbers(row: FilledRow, theme: Theme) -> str:
    """A side that is a sum is followed by its total."""

    def written(term: Term) -> str:
        return _factor(term) + number(term.value)

    left, right = (_side(side, written, theme) for side in (row.left, row.right))
    if _is_sum(row.left) and not (row.family.relation == "=" and row.holds):
        left += f" =&nbsp;<b>{number(row.left.value)}</b>"
    if _is_sum(row.right):
        right = f"<b>{number(row.right.value)}</b>&nbsp;= {right}"
    relation = row.family.relation if row.holds else {"≤": "≰", "≥": "≱", "=": "≠"}[row.family.relation]
    return f"{left} {relation}&nbsp;{right}"


def _is_sum(side: Side) -> bool:
    if not side.terms:
        return False
    return len(side.terms) > 1 or bool(side.zeros or side.constant)


def _factor(term: Term) -> str:
    size = number(abs(term.coefficient))
    return "" if size == "1" else f"{size}&nbsp;·&nbsp;"


def _side(side: Side, written: Callable[[Term], str], theme: Theme) -> str:
    html = ""
    for term in sorted(side.terms, key=lambda term: term.coefficient < 0):
        text = written(term)
        if term.coefficient < 0:
            text = f"−&nbsp;{text}"
        elif html:
            text = f"+&nbsp;{text}"
        html += f" {text}" if term.value else f' <span style="color: {theme.muted}">{text}</span>'
    if side.zeros:
        html += f' <span style="color: {theme.muted}">+&nbsp;⋯</span>'
    if not html:
        return number(side.constant)
    if abs(side.constant) > _NEGLIGIBLE:
        sign = "−" if side.constant < 0 else "+"
        html += f" {sign}&nbsp;{number(abs(side.constant))}"
    return html.strip()
