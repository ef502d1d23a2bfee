"""Everything that can be exported. The window's Export dialog and `wdmgui export` are both built from `EXPORTS`."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from wdmgui.design.model import Project
from wdmgui.formats.exports import listings
from wdmgui.formats.exports.report import VIEW_HEADINGS, WITHOUT_DESIGN, report_html
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.formats.tables.workbook import write_workbook
from wdmgui.formats.topologies.graphml import write_graphml
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import listed

FILE_KINDS = {
    "svg": "SVG drawing",
    "png": "PNG picture",
    "pdf": "PDF document",
    "html": "Web page",
    "csv": "CSV table",
    "xlsx": "Excel workbook",
    "graphml": "GraphML",
    "lp": "LP model",
    "mps": "MPS model",
    "wdm": "wdmgui file",
}
"""By the ending of the file."""
PICTURE_ENDINGS = ("png", "svg", "pdf")


@dataclass(frozen=True)
class Painter:
    """Pictures need Qt, which this package may not import, so the caller hands in the means to draw them."""

    render: Callable[..., bytes]
    """Draws a network and its design, given the name of a view and the ending of the file.

    It takes a request's `node` and `bare` as keywords.
    """
    colours: Sequence[str]
    """Those of the wavelengths in its pictures."""
    pdf_of: Callable[[str], bytes]
    """Lays out HTML on pages."""


@dataclass(frozen=True)
class Request:
    """What an export is made from."""

    project: Project
    ending: str
    runs: Sequence[Project] = ()
    """For the report: the designs that were tried, from the first to the last."""
    charts: Callable[[str], Mapping[str, bytes]] = lambda ending: {}
    """For the report: draws the sweeps that were made, by their headings."""
    node: str = ""
    """The node to show the inside of. If none is named, the busiest."""
    bare: bool = False
    """A picture of a view leaves out its caption and its key."""
    pictures: Mapping[str, bytes] = field(default_factory=dict)
    """What the export's `draw` made. `Export.prepare` fills this in, and the `painter` too."""
    painter: Painter | None = None


@dataclass(frozen=True)
class Export:
    """One thing that can be exported, in one or more kinds of file."""

    what: str
    """In words that follow "the", such as "logical topology"."""
    option: str
    name: str
    """It is chosen with `--option name`, such as `--table flows`. Without an option, only the ending chooses it."""
    endings: tuple[str, ...]
    write: Callable[[Request], bytes]
    """Makes the file's content. It may take long, and may run in any thread."""
    draw: Callable[[Request, Painter], Mapping[str, bytes]] | None = None
    """Draws the pictures that `write` needs, in Qt's thread."""
    needs_design: bool = False

    def prepare(self, request: Request, get_painter: Callable[[], Painter]) -> Callable[[], bytes]:
        """Draw any pictures now, and return the rest of the work. The painter is asked for only if there are some."""
        if self.needs_design:
            listings.design_of(request.project, self.what)
        if self.draw:
            painter = get_painter()
            request = replace(request, pictures=self.draw(request, painter), painter=painter)
        return partial(self.write, request)


def _view(view: str, what: str, needs_design: bool = False) -> Export:
    def draw(request: Request, painter: Painter) -> dict[str, bytes]:
        return {view: painter.render(*request.project, view, request.ending, node=request.node, bare=request.bare)}

    return Export(what, "view", view, PICTURE_ENDINGS, lambda request: request.pictures[view], draw, needs_design)


def _report() -> Export:
    def draw(request: Request, painter: Painter) -> dict[str, bytes]:
        network, design = request.project
        network = replace(network, description="")  # the report shows it once, at the top
        ending = "png" if request.ending == "pdf" else "svg"
        views = VIEW_HEADINGS if design else ["physical"]
        pictures = {view: painter.render(network, design, view, ending) for view in views}
        if design and any(link.km is not None for link in network.links):
            pictures[WITHOUT_DESIGN] = painter.render(replace(network, pinned=()), None, "physical", ending)
        return {**pictures, **request.charts(ending)}

    def write(request: Request) -> bytes:
        assert request.painter
        on_paper = request.ending == "pdf"
        html = report_html(request.project, request.pictures, request.painter.colours, request.runs, on_paper=on_paper)
        return request.painter.pdf_of(html) if on_paper else html.encode()

    return Export("report", "view", "report", ("pdf", "html"), write, draw)


def _workbook(request: Request) -> bytes:
    return write_workbook(listings.every_table(request.project))


def _table(name: str, table: listings.ListedTable) -> Export:
    def write(request: Request) -> bytes:
        rows = table.rows(request.project)
        return write_workbook({name.title(): rows}) if request.ending == "xlsx" else write_csv(rows)

    return Export(f"table of {name}", "table", name, ("csv", "xlsx"), write, needs_design=table.needs_design)


def _physical_graphml(request: Request) -> bytes:
    return write_graphml(request.project.network)


def _logical_graphml(request: Request) -> bytes:
    return write_graphml(request.project.network, request.project.design)


def _model(model: str) -> Export:
    def write(request: Request) -> bytes:
        from wdmgui.engine.milp.export import model_text  # the solvers are slow to import

        return model_text(request.project.network, model, request.ending).encode()

    return Export(f"{model} model", "model", model, ("lp", "mps"), write)


EXPORTS = (
    _view("physical", "physical view"),
    _view("planes", "wavelength planes", needs_design=True),
    _view("logical", "logical view", needs_design=True),
    _view("both", "physical and logical views", needs_design=True),
    _view("node", "inside of a node", needs_design=True),
    _report(),
    Export("workbook of all tables", "", "tables", ("xlsx",), _workbook),
    *(_table(name, table) for name, table in listings.TABLES.items()),
    Export("physical topology", "view", "physical", ("graphml",), _physical_graphml),
    Export("logical topology", "view", "logical", ("graphml",), _logical_graphml, needs_design=True),
    _model("compact"),
    _model("textbook"),
)
"""For each ending, the first export that a project has is the default."""


def names_for(option: str) -> list[str]:
    """What "view", "table" or "model" may be."""
    return list(dict.fromkeys(export.name for export in EXPORTS if export.option == option))


def exports_for(ending: str, chosen: Mapping[str, str]) -> list[Export]:
    """The exports with this ending that fit the `chosen` options, such as {"view": "logical"}."""
    found = [export for export in EXPORTS if ending in export.endings]
    if not found:
        raise InputError(f"the name must end in {_endings_of(EXPORTS, 'or')}")
    for option, name in chosen.items():
        with_option = [export for export in EXPORTS if export.option == option]
        names = [export.name for export in found if export.option == option]
        if not names:
            raise InputError(f"--{option} is for {_endings_of(with_option, 'and')}, not for .{ending}")
        if name not in names:
            raise InputError(f"for .{ending}, --{option} must be {listed(names, 'or', len(names))}")
        found = [export for export in found if (export.option, export.name) == (option, name)]
    return found


def default_among(exports: Sequence[Export], project: Project) -> Export:
    return next((export for export in exports if project.design or not export.needs_design), exports[0])


def _endings_of(exports: Sequence[Export], conjunction: str) -> str:
    endings = [f".{ending}" for ending in FILE_KINDS if any(ending in export.endings for export in exports)]
    return listed(endings, conjunction, len(endings))


def named_after(project: Project, file: str | os.PathLike[str] | None) -> Project:
    """A network with no name of its own takes that of its file, as the title of a report."""
    if project.network.name or file is None:
        return project
    return Project(replace(project.network, name=Path(file).stem), project.design)
