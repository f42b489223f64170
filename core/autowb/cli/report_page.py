"""The report's one HTML page. It has no script, and asks for nothing from outside."""

import base64
import html
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import Correction
from . import console

Span = tuple[int, int]  # where a JPEG lies in the spool, and its length

_DOUBTFUL = 0.5
_START = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="autowb">
"""
# Strict grays, so that the surround does not bias the eye.
_HEAD = """\
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>White balance report</title>
<link rel="icon" href="data:,">
<style>
:root { color-scheme: dark }
body { margin: 1.5rem; background: #242424; color: #eee; font: 15px/1.4 system-ui, sans-serif;
  overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.5rem }
h2 { margin: 1.5rem 0 .6rem; font-size: 1.15rem }
h3 { margin: 0; font-size: 1rem }
p { margin: .2rem 0; color: #c4c4c4 }
a { color: inherit }
.cards { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 30rem), 1fr)) }
article { padding: .7rem; border-radius: 6px; background: #303030 }
article:target { outline: 2px solid #eee }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 4px; margin-bottom: .4rem }
figure { margin: 0; color: #aaa; font-size: .8rem; text-align: center }
img { display: block; width: 100%; height: auto; aspect-ratio: 4 / 3; object-fit: contain }
strong { padding: 0 .4em; border-radius: 3px; background: #ddd; color: #111 }
ul { margin: .3rem 0 1rem; padding: 0; columns: 18rem; list-style: none }
@media print { body, article, p, figure { background: none; color: #000 } article { break-inside: avoid } }
</style>
</head>
<body>
<h1>White balance report</h1>
"""


@dataclass(eq=False, slots=True)
class Card:
    """What the page says of one photo."""

    name: str
    size: tuple[int, int] = (0, 0)
    before: Span | None = None
    after: Span | None = None
    group: int | None = None
    light: str = ""
    confidence: float | None = None
    doubt: float = 0.0
    notes: Sequence[str] = ()
    error: str | None = None


def is_ours(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(len(_START)) == _START.encode()
    except OSError:
        return False


def light_in_words(correction: Correction) -> str:
    if correction.is_identity:
        return "unchanged"
    if (job := correction.details.get("job", correction.method)) in ("faded", "underwater"):
        return f"corrected as {job}"
    return f"light of {correction.temperature:.0f} K, tint {round(correction.tint):+d}"


def page(cards: list[Card], read: Callable[[int, int], bytes]) -> Iterator[str]:
    """Piece by piece, so that it is never in memory as a whole. `read` gives the JPEG of a `Span`."""
    places = {card: place for place, card in enumerate(cards, 1)}
    failed = [card for card in cards if card.error]
    shown = sorted((card for card in cards if not card.error), key=lambda card: -card.doubt)
    groups = defaultdict(list)
    for card in cards:
        if card.group:
            groups[card.group].append(card)

    yield _START + _HEAD
    facts = [console.count(len(cards), "photo")]
    if groups:
        facts.append(f'<a href="#groups">{console.count(len(groups), "group")}</a>')
    facts.append(f"{sum(card.doubt >= _DOUBTFUL for card in shown)} doubtful")
    if failed:
        facts.append(f"{len(failed)} failed")
    yield f"<p>{' · '.join(facts)}</p>\n"
    for title, some in (("Not written", failed), ("Photos, the doubtful first", shown)):
        if some:
            yield f'<h2>{title}</h2>\n<div class="cards">\n'
            yield from (_article(card, places[card], read) for card in some)
            yield "</div>\n"
    if groups:
        yield '<h2 id="groups">Groups</h2>\n'
    for number, members in sorted(groups.items()):
        yield f'<h3 id="group-{number}">Group {number}: {console.count(len(members), "photo")}</h3>\n<ul>\n'
        yield from (f'<li><a href="#photo-{places[card]}">{_text(card.name)}</a></li>\n' for card in members)
        yield "</ul>\n"
    yield "</body>\n</html>\n"


def _article(card: Card, place: int, read: Callable[[int, int], bytes]) -> str:
    figures = [
        f'<figure><img alt="{caption}" width="{card.size[0]}" height="{card.size[1]}" '
        f'src="data:image/jpeg;base64,{base64.b64encode(read(*span)).decode()}">'
        f"<figcaption>{caption}</figcaption></figure>"
        for caption, span in (("Before", card.before), ("After", card.after))
        if span and not card.error
    ]
    lines = [_text(card.error) if card.error else " · ".join(_facts(card)), *map(_text, card.notes)]
    pair = f'<div class="pair">{"".join(figures)}</div>' if figures else ""
    paragraphs = "".join(f"<p>{line}</p>" for line in lines if line)
    return f'<article id="photo-{place}">{pair}<h3>{_text(card.name)}</h3>{paragraphs}</article>\n'


def _facts(card: Card) -> Iterator[str]:
    if card.doubt >= _DOUBTFUL:
        yield "<strong>doubtful</strong>"
    if card.group:
        yield f'<a href="#group-{card.group}">group {card.group}</a>'
    if card.light:
        yield _text(card.light)
    if card.confidence is not None:
        yield f"confidence {card.confidence:.0%}" + (" for the group" if card.group else "")


def _text(words: str) -> str:
    """Markup stays text. Control characters, and bytes of a name that are no letters, are spelled out."""
    return html.escape(console.plain(words).encode("utf-8", "backslashreplace").decode())
