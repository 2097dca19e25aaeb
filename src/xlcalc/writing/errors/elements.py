"""Finding, adding and removing the elements of an XML tree, whatever prefix the file gives them."""

from collections.abc import Collection, Mapping
from xml.dom.minidom import Element

from defusedxml.minidom import parseString

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


class NotEditableError(ValueError):
    """The file is not an ordinary .xlsx."""


def parsed(xml: bytes | str) -> Element:
    root = parseString(xml).documentElement  # type: ignore[arg-type]
    assert root is not None
    return root


def serialised(root: Element) -> bytes:
    return (DECLARATION + root.toxml()).encode()


def children(parent: Element | None, name: str | None = None) -> list[Element]:
    nodes = parent.childNodes if parent is not None else ()
    return [node for node in nodes if isinstance(node, Element) and name in (None, node.localName)]


def child(parent: Element | None, name: str) -> Element | None:
    return next(iter(children(parent, name)), None)


def required(parent: Element, name: str) -> Element:
    """Return the child of `parent` with this name. Raises NotEditableError if there is none."""
    found = child(parent, name)
    if found is None:
        raise NotEditableError(f"no {name} in {parent.localName}")
    return found


def add(
    parent: Element,
    name: str,
    attributes: Mapping[str, object] | None = None,
    before: Collection[str] = (),
    text: str = "",
) -> Element:
    """A new child in its parent's namespace: the last one, or ahead of any named in `before`."""
    document = parent.ownerDocument
    assert document is not None
    tag = f"{parent.prefix}:{name}" if parent.prefix else name
    element = document.createElementNS(parent.namespaceURI, tag)
    for key, value in (attributes or {}).items():
        element.setAttribute(key, str(value))
    if text:
        element.appendChild(document.createTextNode(text))
    later = [node for node in children(parent) if node.localName in before] if before else []
    parent.insertBefore(element, later[0] if later else None)
    return element


def detach(element: Element) -> None:
    assert isinstance(element.parentNode, Element)
    element.parentNode.removeChild(element)
