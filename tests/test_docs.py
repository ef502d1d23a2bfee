"""The manual's commands and examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest

import wdmgui
from tests.builders import solved
from wdmgui.bundled import DOCS, SAMPLES
from wdmgui.cli.main import run

PAGES = [DOCS.parent / "README.md", *sorted(DOCS.glob("*.md"))]


def text_of(page):
    return (DOCS / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text_of(page), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "console")], ids=lambda page: page.name)
def test_the_commands_print_what_is_shown(page, tmp_path, monkeypatch, capsys, qapp):
    shutil.copytree(SAMPLES, tmp_path / SAMPLES.name)
    monkeypatch.chdir(tmp_path)
    for example in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.MULTILINE)[1:]:
        command, _, shown = example.partition("\n")
        assert run(shlex.split(command)[1:]) == 0
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


def test_the_python_examples_give_what_is_shown(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    source = "\n".join([wdmgui.__doc__, *blocks("api.md", "pycon")])
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(source, {}, "api.md", None, 0))
    assert results.attempted > 10
    assert not results.failed


def test_every_public_name_is_documented():
    assert [name for name in wdmgui.__all__ if f"`{name}" not in text_of("api.md")] == []


def test_the_example_file_holds_a_valid_design(tmp_path):
    (tmp_path / "example.wdm").write_text(blocks("file-formats.md", "json")[0], encoding="utf-8")
    assert wdmgui.load(tmp_path / "example.wdm").design.congestion == 0.35


def test_the_table_of_published_results_is_what_the_product_gives():
    rows = re.findall(r"^\| (\d) \| [\d, ]+ \| (\w+) \| .* \| \**([\d.]+)\** \|$", text_of("model.md"), re.MULTILINE)
    assert len(rows) == 9
    for nodes, load, ours in rows:
        name = {"4": "four", "6": "six", "8": "eight"}[nodes]
        assert solved(f"{name}-{load}").design.congestion == pytest.approx(float(ours), abs=5e-5)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for file, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
