"""The nested structure of an XML or GML file, with the line of each part."""

from collections.abc import Callable, Iterable, Iterator

from wdmgui.network.checks import InputError


class Element:
    """An XML element or a GML list, with the line on which it starts."""

    __slots__ = ("attributes", "children", "line", "tag", "text")

    def __init__(self, tag: str, attributes: dict[str, str], line: int, text: str = "") -> None:
        self.tag = tag
        self.attributes = attributes
        self.line = line
        self.text = text
        self.children: list[Element] = []

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "").strip()

    def each(self, *path: str) -> list["Element"]:
        """The elements found by following these tags down."""
        found = [self]
        for tag in path:
            found = [child for parent in found for child in parent.children if child.tag == tag]
        return found

    def text_of(self, *path: str) -> str:
        found = self.each(*path)
        return found[0].text if found else ""

    def descendants(self) -> Iterator["Element"]:
        for child in self.children:
            yield child
            yield from child.descendants()


def read_each(elements: Iterable[Element], read: Callable[[Element], None]) -> None:
    """Call `read` on each, and put the element's line in front of any error."""
    for element in elements:
        try:
            read(element)
        except InputError as error:
            raise InputError(f"line {element.line}: {error}") from None
