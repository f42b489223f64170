"""The order in which the photos are shown: the doubtful ones, and then each group."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from ..engine_types import PhotoState
from ..language import _, ngettext
from .texts import group_text


class Section(NamedTuple):
    title: str
    photos: list[int]
    members: list[int]  # what a click on the title selects: of a group, its doubtful photos too
    group: int | None = None


def sections_of(photos: Mapping[int, PhotoState], doubtful: list[int]) -> list[Section]:
    """No photo moves under the user's hand: not while others still arrive, nor when it leaves its group."""
    arriving: list[int] = []
    groups: dict[int, list[int]] = defaultdict(list)
    for number, photo in photos.items():
        (groups[photo["first_group"] or 0] if photo["is_arranged"] else arriving).append(number)
    shown_first = set(doubtful)
    alone = sorted(set(groups.pop(0, [])) - shown_first, key=lambda each: (-photos[each]["doubt"], each))
    sections = [Section(_titled(_("Look at these first"), doubtful), doubtful, doubtful)]
    for group, first_members in sorted(groups.items()):
        rest = [each for each in first_members if each not in shown_first]
        members = [each for each in first_members if photos[each]["group"]]
        sections.append(Section(_titled(group_text(group), members), rest, members, group))
    sections.append(Section(_titled(_("In no group") if groups else _("The others"), alone), alone, alone))
    sections.append(Section(_("Measured so far"), arriving, arriving))
    return [each for each in sections if each.photos]


def _titled(title: str, photos: list[int]) -> str:
    count = ngettext("{count} photo", "{count} photos", len(photos)).format(count=len(photos))
    return f"{title} · {count}"
