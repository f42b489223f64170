"""The default method: it hands a faded or an underwater photo to the method for that, or finds one light."""

from dataclasses import replace

from ..declaration import Finding, method
from ..learned.confidence import USUAL_CAUTION
from ..options import Option, added_in, number, switch
from ..sampling.sample import Sample
from .faded import faded
from .learned_light import learned_light
from .suggestion import suggestion_for
from .underwater import underwater

_JOBS = {each.id: each for each in (faded, underwater)}
_CONFIDENCE = {"faded": 0.65, "underwater": 0.25}  # about how often each leaves less than ΔE 5
_TAKEN = {
    "faded": "this looks like a faded print or slide, and was restored as one",
    "underwater": "this looks like a photo taken under water, and was corrected as one",
}
_HINTS = {
    "faded": "this looks like a faded print or slide; try the method faded",
    "underwater": "this looks like a photo taken under water; try the method underwater",
    "white-background": "this looks like something on a white ground; try the method white-background",
}

_CAUTION = number(
    "caution",
    "Caution",
    "How much doubt holds the correction back. At 0 it is always the best guess.",
    USUAL_CAUTION,
    0,
    1,
)
_COLOR = Option(
    "color", "Neutral colour", "A colour in the picture that should be gray or white.", "color", None
)
_SKIN = Option("skin", "Skin colour", "A colour in the picture that is skin, of any tone.", "color", None)
_PICK_JOB = switch(
    "pick_job",
    "Recognise faded and underwater photos",
    "A photo that is clearly faded or taken under water gets the method made for that.",
    True,
)


@method(
    "auto",
    "Auto",
    "A learned model that fixes a cast and leaves a good photo alone.",
    added_in(2, _CAUTION),
    added_in(2, _COLOR),
    added_in(3, _PICK_JOB),
    added_in(3, _SKIN),
    defaults={"border": "skip", "keep_brightness": True},
    unused=("domain", "keep_brightness"),
)
def auto(
    sample: Sample,
    caution: float,
    color: tuple[float, ...] | None = None,
    skin: tuple[float, ...] | None = None,
    pick_job: bool = True,
) -> Finding:
    user_chose = sample.masked or color is not None or skin is not None
    suggestion = suggestion_for(sample, may_be_white_ground=not user_chose)
    if suggestion is None:
        return learned_light(sample, caution, color, skin)
    id = suggestion.method
    if user_chose or not pick_job or not suggestion.is_clear:
        return replace(learned_light(sample, caution, color, skin), suggestion=id, note=_HINTS[id])
    finding = _JOBS[id].find(sample, **{each.name: each.default for each in _JOBS[id].own_options})
    return replace(finding, job=id, suggestion=id, note=_TAKEN[id], confidence=_CONFIDENCE[id])
