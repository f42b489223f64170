"""Decides, before anything is written, what becomes of each file of a batch."""

import os
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..errors import Error, Message
from . import leftovers, records, refusals, sidecars
from .atomic import check_free
from .fingerprints import fingerprint
from .naming import Naming
from .places import entry, folded, is_in_place, is_link, spelling
from .step import Step


class Plan:
    """Completes the `steps`, which come with a source, the target that is wanted, and a recipe.

    Whatever else the run reads is named in `references`, and is as safe as the sources are. A file that a
    stopped run corrected in place is done, and so is one that a finished run gave the same recipe. With
    `again`, only a stopped run of the same recipe counts. Call `finish` once every step has been tried.
    """

    def __init__(
        self,
        steps: Sequence[Step],
        references: Iterable[Path] = (),
        *,
        overwrite: bool,
        skip_existing: bool,
        again: bool = False,
        may_rename: bool = False,
    ) -> None:
        self.steps = steps
        references = list(references)
        self._names_in = cache(_names_in)
        paths = (*references, *(step.source for step in steps))
        self._inputs = {place: path for path in reversed(paths) if (place := entry(path))}
        for step in steps:
            step.in_place, step.overwrite = is_in_place(step.source, step.target), overwrite
        self._correct_each_file_once()
        naming = Naming(self._inputs, self._names_in, may_rename=may_rename, skip_existing=skip_existing)
        naming.give_names([step for step in steps if step.is_due])
        _follow_renames(step.source for step in steps if step.in_place)
        for step in steps:
            if step.is_due:
                _decide(step, skip_existing, again)
        self._in_place = {entry(step.source): step for step in steps if step.in_place}
        self._kept = {step.source for step in self.replacing(references)}
        self._place_sidecars()
        folders = {Path(os.path.realpath(step.target)).parent for step in steps}
        self.notes = [
            note for each in sorted(folders) for note in leftovers.clear(each, self._names_in(each))
        ]

    def intend(self, corrections: Mapping[Step, str]) -> None:
        """Note corrections that were measured on files which this run will replace, before it does."""
        for step, correction in corrections.items() if self._in_place else ():
            if not step.is_due:
                continue
            record = records.Intended(fingerprint(step.source), recipe=step.recipe, correction=correction)
            try:
                (records.keep_beside if step.in_place else records.keep)(record, step.target)
            except OSError as error:
                step.refusal = refusals.unwritable(step.target, error)

    def intended(self, step: Step) -> str | None:
        """What an earlier run of the same recipe meant to give, or gave, to this file."""
        record = records.read(records.Intended, step.target) if self._in_place else None
        if (
            record
            and record.recipe == step.recipe
            and (step.is_done or record.content == fingerprint(step.source))
        ):
            return record.correction
        return None

    def replacing(self, references: Iterable[Path]) -> list[Step]:
        """The steps that correct these files in place. Ask before anything is written."""
        return [step for each in references if (step := self._in_place.get(entry(each)))]

    def intended_for_all(self, givers: Sequence[Step]) -> str | None:
        """The one correction that these files gave before they were replaced."""
        return next(filter(None, map(self.intended, givers)), None)

    def finish(self) -> None:
        records.finish([step.source for step in self.steps if step.in_place and step.overwrite], self._kept)

    def _correct_each_file_once(self) -> None:
        """Of several names for a file that is to be replaced, its own comes first."""
        names: dict[Hashable, list[Step]] = defaultdict(list)
        for step in self.steps:
            names[entry(step.source)].append(step)
        for steps in names.values():
            if len(steps) == 1 or not any(step.in_place for step in steps):
                continue
            first, *others = sorted(steps, key=lambda step: (is_link(step.source), not step.in_place))
            for step in others:
                if first.in_place and step.source != first.source:
                    step.is_left_out = True
                    step.notes.append(
                        Message(
                            "skipped: it is a link to {path}, which is corrected in place",
                            path=str(first.source),
                        )
                    )
                elif step.in_place:
                    step.refusal = refusals.replaces_input(step.target, first.source)
                step.in_place = False

    def _place_sidecars(self) -> None:
        found = {step: sidecars.of(step.source) for step in self.steps if not step.is_left_out}
        if not any(found.values()):
            return
        safe = {*self._inputs, *(entry(each) for some in found.values() for each in some)}
        targets = {spelling(step.target) for step in self.steps}
        claimed: dict[str, Hashable] = {}

        @cache
        def strangers(folder: Path) -> set[str]:
            """The stems of other photos there, whose own the short form of a name may be."""
            files = (folder / name for name in self._names_in(folder) if not name.lower().endswith(".xmp"))
            return {folded(each.stem) for each in files if spelling(each) not in targets}

        def is_free(name: Path, sidecar: Path) -> bool:
            if entry(name) in safe or (folded(name.stem) in strangers(name.parent) and name.exists()):
                return fingerprint(name) == fingerprint(sidecar)
            return claimed.setdefault(spelling(name), entry(sidecar)) == entry(sidecar)

        for step, own in found.items():
            for sidecar in () if step.in_place or step.refusal else own:
                names = sidecars.names_for(sidecar, step.source, step.target)
                if name := next((each for each in names if is_free(each, sidecar)), None):
                    step.sidecars.append((sidecar, name))
                elif step.is_due:
                    step.notes.append(sidecars.left_behind(sidecar, names[0]))


def _follow_renames(photos: Iterable[Path]) -> None:
    by_folder = defaultdict(list)
    for photo in photos:
        by_folder[Path(os.path.realpath(photo)).parent].append(photo)
    for folder, some in by_folder.items():
        with suppress(OSError):  # then no record can be kept there either, and nothing is replaced
            records.follow_renames(folder, some)


def _decide(step: Step, skip_existing: bool, again: bool) -> None:
    step.note_state()
    if not step.in_place:
        step.is_done = skip_existing and os.path.isfile(step.target) and not _is_hard_link(step)
    elif record := records.read(records.Corrected, step.source):
        is_alike = record.recipe == step.recipe
        counts = (is_alike and record.is_unfinished) if again else (is_alike or record.is_unfinished)
        step.is_done = counts and record.describes(step.source)
        step.offers_again = step.is_done and not (is_alike and record.is_unfinished)
    if not step.is_done:
        try:
            check_free(step.target, step.overwrite)
        except Error as error:
            step.refusal = error


def _is_hard_link(step: Step) -> bool:
    """Then the target is the original under a second name, and no result."""
    try:
        source, target = step.source.stat(), step.target.stat()
    except OSError:
        return False
    return source.st_nlink > 1 and bool(source.st_ino) and os.path.samestat(source, target)


def _names_in(folder: Path) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []
