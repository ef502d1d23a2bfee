"""The exports that need no picture, by the ending of the file."""

from wdmgui.design.model import Project
from wdmgui.formats.exports import listings
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.formats.tables.workbook import write_workbook
from wdmgui.formats.topologies.graphml import write_graphml


def default_table(project: Project) -> str:
    return "lightpaths" if project.design else "traffic"


def table_file(project: Project, ending: str, table: str | None = None) -> bytes:
    """One of `listings.TABLES` as "csv" or "xlsx". With no `table`, a workbook has them all."""
    if ending == "xlsx" and table is None:
        return write_workbook(listings.every_table(project))
    table = table or default_table(project)
    rows = listings.TABLES[table](project)
    return write_workbook({table.title(): rows}) if ending == "xlsx" else write_csv(rows)


def topology_file(project: Project, view: str) -> bytes:
    """The "physical" or the "logical" topology as GraphML."""
    design = listings.design_of(project, "logical topology") if view == "logical" else None
    return write_graphml(project.network, design)


def model_file(project: Project, ending: str, model: str) -> bytes:
    """The "compact" or the "textbook" model as "lp" or "mps"."""
    from wdmgui.engine.milp.export import model_text  # the solvers are slow to import

    return model_text(project.network, model, ending).encode()
