"""`autowb evaluate`: score methods on photos whose right answer is known."""

import argparse
import json
import os
from pathlib import Path

from .. import Error, estimate
from ..batch import Outcome, Settings
from ..colour.differences import summarize
from . import console, method_flags
from .arguments import UsageError, add_inputs, settings_from
from .inputs import Source, find_inputs
from .judges import Charts, Judge, KnownLights, References
from .judges.chart import FIND
from .running import process

SUMMARY = "score methods on your own photos"
EXAMPLES = """\
examples:
  autowb evaluate casts --against right               reference pictures of the same names
  autowb evaluate photos --lights lights.csv          a table with the columns file,r,g,b
  autowb evaluate photos --chart                      each shows a ColorChecker"""

Scores = dict[str, float]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s IN... (--against PICTURES | --lights TABLE | --chart [PLACE]) [-m A,B] [options]"
    truth = parser.add_argument_group("the right answer (give one)")
    for name, metavar, text in (
        ("--against", "PICTURES", "one reference picture, or a folder of them named like the photos"),
        ("--lights", "TABLE", "a CSV table of each photo's light in linear RGB: file,r,g,b"),
    ):
        truth.add_argument(name, type=os.path.expanduser, metavar=metavar, help=text)
    truth.add_argument(
        "--chart",
        type=os.path.expanduser,
        nargs="?",
        const=FIND,
        metavar="PLACE",
        help="a ColorChecker, which is found; or its white and black patch: X1,Y1,X2,Y2, or a table",
    )
    parser.add_argument("--json", action="store_true", help="print JSON, with every photo's scores")
    add_inputs(parser)
    method_flags.add_several_methods(parser)


def run(arguments: argparse.Namespace) -> int:
    chosen = method_flags.several_methods(arguments)
    settings = settings_from(arguments)
    judge = _judge(arguments, settings)
    references = Path(arguments.against) if arguments.against else None
    inputs = find_inputs(arguments.inputs, arguments.recursive, avoid=references)
    photos: dict[str, Scores] = {}

    def work(source: Source) -> tuple[Scores, list[str]]:
        return _score(source.path, settings, judge, chosen)

    def keep(outcome: Outcome[Source, Scores]) -> None:
        if outcome.value:
            photos[str(outcome.item)] = outcome.value

    failures = len(inputs.failed) + process(work, inputs.sources, arguments.jobs, on_success=keep)
    if photos:
        _report(judge, photos, arguments.json)
    return int(failures > 0 or not photos)


def _judge(arguments: argparse.Namespace, settings: Settings) -> Judge:
    if sum(map(bool, (arguments.against, arguments.lights, arguments.chart))) != 1:
        raise UsageError("give one of --against, --lights and --chart, to say what the right answer is")
    if arguments.against:
        return References(arguments.against, arguments.recursive, settings)
    return KnownLights(Path(arguments.lights)) if arguments.lights else Charts(arguments.chart)


def _score(
    path: Path, settings: Settings, judge: Judge, chosen: dict[str, method_flags.Options]
) -> tuple[Scores, list[str]]:
    """A photo counts for all methods or for none, so that their figures can be compared."""
    picture = settings.read(path)
    if picture.is_gray:
        return {}, ["skipped: a gray picture has no light to measure"]
    scoring = judge.prepare(path, picture)
    scores = {"untouched": scoring.error(None)}
    for method, options in chosen.items():
        mask = None if method == "chart" else scoring.mask  # which hides the chart
        try:
            correction = estimate(
                picture.upright, method, mask, space=picture.space, capture=picture.capture, **options
            )
        except Error as error:
            raise Error(f"{method}: {error}") from error
        scores[method] = scoring.error(correction)
    return scores, picture.notes


def _report(judge: Judge, photos: dict[str, Scores], as_json: bool) -> None:
    names = next(iter(photos.values()))
    summaries = {name: summarize([scores[name] for scores in photos.values()]) for name in names}
    ranked = sorted(summaries.items(), key=lambda entry: entry[1].mean)
    if as_json:
        by_method = {name: summary._asdict() for name, summary in ranked}
        print(json.dumps({"measure": judge.measure, "methods": by_method, "photos": photos}, indent=2))
        return
    print(f"{console.count(len(photos), 'photo')}: {judge.measure}; lower is better\n")
    rows = [(name, *(f"{figure:.2f}" for figure in summary)) for name, summary in ranked]
    console.print_table([("method", "mean", "median", "worst quarter"), *rows])
