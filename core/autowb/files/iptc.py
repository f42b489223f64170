"""Put IPTC records into XMP, for the formats that hold them in no other way (IPTC Photo Metadata, Core)."""

from collections import defaultdict
from html import escape
from xml.dom.minidom import Document

from ..containers import xmp

_NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "photoshop": "http://ns.adobe.com/photoshop/1.0/",
    "Iptc4xmpCore": "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
}
# For each dataset of the application record: the property, and the kind of list that it is.
_PROPERTIES = {
    4: ("Iptc4xmpCore:IntellectualGenre", ""),
    5: ("dc:title", "Alt"),
    10: ("photoshop:Urgency", ""),
    12: ("Iptc4xmpCore:SubjectCode", "Bag"),
    15: ("photoshop:Category", ""),
    20: ("photoshop:SupplementalCategories", "Bag"),
    25: ("dc:subject", "Bag"),
    40: ("photoshop:Instructions", ""),
    55: ("photoshop:DateCreated", ""),
    62: ("xmp:CreateDate", ""),
    65: ("xmp:CreatorTool", ""),
    80: ("dc:creator", "Seq"),
    85: ("photoshop:AuthorsPosition", ""),
    90: ("photoshop:City", ""),
    92: ("Iptc4xmpCore:Location", ""),
    95: ("photoshop:State", ""),
    100: ("Iptc4xmpCore:CountryCode", ""),
    101: ("photoshop:Country", ""),
    103: ("photoshop:TransmissionReference", ""),
    105: ("photoshop:Headline", ""),
    110: ("photoshop:Credit", ""),
    115: ("photoshop:Source", ""),
    116: ("dc:rights", "Alt"),
    120: ("dc:description", "Alt"),
    122: ("photoshop:CaptionWriter", ""),
}
BEYOND_XMP = "IPTC fields that XMP does not have"
_TIME_OF_DATE = {55: 60, 62: 63}
_VERSION = 0
_APPLICATION_RECORD = 2
_TAG_MARK = 0x1C


def into_xmp(records: bytes, packet: bytes | None) -> tuple[bytes | None, bool]:
    """The packet with what it did not say yet, and whether that is all that the records hold."""
    datasets = _datasets(records)
    said: set[tuple[str | None, str | None]] = set()

    def note_properties(document: Document) -> None:
        said.update((node.namespaceURI, node.localName) for node in xmp.properties(document))

    xmp.edited(packet or xmp.packet_of(""), note_properties)
    body = ""
    for number in sorted(datasets.keys() & _PROPERTIES.keys()):
        name, kind = _PROPERTIES[number]
        prefix, _, local = name.partition(":")
        values = datasets[number]
        if number in _TIME_OF_DATE:
            values = [_moment(values[0], "".join(datasets.get(_TIME_OF_DATE[number], [])[:1]))]
        if (_NAMESPACES[prefix], local) not in said:
            body += f'<{name} xmlns:{prefix}="{_NAMESPACES[prefix]}">{_value(values, kind)}</{name}>'
    is_whole = bool(said) and datasets.keys() <= {_VERSION, *_PROPERTIES, *_TIME_OF_DATE.values()}
    if body:
        packet = xmp.merged(packet, [xmp.packet_of(body)]) if packet else xmp.packet_of(body)
    return packet, is_whole


def _datasets(records: bytes) -> dict[int, list[str]]:
    found: dict[int, list[str]] = defaultdict(list)
    position = 0
    while position + 5 <= len(records) and records[position] == _TAG_MARK:
        record, number = records[position + 1 : position + 3]
        length, start = int.from_bytes(records[position + 3 : position + 5], "big"), position + 5
        if length >= 0x8000:  # The length of the length
            start += length - 0x8000
            length = int.from_bytes(records[position + 5 : start], "big")
        position = start + length
        if record == _APPLICATION_RECORD:
            found[number].append(_text(records[start:position]))
    return dict(found)


def _text(value: bytes) -> str:
    try:
        text = value.decode()
    except UnicodeDecodeError:
        text = value.decode("cp1252", "replace")
    return "".join(letter for letter in text if letter >= " " or letter in "\t\r\n")


def _moment(date: str, time: str) -> str:
    """From YYYYMMDD, in which unknown parts are zeros, and HHMMSS±HHMM."""
    day = "-".join(part for part in (date[:4], date[4:6], date[6:8]) if part.strip("0"))
    zone = f"{time[6:9]}:{time[9:11]}" if len(time) == 11 else ""
    return f"{day}T{time[:2]}:{time[2:4]}:{time[4:6]}{zone}" if len(time) >= 6 and len(day) == 10 else day


def _value(values: list[str], kind: str) -> str:
    if kind in ("Bag", "Seq"):
        items = "".join(f"<rdf:li>{escape(value)}</rdf:li>" for value in values)
        return f"<rdf:{kind}>{items}</rdf:{kind}>"
    text = escape("; ".join(values))
    return f'<rdf:Alt><rdf:li xml:lang="x-default">{text}</rdf:li></rdf:Alt>' if kind else text
