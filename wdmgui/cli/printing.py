"""What several commands print."""

import sys
import textwrap
from collections.abc import Iterable, Sequence

import click

from wdmgui.design.channels import ChannelUse
from wdmgui.design.model import Design
from wdmgui.design.text.summary import summary
from wdmgui.network.model import Network


def echo_summary(network: Network, design: Design, **more: str) -> None:
    for heading, text in (summary(ChannelUse(network, design)) | more).items():
        click.echo(textwrap.fill(text, 100, initial_indent=f"{heading + ':':<14}", subsequent_indent=" " * 14))


def echo_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        click.echo("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def echo_progress(text: str) -> None:
    """Show one line on a terminal, in place of the one before. An empty text clears it."""
    if sys.stderr and sys.stderr.isatty():
        click.echo(f"\r{text[:78]:<78}\r", err=True, nl=False)


def echo_paragraphs(paragraphs: Iterable[str]) -> None:
    for paragraph in paragraphs:
        click.echo(textwrap.fill(paragraph, 100))
