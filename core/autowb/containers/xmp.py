"""Edit an XMP packet. One that is no sound XML, or needs no change, stays byte for byte."""

from collections.abc import Callable, Collection, Iterator
from xml.dom import minidom
from xml.dom.minidom import Attr, Document, Element
from xml.parsers.expat import ExpatError

from . import names

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
NOTE = "http://ns.adobe.com/xmp/note/"
_GOOGLE = "http://ns.google.com/photos/1.0/"
_GOOGLE_DEPTH = "http://ns.google.com/photos/dd/1.0/"
# The properties that speak of each rider: the start of their namespace, and of their name.
_POINTERS = {
    names.VIDEO: [
        (_GOOGLE + "camera/", ("MotionPhoto", "MicroVideo")),
        ("http://ns.oplus.com/photos/1.0/camera/", ("MotionPhoto", "OLivePhoto", "VideoLength")),
    ],
    names.GAIN_MAP: [
        ("http://ns.adobe.com/hdr-gain-map/", ("",)),
        ("http://ns.apple.com/HDRGainMap/", ("",)),
    ],
    names.DEPTH_MAP: [(_GOOGLE_DEPTH, ("",))],
    names.CREDENTIALS: [("http://purl.org/dc/terms/", ("provenance",))],
}
_DIRECTORY = (_GOOGLE + "container/", ("Directory",))
# Google's older portraits hold their depth map, and the unblurred picture, in the packet itself.
_EMBEDDED_MAPS = [(_GOOGLE + "depthmap/", ("",)), (_GOOGLE + "image/", ("",))]

Property = Attr | Element


def edited(packet: bytes, edit: Callable[[Document], object]) -> bytes:
    if (document := _parse(packet)) is None:
        return packet
    before = _pack(document)
    edit(document)
    after = _pack(document)
    return packet if after == before else after


def without_trailer(packet: bytes) -> bytes:
    """The packet for a file that holds nothing but its main picture."""
    return _without(packet, [_DIRECTORY, *(pointer for known in _POINTERS.values() for pointer in known)])


def without_pointers(packet: bytes, lost: Collection[str]) -> bytes:
    return _without(packet, [pointer for name in lost for pointer in _POINTERS.get(name, [])])


def without_embedded_maps(packet: bytes) -> bytes:
    return _without(packet, _EMBEDDED_MAPS)


def merged(packet: bytes, extension: bytes | None) -> bytes:
    """One packet that says what a JPEG's standard and extended packets say together."""
    more = _parse(extension) if extension else None

    def merge(document: Document) -> None:
        _remove(document, [(NOTE, ("HasExtendedXMP",))])
        for root in document.getElementsByTagNameNS(RDF, "RDF")[:1]:
            for other in more.getElementsByTagNameNS(RDF, "RDF")[:1] if more else []:
                for description in _children(other):
                    root.appendChild(_with_namespaces(document.importNode(description, True), other))

    return edited(packet, merge)


def properties(parent: Document | Element) -> Iterator[Property]:
    """All below `parent`. XMP may spell any simple one as an attribute or as an element."""
    own = [parent] if isinstance(parent, Element) else []
    for element in [*own, *parent.getElementsByTagName("*")]:
        yield element
        yield from (node for node in element.attributes.values() if isinstance(node, Attr))


def text(node: Property) -> str:
    if isinstance(node, Attr):
        return node.value
    return "".join(child.nodeValue or "" for child in node.childNodes).strip()


def set_text(node: Property, value: str) -> None:
    if isinstance(node, Attr):
        node.value = value
    elif node.ownerDocument:
        node.childNodes.clear()
        node.appendChild(node.ownerDocument.createTextNode(value))


def _without(packet: bytes, unwanted: list[tuple[str, tuple[str, ...]]]) -> bytes:
    if not any(namespace.encode() in packet for namespace, _ in unwanted):
        return packet
    return edited(packet, lambda document: _remove(document, unwanted))


def _remove(document: Document, unwanted: list[tuple[str, tuple[str, ...]]]) -> None:
    for node in list(properties(document)):
        uri, name = node.namespaceURI or "", node.localName or ""
        is_declaration = node.prefix == "xmlns"
        if any(uri.startswith(start) and name.startswith(starts) for start, starts in unwanted) or (
            # Some readers take the mere declaration for the thing.
            is_declaration
            and any(text(node).startswith(start) and starts == ("",) for start, starts in unwanted)
        ):
            if isinstance(node, Attr) and node.ownerElement:
                node.ownerElement.removeAttributeNode(node)
            elif isinstance(node, Element) and node.parentNode:
                node.parentNode.removeChild(node)


def _children(parent: Element) -> list[Element]:
    return [child for child in parent.childNodes if isinstance(child, Element)]


def _with_namespaces(element: Element, old_parent: Element) -> Element:
    for ancestor in (old_parent, old_parent.parentNode):
        for name, uri in ancestor.attributes.items() if isinstance(ancestor, Element) else []:
            if name.startswith("xmlns:") and not element.hasAttribute(name):
                element.setAttribute(name, uri)
    return element


def _parse(packet: bytes) -> Document | None:
    if b"<!DOCTYPE" in packet:  # XMP has none, and its entities could swell without bound.
        return None
    try:
        return minidom.parseString(packet[: packet.rfind(b">") + 1].lstrip())
    except (ExpatError, ValueError, LookupError):
        return None


def _pack(document: Document) -> bytes:
    return "\n".join(node.toxml() for node in document.childNodes).encode()
