import io

import openpyxl
import pytest

from wdmgui.formats.opening import open_file
from wdmgui.network.checks import InputError


@pytest.fixture
def written(tmp_path):
    """Write text or bytes to a file whose name says nothing of its format."""

    def write(content):
        path = tmp_path / "input.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def opened(written):
    """The network in some content, and its notes as one text."""

    def read(content):
        result = open_file(written(content))
        return result.project.network, " ".join(result.notes)

    return read


@pytest.fixture
def refusal(written):
    """The message for some content, after the file's name."""

    def read(content):
        path = written(content)
        with pytest.raises(InputError) as error:
            open_file(path)
        assert str(error.value).startswith(f"{path}: ") and "\n" not in str(error.value)
        return str(error.value).removeprefix(f"{path}: ")

    return read


@pytest.fixture
def workbook():
    def build(**sheets):
        book, buffer = openpyxl.Workbook(), io.BytesIO()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(buffer)
        return buffer.getvalue()

    return build
