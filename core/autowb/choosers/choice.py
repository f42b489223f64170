"""What is settled for one file before it is opened. It can travel to another process."""

from dataclasses import dataclass, replace

from ..applying.formula import Formula
from ..colour.space import SRGB
from ..colour.temperature import temperature_and_tint
from ..containers import read_mark
from ..correction import Correction
from ..disk.fingerprints import fingerprint
from ..disk.marks import Mark
from ..disk.step import Step
from ..errors import Message
from ..shoot.review_file import Entry
from ..status import notes_on
from .keys import correction_digest
from .request import BRIGHTEN, Request

_NO_CHANGE = 1.0, 1.0, 1.0
_DAYLIGHT = temperature_and_tint(SRGB.to_xyz @ _NO_CHANGE)
AS_SHOT = Correction("auto", _NO_CHANGE, _NO_CHANGE, *_DAYLIGHT, Formula(), SRGB, False, ())


def settled(correction: Correction, brighten: float) -> Request:
    return Request(options={BRIGHTEN: brighten}, correction=correction)


@dataclass(frozen=True)
class Choice:
    step: Step
    request: Request  # with the file's correction, unless the picture is to be estimated
    mark: Mark  # all that does not depend on the picture
    has_notes: bool = False  # the correction was measured on this picture, so its remarks are about it
    reviewed: Entry | None = None

    @property
    def needs_pixels(self) -> bool:
        return self.request.correction is None or self.request.brighten > 0

    def reviewed_as(self, correction: Correction | None, brighten: float) -> "Choice":
        """What the user has just decided. None leaves the photo as shot."""
        return replace(self, request=settled(correction or AS_SHOT, brighten), has_notes=False)

    def check(self) -> None:
        """Raises `Error` if the file is not to be written."""
        if self.step.refusal:
            raise self.step.refusal
        if self.reviewed and self.step.is_due:
            self.reviewed.check(self.step.source)

    def notes_on(self, correction: Correction | None) -> list[str]:
        if correction is None:
            return [Message("it is a gray picture, so it passes through uncorrected")]
        return notes_on(correction.details) if self.has_notes else []

    def mark_for(self, correction: Correction | None) -> str:
        """The text of the mark for a file that gets this correction."""
        return self.step.marked(replace(self.mark, applied=self._digest(correction)))

    def is_in_target(self, correction: Correction | None) -> bool:
        """Whether the result that exists was made with this correction."""
        if fingerprint(self.step.target) == fingerprint(self.step.source):
            return correction is None or correction.is_identity
        return Mark.parse(read_mark(self.step.target)).applied == self._digest(correction)

    def _digest(self, correction: Correction | None) -> str:
        if self.request.correction:
            return correction_digest(self.request.correction, self.request.brighten)
        return correction_digest(correction or AS_SHOT, 0)
