"""What a result says of itself, in its XMP.

docs/reference/originals.md defines it, and old ones must stay readable.
"""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from typing import Any

_VERSION = 1


@dataclass(frozen=True)
class Mark:
    """It holds no path and no name. Its `request` is empty where that cannot be known."""

    request: Mapping[str, Any] = field(default_factory=dict)  # see `choosers.keys`
    references: Sequence[str] = ()  # digests of some of the photos that gave the correction
    applied: str = ""  # the correction's digest
    original: str = ""  # the fingerprint of the file that it was made from
    is_reference: bool = False  # it was one of those photos, until it was corrected in place
    correction: str = ""  # what a reference gave, which cannot be measured on it any more

    @property
    def text(self) -> str:
        fields = {name: value for name, value in asdict(self).items() if value}
        return json.dumps({"version": _VERSION, **fields}, separators=(",", ":"))

    @classmethod
    def parse(cls, text: str | None) -> "Mark":
        """One that is damaged, or of a later version, says only that the file was corrected."""
        with suppress(ValueError, TypeError, KeyError, AttributeError, RecursionError):
            stored = json.loads(text or "")
            if stored["version"] == _VERSION:
                return cls(
                    {**stored["request"], "options": {**stored["request"]["options"]}},
                    [str(each) for each in stored.get("references", ())],
                    str(stored.get("applied", "")),
                    str(stored.get("original", "")),
                    stored.get("is_reference") is True,
                    str(stored.get("correction", "")),
                )
        return cls()
