"""What a host is told of a correction, which itself stays in the engine."""

from typing import Any, TypedDict

from ..correction import Correction
from ..status import remarks_in


class Summary(TypedDict):
    temperature: float
    tint: float
    gains: list[float]
    details: dict[str, Any]
    remarks: list[dict[str, str]]  # the fields of each `Remark`
    is_identity: bool
    varies: bool
    has_two_lights: bool
    stored: bool  # it was loaded, and not measured on this picture


def summary_of(correction: Correction, stored: bool = False) -> Summary:
    return Summary(
        temperature=correction.temperature,
        tint=correction.tint,
        gains=list(correction.gains),
        details=correction.details,
        remarks=[each._asdict() for each in remarks_in(correction.details)],
        is_identity=correction.is_identity,
        varies=correction.varies,
        has_two_lights=correction.parts()[0] != correction.parts()[1],
        stored=stored,
    )
