"""Says which photos were balanced together."""

from collections import defaultdict

from ..choosers.run import Run
from . import console


def say_groups(run: Run) -> None:
    """Of the photos that were estimated, which those that an earlier run has finished need not be."""
    steps, places = run.plan.steps, defaultdict(list)
    for at, step in enumerate(steps):
        if (group := run.group_of(step)) or step.is_due:
            places[group].append(at)
    alone = places.pop(None, [])
    for number, members in places.items():
        names = [str(steps[at].source) for at in members]
        is_unbroken = members[-1] - members[0] == len(members) - 1 > 1
        listed = f"{names[0]} to {names[-1]}" if is_unbroken else ", ".join(names)
        console.say(f"group {number}: {console.count(len(members), 'photo')}, {listed}")
    if alone:
        console.say(f"in no group: {console.count(len(alone), 'photo')}")
