"""The order in which the photos are shown: the doubtful ones, and then each group."""

from collections import defaultdict
from typing import NamedTuple

from ..engine_types import ReviewState
from ..language import _, ngettext
from .texts import group_text


class Section(NamedTuple):
    title: str
    photos: list[int]
    members: list[int]  # what a click on the title selects: of a group, its doubtful photos too


def sections_of(state: ReviewState, is_finished: bool) -> list[Section]:
    """While photos still arrive they keep their order, so that none moves under the user's hand."""
    photos, doubtful = state["photos"], state["doubtful"]
    if not is_finished:
        everything = list(range(len(photos)))
        return [Section(_("Measured so far"), everything, everything)]
    shown_first = set(doubtful)
    groups = defaultdict(list)
    for number, photo in enumerate(photos):
        groups[photo["group"] or 0].append(number)
    alone = sorted(set(groups.pop(0, [])) - shown_first, key=lambda each: (-photos[each]["doubt"], each))
    sections = [Section(_titled(_("Look at these first"), doubtful), doubtful, doubtful)]
    for group, members in sorted(groups.items()):
        rest = [each for each in members if each not in shown_first]
        title = _titled(group_text(group), members)
        if above := len(members) - len(rest):
            title += " · " + _("{count} shown above").format(count=above)
        sections.append(Section(title, rest, members))
    sections.append(Section(_titled(_("In no group") if groups else _("The others"), alone), alone, alone))
    return [each for each in sections if each.members]


def _titled(title: str, photos: list[int]) -> str:
    count = ngettext("{count} photo", "{count} photos", len(photos)).format(count=len(photos))
    return f"{title} · {count}"
