"""Writes a trained model's weights as the product reads them, and reads them back."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from autowb.learned.weights import load

_FOR_TRAINING_ONLY = ("network.shift.", "network.usual_shift.")
_NAMES_IN_1_2 = {".first_stage.": ".glance.", ".second_stage.": ".look.", ".embedding.": ".meaning."}


def export(state: dict[str, Tensor], file: Path) -> None:
    arrays = {}
    for name, weight in state.items():
        if name.startswith(_FOR_TRAINING_ONLY):
            continue
        in_product_order = weight.permute(2, 3, 1, 0) if weight.ndim == 4 else weight
        arrays[name] = np.ascontiguousarray(in_product_order.numpy(), np.float16)
    file.parent.mkdir(parents=True, exist_ok=True)
    np.savez(file, allow_pickle=False, **arrays)


@torch.no_grad()
def restore(model: nn.Module, file: Path) -> None:
    """The side task's weights are not in the file. They start from zero, where they disturb nothing."""
    arrays = load(file)
    for new, old in _NAMES_IN_1_2.items():
        arrays = {name.replace(old, new): array for name, array in arrays.items()}
    for name, weight in model.state_dict().items():
        if name.startswith(_FOR_TRAINING_ONLY):
            weight.zero_()
        else:
            stored = torch.from_numpy(arrays[name])
            weight.copy_(stored.permute(3, 2, 0, 1) if stored.ndim == 4 else stored)
