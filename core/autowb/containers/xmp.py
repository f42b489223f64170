"""Read and edit XMP. A packet that is no sound XML, nests too deeply, or needs no change, stays as it is."""

import html
import re
from collections.abc import Callable, Collection, Iterator
from typing import Any
from xml.dom import minidom
from xml.dom.minidom import Attr, Document, Element
from xml.parsers.expat import ExpatError

from . import names

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
NOTE = "http://ns.adobe.com/xmp/note/"
_GOOGLE = "http://ns.google.com/photos/1.0/"
_GOOGLE_DEPTH = "http://ns.google.com/photos/dd/1.0/"
# The properties that speak of each attachment: the start of their namespace, and of their name.
Names = tuple[str, tuple[str, ...]]
_POINTERS: dict[str, list[Names]] = {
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
_EMBEDDED_MAPS: list[Names] = [(_GOOGLE + "depthmap/", ("",)), (_GOOGLE + "image/", ("",))]
_MAX_DEPTH = 100  # Packets nest a dozen deep, and minidom would run out of stack.

Property = Attr | Element


def find(packet: bytes, namespace: str, name: str) -> re.Match[bytes] | None:
    """A simple property, under any prefix, as an attribute or an element. The group "text" is its value."""
    declaration = rb"""xmlns:([\w.-]+)\s*=\s*["']%s["']""" % re.escape(namespace.encode())
    for prefix in dict.fromkeys(re.findall(declaration, packet)):
        tag = re.escape(prefix + b":" + name.encode())
        as_attribute = rb"""(?s)\s%s\s*=\s*(["'])(?P<text>.*?)\1""" % tag
        as_element = rb"<%s(?:\s[^>]*)?(?<!/)>(?P<text>[^<]*)" % tag
        if found := re.search(as_attribute, packet) or re.search(as_element, packet):
            return found
    return None


def value_of(packet: bytes, namespace: str, name: str) -> str | None:
    found = find(packet, namespace, name)
    return html.unescape(found["text"].decode(errors="replace")).strip() if found else None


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


def without_thumbnails(packet: bytes) -> bytes:
    return (
        _without(packet, [("http://ns.adobe.com/xap/1.0/", ("Thumbnails",))])
        if b"Thumbnails" in packet
        else packet
    )


def without_embedded_maps(packet: bytes) -> bytes:
    return _without(packet, _EMBEDDED_MAPS)


def merged(packet: bytes, extensions: list[bytes]) -> bytes:
    """One packet that says what a JPEG's standard and extended packets say together."""
    if not extensions and NOTE.encode() not in packet:
        return packet
    more = [
        root
        for other in map(_parse, extensions)
        if other
        for root in other.getElementsByTagNameNS(RDF, "RDF")
    ]

    def merge(document: Document) -> None:
        _remove(document, [(NOTE, ("HasExtendedXMP",))])
        for root in document.getElementsByTagNameNS(RDF, "RDF")[:1]:
            for other in more:
                for description in _children(other):
                    root.appendChild(_with_namespaces(document.importNode(description, True), other))

    return edited(packet, merge)


def divided(packet: bytes, room: int, digest: str) -> tuple[bytes, bytes]:
    """A JPEG's standard packet, which fits `room` and names `digest`, and the extended one with the rest."""
    pointer = f'xmlns:xmpNote="{NOTE}" xmpNote:HasExtendedXMP="{digest}"'
    standard = _parse(merged(packet, []))
    extension = _parse(merged(packet, []))
    if standard is None or extension is None:
        return packet_of("", pointer), packet
    # The small properties stay, since many programs read no further.
    pairs = sorted(
        zip(_top_level(standard), _top_level(extension), strict=True), key=lambda pair: _length(pair[0])
    )
    excess = len(_pack(standard)) + len(packet_of("", pointer)) - room
    for staying, moving in reversed(pairs):
        _detach(staying if excess > 0 else moving)
        excess -= _length(staying)
    for wrapper in [node for node in extension.childNodes if not isinstance(node, Element)]:
        extension.removeChild(wrapper)
    return merged(_pack(standard), [packet_of("", pointer)]), _pack(extension)


def packet_of(body: str, attributes: str = "") -> bytes:
    description = f'<rdf:Description rdf:about="" {attributes}>{body}</rdf:Description>'
    root = f'<rdf:RDF xmlns:rdf="{RDF}">{description}</rdf:RDF>'
    return f'<x:xmpmeta xmlns:x="adobe:ns:meta/">{root}</x:xmpmeta>'.encode()


def properties(parent: Document | Property) -> Iterator[Property]:
    """All below `parent`. XMP may spell any simple one as an attribute or as an element."""
    if isinstance(parent, Attr):
        return
    own = [parent] if isinstance(parent, Element) else []
    for element in [*own, *parent.getElementsByTagName("*")]:
        yield element
        yield from _attributes(element)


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


def _without(packet: bytes, unwanted: list[Names]) -> bytes:
    if not any(namespace.encode() in packet for namespace, _ in unwanted):
        return packet
    return edited(packet, lambda document: _remove(document, unwanted))


def _remove(document: Document, unwanted: list[Names]) -> None:
    for node in list(properties(document)):
        uri, name = node.namespaceURI or "", node.localName or ""
        is_declaration = node.prefix == "xmlns"
        if any(uri.startswith(start) and name.startswith(starts) for start, starts in unwanted) or (
            # Some readers take the mere declaration for the thing.
            is_declaration
            and any(text(node).startswith(start) and starts == ("",) for start, starts in unwanted)
        ):
            _detach(node)


def _detach(node: Property) -> None:
    if isinstance(node, Attr) and node.ownerElement:
        node.ownerElement.removeAttributeNode(node)
    elif isinstance(node, Element) and node.parentNode:
        node.parentNode.removeChild(node)


def _top_level(document: Document) -> list[Property]:
    found: list[Property] = []
    for root in document.getElementsByTagNameNS(RDF, "RDF"):
        for description in _children(root):
            found += [node for node in _attributes(description) if node.prefix not in ("xmlns", "rdf", None)]
            found += _children(description)
    return found


def _length(node: Property) -> int:
    return len((node.name + node.value if isinstance(node, Attr) else node.toxml()).encode())


def _attributes(element: Element) -> list[Attr]:
    return [node for node in element.attributes.values() if isinstance(node, Attr)]


def _children(parent: Element) -> list[Element]:
    return [child for child in parent.childNodes if isinstance(child, Element)]


def _with_namespaces(element: Element, old_parent: Element) -> Element:
    for ancestor in (old_parent, old_parent.parentNode):
        for name, uri in ancestor.attributes.items() if isinstance(ancestor, Element) else []:
            if name.startswith("xmlns:") and not element.hasAttribute(name):
                element.setAttribute(name, uri)
    return element


def is_editable(packet: bytes) -> bool:
    return _parse(packet) is not None


def _parse(packet: bytes) -> Document | None:
    if b"<!DOCTYPE" in packet:  # XMP has none, and its entities could swell without bound.
        return None
    try:
        document = minidom.parseString(packet[: packet.rfind(b">") + 1].lstrip())
    except (ExpatError, ValueError, LookupError):
        return None
    level: list[Any] = [document]
    for _ in range(_MAX_DEPTH):
        if not (level := [child for node in level for child in node.childNodes]):
            return document
    return None


def _pack(document: Document) -> bytes:
    return "\n".join(node.toxml() for node in document.childNodes).encode()
