"""Random traffic in random layouts: it is read rightly or refused, and hardly ever refused."""

import random
from itertools import product

from wdmgui.formats.opening import read_content
from wdmgui.formats.parsing.names import NodeNames
from wdmgui.formats.tables.reading import TableReading
from wdmgui.formats.tables.traffic_table import read_demands
from wdmgui.network.checks import InputError

NAMINGS = ("{n}", "{m}", "{letter}", "Node {n}", "Saint {letter}, XY")
FORMS = ("matrix", "corner", "no corner", "totals", "bare", "list", "list with ids", "list without header")


def table_of(rng, form, names, amounts, number):
    def cell(pair):
        return number(amounts[pair]) if pair in amounts else zero

    zero = rng.choice(["0", "0", "-", ""])
    if form.startswith("list"):
        rows = [[a, b, cell((a, b))] for a, b in amounts]
        if form == "list with ids":
            return [[("{}" if len(names) % 2 else "D{}").format(i), *row] for i, row in enumerate(rows, 1)]
        return [["Source", "Destination", "Traffic"]] * (form == "list") + rows
    if form == "bare":
        return [[cell((a, b)) for b in names] for a in names]
    sides, tops = (rng.sample(names, len(names)) if rng.random() < 0.5 else names for _ in range(2))
    rows = [[a, *(cell((a, b)) for b in tops)] for a in sides]
    if form == "totals":
        rows = [[*row, number(sum(amounts.get((row[0], b), 0) for b in names))] for row in rows]
        sums = [sum(amounts.get((a, b), 0) for a in names) for b in tops]
        return [["", *tops, "Total"], *rows, ["Total", *map(number, sums), number(sum(sums))]]
    return [{"matrix": [""], "corner": ["from/to"], "no corner": []}[form] + tops, *rows]


def random_case(seed):
    rng = random.Random(seed)
    naming, form, separator = rng.choice(NAMINGS), rng.choice(FORMS), rng.choice(",;\t ")
    names = [naming.format(n=i + 1, m=i, letter="ABCDEFG"[i]) for i in range(rng.randint(3, 7))]
    step, most = rng.choice([(1, 4), (1, 5000), (0.25, 9)])
    amounts = {(a, b): step * rng.randint(1, most) for a, b in product(names, names) if a != b and rng.random() < 0.9}
    mark = "," if separator != "," and rng.random() < 0.5 else "."
    rows = table_of(rng, form, names, amounts, lambda amount: f"{amount:g}".replace(".", mark))
    if separator == " ":
        rows = [[cell or "-" for cell in row[not row[0] and form != "bare" :]] for row in rows]
    lines = [separator.join(f'"{cell}"' if ", " in cell else cell for cell in row) for row in rows]
    title = rng.choice([[], [], ["Traffic in 2031"], ["Forecast, busy hour", ""]])
    return names, amounts, "\n".join(title + lines) + "\n"


def read(names, text):
    known = NodeNames(names)
    return read_demands(
        read_content(text.encode(), known, [], TableReading()).value[0], known, [], TableReading()
    ).amounts


def test_no_layout_is_misread():
    refused = 0
    for seed in range(1000):
        names, amounts, text = random_case(seed)
        try:
            assert read(names, text) == amounts, text
        except InputError:
            refused += 1
    assert refused <= 10
