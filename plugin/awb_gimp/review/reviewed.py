"""Gives each picture of a batch what its review decided."""

from pathlib import Path

from ..engine import Engine
from ..engine_types import Summary
from ..folders.picture import SLOT, Picture
from ..folders.report import plain
from ..language import _, ngettext
from ..problem import Problem
from ..ui.toolkit import Gtk
from .measuring import Measuring

_NAMED = 5  # of the results that changed


class Reviewed:
    def __init__(self, engine: Engine, measuring: Measuring) -> None:
        self._engine, self._measuring = engine.do_patiently, measuring
        self._numbers = {file: number for number, file in enumerate(measuring.files)}
        self._photos = {
            measuring.files[each["number"]]: each for each in self._engine.review_state()["photos"]
        }
        self.groups: dict[int, list[Path]] = {}
        for file, photo in self._photos.items():
            if photo["group"]:
                self.groups.setdefault(photo["group"], []).append(file)
        self.to_replace: list[Path] = []  # the files whose results are written anew

    def ask_about_results(self, parent: Gtk.Window) -> bool:
        """Offers to replace those that are not as the review shows them. False if the user goes back."""
        outdated = [self._measuring.files[each] for each in self._engine.outdated_results()]
        if not outdated:
            return True
        question = ngettext(
            "Replace {count} saved photo that has changed?",
            "Replace {count} saved photos that have changed?",
            len(outdated),
        )
        names = ", ".join([plain(each.name) for each in outdated[:_NAMED]] + ["…"] * (len(outdated) > _NAMED))
        warning = _(
            "They were saved before, with another correction. Any edits made to them since would be lost."
        )
        box = Gtk.MessageDialog(
            transient_for=parent,
            modal=True,
            message_type=Gtk.MessageType.QUESTION,
            text=question.format(count=len(outdated)),
            secondary_text=f"{names}\n\n{warning}",
        )
        answers = Gtk.ResponseType
        box.add_buttons(
            _("_Cancel"), answers.CANCEL, _("_Keep the Old Ones"), answers.NO, _("_Replace"), answers.YES
        )
        answer = box.run()
        box.destroy()
        self.to_replace = outdated if answer == answers.YES else []
        return answer in (answers.YES, answers.NO)

    def correction_for(self, file: Path, picture: Picture) -> Summary | None:
        if file not in self._photos:
            raise Problem(self._measuring.why_missing(self._numbers[file]))
        return self._engine.take_reviewed(self._numbers[file], SLOT)

    def brighten_for(self, file: Path) -> float:
        return self._photos[file]["brighten"]
