"""Train the network behind `auto` from a folder of photo sets (see docs/reference/model-card.md)."""

import argparse
import time
from pathlib import Path

import numpy as np
import torch

from autowb.learned.weights import WEIGHTS_FILE

from . import phases, presets, scenes
from .cases import Cases
from .casts import Casts
from .exam import Exam
from .export import export, restore
from .trainer import COLOUR_PHASE, GRAY_PHASE, Model, Pace, Trainer, losses
from .views import Views

WARM_UP_STEPS = 100
STEADY_SHARE = 0.3  # of a phase's time; the learning rate then falls evenly
SECONDS_BETWEEN_CHECKPOINTS = 240


def run(model: Model, steps: phases.Steps, pace: Pace, minutes: float, exam: Exam, checkpoint: Path) -> None:
    """Train for so long by the clock, and leave the averaged weights in `model` and in `checkpoint`."""
    trainer = Trainer(model, pace)
    started = saved = time.monotonic()
    recent = []
    for count, step in enumerate(steps, 1):
        left = 1 - (time.monotonic() - started) / (60 * minutes)
        if left <= 0:
            break
        loss, errors = losses(*step)
        decay = max(min(left / (1 - STEADY_SHARE), 1), pace.last_share)
        trainer.step(loss, min(count / WARM_UP_STEPS, decay))
        recent.append(errors.mean(1).numpy())
        if time.monotonic() - saved > SECONDS_BETWEEN_CHECKPOINTS:
            first, best, gated = np.mean(recent, axis=0)
            print(f"step {count}: first {first:.2f}, best guess {best:.2f}, gated {gated:.2f}")
            print(f"  held back: {exam.marks(trainer.average, in_colour=pace.backbone_rate > 0)}", flush=True)
            export(trainer.average.state_dict(), checkpoint.with_stem(f"{checkpoint.stem}-{count}"))
            saved, recent = time.monotonic(), []
    model.load_state_dict(trainer.average.state_dict())
    export(model.state_dict(), checkpoint)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of photo sets")
    parser.add_argument("-o", "--output", type=Path, default=WEIGHTS_FILE, help="default: the package's")
    parser.add_argument("--gray-minutes", type=float, default=18, help="with the backbone frozen")
    parser.add_argument("--colour-minutes", type=float, default=60, help="with the backbone learning too")
    parser.add_argument("--checkpoints", type=Path, default=Path("build/training"), help="a folder")
    parser.add_argument("--resume", type=Path, metavar="WEIGHTS", help="start from a checkpoint or a result")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--bfloat16", action="store_true", help="faster, where the processor has it")
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    rng = np.random.default_rng(args.seed)
    try:
        everything, mappings = scenes.load(args.data), presets.load(args.data)
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/reference/model-card.md lists the photo sets.")
    library = [scene for scene in everything if not scene.for_tuning]
    views, cases = Views(library, rng), Cases(Casts(library, mappings, rng), rng)
    exam = Exam([scene for scene in everything if scene.for_tuning], mappings)
    model = Model(args.bfloat16)
    if args.resume:
        restore(model, args.resume)
    if args.gray_minutes:
        steps = phases.in_gray(model, views, cases, rng)
        run(model, steps, GRAY_PHASE, args.gray_minutes, exam, args.checkpoints / "gray.npz")
    if args.colour_minutes:
        steps = phases.in_colour(model, views, cases, rng)
        run(model, steps, COLOUR_PHASE, args.colour_minutes, exam, args.checkpoints / "colour.npz")
    export(model.state_dict(), args.output)
    print(f"Wrote {args.output}")


if __name__ == "__main__":
    main()
