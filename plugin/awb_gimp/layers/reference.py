"""The picture that another should look like: an open image, a layer or a file.

A reference is a text, so that GIMP's settings can hold it for Filters → Repeat.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from ..engine import Engine
from ..language import _
from ..libraries import Gimp, Gio
from ..problem import Problem
from .source import SourceLayer


def of_file(file: Gio.File) -> str:
    return json.dumps({"file": file.get_uri(), "name": file.get_basename()})


def of_image(image: Gimp.Image) -> str:
    return json.dumps({"image": image.get_id(), "name": image_name(image)})


def of_layer(layer: Gimp.Layer) -> str:
    return json.dumps({"layer": layer.get_id(), "name": layer.get_name()})


def name_of(reference: str) -> str:
    return str(json.loads(reference)["name"])


def image_name(image: Gimp.Image) -> str:
    file = image.get_file()
    return str(file.get_basename() if file else f"{image.get_name()}-{image.get_id()}")


def measure_reference(engine: Engine, reference: str) -> None:
    """Make it what the engine's method `match` goes by. The picture itself must be measured after this."""
    with _layer_of(reference) as layer:
        SourceLayer(layer, "ignore").measure(engine, with_filters=True)
    engine.do.keep_reference()


@contextmanager
def _layer_of(reference: str) -> Iterator[Gimp.Layer]:
    """Saved settings may be of another run of GIMP, where the ids were others. So the name must fit too."""
    place = json.loads(reference)
    layer, image = Gimp.Layer.get_by_id(place.get("layer", 0)), Gimp.Image.get_by_id(place.get("image", 0))
    if layer and of_layer(layer) == reference:
        yield layer
        return
    if "file" in place:
        hidden = _loaded(Gio.File.new_for_uri(place["file"]))
    elif image and of_image(image) == reference:
        hidden = image.duplicate()
    else:
        raise Problem(_("The reference “{name}” is no longer open. Choose another.").format(**place))
    try:
        hidden.undo_disable()
        shown = Gimp.Layer.new_from_visible(hidden, hidden, place["name"])
        hidden.insert_layer(shown, None, 0)
        yield shown
    finally:
        hidden.delete()


def _loaded(file: Gio.File) -> Gimp.Image:
    plug_in = Gimp.get_plug_in()
    handler = plug_in.get_pdb_error_handler()
    plug_in.set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)  # or GIMP would open a message of its own
    try:
        image = Gimp.file_load(Gimp.RunMode.NONINTERACTIVE, file)
    finally:
        plug_in.set_pdb_error_handler(handler)
        Gimp.progress_end()  # the loader's, which would stay in the status bar
    if image is None:
        message = _("The reference “{name}” cannot be opened as a picture. Choose another.")
        raise Problem(message.format(name=file.get_basename()))
    image.policy_rotate(False)
    return image
