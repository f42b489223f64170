"""The alternatives of a sample, as the windows and the command ask for them."""

from collections.abc import Mapping
from typing import Any

from ..blas import one_blas_thread
from ..colour.space import Space
from ..errors import Error
from ..sampling.sample import Sample
from .recipes import FIXED, LABELS, Alternative, Maker
from .search import Search
from .skin_range import SKIN_IDS, skin_alternatives

__all__ = ["IDS", "LABELS", "MOST", "Alternative", "by_id", "check_id", "shortlist"]

MOST = 6
IDS = tuple(id for id in LABELS if id not in SKIN_IDS)  # those that need no click
_CLEARLY_BRIGHTER = 3.5  # mean CIEDE2000


@one_blas_thread()
def shortlist(
    sample: Sample,
    space: Space,
    *,
    skin: tuple[float, ...] | None = None,
    brighten: float = 0.0,
    offer_brighter: bool = False,
) -> list[Alternative]:
    """At most `MOST`: `auto`, then the likeliest. With a `skin` colour, that skin from warmer to cooler.

    With `offer_brighter`, a dark or flat photo has its brightened self last. `brighten` is put on all.
    """
    maker = Maker(sample, space)
    if skin is not None:
        chosen = skin_alternatives(maker, sample, skin)
    else:
        search = Search(maker, sample)
        last = [maker.fixed("brighter")] if offer_brighter and not brighten else []
        last = [each for each in last if search.difference_from_auto(each) >= _CLEARLY_BRIGHTER]
        chosen = search.best(MOST - len(last)) + last
    return [maker.adjusted(each, {"brighten": brighten} if brighten else {}) for each in chosen]


@one_blas_thread()
def by_id(sample: Sample, id: str, space: Space, options: Mapping[str, Any] | None = None) -> Alternative:
    """One of `IDS`, as the shortlist has it or would have it, with the common `options` on top."""
    maker = Maker(sample, space)
    if check_id(id) in FIXED:
        return maker.adjusted(maker.fixed(id), options or {})
    search = Search(maker, sample)
    listed = [each for each in search.best(MOST) if each.id == id]
    return maker.adjusted(listed[0] if listed else search.step(id), options or {})


def check_id(id: str) -> str:
    if id not in IDS:
        raise Error("there is no alternative {id}; the ids are {ids}", id=repr(id), ids=", ".join(IDS))
    return id
