"""The requests that estimate measured pictures together."""

from typing import TYPE_CHECKING, Any

from ..correction import Correction
from .estimates import Estimates
from .summary import Summary, summary_of

if TYPE_CHECKING:
    from ..shoot.capture import Capture
    from ..shoot.evidence import Evidence


class ShootRequests:
    """`shoot` is imported late, so that balancing a layer does not wait for it."""

    _estimates: Estimates
    _corrections: dict[str, Correction]
    _shoot: list[tuple["Evidence", "Capture"]]
    _grouped: list[Correction]

    def add_to_shoot(self, method: str, options: dict[str, Any], path: str | None = None) -> int:
        """Add the measured picture, which came from `path`. Returns its number."""
        from ..shoot.capture import Capture, read_capture

        self._shoot.append((self._evidence(method, options), read_capture(path) if path else Capture()))
        return len(self._shoot) - 1

    def pool_shoot(self, slot: str) -> Summary:
        """One correction for all that were added. It ends the shoot."""
        from ..shoot.pooling import pooled

        shoot, self._shoot = self._shoot, []
        self._corrections[slot] = pooled([evidence for evidence, _capture in shoot])
        return summary_of(self._corrections[slot])

    def group_shoot(self) -> list[int | None]:
        """The number of each picture's group, or None where it stands alone. It ends the shoot."""
        from ..shoot.grouping import verdicts

        shoot, self._shoot = self._shoot, []
        found = [each for each in verdicts([each[0] for each in shoot], [each[1] for each in shoot]) if each]
        self._grouped = [each.correction for each in found]
        return [each.group for each in found]

    def take_from_shoot(self, picture: int, slot: str) -> Summary:
        """Put what `group_shoot` gave this picture into the slot."""
        self._corrections[slot] = self._grouped[picture]
        return summary_of(self._corrections[slot])

    def _evidence(self, method: str, options: dict[str, Any]) -> "Evidence":
        from ..shoot.evidence import Evidence

        return Evidence.of(self._estimates.sample, method, self._estimates.encoded(options))
