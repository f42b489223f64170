"""The manual's links lead somewhere, and its commands and snippets run. tests/gimp runs those for GIMP."""

import importlib.util
import os
import re
import runpy
import shlex
import subprocess
import textwrap
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import skimage.data

import autowb as library
from autowb.candidates.shortlist import LABELS
from autowb.declaration import Finding, method
from autowb.files import Picture, write_picture
from autowb.options import COMMON, number
from autowb.sampling.sample import Sample
from autowb.shoot.review_file import ACCEPTED, Entry, ReviewFile, sha256_of
from tests.cli.pictures import cast, right, save
from tests.core.pictures import WARM, decode, to_bytes
from tools.accuracy.scenes import chart_corners, with_chart
from tools.debian import PROJECT, provide

GUIDE = sorted(PROJECT.glob("docs/guide/*.md"))
PAGES = [*sorted(PROJECT.glob("*.md")), *GUIDE, *sorted(PROJECT.glob("docs/reference/*.md"))]
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.DOTALL | re.MULTILINE)
# GIMP's and Windows's own words, which the guide uses beside ours.
NOT_OURS = """Filters, Colors, Edit, Undo, File, Export As…, Save, Image, Mode, RGB, Preferences, Folders,
    Plug-ins, Development, Python-Fu, About GIMP, OK, Extract All"""

posix_only = pytest.mark.skipif(os.name != "posix", reason="Wine has no make, ffmpeg or Dask")


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    return BLOCK.sub("", text_of(page))


def anchors_of(page):
    titles = re.findall(r"^#+ (.+)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in titles}


def links_of(page):
    """Each one's file and anchor."""
    parts = (each.partition("#") for each in re.findall(r"\]\((?!https?:)([^)]+)\)", prose_of(page)))
    return [((page.parent / file).resolve() if file else page, anchor) for file, _, anchor in parts]


def blocks(language):
    return [
        pytest.param(code, id=f"{page.stem}-{place}")
        for page in PAGES
        for place, (kind, code) in enumerate(BLOCK.findall(text_of(page)))
        if kind == language and not re.search(r"Gimp\.|gimp-console", code)
    ]


def test_every_link_leads_to_its_file_and_heading():
    links = [(page.name, *link) for page in PAGES for link in links_of(page)]
    assert len(links) > 100
    broken = [
        each for each in links if not each[1].exists() or (each[2] and each[2] not in anchors_of(each[1]))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page_and_every_picture_is_shown():
    readme = PROJECT / "README.md"
    assert set(PAGES) - {file for file, _ in links_of(readme)} == {readme}
    assert set(PROJECT.glob("docs/img/*")) <= {file for page in PAGES for file, _ in links_of(page)}


def test_the_pages_that_the_source_names_exist():
    folders = ("core", "plugin", "installer", "tools")
    sources = [file for folder in folders for file in (PROJECT / folder).rglob("*.py")]
    named = {each for file in sources for each in re.findall(r"docs/[\w/-]+\.md", text_of(file))}
    assert named and [each for each in named if not (PROJECT / each).exists()] == []


def test_the_tools_and_flags_that_the_manual_names_exist(autowb):
    manual = "".join(map(text_of, PAGES))
    tools = set(re.findall(r"python -m (tools[\w.]*\w)", manual))
    assert tools and [each for each in tools if not importlib.util.find_spec(each)] == []
    commands = ("balance", "estimate", "compare", "evaluate")
    sources = [*PROJECT.glob("installer/*.py"), *PROJECT.glob("tools/**/*.py")]
    declared = "".join([*(autowb(each, "--help").out for each in commands), *map(text_of, sources)])
    assert set(re.findall(r"`(--[\w-]*\w)[` ]", manual)) - set(re.findall(r"--\w[\w-]*", declared)) == set()


def test_the_guide_has_the_windows_own_labels_and_no_flag():
    guide = " ".join("".join(map(text_of, GUIDE)).split())
    assert re.findall(r"--\w+|ΔE", guide) == []
    windows = "".join(map(text_of, PROJECT.glob("plugin/**/*.py")))
    labels = {each.replace("_", "") for each in re.findall(r'\b_\("(.+?)"\)', windows)} | {*LABELS.values()}
    labels |= {each.label for each in (*library.methods().values(), *COMMON)}
    labels |= {*re.split(r",\s+", NOT_OURS), *(f"{each}…" for each in labels)}
    bold = [each for each in re.findall(r"\*\*(.+?)\*\*", guide) if not each.endswith(",")]
    assert [part for each in bold for part in each.split(" → ") if part not in labels] == []


@pytest.fixture
def examples(autowb):
    """The files that the manual's examples name, in the empty folder in which the command runs."""
    for name in ("photo.jpg", "beach.jpg", "card.jpg", "scan.tif", "frame.png", "photos/kitchen.jpg"):
        save(name)
    for folder in ("holiday", "pano", "party", "sunset", "archive", "casts"):
        save(f"{folder}/01.jpg")
    save("right/01.jpg", right())
    (table,) = (each.values[0] for each in blocks("csv"))
    Path("lights.csv").write_text(table, encoding="utf-8")
    Path("photos/balanced").mkdir()
    entry = Entry(
        "kitchen.jpg", sha256_of("photos/kitchen.jpg"), ACCEPTED, library.estimate(cast(), "gray-world")
    )
    ReviewFile("photos/balanced/autowb-review.json", missing_ok=True).save([entry])


@posix_only
@pytest.mark.parametrize("block", blocks("sh"))
def test_the_commands_run(autowb, examples, required, block):
    for line in block.replace("\\\n", "").splitlines():
        command, _, output = line.partition("  #")[0].partition(" > ")
        program, *words = shlex.split(command)
        if "charts" in words:
            scene = 0.8 * decode(skimage.data.coffee()[::2, ::2] / 255)
            save(
                "charts/a.png", to_bytes(with_chart(scene, chart_corners(scene.shape, 0.4, 200, 0.2)) * WARM)
            )
        if program == "autowb":
            status, out, err = autowb(*words)
            assert status == 0, (line, err)
            if output:
                Path(output.strip()).write_text(out, encoding="utf-8")
            assert all(Path(each).exists() for each in re.findall(r"# writes (\S+)", line))
        elif program == "ffmpeg":
            with required():
                provide("ffmpeg", "ffmpeg")
            subprocess.run(["ffmpeg", "-v", "error", "-i", "frame.png", "clip.mp4"], check=True)
            subprocess.run([program, *words], check=True, capture_output=True)
        elif program == "make":  # CI runs these in full
            subprocess.run([program, "--dry-run", *words], cwd=PROJECT, check=True, capture_output=True)
        else:  # tests/install installs the package, and retraining and the tools need outside photos
            assert program in ("pip", "git") or re.search(r"python -m tools\.", line), line


@posix_only
@pytest.mark.parametrize("block", blocks("python"))
def test_the_snippets_run(examples, monkeypatch, block):
    names = {"autowb": library, "pixels": cast(), "np": np, "Error": library.Error, "count": 3}
    names |= {"method": method, "number": number, "Sample": Sample, "Finding": Finding}
    if "photo.heic" in block:
        write_picture(Picture(cast(), "heic"), "photo.heic")
    Path("snippet.py").write_text(textwrap.dedent(block), encoding="utf-8")
    if block.startswith("raise"):
        with pytest.raises(library.Error, match="3 slices"):
            runpy.run_path("snippet.py", names)
    elif "Client()" in block:
        dask = importlib.import_module("dask.distributed")
        monkeypatch.setattr(dask, "Client", partial(dask.Client, processes=False, dashboard_address=None))
        runpy.run_path("snippet.py", run_name="__main__")
        assert Path("fixed/01.jpg").exists()
    else:
        runpy.run_path("snippet.py", names)
