"""The requests of a folder batch that concern the disk: finding files, planning, and naming results."""

import json
import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

from ..correction import Correction
from ..errors import Message
from .summary import Summary, summary_of

if TYPE_CHECKING:
    from ..disk.dates import Dates
    from ..disk.plan import Plan
    from ..disk.step import Step


class Found(TypedDict):
    files: list[str]
    raw: list[str]
    skipped: dict[str, str]  # links and hidden pictures, and why
    unlisted: dict[str, str]  # folders, and why


class FileStep(TypedDict):
    """See `disk.step.Step`."""

    in_place: bool
    goes_last: bool  # the others are matched to it, and a resumed run must find it as it was
    is_due: bool
    is_done: bool
    offers_again: bool
    shows_its_light: bool
    refusal: str
    notes: list[str]


class DiskRequests:
    """`disk` is imported late, so that balancing a layer does not wait for it. A file goes by its `index`."""

    _corrections: dict[str, Correction]
    _plan: "Plan"
    _dates: "dict[int, Dates]"  # of the files that were begun
    _from_same_as: str | None
    _to_note: "Collection[Step]"

    def list_folder(self, folder: str, subfolders: bool, avoid: str) -> Found:
        """Paths below `folder` in their order, apart from those in the subfolder `avoid`."""
        from ..disk.listing import Listing, is_raw
        from ..disk.sidecars import without_sidecars

        listing = Listing()
        found = Found(files=[], raw=[], skipped={}, unlisted={})
        for path in without_sidecars(listing.walk(Path(folder), subfolders, Path(avoid))):
            if is_raw(path):
                found["raw"].append(str(path))
            elif os.path.exists(path) and not os.path.isfile(path):  # opening a pipe would wait for ever
                listing.skipped.append((path, Message("it is not an ordinary file")))
            else:
                found["files"].append(str(path))
        found["skipped"] = {str(path): reason for path, reason in listing.skipped}
        found["unlisted"] = {error.filename: str(error.strerror) for error in listing.unlisted}
        return found

    def plan_files(
        self,
        pairs: Sequence[Sequence[str]],
        settings: dict[str, Any],
        references: dict[str, str],
        *,
        overwrite: bool,
        again: bool,
    ) -> tuple[list[FileStep], dict[str, str]]:
        """For pairs of a source and a target. Also returns notes on the files that other runs left.

        `settings` say how to correct, and `references` are the files that they name, by the setting.
        """
        from ..disk.fingerprints import digest, fingerprint
        from ..disk.listing import Listing
        from ..disk.places import identity
        from ..disk.plan import Plan
        from ..disk.step import Step

        # A reference that is itself corrected goes by its name, since its content will change.
        targets = {identity(target) for _, target in pairs}
        paths = {name: Path(path) for name, path in references.items()}
        told = {
            name: path.name if identity(path) in targets or path.is_dir() else fingerprint(path)
            for name, path in paths.items()
        }
        read = {
            name: list(Listing().walk(path, False)) if path.is_dir() else [path]
            for name, path in paths.items()
        }
        recipe = digest(json.dumps([settings, told], sort_keys=True))
        steps = [Step(Path(source), Path(target), recipe) for source, target in pairs]
        plan = self._plan = Plan(
            steps,
            [each for some in read.values() for each in some],
            overwrite=overwrite,
            skip_existing=not overwrite,
            again=again,
            may_rename=True,
        )
        self._dates = {}
        givers = plan.replacing(read.get("same-as", []))
        self._from_same_as = plan.intended_for_all(givers)
        # With same-as, one note serves for all.
        self._to_note = [step for step in givers if step.is_due][:1] if "same-as" in paths else set(steps)
        last = plan.replacing(read.get("match", []))
        described = [
            FileStep(
                in_place=step.in_place,
                goes_last=step in last,
                is_due=step.is_due,
                is_done=step.is_done,
                offers_again=step.offers_again,
                shows_its_light=step.shows_its_light,
                refusal=step.refusal.message if step.refusal else "",
                notes=step.notes,
            )
            for step in steps
        ]
        return described, {str(path): note for path, note in plan.notes}

    def intend(self, index: int, slot: str) -> None:
        """Note the slot's correction for a file, unless an earlier run has noted one."""
        step = self._plan.steps[index]
        if step in self._to_note and not self._intended(index):
            self._plan.intend({step: self._corrections[slot].to_json(None)})

    def recall(self, index: int, slot: str) -> Summary | None:
        """Put the correction that was noted for a file into the slot, if there is one."""
        if not (text := self._intended(index)):
            return None
        self._corrections[slot] = Correction.from_json(text)
        return summary_of(self._corrections[slot])

    def begin_file(self, index: int, keep_dates: bool) -> None:
        """Before the file is first read, which changes one of its dates."""
        from ..disk.dates import file_dates

        step = self._plan.steps[index]
        if step.refusal:
            raise step.refusal
        if keep_dates and index not in self._dates:
            self._dates[index] = file_dates(step.source)

    def partial_for(self, index: int) -> str:
        """GIMP chooses its exporter by the suffix, so the name keeps that."""
        from ..disk.atomic import partial_file

        target = self._plan.steps[index].target
        with partial_file(target, target.suffix) as partial:
            return str(partial)

    def put_in_place(self, index: int, partial: str) -> list[str]:
        """Returns the file's notes."""
        from ..disk.atomic import put_in_place, writing

        step, dates = self._plan.steps[index], self._dates.pop(index, None)
        with writing(step.target):
            step.before_naming(Path(partial))
            notes = put_in_place(Path(partial), step.target, overwrite=step.overwrite, dates=dates)
        return step.notes + notes

    def finish_files(self) -> None:
        self._plan.finish()

    def write_side_file(self, path: str, data: bytes, inputs: Sequence[str], overwrite: bool) -> None:
        """Such as a saved correction: whole or not at all, and never in the place of one of `inputs`."""
        from ..disk.side_files import write_side_file

        write_side_file(path, data, inputs, overwrite)

    def _intended(self, index: int) -> str | None:
        return self._from_same_as or self._plan.intended(self._plan.steps[index])
