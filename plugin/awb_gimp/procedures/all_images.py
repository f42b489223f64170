"""One correction for all open images: estimated from them together, or pasted."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .. import arguments, catalog, clipboard, engine
from ..engine import Engine
from ..engine_types import Summary
from ..language import _, ngettext
from ..layers import edits, last_correction
from ..layers.balance import deliver
from ..layers.outputs import Settings
from ..layers.source import SourceLayer
from ..layers.subjects import subjects_of
from ..libraries import Gimp
from ..light_texts import light_text
from ..problem import EngineLost, Problem
from . import menu
from .on_layers import layers_of, new_procedure, plain_output, tell
from .status import with_status

TOGETHER, PASTE = "python-fu-awb-all-together", "python-fu-awb-paste-on-all"
_SLOT, _SELECTION = "all images", "limit"


def create_together(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = _new_procedure(plug_in, TOGETHER, _together)
    help = _("Find one correction from all open images, which share a light, and give it to each")
    menu.add_entry(procedure, _("White-Balance All Open _Images"), help, menu.RARE)
    return procedure


def create_paste(plug_in: Gimp.PlugIn) -> Gimp.Procedure:
    procedure = _new_procedure(plug_in, PASTE, _paste)
    help = _("Give every open image the correction that was copied")
    menu.add_entry(procedure, _("Paste White Balance on _All Open Images"), help, menu.SHARING + menu.MANY)
    return procedure


def _new_procedure(plug_in: Gimp.PlugIn, name: str, run: Callable[..., object]) -> Gimp.Procedure:
    """It does not matter which image is in front."""
    procedure = new_procedure(plug_in, name, run)
    procedure.set_image_types("*")
    mask = Gimp.ProcedureSensitivityMask
    procedure.set_sensitivity_mask(mask.DRAWABLE | mask.DRAWABLES | mask.NO_DRAWABLES)
    return procedure


@with_status
def _together(_procedure: Gimp.Procedure, mode: Gimp.RunMode, *_front_image: object) -> None:
    auto = catalog.methods()[catalog.AUTO]
    with engine.start() as running:
        images = _Images(running)
        images.measure(auto.id)
        found = running.do_patiently.pool_shoot(_SLOT)
        if found["is_identity"]:
            outcome = _("No cast was found, so the images stay as they are.")
        else:
            images.give(running.do.stored(_SLOT, "compact"), auto.label)
            text = ngettext(
                "Balanced {count} image for a light of {light}.",
                "Balanced {count} images for a light of {light}.",
                len(images.serving),
            )
            outcome = text.format(count=len(images.serving), light=light_text(found))
    images.report(outcome, mode)


@with_status
def _paste(_procedure: Gimp.Procedure, mode: Gimp.RunMode, *_front_image: object) -> None:
    correction = clipboard.copied()
    with engine.start() as running:
        images = _Images(running)
        images.give(correction, _("Copied correction"))
    count = len(images.serving)
    text = ngettext(
        "{count} image has the copied correction.", "{count} images have the copied correction.", count
    )
    images.report(text.format(count=count), mode)


class _Images:
    """Those that are open. One that cannot be balanced is left as it is and named, and the rest go on."""

    def __init__(self, running: Engine) -> None:
        self._engine = running
        self.serving: list[Gimp.Image] = Gimp.get_images()[::-1]  # in the order of opening
        self._notices: list[str] = []

    def measure(self, method: str) -> None:
        Gimp.progress_init(_("Measuring the open images"))
        for done, image in enumerate(images := list(self.serving)):
            with self._dropped_if_refused(image):
                layers = _layers_of(image)
                for subject in subjects_of(layers, plain_output(layers), replacing=True):
                    subject.source(_SELECTION).measure(self._engine, subject.sees_filters)
                    self._engine.do.add_to_shoot(method, {})
            Gimp.progress_update((done + 1) / len(images))
        self._check_any()

    def give(self, correction: str, label: str) -> None:
        """Each image gets an undo step of its own."""

        def load(_source: SourceLayer, slot: str) -> tuple[Summary, Settings]:
            summary = self._engine.do.load(correction.encode(), slot)
            return summary, {arguments.CORRECTION: correction}

        for image in list(self.serving):
            if last_correction.last(image) == correction:  # as in the image that it was copied from
                continue
            with self._dropped_if_refused(image):
                layers = _layers_of(image)
                output = plain_output(layers)
                self._notices += deliver(self._engine, layers, output, _SELECTION, label, load, True).notices
        edits.redraw()
        self._check_any()

    def report(self, outcome: str, mode: Gimp.RunMode) -> None:
        """A script has no status bar, and would get a window each time."""
        tell(list(dict.fromkeys(self._notices)), "" if mode == Gimp.RunMode.NONINTERACTIVE else outcome)

    def _check_any(self) -> None:
        if not self.serving:
            raise Problem("\n".join(self._notices))

    @contextmanager
    def _dropped_if_refused(self, image: Gimp.Image) -> Iterator[None]:
        try:
            yield
        except EngineLost:
            raise
        except Problem as problem:
            self.serving.remove(image)
            notice = _("{image} was left as it is: {cause}")
            self._notices.append(notice.format(image=image.get_name(), cause=problem))


def _layers_of(image: Gimp.Image) -> list[Gimp.Layer]:
    """The selected ones, or else the lowest, which is most likely the photo."""
    return layers_of(image, image.get_selected_layers() or image.get_layers()[-1:])
