"""The requests that estimate measured pictures together."""

from typing import TYPE_CHECKING, Any

from ..correction import Correction
from .estimates import Estimates
from .summary import Summary, summary_of

if TYPE_CHECKING:
    from ..shoot.evidence import Evidence


class ShootRequests:
    """`shoot` is imported late, so that balancing a layer does not wait for it."""

    _estimates: Estimates
    _corrections: dict[str, Correction]
    _shoot: list["Evidence"]

    def add_to_shoot(self, method: str, options: dict[str, Any]) -> None:
        """Add the measured picture."""
        from ..shoot.evidence import Evidence

        self._shoot.append(Evidence.of(self._estimates.sample, method, self._estimates.encoded(options)))

    def pool_shoot(self, slot: str) -> Summary:
        """One correction for all that were added. It ends the shoot."""
        from ..shoot.pooling import pooled

        shoot, self._shoot = self._shoot, []
        self._corrections[slot] = pooled(shoot)
        return summary_of(self._corrections[slot])
