"""Faded Photo and Underwater against `auto`."""

import tracemalloc
from collections import defaultdict
from functools import partial

import numpy as np

import autowb

from .measures import MIB, against, depths, photo, print_table, timed

# For each job: what its mishap leaves of each channel's codes, what it adds, and the costliest options.
_JOBS = {
    "faded": ((0.55, 0.75, 0.7), (100, 30, 45), {"saturation": 0.3}),
    "underwater": ((0.2, 0.55, 0.7), (5, 60, 75), {}),
}


def jobs() -> None:
    rows, plain = defaultdict(list), photo()
    one_light = autowb.estimate(plain, pick_job=False)
    for job, (kept, added, options) in _JOBS.items():
        spoiled = (plain * np.array(kept, np.float32)).astype(np.uint8) + np.array(added, np.uint8)
        correction = autowb.estimate(spoiled, job, None, linear=False, space=None, capture=None, **options)
        for _, pixels in depths(spoiled):
            rows[f"Applying `{job}`, against `auto`"].append(
                against(timed(correction.apply, pixels), timed(one_light.apply, pixels), 4)
            )
            rows[f"Memory of applying `{job}` beyond its input and result"].append(
                f"{_extra_memory(partial(correction.apply, pixels)) / MIB:.0f} MiB"
            )
    print_table(["Jobs", "8-bit", "16-bit", "Float"], rows)


def _extra_memory(work: partial[np.ndarray]) -> int:
    tracemalloc.start()
    result = work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak - result.nbytes
