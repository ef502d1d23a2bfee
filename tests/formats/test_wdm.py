import json
import os
from dataclasses import replace

import pytest

from tests.builders import mesh, random_network, solved
from wdmgui.bundled import SAMPLES
from wdmgui.design.verifier import InvalidDesignError
from wdmgui.formats import wdm
from wdmgui.formats.opening import load, open_file
from wdmgui.formats.parsing import limits
from wdmgui.network.checks import InputError
from wdmgui.network.edits import rename_node
from wdmgui.network.model import Backdrop, Network, Node

TEXT = wdm.dumps(rename_node(mesh("AB BC CA", {"AB": 0.5}), "C", "Köln"))


@pytest.mark.parametrize("seed", range(20))
def test_any_network_round_trips(tmp_path, seed):
    network = replace(
        rename_node(random_network(seed), "n0", '<b>A&B</b> "東京" \\'),
        name="=1+1",
        description="two\nlines",
        unit="Gb/s",
        backdrop=Backdrop(b"\x00\xff", 1, 2.5, 300),
    )
    wdm.save(tmp_path / "a.wdm", network)
    assert load(tmp_path / "a.wdm") == (network, None)


def test_a_design_round_trips(tmp_path):
    wdm.save(tmp_path / "a.wdm", *solved("four-low"))
    assert load(tmp_path / "a.wdm") == solved("four-low")


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.wdm")), ids=lambda path: path.stem)
def test_the_samples_open_without_remark(path):
    opened = open_file(path)
    assert (opened.format, opened.notes, opened.rejected_design) == ("wdm", (), None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_saved_again_in_notepad(opened, encoding):
    assert opened(TEXT.replace("\n", "\r\n").encode(encoding))[0] == opened(TEXT)[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 1,', '"version": 1', "line 4, column 3: not valid JSON: expecting ',' delimiter"),
        ('"hops"', '"hops",', "not valid JSON: there is a comma after the last item"),
        ('"shared"', "“shared”", "line 9, column 19: not valid JSON: text must be in straight double quotes"),
        ('"b": "B"', '"b": "Z"', "link 'A-B': there is no node 'Z'"),
        ('"B": 0.5', '"Kölm": 0.5', "traffic: there is no node 'Kölm' (did you mean 'Köln'?)"),
        ("0.5", "-0.5", "traffic from 'A' to 'B' must not be negative"),
        ("0.5", "NaN", "traffic from 'A' to 'B' must be a finite number"),
        ("0.5", "1e999", "traffic from 'A' to 'B' must be a finite number"),
        ("0.5", "9" * 5000, "traffic from 'A' to 'B' must be a finite number"),
        ("0.5", '"0.5"', "traffic from 'A' to 'B' must be a number"),
        ('"id": "B"', '"id": "A"', "node id 'A' is used twice"),
        ('"id": "B"', '"id": "\\ud800"', "nodes, entry 2: the id of a node"),
        ('"B": 0.5', '"B": 0.5, "B": 0.7', "line 30: the key 'B' is given twice"),
        ('"wavelengths"', '"wavelenghts"', "settings: unknown key 'wavelenghts' (did you mean 'wavelengths'?)"),
        ('"version": 1', '"version": 4', "version: the file is in format 4, and this wdmgui reads up to 3"),
        ('"wdmgui"', '"other"', "this is not a wdmgui file"),
        ("0.5", "[" * 70 + "]" * 70, "line 30: nested more than 64 levels deep"),
        ("0.5", "[" * 100_000, "line 30: nested more than 64 levels deep"),
    ],
    ids=range(18),
)
def test_a_broken_file_gets_one_message_with_the_place_and_the_cause(refusal, old, new, message):
    assert old in TEXT
    assert message in refusal(TEXT.replace(old, new, 1))


def test_a_file_cut_short_anywhere_is_refused(refusal):
    for length in range(1, len(TEXT) - 1, 7):
        assert "not valid JSON" in refusal(TEXT[:length])
    assert refusal(TEXT[:200]).endswith("the file is cut short")


def test_a_value_of_any_wrong_type_anywhere_is_an_input_error(written):
    document = json.loads(wdm.dumps(*solved("four-low")))

    def slots(value):
        for key in value if isinstance(value, dict) else range(len(value))[:1] if isinstance(value, list) else ():
            yield value, key
            yield from slots(value[key])

    refused = 0
    for holder, key in list(slots(document)):
        good = holder[key]
        for holder[key] in (None, True, -1, 1e300, "?", [[]], {"a": {}}):
            try:
                open_file(written(json.dumps(document)))
            except InputError:
                refused += 1
        holder[key] = good
    assert refused > 300


def test_a_design_that_breaks_a_rule_is_left_out_and_never_saved(written):
    network, design = solved("four-low")
    wrong = replace(design, lightpaths=design.lightpaths[1:])
    path = written(wdm.dumps(network, wrong))
    assert open_file(path).project == (network, None)
    with pytest.raises(InvalidDesignError):
        load(path)
    with pytest.raises(InvalidDesignError):
        wdm.save(path, network, wrong)


def test_what_cannot_be_read(tmp_path):
    absent = tmp_path / "none.wdm"
    with pytest.raises(FileNotFoundError) as system:  # each system has its own words for it
        absent.stat()
    for path, cause in ((tmp_path, "it is a folder"), (absent, system.value.strerror), ("a\0b", "null")):
        with pytest.raises(InputError, match=f"cannot be read: .*{cause}"):
            open_file(path)


def test_limits(tmp_path, refusal):
    with open(tmp_path / "huge.wdm", "wb") as file:
        file.truncate(limits.MOST_BYTES + 1)
    with pytest.raises(InputError, match="the limit is 50 MB"):
        open_file(tmp_path / "huge.wdm")
    nodes = [{"id": str(i), "x": i, "y": 0} for i in range(limits.MOST_WDM_NODES + 1)]
    assert "the limit is 20,000" in refusal(json.dumps({"format": "wdmgui", "version": 1, "nodes": nodes}))


@pytest.mark.parametrize("step", ["fsync", "replace"])
def test_a_failed_save_leaves_the_old_file_whole_and_no_litter(written, monkeypatch, step):
    def full(*_):
        raise OSError(28, "No space left on device")

    path = written(TEXT)
    monkeypatch.setattr(os, step, full)
    with pytest.raises(InputError, match=r"input\.dat: cannot be written: No space left"):
        wdm.save(path, mesh("AB"))
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == TEXT.encode()


@pytest.mark.skipif(os.name != "posix", reason="modes and symbolic links")
def test_saving_keeps_the_mode_and_writes_through_a_link(written, tmp_path):
    path, link = written(TEXT), tmp_path / "link.wdm"
    path.chmod(0o640)
    link.symlink_to(path)
    wdm.save(link, mesh("AB"))
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o640 and load(path).network == mesh("AB")


def test_saving_where_no_file_can_be(tmp_path):
    for path in (tmp_path, tmp_path / "missing" / "a.wdm", "a\0b"):
        with pytest.raises(InputError, match="cannot be written"):
            wdm.save(path, mesh("AB"))


def test_a_saved_file_opens_though_it_is_larger_than_an_import_may_be(tmp_path, monkeypatch):
    network = Network([Node(str(number)) for number in range(limits.MOST_NODES + 1)])
    wdm.save(tmp_path / "large.wdm", network)
    monkeypatch.setattr(limits, "MOST_BYTES", 1000)
    assert open_file(tmp_path / "large.wdm").project.network == network


@pytest.mark.parametrize(("limit", "message"), [("MOST_WDM_BYTES", "too large"), ("MOST_WDM_NODES", "too many nodes")])
def test_what_could_not_be_opened_again_is_not_saved(tmp_path, monkeypatch, limit, message):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(InputError, match=f"large.wdm: cannot be written: {message}"):
        wdm.save(tmp_path / "large.wdm", mesh("AB BC CA"))
    assert not list(tmp_path.iterdir())


def test_a_population_needs_version_3():
    network = Network([Node("A", population=1200), Node("B")])
    document = json.loads(wdm.dumps(network))
    assert document["version"] == 3 and document["nodes"][0]["population"] == 1200
