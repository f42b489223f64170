"""ResNet-18 up to its third stage, with the batch normalisation folded into the convolutions."""

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from torch import Tensor, nn
from torch.nn import functional

PRETRAINED = "timm/resnet18.a1_in1k"


class Block(nn.Module):
    def __init__(self, stored: dict[str, Tensor], name: str) -> None:
        super().__init__()
        halves = f"{name}.downsample.0.weight" in stored
        self.first = _folded(stored, f"{name}.conv1", f"{name}.bn1", 2 if halves else 1)
        self.second = _folded(stored, f"{name}.conv2", f"{name}.bn2", 1)
        self.shortcut = (
            _folded(stored, f"{name}.downsample.0", f"{name}.downsample.1", 2) if halves else nn.Identity()
        )

    def forward(self, x: Tensor) -> Tensor:
        return (self.second(self.first(x).relu_()) + self.shortcut(x)).relu_()


class Backbone(nn.Module):
    def __init__(self, bfloat16: bool) -> None:
        super().__init__()
        self.bfloat16 = bfloat16
        stored = load_file(hf_hub_download(PRETRAINED, "model.safetensors"))
        self.stem = _folded(stored, "conv1", "bn1", 2)
        self.layer1, self.layer2, self.layer3 = (
            nn.Sequential(*(Block(stored, f"layer{stage}.{block}") for block in (0, 1)))
            for stage in (1, 2, 3)
        )
        self.stem.requires_grad_(False)
        self.layer1.requires_grad_(False)
        self.to(memory_format=torch.channels_last)

    def forward(self, pictures: Tensor) -> tuple[Tensor, Tensor]:
        """The fine and the coarse features, channels last, each cell's scaled to a mean square of 1."""
        with torch.autocast("cpu", torch.bfloat16, enabled=self.bfloat16):
            x = self.stem(pictures.contiguous(memory_format=torch.channels_last)).relu_()
            fine = self.layer2(self.layer1(functional.max_pool2d(x, 3, 2, 1)))
            coarse = self.layer3(fine)
        return _normalised(fine.float()), _normalised(coarse.float())


def _normalised(features: Tensor) -> Tensor:
    cells = features.permute(0, 2, 3, 1)
    return cells * (cells.square().mean(-1, keepdim=True) + 1e-6).rsqrt()


def _folded(stored: dict[str, Tensor], convolution: str, norm: str, stride: int) -> nn.Conv2d:
    weight = stored[f"{convolution}.weight"]
    scale = stored[f"{norm}.weight"] / (stored[f"{norm}.running_var"] + 1e-5).sqrt()
    outputs, inputs, size, _ = weight.shape
    layer = nn.Conv2d(inputs, outputs, size, stride, size // 2)
    bias = stored[f"{norm}.bias"] - scale * stored[f"{norm}.running_mean"]
    layer.load_state_dict({"weight": weight * scale[:, None, None, None], "bias": bias})
    return layer
