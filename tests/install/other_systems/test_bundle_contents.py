"""What can be read from each bundle without running it."""

import hashlib
import re
import stat
import struct
import zipfile
from pathlib import PurePosixPath

import lief
import pytest

from installer.translations import SOURCES
from tools.bundle.platforms import OLDEST_MACOS, PLATFORMS

MACS = [name for name in PLATFORMS if name.startswith("macos")]
MAGIC = {"linux": b"\x7fELF", "windows": b"MZ", "macos": (b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")}
PROCESSORS = {"x86_64": ("X86_64", "AMD64"), "aarch64": ("AARCH64",), "arm64": ("ARM64",)}
OF_THE_SYSTEM = {
    "linux": r"(ld-linux.*|lib(c|m|dl|rt|util|pthread|gcc_s|stdc\+\+))\.so\.\d",
    "macos": r"/usr/lib/lib(System\.B|c\+\+\.1)\.dylib",
    "windows": r"(?i)(api-ms-win-.*|kernel32|advapi32|user32|version|ws2_32|"
    r"bcrypt|iphlpapi|rpcrt4|ole(aut)?32)\.dll",
}


@pytest.fixture
def plug_in(unzip_bundle, tmp_path, name):
    return unzip_bundle(name, tmp_path)


def binaries(plug_in, name):
    files = [each for each in plug_in.rglob("*") if each.is_file()]
    found = [each for each in files if each.read_bytes().startswith(MAGIC[PLATFORMS[name].system])]
    assert len(found) > 20
    return found


def needed_libraries(binary):
    if isinstance(binary, lief.MachO.Binary):
        return [
            each.name for each in binary.libraries if each.command != lief.MachO.LoadCommand.TYPE.ID_DYLIB
        ]
    return list(binary.libraries)


@pytest.mark.parametrize("name", PLATFORMS)
def test_it_is_one_small_shallow_folder_with_its_licences(bundle_for, name):
    assert bundle_for(name).name == f"autowb-{name}.zip" and bundle_for(name).stat().st_size <= 35e6
    with zipfile.ZipFile(bundle_for(name)) as archive:
        modes = {PurePosixPath(each.filename): each.external_attr >> 16 for each in archive.infolist()}
    assert {path.parts[0] for path in modes} == {"auto-white-balance"}
    assert max(len(path.parent.parts) for path in modes) == 4  # GIMP copies no more than plug-ins/a/b/c/d
    assert len({str(path).lower() for path in modes}) == len(modes)
    assert all(map(stat.S_ISREG, modes.values()))
    programs = {path.name for path, mode in modes.items() if mode & stat.S_IXUSR}
    assert programs == {"auto-white-balance.py", "python.exe" if "windows" in name else "python"}
    licensed = {path.parts[2] for path in modes if path.parts[1] == "licenses"}
    parts = {"autowb.txt", "model-card.md", "python", "numpy", "libzlib", "libffi", "libexpat"}
    assert licensed == parts | ({"vc14_runtime"} if "windows" in name else set())
    catalogues = {path.parts[2] for path in modes if path.suffix == ".mo"}
    assert catalogues == {source.stem for source in SOURCES.glob("*.po")}


@pytest.mark.parametrize("name", PLATFORMS)
def test_its_programs_are_for_its_processor_and_find_their_libraries(plug_in, name):
    system, processor = name.split("-")
    files = binaries(plug_in, name)
    bundled = {file.name.lower() for file in files}
    for file in files:
        binary = lief.parse(file)
        header = binary.header
        kind = next(
            getattr(header, each) for each in ("machine_type", "machine", "cpu_type") if hasattr(header, each)
        )
        assert kind.name in PROCESSORS[processor], file
        for library in needed_libraries(binary):
            if re.fullmatch(OF_THE_SYSTEM[system], library):
                continue
            if system == "macos":
                place = library.replace("@rpath", str(plug_in / "python/lib"))
                assert (file.parent / place.removeprefix("@loader_path/")).is_file(), (file, library)
            else:
                assert library.lower() in bundled, (file, library)


@pytest.mark.parametrize("name", MACS)
def test_a_macs_programs_suit_the_oldest_macos_and_search_the_bundle(plug_in, name):
    python = lief.parse(plug_in / "python/bin/python")  # LIEF crashes if this is freed before its parts
    assert [each.path for each in python.rpaths] == ["@loader_path/../lib/"]
    for file in binaries(plug_in, name):
        binary = lief.parse(file)
        oldest = binary.build_version.minos if binary.has_build_version else binary.version_min.version
        assert tuple(oldest[:2]) <= tuple(map(int, OLDEST_MACOS.split("."))), file


@pytest.mark.parametrize("name", ["macos-arm64"])
def test_signatures_are_whole_as_apple_silicon_demands(plug_in, name):
    """The code directory of a signature holds the SHA-256 of each page of the file."""
    for file in binaries(plug_in, name):
        parts = lief.MachO.parse(file)  # one file may hold a program for each processor
        binary = parts.take(lief.MachO.Header.CPU_TYPE.ARM64)
        content = file.read_bytes()[binary.fat_offset :]
        start = content.index(b"\xfa\xde\x0c\x02", binary.code_signature.data_offset)
        while content[start + 37] != 2:  # an older directory with SHA-1 may come first
            start = content.index(b"\xfa\xde\x0c\x02", start + 1)
        hashes_at, count, end, page_bits = struct.unpack_from(">I8xII3xB", content, start + 16)
        pages = [content[at : min(at + 2**page_bits, end)] for at in range(0, end, 2**page_bits)]
        signed = content[start + hashes_at :][: 32 * count]
        assert b"".join(hashlib.sha256(page).digest() for page in pages) == signed, file
