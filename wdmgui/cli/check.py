"""`wdmgui check`."""

import click

from wdmgui.cli.printing import echo_summary
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.design.violations import pin_violations
from wdmgui.design.wording import single_failure_text
from wdmgui.formats.opening import open_file
from wdmgui.network.failures import failures_to_survive
from wdmgui.network.phrases import counted

_SHOWN = 20


@click.command("check", short_help="Verify a saved design.")
@click.argument("file")
def command(file: str) -> None:
    """Verify the design in FILE against every rule, and each single failure of a link, fibre, risk group or node."""
    opened = open_file(file)
    network, design = opened.project
    if opened.rejected_design:
        for violation in opened.rejected_design.violations[:_SHOWN]:
            click.echo(violation)
        raise InvalidDesignError([f"{file}: the design is not valid: {opened.rejected_design}"])
    broken = pin_violations(network) if design is None else []
    if broken:
        for breach in broken[:_SHOWN]:
            click.echo(breach.sentence)
        cause = InvalidDesignError(breach.sentence for breach in broken)
        raise InvalidDesignError([f"{file}: there is no design, and the pins allow none: {cause}"])
    if design is None:
        raise InvalidDesignError([f"{file}: there is no design to check; solve it first"])
    played = counted(len(failures_to_survive(network)), single_failure_text(network))
    click.echo(f"{file}: the design is valid; {played} played out.")
    echo_summary(network, design)
