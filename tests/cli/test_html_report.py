"""The page of `--report`, as a parser and as a real browser see it."""

import base64
import html
import io
import json
import os
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

from autowb import estimate
from tests.cli.pictures import cast, distance, load, right, save
from tests.core.shoots import LAMP, exif, lit, scenes
from tools.debian import provide

HOSTILE = [
    '<img src=x onerror="document.title=1">.png',
    "<script>alert(1)<.png",
    "a&amp;'b\".png",
    "<!--.png",
]


class Page(HTMLParser):
    """The text and the pictures of each photo's card, in the page's order."""

    def __init__(self, path):
        super().__init__()
        self.cards, self._card = [], None
        self.feed(Path(path).read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        if tag == "article":
            self.cards.append(card := {"text": "", "pictures": []})
            self._card = card
        elif tag == "img":
            data = dict(attributes)["src"].removeprefix("data:image/jpeg;base64,")
            self._card["pictures"].append(load(io.BytesIO(base64.b64decode(data))))

    def handle_endtag(self, tag):
        if tag == "article":
            self._card = None

    def handle_data(self, data):
        if self._card:
            self._card["text"] += data

    def card(self, name):
        (card,) = (each for each in self.cards if name in each["text"])
        return card


def test_it_shows_before_and_after_and_what_failed(balance):
    save("in/cast.png")
    save("in/gray.png", cast()[..., 0])
    save("in/alpha.png", np.dstack([cast(), np.full((48, 64), 255, np.uint8)]))
    Path("in/broken.png").write_bytes(b"no picture")
    assert balance("in", "-o", "out", "--report", "r.html").status == 1
    page = Page("r.html")
    for name in ("cast.png", "alpha.png"):
        before, after = page.card(name)["pictures"]
        assert distance(before, cast()) < 8 and distance(after, right()) < 8
    assert "gray picture" in page.card("gray.png")["text"]
    assert page.cards[0] is page.card("broken.png") and not page.cards[0]["pictures"]


def test_the_spoiled_photo_comes_first(autowb):
    for number, scene in enumerate(scenes()[at] for at in (0, 1, 3, 4)):
        save(f"in/{number}.png", scene if number == 1 else lit(scene, LAMP))
    autowb("balance", "in", "-o", "out", "--same-as", "in/0.png", "--report", "r.html")
    assert "1.pngdoubtful" in Page("r.html").cards[0]["text"]


@pytest.mark.parametrize("output", ["out", "in"])
def test_a_resumed_run_reports_every_photo_and_its_group(autowb, output):
    for number in range(2):
        save(f"in/{number}.png", lit(scenes()[0], LAMP), exif=exif(time=number, mode=1))
    resuming = "--overwrite" if output == "in" else "--skip-existing"
    words = "balance", "in", "-o", output, "--together", "--report", "r.html", resuming
    assert autowb(*words).status == 0
    first = Page("r.html").cards
    assert all("group 1" in card["text"] and "confidence" in card["text"] for card in first)
    assert autowb(*words).status == 0
    for old, new in zip(first, Page("r.html").cards, strict=True):
        assert "earlier run" in new["text"] and distance(old["pictures"][-1], new["pictures"][-1]) < 8


def test_it_names_what_never_became_a_job(balance):
    save("in/a.png")
    Path("none").mkdir()
    assert balance("in", "none", "-o", "out", "--report", "r.html").status == 1
    assert "no pictures in this folder" in Page("r.html").card("none")["text"]


def test_an_earlier_result_is_shown_as_it_is(balance):
    save("in/a.png")
    balance("in", "-o", "out")
    balance("in", "-o", "out", "--skip-existing", "--warmth", 80, "--report", "r.html")
    before, after = Page("r.html").card("a.png")["pictures"]
    assert distance(before, cast()) < 8 and distance(after, right()) < 8


def test_it_takes_no_other_files_place(refused, balance):
    save("a.png")
    shutil.copy("a.png", "photo.html")
    Path("mine.html").write_text("mine")
    assert "report.html" in refused("a.png", "--report", "a.png", "--overwrite")
    assert "--report" in refused("a.png", "--report", "mine.html")
    assert "--report" in refused("a.png", "--report", "mine.html", "--skip-existing")
    assert "photo.html" in refused("photo.html", "-o", "b.png", "--report", "photo.html", "--overwrite")
    assert "photo.html" in refused(
        "a.png", "--same-as", "photo.html", "--report", "photo.html", "--overwrite"
    )


def test_a_stored_correction_brings_no_markup(autowb):
    save("a.png")
    stored = estimate(cast(), "gray-world").to_dict()
    stored["details"] = dict.fromkeys(("job", "note"), "<script>")
    Path("c.json").write_text(json.dumps(stored))
    assert autowb("balance", "a.png", "--same-as", "c.json", "--report", "r.html").status == 0
    assert "<script" not in Path("r.html").read_text("utf-8")


@pytest.mark.skipif(sys.platform != "linux", reason="it needs Chromium, and names that only Linux allows")
def test_in_a_browser_names_stay_text_and_every_picture_shows(balance, required, tmp_path):
    with required():
        provide("chromium", "chromium")
    for name in [*HOSTILE, os.fsdecode(b"\xff\n.png")]:
        save(f"in/{name}", format="png")
    Path("in/<b>broken.png").write_bytes(b"no picture")
    balance("in", "-o", "out", "--together", "--report", "r.html")
    # The report allows no script, so a page around it does the looking.
    Path("probe.html").write_text(
        """<iframe src="r.html" onload="const page = this.contentDocument,
            all = s => [...page.querySelectorAll(s)];
        document.body.textContent = JSON.stringify({
            names: all('article h3').map(each => each.textContent),
            widths: all('img').map(each => each.naturalWidth),
            strangers: all('script, b, [onerror]').length,
            fetched: this.contentWindow.performance.getEntriesByType('resource').length})"></iframe>"""
    )
    flags = [
        "--headless",
        "--disable-gpu",
        "--no-first-run",
        "--allow-file-access-from-files",
        "--disable-quic",
    ]
    flags += ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    command = ["chromium", *flags, f"--user-data-dir={tmp_path}/profile", "--dump-dom"]
    dump = subprocess.run([*command, (tmp_path / "probe.html").as_uri()], capture_output=True, timeout=300)
    seen = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dump.stdout.decode(), re.DOTALL)[1]))
    assert set(seen["names"]) == {f"in/{name}" for name in [*HOSTILE, "<b>broken.png", r"\udcff\n.png"]}
    assert (seen["widths"], seen["strangers"], seen["fetched"]) == ([64] * 10, 0, 0)
