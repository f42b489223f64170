"""A result says that it was corrected, and how. So nothing that befalls it leads to a second correction."""

import hashlib
import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from autowb import estimate
from autowb.batch import Job, Settings, balance_files
from autowb.containers import read_mark
from autowb.files import FORMATS, Picture, read_picture, write_picture
from tests.cli.pictures import cast, distance, load, right, save

IN_PLACE = ("in", "-o", "in", "--overwrite")
SKIPPED = "corrected in place already"


def noisy(seed):
    return (cast() + np.random.default_rng(seed).integers(0, 20, (48, 64, 1))).astype(np.uint8)


@pytest.fixture
def forget(monkeypatch, tmp_path):
    """From then on there is no history, and none can be written."""
    (tmp_path / "no home").touch()
    return lambda: monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "no home" / "state"))


@pytest.mark.parametrize("format", FORMATS.values(), ids=list(FORMATS))
def test_captions_new_names_and_another_computer_change_nothing(balance, label, forget, format):
    photo, card = (Path(name).with_suffix(format.suffixes[0]) for name in ("in/a", "card"))
    for path in photo, card:
        write_picture(Picture(noisy(0), "png"), path, format)
    balance(*IN_PLACE, "--same-as", card)
    once = read_picture(photo).pixels
    forget()
    label(photo, "-m", "-XMP-dc:Title=Tea", "-EXIF:Artist=Zoë", card)
    photo, card = photo.rename(photo.with_stem("b")), card.rename(card.with_stem("gray"))
    assert SKIPPED in balance(*IN_PLACE, "--same-as", card, "--strength", 1, "--quality", 90).err
    assert np.array_equal(read_picture(photo).pixels, once)


def test_it_says_what_was_asked_for_and_names_nobody(balance, tags):
    save("Zoe/in/party.png")
    save("Zoe/card.png", noisy(0))
    balance("Zoe/in", "-o", "out", "--same-as", "Zoe/card.png", "--warmth", 5)
    text = tags("out/party.png")["XMP-autowb:Request"]
    request = json.loads(text)["request"]
    assert (request["mode"], request["method"]) == ("same-as", "gray-world")
    assert request["options"].items() >= {"warmth": 5, "strength": 1, "brighten": 0}.items()
    assert not any(word in text for word in ("Zoe", "party", "card", "/"))


@pytest.mark.parametrize(
    ("first", "second", "is_the_same"),
    [
        ("", "--strength 1 --brighten 0 --tint=-0 --smooth 1 --keep-dates", True),
        ("-m auto --color #c89664", "-m auto --color 200,150,100", True),
        ("--same-as samples", "--same-as more", True),
        ("--same-as samples/0.png", "--same-as more/copy.png", True),
        ("--same-as samples/0.png", "--same-as others/0.png", False),
        ("--same-as samples", "--same-as others", False),
        ("--same-as samples", "--same-as samples/0.png", False),
        ("", "--warmth 21", False),
        ("", "--brighten 0.5", False),
        ("", "--region 0,0,30,30", False),
        ("--smooth 3", "--smooth 5", False),
    ],
)
def test_what_counts_as_the_same_request(balance, first, second, is_the_same):
    for seed, name in enumerate(["in/a", "samples/0", "others/0", "more/0"]):
        save(f"{name}.png", noisy(seed))
    shutil.copy("samples/0.png", "more/copy.png")
    assert balance(*IN_PLACE, "--warmth", 20, *first.split()).status == 0
    once = load("in/a.png")
    assert (SKIPPED in balance(*IN_PLACE, "--warmth", 20, *second.split()).err) == is_the_same
    assert np.array_equal(load("in/a.png"), once) == is_the_same


def with_mark(path, change):
    picture = read_picture(path)
    picture.mark = change(read_mark(Path(path)))
    write_picture(picture, path, overwrite=True)


def before_brighten(text):
    mark = json.loads(text)
    del mark["request"]["options"]["brighten"]
    return json.dumps(mark)


@pytest.mark.parametrize(
    "change",
    [
        before_brighten,
        lambda text: text[:40],
        lambda _: '{"version":2}',
        lambda _: '{"version":1,"request":[]}',
    ],
    ids=["with fewer options", "cut short", "of a later version", "damaged"],
)
def test_the_mark_of_another_release_counts(balance, change):
    save("in/a.png")
    balance(*IN_PLACE, "--warmth", 20)
    with_mark("in/a.png", change)
    assert SKIPPED in balance(*IN_PLACE, "--warmth", 20).err


@pytest.mark.parametrize("reference", ["in", "in/card.png"])
def test_a_corrected_reference_gives_its_correction_on_any_computer(balance, forget, reference):
    forget()
    save("in/card.png")
    balance(*IN_PLACE, "--same-as", reference)
    save("in/a.png")
    save("b.png")
    assert "1 picture written, 1 skipped" in balance(*IN_PLACE, "--same-as", reference).err
    balance("b.png", "-o", "b.png", "--overwrite", "--same-as", reference)
    assert all(distance(load(name), right()) <= 1 for name in ("in/a.png", "in/card.png", "b.png"))


def test_a_correction_too_long_for_a_mark_is_in_the_history(balance, monkeypatch):
    monkeypatch.setattr("autowb.choosers.run._LONGEST_IN_A_MARK", 100)
    save("in/card.png")
    balance(*IN_PLACE, "--same-as", "in")
    save("in/a.png")
    balance(*IN_PLACE, "--same-as", "in")
    assert "correction" not in read_mark(Path("in/card.png")) and distance(load("in/a.png"), right()) <= 1


def test_a_later_photo_is_matched_without_the_bias_that_the_reference_has_got(autowb):
    frame = np.random.default_rng(0).integers(50, 180, (12, 16, 3), np.uint8).repeat(8, 0).repeat(8, 1)
    words = "balance", *IN_PLACE, "--match", "in/best.png", "--warmth", 30
    for name in "best", "later":
        save(f"in/{name}.png", frame)
        autowb(*words)
    assert distance(load("in/later.png"), load("in/best.png")) <= 2 < distance(load("in/best.png"), frame)


def test_the_library_replaces_no_reference(autowb):
    save("a.png")
    save("best.png", right())
    for settings in (
        Settings(overwrite=True).matching("best.png"),
        Settings(overwrite=True, same_as="best.png"),
    ):
        (outcome,) = balance_files([Job("a.png", "best.png")], settings)
        assert "would replace the input" in outcome.error and distance(load("best.png"), right()) == 0


def digest(data):
    return hashlib.blake2b(data, digest_size=12).hexdigest()


def note_as_1_2_0(path, kind, is_finished, **fields):
    """Its records, which docs/reference/originals.md of that release describes."""
    text = json.dumps(
        {"content": digest(Path(path).read_bytes()), "recipe": "0123456789abcdef01234567", **fields}
    )
    key = digest(f"{kind}\0{os.path.normcase(os.path.realpath(path))}".encode())
    note = Path("in/.autowb-unfinished", f"{digest(Path(path).name.encode())}.{kind.lower()}")
    if is_finished:
        note, text = Path(os.environ["XDG_STATE_HOME"], "autowb/history", key[:2]), f"\n{key} {text}"
    note.parent.mkdir(parents=True, exist_ok=True)
    with note.open("a") as file:
        file.write(text)


@pytest.mark.parametrize("is_finished", [True, False], ids=["finished", "stopped"])
def test_what_1_2_0_corrected_is_not_corrected_again(balance, label, is_finished):
    fix = estimate(cast(), "gray-world")
    save("in/card.png")
    note_as_1_2_0("in/card.png", "Intended", is_finished, correction=fix.to_json())
    results = {"in/card.png": fix.apply(cast()), "in/a.png": fix.apply(noisy(1))}
    for name, pixels in results.items():
        save(name, pixels)
        data = Path(name).read_bytes()
        landmarks = [data[len(data) * ninth // 9 :][:12].hex() for ninth in range(1, 9)]
        note_as_1_2_0(name, "Corrected", is_finished, landmarks=landmarks)
    label("in/a.png", "-XMP-dc:Title=Tea")
    if not is_finished:
        results["in/z.png"] = results["in/card.png"]
        shutil.copy("in/card.png", "in/z.png")
    save("in/new.png", noisy(2))
    for _ in range(2):
        balance(*IN_PLACE, "--same-as", "in/card.png")
        for name, pixels in {**results, "in/new.png": fix.apply(noisy(2))}.items():
            assert np.array_equal(load(name), pixels), name
    assert not Path("in/.autowb-unfinished").exists()
    assert SKIPPED not in balance(*IN_PLACE, "--again").err


def test_a_series_that_1_2_0_began_goes_on_as_it_was_meant_to(balance):
    fix = estimate(cast(), "gray-world", strength=0.5)
    save("in/a.png")
    note_as_1_2_0("in/a.png", "Intended", False, correction=fix.to_json())
    balance(*IN_PLACE, "--smooth", 3)
    assert np.array_equal(load("in/a.png"), fix.apply(cast()))
