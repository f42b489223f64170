"""Decides, before anything is written, what becomes of each file of a batch."""

import os
from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path

from ..errors import Error, Message
from . import leftovers, records, refusals, sidecars
from .atomic import check_free
from .fingerprints import fingerprint, pixel_digest
from .marks import Mark
from .naming import Naming
from .places import entry, folded, is_in_place, is_link, spelling
from .step import Step


class Plan:
    """Completes the `steps`, which come with a source and the target that is wanted.

    Whatever else the run reads is named in `references`, and is as safe as the sources are. A file that a
    stopped run corrected in place is done, and so is one whose mark `is_asked_for` by this run too. With
    `again`, it must be both. Call `finish` once every step has been tried.
    """

    def __init__(
        self,
        steps: Sequence[Step],
        references: Iterable[Path],
        is_asked_for: Callable[[Step, Mark], bool],
        *,
        overwrite: bool,
        skip_existing: bool,
        again: bool = False,
        may_rename: bool = False,
    ) -> None:
        self.steps = steps
        self._earlier = records.EarlierRuns()
        self._names_in = cache(_names_in)
        paths = (*references, *(step.source for step in steps))
        self._inputs = {place: path for path in reversed(paths) if (place := entry(path))}
        for step in steps:
            step.in_place, step.overwrite = is_in_place(step.source, step.target), overwrite
        self._correct_each_file_once()
        naming = Naming(self._inputs, self._names_in, may_rename=may_rename, skip_existing=skip_existing)
        naming.give_names([step for step in steps if step.is_due])
        for step in steps:
            if step.is_due:
                self._decide(step, is_asked_for, skip_existing, again)
        self._in_place = {entry(step.source): step for step in steps if step.in_place}
        self._place_sidecars()
        folders = {Path(os.path.realpath(step.target)).parent for step in steps}
        self.notes = [
            note for each in sorted(folders) for note in leftovers.clear(each, self._names_in(each))
        ]

    def intend(self, recipe: str, corrections: Mapping[Step, str]) -> None:
        """Note corrections that were measured on files which this run will replace, before it does."""
        for step, correction in corrections.items():
            if not step.is_due:
                continue
            record = records.Intended(pixel_digest(step.source), recipe=recipe, correction=correction)
            try:
                (records.keep_beside if step.in_place else records.keep)(record, step.target)
            except OSError as error:
                step.refusal = refusals.unwritable(step.target, error)

    def intended(self, recipe: str, step: Step) -> str | None:
        """What an earlier run of the same request meant to give, or gave, to this file."""
        if not self._in_place:
            return None
        if step.in_place and step.is_done:
            record = records.intended_for_result(step.source, recipe)
        else:
            record = self._earlier.intended_for(step.source, step.target, recipe)
        return record.correction if record else None

    def replacing(self, references: Iterable[Path]) -> list[Step]:
        """The steps that correct these files in place. Ask before anything is written."""
        return [step for each in references if (step := self._in_place.get(entry(each)))]

    def finish(self, references: Collection[Step]) -> list[tuple[Path, str]]:
        """Returns notes. What the `references` were meant to get is kept, for photos that come later."""
        replaced = [step.source for step in self.steps if step.in_place and step.overwrite]
        note = Message("it has no room for a mark and the history cannot be written, so do not run it twice")
        return [(each, note) for each in records.finish(replaced, {step.source for step in references})]

    def _decide(
        self, step: Step, is_asked_for: Callable[[Step, Mark], bool], skip_existing: bool, again: bool
    ) -> None:
        step.note_state()
        if not step.in_place:
            step.is_done = skip_existing and os.path.isfile(step.target) and not _is_hard_link(step)
        elif found := self._earlier.mark_of(step.source):
            mark, was_stopped = found
            step.is_alike = is_asked_for(step, mark)
            is_resumed = step.is_alike and was_stopped
            step.is_done = is_resumed or (not again and (step.is_alike or was_stopped))
            step.offers_again = step.is_done and not is_resumed
        if not step.is_done:
            try:
                check_free(step.target, step.overwrite)
            except Error as error:
                step.refusal = error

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
