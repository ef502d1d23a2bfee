"""The families of rows; and the rows of one family or of the selection, filled in with the current design."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from wdmgui.design.violations import pin_violations
from wdmgui.design.wording import fibre_text, lightpaths_text, wavelengths_text
from wdmgui.engine.milp.families import TEXTBOOK, Family, Symbol, indexes_of, textbook_row
from wdmgui.engine.milp.records import FilledRow, Listing, Place, Subject
from wdmgui.engine.model_worker import list_rows
from wdmgui.gui.model.document import Document
from wdmgui.gui.model.selection import Filters, Selection, ViewAction
from wdmgui.gui.model.studies.query import Query
from wdmgui.gui.model.view_state import ViewState
from wdmgui.gui.panels.model.page import TextPage
from wdmgui.gui.panels.model.rows_html import RowsHtml
from wdmgui.gui.panels.model.shown_model import ShownModel, asked
from wdmgui.gui.panels.results.summary_page import card, heading, link, paragraph
from wdmgui.gui.theme import blend
from wdmgui.gui.widgets.layouts import vbox
from wdmgui.network.phrases import counted

_ROWS_AMONG_OTHERS = 3
"""How many rows a family shows until it is opened."""
_MOST_VIOLATIONS = 4


class RowsPage(TextPage):
    """A click on a number opens that family, and a click on a row shows it on the canvas."""

    def __init__(self, document: Document, state: ViewState, model: ShownModel) -> None:
        super().__init__(document, state, model, "Rows of the model")
        self.family: Family | None = None
        self.rows: list[FilledRow] = []
        """Those on the page, in order."""
        self._subject = Subject()
        self._offering = False
        self._chosen: FilledRow | None = None
        self._listing = Query(document.jobs, self)
        self.numbers = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True, margin=4)
        self.numbers.linkActivated.connect(self.open_link)
        self.key = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True, margin=4)
        """The indexes' meanings, which stay in view as the page scrolls."""
        vbox(self.body, self.numbers, self.text, self.key, stretch=self.text, spacing=0)
        for signal in (state.selection_changed, document.design_changed):
            signal.connect(self._follow_selection)
        document.replaced.connect(lambda: self.open_family(None))
        self.refresh_on(self.draw, self._listing.changed)

    def open_family(self, family: Family | None) -> None:
        self.family = family
        self._start_at_top()

    def follow(self, verb: str, number: int) -> None:
        if verb == "family":
            self.open_family(self.model.formulation.families[number])
        elif verb == "broken":
            self.model.choose(TEXTBOOK)
            self.open_family(TEXTBOOK.families[number])
        elif verb == "all":
            self.open_family(None)
        elif verb == "clear":
            self.state.select(Selection())
            self._follow_selection()
        elif verb == "row":
            self._chosen = self.rows[number]
            self._offering = True
            self.state.accept(offer_of(self._chosen.place, self.document.network.settings.wavelengths))
            self._offering = False
        else:
            super().follow(verb, number)

    def html(self) -> str:
        formulation = self.model.formulation
        counts = self.model.counts
        if self.family not in formulation.families:
            self.family = None
        self.rows = []
        self.numbers.setText(self._numbers())
        meanings = indexes_of([self.family] if self.family else self._families())
        entries = (f"<b><i>{letter}</i></b> {text}".replace(" ", "&nbsp;") for letter, text in meanings.items())
        self.key.setText(" &nbsp; ".join(entries))
        html = self._broken_by_hand()
        if counts.problem and not html:
            html = self.problem(counts.problem)
        solved = self.document.solved
        subject = self._subject
        if subject == Subject() and self.family:
            subject = Subject(family=self.family)
        if not solved or counts.problem or subject == Subject():
            return html + self._formulas()
        answer = asked(self._listing, list_rows, solved.network, solved.design, formulation.name, subject)
        html += self._title()
        if answer.value:
            return html + self._listed(answer.value)
        if self.family:
            html += self._opened(self.family)
        if answer.problem:
            return html + self.problem(answer.problem)
        return html + self.muted("Finding the rows…")

    @property
    def _writer(self) -> RowsHtml:
        return RowsHtml(self.state.theme, self.pixels, self.wide)

    def _follow_selection(self) -> None:
        if not self._offering:
            chosen = self.state.selection
            old = self._subject
            node = min(chosen.nodes) if len(chosen.nodes) == 1 else None
            self._subject = Subject(chosen.channel, chosen.lightpaths, node)
            self._chosen = None
            if self._subject != old:
                self._start_at_top()
            self.invalidate(self.draw)

    def _start_at_top(self) -> None:
        self.text.verticalScrollBar().setValue(0)
        self.invalidate(self.draw, after_canvas=False)

    def _families(self) -> list[Family]:
        counts = self.model.counts.value
        present = {self.family, *(counts.rows if counts else ())}
        return [family for family in self.model.formulation.families if not family.occasional or family in present]

    def _numbers(self) -> str:
        theme = self.state.theme
        families = self.model.formulation.families
        links = []
        for family in [None, *self._families()]:
            target, text = (f"family/{families.index(family)}", family.number) if family else ("all", "All")
            style = f"background: {blend(theme.panel, theme.accent, 0.25).name()}" if family == self.family else ""
            padded = f"\N{NO-BREAK SPACE}{text}\N{NO-BREAK SPACE}"
            links.append(f'<span style="{style}">{link(target, padded, theme.accent)}</span>')
        return "\N{ZERO WIDTH SPACE}".join(links)

    def _family(self, family: Family, *, shaded: bool = True) -> str:
        counts = self.model.counts.value
        place = self.model.formulation.families.index(family)
        count = counts.rows.get(family, 0) if counts else None
        return self._writer.family(family, count, f"family/{place}", shaded=shaded)

    def _formulas(self) -> str:
        formulation = self.model.formulation
        counts = self.model.counts
        advice = "" if counts.problem else self.why_empty("the rows filled in with numbers")
        if self.family:
            return self._opened(self.family) + self.muted(advice) + self.muted(formulation.notation)
        html = paragraph(formulation.objective)
        if counts.value:
            html += paragraph(f"The model has {counts.value.size}. A row is one constraint.")
        if not counts.problem:
            html += self.muted(advice or "For numbers, click a formula, or a lightpath, channel or node on the map.")
        theme = self.state.theme
        families = self._families()
        html += heading(theme, "Variables")
        html += "".join(map(self._writer.symbol, self._symbols(families)))
        html += self.muted(formulation.notation)
        for purpose, members in formulation.purposes.items():
            shown = [family for family in members if family in families]
            if shown:
                html += heading(theme, purpose)
                html += "".join(self._family(family, shaded=i % 2 == 0) for i, family in enumerate(shown))
        return html

    def _opened(self, family: Family) -> str:
        """A family with what its variables mean."""
        return self._family(family) + self._writer.meanings(self._symbols([family]))

    def _symbols(self, families: list[Family]) -> list[Symbol]:
        letters = "".join(side for family in families for side in family.sides)
        return [symbol for symbol in self.model.formulation.symbols if symbol.letter in letters]

    def _title(self) -> str:
        channel, lightpaths, node, _ = self._subject
        solved = self.document.solved
        assert solved
        if channel:
            fibre, k = channel
            title = f"Channel λ{k} on {fibre_text(solved.network, fibre)}"
        elif lightpaths:
            noun = "Lightpaths" if len(lightpaths) > 1 else "Lightpath"
            title = f"{noun} {lightpaths_text(solved.design, lightpaths)}"
        elif node is not None:
            title = f"Node {node}"
        else:
            return ""
        clear = link("clear", "whole network", self.state.theme.accent)
        return f'<table width="100%"><tr><td><b>{escape(title)}</b></td><td align="right">{clear}</td></tr></table>'

    def _listed(self, listing: Listing) -> str:
        formulation = self.model.formulation
        routes = "".join(map(self.muted, listing.routes))
        if self.family:
            html = self._opened(self.family) + self.muted(self._which_rows(listing, self.family))
            html += self._filled(listing, self.family, None) + routes
        else:
            html = self._variables(listing) + routes
            for family in formulation.families:
                if listing.rows.get(family):
                    html += self._family(family) + self._filled(listing, family, _ROWS_AMONG_OTHERS)
        if any(side.zeros for row in self.rows for side in (row.left, row.right)):
            html += self.muted("⋯ stands for more terms that are 0, such as those of pairs with no lightpath.")
        if listing.only_on and any(row.place.wavelength for row in self.rows):
            html += self.muted(
                f"The model is large, so only the rows on {wavelengths_text(listing.only_on)} are listed."
            )
        if listing.added_routes:
            what = counted(listing.added_routes, "route" if formulation == TEXTBOOK else "route pair")
            html += self.muted(f"* The design adds {what} to the candidates. These rows have them; the counts do not.")
        return html + self.muted(formulation.notation)

    def _which_rows(self, listing: Listing, family: Family) -> str:
        whose = "this design" if self._subject == Subject() else "the selection"
        counts = self.model.counts.value
        size = counted(counts.rows.get(family, 0), "row") if counts else "rows"
        if listing.rows.get(family):
            return f"Of the {size} of constraint {family.number}, these concern {whose}."
        return f"Of the {size} of constraint {family.number}, none that is listed concerns {whose}."

    def _variables(self, listing: Listing) -> str:
        html = ""
        for symbol in self.model.formulation.symbols:
            if values := [term for term in listing.variables if term.letter == symbol.letter]:
                html += self._writer.symbol(symbol, values)
        if listing.only_on:
            return html + self.muted(f"Only {wavelengths_text(listing.only_on)} are listed.")
        return html + self.muted("Its other variables are 0." if html else "All of its variables are 0.")

    def _filled(self, listing: Listing, family: Family, most: int | None) -> str:
        rows = listing.rows.get(family, [])
        html = ""
        for row in rows[:most]:
            html += self._writer.row(row, f"row/{len(self.rows)}", chosen=row == self._chosen)
            self.rows.append(row)
        more = len(rows) - len(rows[:most]) + listing.left_out.get(family, 0)
        if not more:
            return html
        if most is None:
            return html + self.muted(f"And {counted(more, 'more row')}.")
        target = f"family/{self.model.formulation.families.index(family)}"
        opener = link(target, counted(more, "more row"), self.state.theme.accent)
        return f'{html}<p style="margin: 0 0 6px 0" align="right">{opener}</p>'

    def _broken_by_hand(self) -> str:
        network = self.model.network
        theme = self.state.theme
        lines = []
        violations = pin_violations(network) if network.pinned else []
        for violation in violations[:_MOST_VIOLATIONS]:
            if family := textbook_row(violation, dict(enumerate(network.pinned, 1))):
                named = link(f"broken/{TEXTBOOK.families.index(family)}", f"constraint {family.number}", theme.accent)
                lines.append(f"{escape(violation.sentence)} That breaks {named} of the textbook model.")
        return card(theme, theme.danger, "<br>".join(lines)) if lines else ""


def offer_of(place: Place, wavelengths: int) -> ViewAction:
    """The selection, the cut and the wavelength that show what a row is about."""
    lightpaths = frozenset() if place.demand else place.lightpaths
    others = set(range(1, wavelengths + 1)) - {place.wavelength} if place.wavelength else ()
    return ViewAction(
        selection=Selection(nodes=place.nodes, lightpaths=lightpaths, demand=place.demand, channel=place.channel),
        cuts=(place.failure,) if place.failure else (),
        filters=Filters(hidden_wavelengths=frozenset(others)),
    )
