"""Model-labels what each published photo shows, with SigLIP's zero-shot classification."""

import argparse
import json
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional
from transformers import AutoModel, AutoTokenizer

from .scenes import LABELLED_SETS, LABELS_FILE, named_photos

MODEL = "google/siglip-base-patch16-224"
# `gatherings` and `things` are indoors, `warm` is warm by nature, and `everyday` is outdoors.
PROMPTS = {
    "rooms": (
        "a kitchen",
        "a living room",
        "a bedroom",
        "a bathroom",
        "an office",
        "a hallway with a door",
        "the interior of a restaurant or a shop",
        "cupboards and shelves in a room",
        "an open refrigerator",
    ),
    "gatherings": ("people in a room", "people at a party indoors", "a portrait of a person indoors"),
    "things": ("an object on a table indoors", "a pet indoors", "a machine or device indoors"),
    "warm": (
        "a sunset",
        "autumn leaves",
        "sand, a beach or a desert",
        "a close-up of wood",
        "a close-up of food",
    ),
    "everyday": (
        "a landscape",
        "a street outdoors",
        "a building from outside",
        "the front door of a house, from outside",
        "a vehicle outdoors",
        "people outdoors",
        "a portrait of a person outdoors in daylight",
        "an animal outdoors",
        "a bird",
        "an insect",
        "a plant or a flower",
        "the sea or underwater life",
        "the night sky or a city at night",
    ),
}
_SIDE, _BATCH = 160, 32  # the photos are smaller than the model's 224 pixels, and fewer patches cost less


@torch.inference_mode()
def subjects(photos: list[np.ndarray], bfloat16: bool) -> list[str]:
    """For each photo, the likeliest key of PROMPTS."""
    model = AutoModel.from_pretrained(MODEL, dtype=torch.bfloat16 if bfloat16 else torch.float32)
    texts = [f"a photo of {prompt}." for prompts in PROMPTS.values() for prompt in prompts]
    tokens = AutoTokenizer.from_pretrained(MODEL)(texts, padding="max_length", return_tensors="pt")
    meanings = functional.normalize(model.text_model(tokens["input_ids"]).pooler_output.float())
    found = []
    for start in range(0, len(photos), _BATCH):
        batch = torch.from_numpy(np.stack(photos[start : start + _BATCH])).permute(0, 3, 1, 2) / 127.5 - 1
        batch = functional.interpolate(batch, _SIDE, mode="bicubic").to(model.dtype)
        seen = model.vision_model(batch, interpolate_pos_encoding=True).pooler_output.float()
        chances = (functional.normalize(seen) @ meanings.T * model.logit_scale.exp()).softmax(1)
        groups = chances.split([len(prompts) for prompts in PROMPTS.values()], 1)
        found += torch.stack([group.sum(1) for group in groups]).argmax(0).tolist()
    return [list(PROMPTS)[at] for at in found]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.training.subjects", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of photo sets")
    parser.add_argument("--bfloat16", action="store_true", help="faster, where the processor has it")
    args = parser.parse_args()
    labels = {}
    for stem in LABELLED_SETS:
        photos = named_photos(args.data / f"{stem}.zip")
        labels[stem] = dict(zip(photos, subjects(list(photos.values()), args.bfloat16), strict=True))
    LABELS_FILE.parent.mkdir(parents=True, exist_ok=True)
    LABELS_FILE.write_text(json.dumps(labels, indent=0))


if __name__ == "__main__":
    main()
