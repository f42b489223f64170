"""Writes a trained model's weights as the product reads them."""

from pathlib import Path

import numpy as np
from torch import Tensor

_FOR_TRAINING_ONLY = ("network.shift.", "network.usual_shift.")


def export(state: dict[str, Tensor], file: Path) -> None:
    arrays = {}
    for name, weight in state.items():
        if name.startswith(_FOR_TRAINING_ONLY):
            continue
        in_product_order = weight.permute(2, 3, 1, 0) if weight.ndim == 4 else weight
        arrays[name] = np.ascontiguousarray(in_product_order.numpy(), np.float16)
    file.parent.mkdir(parents=True, exist_ok=True)
    np.savez(file, allow_pickle=False, **arrays)
