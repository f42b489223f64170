"""Says which photos were balanced together."""

from collections import defaultdict
from collections.abc import Sequence

from .. import Correction
from ..batch import Task
from . import console


def group_of(correction: Correction | None) -> int | None:
    number = correction.details.get("group") if correction else None
    return number if isinstance(number, int) else None  # a stored correction may hold anything


def say_groups(tasks: Sequence[Task]) -> None:
    places = defaultdict(list)
    for at, task in enumerate(tasks):
        places[group_of(task.job.correction)].append(at)
    alone = places.pop(None, [])
    for number, members in places.items():
        names = [str(tasks[at].step.source) for at in members]
        is_unbroken = members[-1] - members[0] == len(members) - 1 > 1
        listed = f"{names[0]} to {names[-1]}" if is_unbroken else ", ".join(names)
        console.say(f"group {number}: {console.count(len(members), 'photo')}, {listed}")
    if alone:
        console.say(f"in no group: {console.count(len(alone), 'photo')}")
