"""The plug-in's folder in a profile. It is built and tried elsewhere, and only then swapped in."""

import contextlib
import json
import shutil
import tempfile
from pathlib import Path

from awb_gimp.catalog import DECLARATIONS_FILE
from awb_gimp.engine import SETTINGS_FILE, Engine
from awb_gimp.problem import Problem

from . import PROJECT, Refusal, pythons
from .translations import compile_catalogues

NAME = "auto-white-balance"
_SCRIPT = f"{NAME}.py"
_OWN = (
    *(_SCRIPT, "awb_gimp", "engine", "locale", pythons.PRIVATE, pythons.FLATPAK_NUMPY),
    *(SETTINGS_FILE, DECLARATIONS_FILE, "start-up-error.log", "__pycache__"),
)


def folder_in(profile: Path) -> Path:
    return profile / "plug-ins" / NAME


def install(profile: Path, python: pythons.Runner | None, flatpak: bool) -> None:
    target = folder_in(profile)
    if (target / _SCRIPT).exists() and not _is_ours(target):
        raise Refusal(
            f"{target} holds another plug-in of the same name. Move it away, and run install.py again."
        )
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".autowb-", dir=profile) as work:
        staging, old = Path(work, "new"), Path(work, "old")
        _copy_code(staging)
        settings = python or pythons.private_python(staging, target)
        if flatpak:
            settings = {**settings, "flatpak": pythons.flatpak_python(staging)}
        (staging / SETTINGS_FILE).write_text(json.dumps(settings, indent=2), encoding="utf-8")
        (staging / DECLARATIONS_FILE).write_text(json.dumps(_try_engine(staging)), encoding="utf-8")
        _swap(staging, target, old)


def uninstall(profile: Path) -> bool:
    """True if there was something to remove. Files that the user added stay."""
    target = folder_in(profile)
    if not _is_ours(target):
        return False
    for entry in (target / name for name in _OWN):
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        else:
            entry.unlink(missing_ok=True)
    with contextlib.suppress(OSError):
        target.rmdir()
    return True


def _is_ours(target: Path) -> bool:
    return (target / "awb_gimp").is_dir() or (target / SETTINGS_FILE).is_file()


def _copy_code(staging: Path) -> None:
    leave_out = shutil.ignore_patterns("__pycache__")
    # Fresh time stamps make GIMP ask the plug-in for its procedures again.
    for source, target in (
        (PROJECT / "plugin", staging),
        (PROJECT / "core/autowb", staging / "engine/autowb"),
    ):
        shutil.copytree(source, target, ignore=leave_out, copy_function=shutil.copyfile)
    compile_catalogues(staging)
    for folder in (staging, *(each for each in staging.rglob("*") if each.is_dir()), staging / _SCRIPT):
        folder.chmod(0o755)


def _try_engine(staging: Path) -> object:
    """Balances a small picture, and returns the methods' declarations."""
    orange = bytes(value for shade in range(32, 224) for value in (shade, shade * 3 // 4, shade // 2))
    try:
        with Engine(str(staging)) as engine:
            engine.ask("describe", b"", dtype="uint8", channels=3, encoding="srgb")
            engine.ask("measure", orange, width=16)
            for method in ("auto", "gray-world"):
                engine.ask("estimate", slot="trial", method=method, options={})
            if engine.ask("apply", orange, slot="trial", width=16)[1] == [orange]:
                raise Problem("It left an orange picture as it was.")
            return engine.ask("declarations")[0]["methods"]
    except Problem as problem:
        cause = str(problem).partition(" Try once more")[0]
        raise Refusal(
            f"The engine failed its trial, so nothing was changed. {cause} Try another --python."
        ) from None


def _swap(staging: Path, target: Path, old: Path) -> None:
    old.mkdir()
    target.mkdir(exist_ok=True)
    moves = [(target / name, old / name) for name in _OWN if (target / name).exists()]
    moves += [(entry, target / entry.name) for entry in staging.iterdir()]
    done = []
    try:
        for source, destination in moves:
            shutil.move(source, destination)
            done.append((source, destination))
    except BaseException:
        for source, destination in reversed(done):
            shutil.move(destination, source)
        raise
