"""Families, variables and filled rows as HTML tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import accumulate

from wdmgui.engine.milp.families import Family, Symbol
from wdmgui.engine.milp.records import FilledRow, Term
from wdmgui.gui.panels.model import typeset
from wdmgui.gui.theme import Theme, blend
from wdmgui.network.phrases import counted

_MOST_CHARACTERS = 180
"""Of the values of one kind of variable."""
_LEAST_PIXELS = 15
"""Below this, subscripts cannot be read."""


@dataclass(frozen=True)
class RowsHtml:
    """Writes for one theme and size of type. Where it is `wide`, each entry takes one line."""

    theme: Theme
    pixels: int
    wide: bool

    def family(self, family: Family, count: int | None, target: str, *, shaded: bool) -> str:
        theme = self.theme
        rows = ""
        if count is not None:
            rows = counted(count, "row") if count else "no rows here"
        formula = self._maths(typeset.formula(family.formula), 1.25)
        return self._entry(
            target,
            theme.panel if shaded else theme.canvas,
            f'<b style="color: {theme.accent}">{family.number}</b>',
            [formula, escape(family.sentence)],
            f'<span style="color: {theme.muted}">{rows}</span>',
            7.5 if self.wide else 0.6 * len(rows),
        )

    def row(self, row: FilledRow, target: str, *, chosen: bool) -> str:
        theme = self.theme
        verdict, colour = self._verdict(row)
        about = f'<span style="color: {theme.accent}">{escape(row.about)}</span>'
        if row.remark:
            about += f"<br>{escape(row.remark)}"
        sums = [self._maths(write(row, theme), 1.1) for write in (typeset.in_symbols, typeset.in_numbers)]
        return self._entry(
            target,
            blend(theme.canvas, theme.accent, 0.16).name() if chosen else theme.canvas,
            "",
            [about, *sums],
            f'<span style="color: {colour}">{verdict}</span>',
            4,
        )

    def symbol(self, symbol: Symbol, values: Sequence[Term] = ()) -> str:
        """What a variable means, with these values; or without any, with its indexes and kind."""
        parts = [escape(symbol.meaning)]
        if values:
            lengths = accumulate(len(term.indexes) + 8 for term in values)
            few = values[: max(1, sum(length <= _MOST_CHARACTERS for length in lengths))]
            shown = [f"{typeset.variable(term)}&nbsp;=&nbsp;{typeset.number(term.value)}" for term in few]
            more = f" and&nbsp;{len(values) - len(few):,}&nbsp;more" if len(values) > len(few) else ""
            parts = [
                self._maths(",&nbsp; ".join(shown), 1.1) + more,
                f'<span style="color: {self.theme.muted}">{parts[0]}</span>',
            ]
            return self._entry("", self.theme.canvas, "", parts, "")
        domain = "binary" if symbol.binary else "continuous"
        kind = f'<span style="color: {self.theme.muted}">{domain}</span>'
        name = self._maths(typeset.formula(f"{symbol.letter}_{{{symbol.indexes}}}"), 1.25)
        return self._entry("", self.theme.canvas, "", [f"{name} &nbsp; {parts[0]}"], kind)

    def meanings(self, symbols: Sequence[Symbol]) -> str:
        parts = (f"{self._maths(f'<i>{each.letter}</i>', 1.1)}: {escape(each.meaning)}" for each in symbols)
        return self._entry(
            "", self.theme.canvas, "", [f'<span style="color: {self.theme.muted}">{"; ".join(parts)}</span>'], ""
        )

    def _verdict(self, row: FilledRow) -> tuple[str, str]:
        """A word, and its colour."""
        if not row.holds:
            return "broken", self.theme.danger
        if row.tight:
            return "tight", self.theme.good
        return "slack", self.theme.muted

    def _maths(self, html: str, scale: float) -> str:
        return typeset.mathematics(html, round(max(self.pixels, _LEAST_PIXELS) * scale))

    def _entry(
        self, target: str, background: str, lead: str, parts: Sequence[str], trail: str, trail_ems: float = 6.5
    ) -> str:
        """`trail` stands at the right of the first part; the others follow beside it, or below."""

        def cell(html: str, attributes: str = "") -> str:
            anchor = f'<a href="{target}" style="color: {self.theme.text}; text-decoration: none">{html}</a>'
            content = anchor if target and html else html
            return f'<td valign="middle" {attributes}>{content}</td>'

        first = cell(lead, f'width="{round(self.pixels * 2.2)}"')
        last = cell(trail, f'align="right" width="{round(self.pixels * trail_ems)}"') if trail else ""
        if self.wide:
            widths = {1: [80], 2: [38, 47], 3: [22, 38, 30]}[len(parts)]
            lines = [first + "".join(cell(part, f'width="{w}%"') for part, w in zip(parts, widths, strict=True)) + last]
        else:
            columns = 2 if trail else 1
            below = ("<td></td>" + cell(part, f'colspan="{columns}"') for part in parts[1:])
            lines = [first + cell(parts[0]) + last, *below]
        body = "".join(f"<tr>{line}</tr>" for line in lines)
        table = f'width="100%" cellspacing="0" cellpadding="1" bgcolor="{background}" style="margin-bottom: 4px"'
        return f"<table {table}>{body}</table>"
