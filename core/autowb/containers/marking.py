"""The mark in a result's XMP: one line of text, which says that autowb corrected the file, and how.

Packets are edited as bytes, not parsed. So all else in them stays exactly, even where it is no sound XML.
"""

import html
import math
import re

from . import xmp

NAMESPACE = "urn:autowb:xmp:1.0/"
_PREFIX, _NAME = "autowb", "Request"
_OUR_PREFIX = re.compile(rb"""\sxmlns:%s\s*=\s*(["']).*?\1""" % _PREFIX.encode())
_DESCRIPTION = re.compile(rb"<[\w.-]+:Description(?=[\s/>])")
_WRAPPER = '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>%s<?xpacket end="w"?>'.encode()
_END = b"</x:xmpmeta>"
_PADDING = re.compile(rb"(?<=>)\s+(?=<\?xpacket end)")


def text_in(packet: bytes) -> str | None:
    return xmp.value_of(packet, NAMESPACE, _NAME)


def added(packet: bytes | None, text: str | None) -> bytes | None:
    """The packet with this mark in place of any other. Without a text, or if it is no XMP, it stays."""
    if text is None:
        return packet
    if not packet or _is_empty(packet):
        return _packet_with(text)
    if old := _find(packet):
        return packet[: old.start("text")] + _escaped(text).encode() + packet[old.end("text") :]
    if not _DESCRIPTION.search(packet):
        return packet.replace(_END, xmp.packet_of("", _attributes(text)).partition(b">")[2], 1)
    # Into the first description: Android takes a motion photo for a still if there is a second one.
    attributes = b" " + _attributes(text).encode()
    return _DESCRIPTION.sub(lambda tag: tag[0] + attributes, _OUR_PREFIX.sub(b"", packet), count=1)


def added_to_one(packets: list[bytes], text: str, room: float = math.inf) -> list[bytes]:
    """For the formats that may hold several packets: the mark gets its own if it fits into no other.

    A text that is too long for any packet is left out, and so blanks an older mark.
    """
    text = text if len(_packet_with(text)) <= room else ""
    place = next((place for place, packet in enumerate(packets) if _find(packet)), 0)
    for packet in packets[place : place + 1]:
        marked = added(packet, text) or b""
        marked = marked if len(marked) <= room else _PADDING.sub(b"\n", marked)
        if _find(marked) and len(marked) <= room:
            return [*packets[:place], marked, *packets[place + 1 :]]
    return [*packets, _packet_with(text)]


def _find(packet: bytes) -> re.Match[bytes] | None:
    return xmp.find(packet, NAMESPACE, _NAME)


def _is_empty(packet: bytes) -> bool:
    """Programs that strip metadata may leave the padding, or the wrapper."""
    return not re.sub(rb"<\?xpacket[^>]*>|</?(?:x:xmpmeta|rdf:RDF)[^>]*>", b"", packet).strip(b"\0 \t\r\n")


def _escaped(text: str) -> str:
    return html.escape(text).replace("&#x27;", "&apos;")  # Exiv2 would read the number as a space.


def _attributes(text: str) -> str:
    return f'xmlns:{_PREFIX}="{NAMESPACE}" {_PREFIX}:{_NAME}="{_escaped(text)}"'


def _packet_with(text: str) -> bytes:
    return _WRAPPER % xmp.packet_of("", _attributes(text))
