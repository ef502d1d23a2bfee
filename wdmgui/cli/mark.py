"""`wdmgui mark`."""

from collections import Counter

import click

from wdmgui.by_hand import marking
from wdmgui.cli.printing import echo_table
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.opening import open_file
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import counted, quantity


@click.command("mark", short_help="Mark answers to an exercise.")
@click.argument("exercise")
@click.argument("answers", metavar="ANSWER...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT.csv", help="Save the table.")
def command(exercise: str, answers: tuple[str, ...], output: str | None) -> None:
    """Mark each ANSWER by its pins alone, against the network, traffic and settings of EXERCISE."""
    network = open_file(exercise).project.network
    if network.exercise is None:
        raise InputError(f'{exercise}: this is no exercise, as it has no "exercise" key; name the exercise first')
    if output:
        for file in (exercise, *answers):
            refuse_overwriting(output, file)
    marks = [marking.mark(network, answer) for answer in answers]
    rows = [[m.file, m.verdict, "" if m.value is None else quantity(m.value), m.reason] for m in marks]
    echo_table([marking.Mark._fields, *rows])
    counts = Counter(m.verdict for m in marks)
    click.echo(f"{counted(len(marks), 'answer')}: {', '.join(f'{n} {verdict}' for verdict, n in counts.items())}.")
    if output:
        write_atomically(output, write_csv(marking.listing(marks)))
