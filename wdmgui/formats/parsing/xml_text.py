"""Parsing XML safely. Expat is used directly, because ElementTree forgets line numbers and sets no depth limit."""

import html
import html.entities
import re
from xml.parsers import expat

from wdmgui.formats.parsing import limits
from wdmgui.formats.parsing.tree import Element
from wdmgui.network.checks import InputError

_STRAY_AMPERSAND = re.compile(
    r"<!\[CDATA\[.*?(?:\]\]>|\Z)|&(?!#\d+;|#x[\da-fA-F]+;|(?:amp|lt|gt|quot|apos);)(\w+;)?", re.S
)
_BARE_AMPERSAND = re.compile(r"&(?!#|amp;|lt;|gt;|quot;|apos;)")
_HOLDS_NODES = ("graph", "nodes", "network", "physicalTopology")
_CUT_SHORT = {
    expat.errors.codes[message]
    for message in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN)
}


def parse_xml(text: str) -> Element:
    """The root element. Tags lose their namespace prefix."""
    body = text.lstrip()
    skipped = text.count("\n", 0, len(text) - len(body))
    if _BARE_AMPERSAND.search(body):
        body = _STRAY_AMPERSAND.sub(_escaped, body)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    open_elements = [Element("", {}, 0)]
    texts = [list[str]()]
    nodes = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal nodes
        element = Element(tag.rpartition(":")[2] if ":" in tag else tag, attributes, parser.CurrentLineNumber + skipped)
        if len(open_elements) > limits.DEEPEST:
            raise InputError(limits.TOO_DEEP)
        if element.tag == "node" and open_elements[-1].tag in _HOLDS_NODES:
            nodes += 1
            limits.check_node_count(nodes)
        open_elements[-1].children.append(element)
        open_elements.append(element)
        texts.append([])

    def end(tag: str) -> None:
        open_elements.pop().text = "".join(texts.pop()).strip()

    def doctype(name: str, system: str | None, public: str | None, has_declarations: bool) -> None:
        if has_declarations:  # the only place for an entity: nothing outside the file is ever fetched
            raise InputError("XML entities and other declarations inside <!DOCTYPE> are not allowed")

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.StartDoctypeDeclHandler = doctype
    parser.CharacterDataHandler = lambda data: texts[-1].append(data)
    try:
        parser.Parse(body, True)
    except InputError as error:
        raise InputError(f"line {parser.CurrentLineNumber + skipped}: {error}") from None
    except expat.ExpatError as error:
        cause = "the file is cut short" if error.code in _CUT_SHORT else expat.ErrorString(error.code)
        raise InputError(f"line {error.lineno + skipped}, column {error.offset + 1}: not valid XML: {cause}") from None
    return open_elements[0].children[0]


def _escaped(found: re.Match[str]) -> str:
    """People type "AT&T" and "&eacute;", neither of which XML allows."""
    if found[0].startswith("<"):
        return found[0]
    return html.escape(html.unescape(found[0]) if found[1] in html.entities.html5 else found[0])
