"""`wdmgui mark`."""

import click

from wdmgui.by_hand import marking
from wdmgui.formats.exports.atomic import refuse_overwriting, write_atomically
from wdmgui.formats.opening import open_file
from wdmgui.formats.tables.delimited import write_csv
from wdmgui.network.checks import InputError
from wdmgui.network.phrases import quantity


@click.command("mark", short_help="Mark answers to an exercise.")
@click.argument("exercise")
@click.argument("answers", metavar="ANSWER...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="OUT.csv", help="Save the table. It grows as the answers are marked.")
def command(exercise: str, answers: tuple[str, ...], output: str | None) -> None:
    """Mark each ANSWER by its pins alone, against the network, traffic and settings of EXERCISE."""
    network = open_file(exercise).project.network
    if network.exercise is None:
        raise InputError(f'{exercise}: this is no exercise, as it has no "exercise" key; name the exercise first')
    if output:
        for file in (exercise, *answers):
            refuse_overwriting(output, file)

    count_width = len(f"{len(answers)}/{len(answers)}")
    file_width = max(len(file) for file in ("file", *answers))

    def echo_row(count: str, file: str, verdict: str, value: str, met: str, reason: str) -> None:
        click.echo(
            f"{count:>{count_width}}  {file:<{file_width}}  {verdict:<10}  {value:<8}  {met:<6}  {reason}".rstrip()
        )

    echo_row("", "file", "verdict", "value", "met", "reason")
    marks = []
    for answer in answers:
        mark = marking.mark(network, answer)
        marks.append(mark)
        if output:
            write_atomically(output, write_csv(marking.listing(marks)))
        value = "" if mark.value is None else quantity(mark.value)
        echo_row(f"{len(marks)}/{len(answers)}", mark.file, mark.verdict, value, mark.met, mark.reason)
    click.echo(f"{marking.tally(marks)}.")
