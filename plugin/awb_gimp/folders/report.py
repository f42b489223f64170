"""What became of a folder's files, in words."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ..language import _

Names = dict[str, list[str]]  # for each text, the files that it is about

_SOME = 3  # of the files that are left as they were, so many are named


@dataclass
class Report:
    folder: Path
    written: int = 0
    unchanged: int = 0
    existing: int = 0
    not_pictures: int = 0
    raw: list[str] = field(default_factory=list)
    groups: list[list[str]] = field(default_factory=list)  # of photos that were estimated together
    failures: list[tuple[str, str]] = field(default_factory=list)
    losses: Names = field(default_factory=lambda: defaultdict(list))
    notes: Names = field(default_factory=lambda: defaultdict(list))

    @property
    def names_files(self) -> bool:
        return bool(self.failures or self.losses or self.notes or self.groups)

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
        kinds = (_("Not whole: {files}: {loss}"), self.losses), (_("Note: {files}: {note}"), self.notes)
        for form, remarks in kinds:
            lines += [
                form.format(files=", ".join(names), loss=text, note=text) for text, names in remarks.items()
            ]
        for number, names in enumerate(self.groups, 1):
            lines.append(_("Group {number}: {files}").format(number=number, files=", ".join(names)))
        return printable("\n".join(lines))


def printable(text: str) -> str:
    """GIMP takes only UTF-8, which a file's name need not be."""
    return text.encode(errors="replace").decode()
