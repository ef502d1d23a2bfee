import pytest

from wdmgui.formats.parsing.numbers import DecimalHint, parse_amount, read_numbers
from wdmgui.formats.tables.paste import parse_block
from wdmgui.network.checks import InputError
from wdmgui.network.model import Network, Node


def pasted(text, row=0, column=0, names="ABCD"):
    amounts = parse_block(text, Network([Node(name) for name in names]), row, column).amounts
    return {a + b: amount for (a, b), amount in amounts.items()}


@pytest.mark.parametrize(
    ("text", "at", "amounts"),
    [
        ("0,5", (0, 1), {"AB": 0.5}),
        ("1.125\n", (0, 1), {"AB": 1.125}),
        ("\n", (0, 1), {"AB": 0}),
        ("0,5\r\n\r\n2\r\n", (1, 0), {"BA": 0.5, "CA": 0, "DA": 2}),
        ("1\t2\n3\t\n", (0, 2), {"AC": 1, "AD": 2, "BC": 3, "BD": 0}),
        ("1\t2\n\t\n", (0, 2), {"AC": 1, "AD": 2, "BC": 0, "BD": 0}),
        ("1 2\n3 4", (0, 2), {"AC": 1, "AD": 2, "BC": 3, "BD": 4}),
        ("9\t1\n2\t9", (0, 0), {"AB": 1, "BA": 2}),
        ("\tD\tC\nb\t1\t-\n", (3, 3), {"BD": 1, "BC": 0}),
        ("\tD\nB\t1\n", (0, 0), {"BD": 1}),
        ("C\tD\n1\t2\n", (1, 0), {"BC": 1, "BD": 2}),
        ("B\t1\t2\nA\t3\t4\n", (0, 2), {"BC": 1, "BD": 2, "AC": 3, "AD": 4}),
        ("A\tB\t1\nC\tD\t0\n", (2, 2), {"AB": 1, "CD": 0}),
    ],
)
def test_blocks(text, at, amounts):
    assert pasted(text, *at) == amounts


def test_the_computer_s_decimal_mark_settles_a_doubtful_number():
    network = Network([Node("A"), Node("B")])
    assert parse_block("1,125", network, 0, 1, ",").amounts == {("A", "B"): 1.125}
    with pytest.raises(InputError, match=r"could be 1\.2 or 1200"):
        parse_block("1.200", network, 0, 1, ",")


def test_numbered_nodes_are_labels_only_around_an_empty_corner():
    assert pasted("\t3\t4\n1\t0.5\t0.6\n2\t0.7\t0.8\n", 3, 3, "1234") == {"13": 0.5, "14": 0.6, "23": 0.7, "24": 0.8}
    assert pasted("\t1\t2\n1\t\t0.5\n2\t0.7\t\n", names="12") == {"12": 0.5, "21": 0.7}
    assert pasted("1\t2\n2\t1\n", 0, 2, "1234") == {"13": 1, "14": 2, "23": 2, "24": 1}
    assert pasted("\t2\n1\t\n", names="1234") == {"12": 2, "21": 1}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\t2\n3\tx y\n", "row 2, column 2: 'x y' is not a number"),
        ("1\t-2\n", "row 1, column 2: '-2' is negative"),
        ("1\t2\t3\n", "column 3 of the block falls outside the matrix"),
        ("1\n2\n3\n4\n5\n", "row 5 of the block falls outside the matrix"),
        ("1,250", "'1,250' could be 1.25 or 1250"),
        ("\tA\tZ\nB\t1\t2\n", "row 1, column 3: there is no node 'Z'"),
        ("", "holds no text"),
    ],
)
def test_a_bad_paste_names_the_cell(text, message):
    with pytest.raises(InputError) as error:
        pasted(text, 0, 2)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("text", "amount"),
    [("", 0), ("-", 0), (" 2 ", 2), (",5", 0.5), ("1.250", 1.25), ("1.234,5", 1234.5), ("1 200", 1200), ("１２", 12)],
)
def test_typed_amounts(text, amount):
    assert parse_amount(text) == amount


@pytest.mark.parametrize("text", ["-1", "nan", "inf", "1e999", "1,250", "1.2.3", "1_0", "1 2", "5 Gb/s", "12,34,5"])
def test_typed_text_that_is_no_amount(text):
    with pytest.raises(InputError):
        parse_amount(text)


@pytest.mark.parametrize(("hint", "cell"), [(".", "-73.985"), (",", "-73,985"), ("always a point", "-73.985")])
def test_a_negative_number_has_the_decimal_mark_that_a_positive_one_would(hint, cell):
    assert read_numbers([cell], str, DecimalHint(hint), [], signed=True).value[cell] == -73.985
