"""A file with a few wrong bytes is corrected or refused with a reason. Nothing else may happen."""

import random
from contextlib import suppress
from pathlib import Path

import pytest

from autowb import Error, containers
from autowb.batch import Job, Settings, balance_file
from tests.cli.pictures import profile
from tests.files.samples import P3_PRIMARIES, VIDEO, jpeg, maker_exif, motion_xmp, multi_picture

TRIALS = 25
HEADERS = 1500
SETTINGS = Settings("gray-world", overwrite=True, max_megapixels=1)


@pytest.mark.filterwarnings("ignore:::PIL")
@pytest.mark.parametrize("kind", ["jpeg", "png", "tiff", "webp", "heic", "avif", "jxl"])
def test_wrong_bytes(tmp_path, kind):
    path, target = Path(tmp_path, "a"), Path(tmp_path, "b")
    exif, icc = maker_exif(b"Canon", b"", 6, b"a camera\0\0"), profile(P3_PRIMARIES, 2.2)
    path.write_bytes(multi_picture(jpeg(), 0x010001, xmp=motion_xmp(), exif=exif, icc_profile=icc) + VIDEO)
    balance_file(Job(path, target, kind), SETTINGS)
    sound, chance, written = target.read_bytes(), random.Random(0), 0
    for _ in range(TRIALS):
        data = bytearray(sound)
        for _ in range(chance.choice([1, 3])):
            data[chance.randrange(min(len(data), chance.choice([100, HEADERS, len(data)])))] = (
                chance.randrange(256)
            )
        path.write_bytes(data)
        target.unlink(missing_ok=True)
        try:
            balance_file(Job(path, target, chance.choice([None, "tiff"])), SETTINGS)
            written += 1
        except Error as error:
            assert "; " in str(error), "it names no cure"
            assert [*tmp_path.iterdir()] == [path]
        with suppress(Error):
            containers.split(bytes(data)).join(containers.split(sound).data)
    assert written
