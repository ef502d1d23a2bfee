"""A model as the text of an LP or MPS file."""

import tempfile
import textwrap
from pathlib import Path

from wdmgui.engine.bounds import diagnosis
from wdmgui.engine.bounds.counting import CountingBounds
from wdmgui.engine.instance import Instance
from wdmgui.engine.milp.compact import compact_model
from wdmgui.engine.milp.textbook import textbook_model
from wdmgui.engine.paths.candidates import CandidateRoutes
from wdmgui.engine.runtime.deadline import Deadline
from wdmgui.engine.runtime.request import check_size
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network


def model_text(network: Network, model: str, ending: str) -> str:
    """`model` is "compact" or "textbook", and `ending` is "lp" or "mps". Comments at the top explain the names."""
    check_size(network)
    diagnosis.rule_out_broken_pins(network)
    instance = Instance(network)
    if not len(instance.demands):
        raise InputError("there is no traffic that the links can carry, so there is no model")
    diagnosis.rule_out_the_obvious(instance)
    routes, counting = CandidateRoutes(instance), CountingBounds(instance, Deadline(60))
    diagnosis.rule_out_by_counting(counting)
    program = textbook_model(routes, scaled=False) if model == "textbook" else compact_model(routes, counting)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model")
        (program.problem.writeLP if ending == "lp" else program.problem.writeMPS)(str(path))
        body = path.read_text(encoding="ascii")
    comment = "\\ " if ending == "lp" else "* "
    legend = [f"The {model} model: {program.size}.", *program.legend]
    return "".join(f"{comment}{line}\n" for entry in legend for line in textwrap.wrap(entry, 118)) + body
