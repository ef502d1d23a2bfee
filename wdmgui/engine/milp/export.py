"""A model as the text of an LP or MPS file."""

import tempfile
import textwrap
from pathlib import Path

from wdmgui.engine.milp.compact import compact_model
from wdmgui.engine.milp.preparing import prepared
from wdmgui.engine.milp.textbook import textbook_model
from wdmgui.network.model import Network


def model_text(network: Network, model: str, ending: str) -> str:
    """`model` is "compact" or "textbook", and `ending` is "lp" or "mps". Comments at the top explain the names."""
    routes, counting = prepared(network)
    program = textbook_model(routes, may_scale=False) if model == "textbook" else compact_model(routes, counting)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        (program.problem.writeLP if ending == "lp" else program.problem.writeMPS)(str(path))
        body = path.read_text(encoding="ascii")
    comment = "\\ " if ending == "lp" else "* "
    legend = [f"The {model} model: {program.size}.", *program.legend]
    return "".join(f"{comment}{line}\n" for entry in legend for line in textwrap.wrap(entry, 118)) + body
