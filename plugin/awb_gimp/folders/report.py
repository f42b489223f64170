"""What became of a folder's files, in words."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ..language import _

Names = dict[str, list[str]]  # for each text, the files that it is about

_SOME = 3  # of the files that are left as they were, so many are named
# What would break a line or turn the direction of writing, if a file's name held it.
_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


@dataclass
class Report:
    folder: Path
    written: int = 0
    unchanged: int = 0
    existing: int = 0
    resumed: int = 0  # corrected in place by the run that this one goes on with
    corrected_before: int = 0  # by another run
    not_pictures: int = 0
    raw: list[str] = field(default_factory=list)
    skipped: list[tuple[str, str]] = field(default_factory=list)  # each with the reason
    groups: dict[int, list[str]] = field(default_factory=dict)  # of photos estimated together, by number
    failures: list[tuple[str, str]] = field(default_factory=list)
    losses: Names = field(default_factory=lambda: defaultdict(list))
    notes: Names = field(default_factory=lambda: defaultdict(list))

    @property
    def done_before(self) -> int:
        return self.existing + self.resumed + self.corrected_before

    def remark(self, name: str, losses: Iterable[str], notes: Iterable[str]) -> None:
        for texts, names in (losses, self.losses), (notes, self.notes):
            for text in dict.fromkeys(texts):
                names[text].append(name)

    def __str__(self) -> str:
        first = _("Auto White Balance: {written} written to {folder}, {failed} failed.")
        lines = [first.format(written=self.written, folder=self.folder, failed=len(self.failures))]
        counts = {
            _("Copied as they were, being gray or right already: {count}."): self.unchanged,
            _("Skipped, since the output exists and overwrite is off: {count}."): self.existing,
            _("Done before the last run was stopped: {count}."): self.resumed,
            _(
                "Skipped, being corrected in place already: {count}. “Correct again” includes them."
            ): self.corrected_before,
            _("Skipped, not being pictures: {count}."): self.not_pictures,
        }
        lines += [text.format(count=count) for text, count in counts.items() if count]
        if self.raw:
            some = ", ".join(self.raw[:_SOME] + ["…"] * (len(self.raw) > _SOME))
            text = _("Skipped, being camera raw files, which must be developed first: {count} ({files}).")
            lines.append(text.format(count=len(self.raw), files=some))
        lines += [
            _("Failed: {file}: {cause}").format(file=name, cause=cause) for name, cause in self.failures
        ]
        lines += [_("Skipped: {file}: {cause}").format(file=name, cause=why) for name, why in self.skipped]
        kinds = (
            (_("Saved with losses: {files}: {loss}"), self.losses),
            (_("Note: {files}: {note}"), self.notes),
        )
        for form, remarks in kinds:
            lines += [
                form.format(files=", ".join(names), loss=text, note=text) for text, names in remarks.items()
            ]
        for number, names in sorted(self.groups.items()):
            lines.append(_("Group {number}: {files}").format(number=number, files=", ".join(names)))
        return "\n".join(map(plain, lines))


def plain(text: str) -> str:
    """One line, in which control characters are spelled out."""
    return printable(_CONTROLS.sub(lambda found: ascii(found[0])[1:-1], text))


def printable(text: str) -> str:
    """GIMP takes only UTF-8, which a file's name need not be."""
    return text.encode(errors="replace").decode()
