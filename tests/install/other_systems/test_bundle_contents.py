"""What can be read from each bundle without running it."""

import hashlib
import io
import re
import stat
import struct
import zipfile
from pathlib import PurePosixPath

import lief
import pytest

from installer.translations import SOURCES
from tools.bundle import archive as bundles
from tools.bundle import licences
from tools.bundle.platforms import OLDEST_MACOS, PLATFORMS
from tools.debian import Unavailable

MACS = [name for name in PLATFORMS if name.startswith("macos")]
MAGIC = {"linux": b"\x7fELF", "windows": b"MZ", "macos": (b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe")}
PROCESSORS = {"x86_64": ("X86_64", "AMD64"), "aarch64": ("AARCH64",), "arm64": ("ARM64",)}
OF_THE_SYSTEM = {
    "linux": r"(ld-linux.*|lib(c|m|dl|rt|util|pthread|gcc_s|stdc\+\+))\.so\.\d",
    "macos": r"/usr/lib/lib(System\.B|c\+\+\.1)\.dylib",
    "windows": r"(?i)(api-ms-win-.*|kernel32|advapi32|user32|version|ws2_32|"
    r"bcrypt|iphlpapi|rpcrt4|ole(aut)?32|"
    r"vcruntime140(_1)?)\.dll",
}
# For each thing that a file's name gives away, words from near the start and the end of its licence.
GPL = ("GNU GENERAL PUBLIC LICENSE Version 3", "17. Interpretation of Sections 15 and 16")
TERMS = {
    r"auto-white-balance\.py": GPL,
    r"auto\.npz": ("timm", "Apache License Version 2.0", "9. Accepting Warranty or Additional Liability"),
    r"python(\.exe)?$": (
        "PYTHON SOFTWARE FOUNDATION LICENSE VERSION 2",
        "Daan Leijen",
        "David M. Gay",
        "HACL*",
    ),
    "_multiarray_umath": ("NumPy Developers", "Max-Planck-Society", "Ryan Juckett"),
    "openblas": ("The OpenBLAS Project", "The University of Tennessee"),
    "gfortran|gcc_s": ("GCC RUNTIME LIBRARY EXCEPTION", "No Weakening of GCC Copyleft", *GPL),
    "quadmath": (
        "GNU LESSER GENERAL PUBLIC LICENSE Version 2.1",
        "How to Apply These Terms to Your New Libraries",
    ),
    r"libz\.|zlib\.": ("Jean-loup Gailly", "This notice may not be removed or altered"),
    "ffi": ("Anthony Green",),
    "expat": ("Thai Open Source Software Center",),
    "msvcp|vcruntime": ("Microsoft Distributable Code",),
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
def test_it_is_one_small_shallow_folder(bundle_for, name):
    assert bundle_for(name).name == f"autowb-{name}.zip" and bundle_for(name).stat().st_size <= 35e6
    with zipfile.ZipFile(bundle_for(name)) as archive:
        modes = {PurePosixPath(each.filename): each.external_attr >> 16 for each in archive.infolist()}
    assert {path.parts[0] for path in modes} == {"auto-white-balance"}
    assert max(len(path.parent.parts) for path in modes) == 4  # GIMP copies no more than plug-ins/a/b/c/d
    assert len({str(path).lower() for path in modes}) == len(modes)
    assert all(map(stat.S_ISREG, modes.values()))
    programs = {path.name for path, mode in modes.items() if mode & stat.S_IXUSR}
    assert programs == {"auto-white-balance.py", "python.exe" if "windows" in name else "python"}
    catalogues = {path.parts[2] for path in modes if path.suffix == ".mo"}
    assert catalogues == {source.stem for source in SOURCES.glob("*.po")}


@pytest.mark.parametrize("name", PLATFORMS)
def test_it_holds_the_full_licence_of_everything_in_it(plug_in, name):
    folder = plug_in / "licenses"
    texts = [each for each in folder.rglob("*") if each.is_file()]
    said = " ".join(word for each in texts for word in each.read_text("utf-8", "replace").split())
    names = [each.name for each in plug_in.rglob("*") if each.is_file() and each not in texts]
    present = [pattern for pattern in TERMS if any(re.search(pattern, each) for each in names)]
    assert len(present) >= 8
    assert [words for pattern in present for words in TERMS[pattern] if words not in said] == []
    for line in re.findall("Terms: (.+)", (folder / "README.txt").read_text("utf-8")):
        assert all((folder / each).exists() for each in line.split(", "))
    # conda-forge's copy of Microsoft's runtime may not be passed on; python.org's may.
    assert not (folder / "vc14_runtime").exists()
    assert "vcruntime140.dll" not in names or "Additional Conditions for this Windows binary build" in said


@pytest.mark.parametrize("name", ["linux-x86_64"])
@pytest.mark.parametrize("stranger", ["python/lib/libssl.so.3", "python/numpy.libs/libgomp.so.1"])
def test_a_library_of_unknown_licence_stops_the_build(plug_in, name, stranger):
    (plug_in / stranger).touch()
    with pytest.raises(Unavailable, match=re.escape(stranger)):
        licences.complete(plug_in)


def test_python_orgs_programs_are_taken_unchanged(required, tmp_path):
    """From a stand-in with the names of its embeddable package, which the tests do not download."""
    kept = ["python.exe", "python3.dll", "python313.dll", "_ctypes.pyd", "libffi-8.dll", "pyexpat.pyd"]
    kept += ["vcruntime140.dll", "vcruntime140_1.dll"]
    left = ["pythonw.exe", "python313._pth", "python.cat", "_ssl.pyd", "libssl-3.dll", "sqlite3.dll"]
    with zipfile.ZipFile(bytecode := io.BytesIO(), "w") as library:
        for name in "os.pyc", "json/__init__.pyc", "sqlite3/__init__.pyc":
            library.writestr(name, name)
    with zipfile.ZipFile(tmp_path / "embed.zip", "w") as package:
        package.writestr("python313.zip", bytecode.getvalue())
        for name in *kept, *left, "LICENSE.txt":
            package.writestr(name, name)
    with required():
        bundle = zipfile.Path(bundles.build(PLATFORMS["windows-x86_64"], tmp_path, tmp_path / "embed.zip"))
    files = {
        each.name: each.read_bytes()
        for each in (bundle / "auto-white-balance/python").iterdir()
        if each.is_file()
    }
    assert zipfile.ZipFile(io.BytesIO(files.pop("stdlib.zip"))).namelist() == ["json/__init__.pyc", "os.pyc"]
    assert files == {"python._pth": b"stdlib.zip\n.\n", **{name: name.encode() for name in kept}}
    assert (bundle / "auto-white-balance/licenses/python/LICENSE.txt").read_text() == "LICENSE.txt"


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
