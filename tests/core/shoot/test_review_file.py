import codecs
import json
import os
import shutil
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import numpy as np
import pytest

from autowb import Error, Space, estimate
from autowb.colour.curves import Table
from autowb.disk import text_files
from autowb.shoot.review_file import AS_SHOT, Entry, PhotoChanged, ReviewFile, name_of, sha256_of

VERSION_1 = Path(__file__).with_name("saved") / "review-1.json"


@pytest.fixture
def path(tmp_path):
    return Path(shutil.copy(VERSION_1, tmp_path))


def test_version_1_opens_whole():
    entries = ReviewFile(str(VERSION_1)).entries
    assert [(each.name, each.decision, each.group, each.moved_out) for each in entries.values()] == [
        ("evening/1.jpg", "proposed", 1, False),
        ("evening/2.jpg", "accepted", 1, False),
        ("Zoë.jpg", "accepted", None, True),
        ("sunset.jpg", "as-shot", None, False),
    ]
    for name, light in ("evening/2.jpg", (0.5, 0.4, 0.2)), ("Zoë.jpg", (0.2, 0.4, 0.5)):
        assert np.allclose(entries[name].correction.apply(np.array([[light]])), 0.4, atol=1e-4)
    assert entries["sunset.jpg"].correction is None


def test_what_the_window_of_1_2_0_wrote_opens_whole_and_is_saved_alike(tmp_path):
    path = Path(shutil.copy(VERSION_1.with_name("review-from-1.2.0.json"), tmp_path))
    written = path.read_bytes()
    review = ReviewFile(path)
    assert {each.decision for each in review.entries.values()} == {"proposed", "accepted", "as-shot"}
    review.save([])
    assert json.loads(path.read_bytes()) == json.loads(written)


def test_a_profile_is_stored_once_however_many_photos_have_it(tmp_path):
    steps = np.linspace(0, 1, 1024)
    scanner = Space(curve=Table(tuple(tuple(steps**gamma) for gamma in (2.0, 2.05, 2.1))))
    fix = estimate(np.full((8, 8, 3), (180, 150, 110), np.uint8), "gray-world", space=scanner)
    scans = [Entry(f"{each}.tif", 64 * "0", "accepted", replace(fix, tint=each)) for each in range(50)]
    ReviewFile(path := tmp_path / "review.json", missing_ok=True).save(scans)
    assert list(ReviewFile(path).entries.values()) == scans
    assert path.stat().st_size < 2 * len(fix.to_json(None)) and json.loads(path.read_text())["version"] == 2


def test_no_review_is_too_large_to_open(path, monkeypatch):
    monkeypatch.setattr(text_files, "_MAX_BYTES", 100)
    assert len(ReviewFile(path).entries) == 4
    path.write_bytes(200 * b"x")
    with pytest.raises(Error, match="too large"):
        ReviewFile(path)


def test_each_photo_finds_its_entry_whichever_folder_is_given(tmp_path):
    contents = {"1.jpg": "day", "evening/1.jpg": "dusk", "2.jpg": "copy", "evening/2.jpg": "copy"}
    trip = tmp_path / "trip"
    for name, content in (contents | {"new/1.jpg": "never seen"}).items():
        (trip / name).parent.mkdir(parents=True, exist_ok=True)
        (trip / name).write_text(content)
    review = ReviewFile(tmp_path / "review.json", missing_ok=True)
    review.save(Entry(name, sha256_of(trip / name), AS_SHOT, None) for name in contents)

    def names_below(folder):
        entries = review.entries_for({each: each.relative_to(folder) for each in folder.rglob("*.jpg")})
        return {path.relative_to(trip).as_posix(): entry.name for path, entry in entries.items()}

    assert names_below(trip) == names_below(tmp_path) == {name: name for name in contents}
    assert names_below(trip / "evening") == {name: name for name in contents if "/" in name}
    (trip / "evening/1.jpg").write_text("edited")
    assert names_below(trip)["evening/1.jpg"] == "evening/1.jpg"  # whose check then refuses it


def test_a_saved_decision_is_there_on_opening_again_and_shared_corrections_are_stored_once(path):
    review = ReviewFile(path)
    left = replace(review.entries["Zoë.jpg"], decision=AS_SHOT, correction=None)
    review.save([left, replace(review.entries["evening/1.jpg"], name='odd "\udcff.jpg')])
    assert ReviewFile(path).entries == review.entries
    assert review.entries["Zoë.jpg"] == left and len(review.entries) == 5
    assert len(json.loads(path.read_text())["corrections"]) == 1


def test_a_review_starts_where_there_is_no_file_only_if_asked(tmp_path):
    path = tmp_path / "new folder" / "review.json"
    with pytest.raises(Error, match=r"review\.json: it cannot be opened"):
        ReviewFile(path)
    ReviewFile(path, missing_ok=True).save([])
    assert ReviewFile(path).entries == {}


def test_a_save_that_fails_leaves_the_file_as_it_was(path, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    review = ReviewFile(path)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(Error, match="No space left"):
        review.save([replace(review.entries["Zoë.jpg"], name="new.jpg")])
    assert path.read_bytes() == VERSION_1.read_bytes() and os.listdir(path.parent) == [path.name]
    assert "new.jpg" not in review.entries


def test_a_file_that_another_program_changed_is_not_overwritten(path):
    review = ReviewFile(path)
    path.write_text("half a file")
    with pytest.raises(Error, match="changed by another program"):
        review.save([])
    assert path.read_text() == "half a file"


def test_a_photo_is_known_by_its_content(tmp_path):
    entry, photo = ReviewFile(VERSION_1).entries["evening/1.jpg"], tmp_path / "1.jpg"
    photo.write_bytes(b"one")
    entry.check(photo)
    dates = photo.stat()
    photo.write_bytes(b"two")
    os.utime(photo, ns=(dates.st_atime_ns, dates.st_mtime_ns))
    with pytest.raises(PhotoChanged):
        entry.check(photo)


def test_names_are_spelled_alike_on_windows_and_macos():
    assert name_of(PureWindowsPath("2024/Zoe\u0308.jpg")) == "2024/Zoë.jpg"


@pytest.mark.parametrize("mark, encoding", [(codecs.BOM_UTF8, "utf-8"), (b"", "utf-16"), (b"", "cp1252")])
def test_it_opens_after_an_editor_has_saved_it(path, mark, encoding):
    text = json.dumps(json.loads(path.read_text()), indent=2, ensure_ascii=False)
    path.write_bytes(mark + text.replace("\n", "\r\n").encode(encoding))
    assert ReviewFile(path).entries == ReviewFile(VERSION_1).entries


@pytest.mark.parametrize(
    "old, new, said",
    [
        ("]}\n", "", "not valid JSON"),
        ('"autowb-review"', '"other"', "not a saved review"),
        ('"version": 1,\n', '"version": 3,\n', "upgrade autowb"),
        ('"version": 1,\n', '"version": "one",\n', '"version" is'),
        ('"photos"', '"fotos"', '"photos" is'),
        ('"as-shot"', '"keep"', r'"photos\[3\].decision" is'),
        ('"correction": 1', '"correction": 2', r'"photos\[2\].correction" is'),
        ('"correction": 1', '"correction": -1', r'"photos\[2\].correction" is'),
        ('"correction": 1', '"correction": 1, "proposal": 2', r'"photos\[2\].proposal" is'),
        ('"group": 1', '"group": 1e300', r'"photos\[0\].group" is'),
        ('"group": 1', '"brighten": 1e400', r'"photos\[0\].brighten" is'),
        ('"group": 1', '"doubt": NaN', r'"photos\[0\].doubt" is'),
        ('{"kind": "srgb"}', "0", '"picture.curve" must be'),
        ('"photos"', '"curves": [{"kind": "table"}], "photos"', r'"curves\[0\].channels" is missing'),
        ('"sha256": "76', '"sha256": "', r'"photos\[0\].sha256" is'),
        ("evening/2", "evening/1", "names evening/1.jpg twice"),
        ('"matrix"', '"mtrx"', '"formula.matrix" is missing'),
    ],
)
def test_a_damaged_file_is_named_with_its_fault(path, old, new, said):
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(Error, match=said) as raised:
        ReviewFile(path, missing_ok=True)
    assert str(path) in str(raised.value)
