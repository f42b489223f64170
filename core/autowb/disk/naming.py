"""Gives each result a name of its own, and the same one in every later run."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import cache
from itertools import count, product
from pathlib import Path

from ..errors import Message
from . import records, refusals
from .fingerprints import fingerprint
from .places import entry, folded, spelling
from .step import Step

BALANCED = "-balanced"  # ends the name of a result that lies beside its original
_NUMBERED = re.compile(r"(.*)-\d+", re.DOTALL)


class Naming:
    """`inputs` are by their `entry`. With `may_rename`, a result whose name is another's becomes NAME-2."""

    def __init__(
        self,
        inputs: dict[Hashable, Path],
        names_in: Callable[[Path], list[str]],
        *,
        may_rename: bool,
        skip_existing: bool,
    ) -> None:
        self._inputs, self._names_in = inputs, names_in
        self._may_rename, self._skip_existing = may_rename, skip_existing
        self._taken: set[str] = set()
        self._reclaimed: set[Step] = set()
        self._results: set[Hashable] = set()  # inputs that have their names as results of this run
        self._content = cache(fingerprint)
        self._origin = cache(
            lambda path: records.read(records.Origin, path) if os.path.isfile(path) else None
        )
        self._numbered_in = cache(self._numbered)

    def give_names(self, steps: Sequence[Step]) -> None:
        """Sets each step's target, or its refusal. An input that is another's result is left out."""
        rivals = defaultdict(list)
        for step in steps:
            rivals[spelling(step.target)].append(step)
        for is_its_own, step in product((self._has_its_path, self._has_its_content), steps):
            if not (step.in_place or step in self._reclaimed):
                self._reclaim(step, is_its_own)
        if self._may_rename:
            self._leave_out_results(steps)
        # A file corrected in place keeps its name, also beside one that differs only in case.
        for step in steps:
            if step.in_place:
                self._taken.add(spelling(step.target))
                self._results.add(entry(step.target))
            elif not (step in self._reclaimed or step.is_left_out):
                self._name(step, rivals)
        if self._skip_existing and self._may_rename:
            for group in rivals.values():
                self._refuse_doubtful([step for step in group if not (step.in_place or step.is_left_out)])

    def _reclaim(self, step: Step, is_its_own: Callable[[Step, records.Origin], bool]) -> None:
        """Give the step the name under which an earlier run wrote it."""
        wanted = step.target
        numbered = self._numbered_in(wanted.parent).get(folded(wanted.name), []) if self._may_rename else []
        for name in wanted, *numbered:
            origin = self._origin(name)
            if origin is None or spelling(name) in self._taken or not is_its_own(step, origin):
                continue
            is_input = entry(name) in self._inputs
            if is_input and (not records.is_a_result(name) or entry(name) == entry(step.source)):
                continue
            if name is wanted or origin.is_numbered:
                step.target, step.is_numbered = name, name is not wanted
                self._taken.add(spelling(name))
                self._reclaimed.add(step)
                self._note_change(step, origin)
                return

    def _has_its_path(self, step: Step, origin: records.Origin) -> bool:
        return origin.source == records.key_of(step.source)

    def _has_its_content(self, step: Step, origin: records.Origin) -> bool:
        """The source has moved, as when a card gets another drive letter."""
        return origin.source_content == self._content(step.source)

    def _note_change(self, step: Step, origin: records.Origin) -> None:
        if (
            self._skip_existing
            and os.path.isfile(step.source)
            and origin.source_size != step.source.stat().st_size
        ):
            step.notes.append(Message("it has changed since its result was written"))

    def _leave_out_results(self, steps: Sequence[Step]) -> None:
        self._results = {entry(step.target) for step in self._reclaimed}
        for step in steps:
            if entry(step.source) in self._results:
                step.is_left_out, step.in_place = True, False
                step.notes = [Message("skipped: the result of an earlier run")]

    def _name(self, step: Step, reserved: dict[str, list[Step]]) -> None:
        wanted = step.target
        is_taken = self._may_rename and spelling(wanted) in self._taken
        place = entry(wanted)
        if (original := self._inputs.get(place)) and not (is_taken and place in self._results):
            step.refusal = refusals.replaces_input(wanted, original)
            return
        if is_taken or (self._skip_existing and records.is_a_result(wanted)):
            if not self._may_rename:
                step.refusal = refusals.BadTarget(
                    "{path} is the result of another picture; choose another name", path=str(wanted)
                )
                return
            names = (wanted.with_stem(f"{wanted.stem}-{number}") for number in count(2))
            free = (name for name in names if spelling(name) not in reserved and self._is_free(name))
            step.target = next(name for name in free if is_taken or not os.path.lexists(name))
            step.is_numbered = True
            step.notes.append(
                Message(
                    "another picture has the same name, so this one becomes {path}", path=str(step.target)
                )
            )
        self._taken.add(spelling(step.target))

    def _is_free(self, name: Path) -> bool:
        return not (spelling(name) in self._taken or entry(name) in self._inputs or records.is_a_result(name))

    def _refuse_doubtful(self, rivals: list[Step]) -> None:
        """Without records, as on another computer, a part of the rivals' results may be anybody's."""
        if len(rivals) == 1:
            return
        unknown = [step for step in rivals if step not in self._reclaimed and os.path.isfile(step.target)]
        if len(unknown) == len(rivals):
            return
        for step in unknown:
            step.refusal = step.refusal or refusals.BadTarget(
                "{path} may be the result of another picture so named; delete it, or choose another place",
                path=str(step.target),
            )

    def _numbered(self, folder: Path) -> dict[str, list[Path]]:
        """The files like a-2.png, under the name without the number."""
        found = defaultdict(list)
        for name in map(Path, sorted(self._names_in(folder))):
            if match := _NUMBERED.fullmatch(name.stem):
                found[folded(match[1] + name.suffix)].append(folder / name)
        return found
