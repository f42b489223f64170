"""Train the network behind `auto` from a folder of photo sets (see docs/reference/model-card.md)."""

import argparse
import time
from pathlib import Path

import numpy as np
import torch

from . import presets, scenes
from .cases import Cases
from .casts import Casts
from .exam import Exam
from .export import export, restore
from .own_cast import LABELLERS
from .steps import Steps, steps
from .trainer import Model, Trainer, losses
from .views import Views

WARM_UP_STEPS = 100
STEADY_SHARE, LAST_RATE = 0.3, 0.03  # after that share of the time, the learning rate falls evenly to this
SECONDS_BETWEEN_CHECKPOINTS = 240


def run(trainer: Trainer, steps: Steps, minutes: float, exam: Exam, checkpoints: Path) -> None:
    """Train for so long by the clock."""
    started = saved = time.monotonic()
    recent = []
    for count, step in enumerate(steps, 1):
        left = 1 - (time.monotonic() - started) / (60 * minutes)
        if left <= 0:
            break
        loss, errors = losses(*step)
        decay = max(min(left / (1 - STEADY_SHARE), 1), LAST_RATE)
        trainer.step(loss, min(count / WARM_UP_STEPS, decay))
        recent.append(errors.mean(1).numpy())
        if time.monotonic() - saved > SECONDS_BETWEEN_CHECKPOINTS:
            first, best, gated = np.mean(recent, axis=0)
            print(f"step {count}: first {first:.2f}, best guess {best:.2f}, gated {gated:.2f}")
            print(f"  held back: {exam.marks(trainer.average)}", flush=True)
            export(trainer.average.state_dict(), checkpoints / f"step-{count}.npz")
            saved, recent = time.monotonic(), []


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of photo sets")
    parser.add_argument("start", type=Path, help="the weights to start from: a release's, or a checkpoint")
    parser.add_argument("output", type=Path, help="the file for the new weights")
    parser.add_argument("--labels", choices=LABELLERS, required=True, help="how a room's own cast is told")
    parser.add_argument("--minutes", type=float, default=20)
    parser.add_argument("--checkpoints", type=Path, default=Path("build/training"), help="a folder")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--bfloat16", action="store_true", help="faster, where the processor has it")
    args = parser.parse_args()

    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(args.seed)
    rng = np.random.default_rng(args.seed)
    model = Model(args.bfloat16)
    try:
        restore(model, args.start)
        everything, mappings = scenes.load(args.data, LABELLERS[args.labels]), presets.load(args.data)
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing. docs/reference/model-card.md has the recipe.")
    library = [scene for scene in everything if not scene.for_tuning]
    views, cases = Views(library, rng), Cases(Casts(library, mappings, rng), rng)
    exam = Exam([scene for scene in everything if scene.for_tuning], mappings)
    trainer = Trainer(model)
    run(trainer, steps(model, views, cases, rng), args.minutes, exam, args.checkpoints)
    export(trainer.average.state_dict(), args.output)
    print(f"Wrote {args.output}")


if __name__ == "__main__":
    main()
