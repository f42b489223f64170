"""The network in PyTorch is the one in NumPy, and training moves it the right way."""

from itertools import islice

import numpy as np
import pytest
import skimage.data

import autowb
from autowb.learned import weights
from autowb.learned.answer import Answer
from autowb.learned.features import pixel_features
from autowb.learned.network import predict
from autowb.learned.thumbnail import Thumbnail
from autowb.sampling.sample import Sample
from tests.core.pictures import decode, to_bytes
from tools.training.own_cast import LABELLERS, own_cast, without
from tools.training.scenes import Scene

torch = pytest.importorskip("torch", reason="there is no PyTorch for this Python")

from tools.training import steps  # noqa: E402
from tools.training.cases import Cases  # noqa: E402
from tools.training.casts import Casts  # noqa: E402
from tools.training.export import export, restore  # noqa: E402
from tools.training.trainer import Model, Trainer, losses, tensors  # noqa: E402
from tools.training.views import KINDS, View, Views  # noqa: E402

PHOTO = 0.005 + 0.9 * decode(skimage.data.stereo_motorcycle()[0][::4, ::4] / 255)


@pytest.fixture
def model():
    torch.manual_seed(0)
    model = Model(bfloat16=False)
    restore(model, weights.WEIGHTS_FILE)
    return model


@pytest.mark.parametrize("light", [(1, 1, 1), (1, 0.7, 0.35), (0.45, 0.7, 1)])
def test_both_networks_give_one_answer(model, light):
    """PyTorch takes the brightness from the first few points, so they are shuffled."""
    thumbnail = Thumbnail.of(Sample.of(to_bytes(PHOTO * light), None, autowb.SRGB))
    wanted = predict(weights.load(weights.WEIGHTS_FILE), thumbnail)

    order = np.random.default_rng(0).permutation(np.count_nonzero(thumbnail.voters))
    points, neighbours = (each[:, order] for each in thumbnail.voters_and_neighbours())
    arrays = {
        "where": np.flatnonzero(thumbnail.voters)[order],
        "points": points.astype(np.float32),
        "features": pixel_features(points, neighbours).astype(np.float32),
        "picture": thumbnail.colours.reshape(3, -1).astype(np.float32),
    }
    batch = {name: torch.from_numpy(np.ascontiguousarray(each))[None] for name, each in arrays.items()}
    with torch.no_grad():
        _, got = model.eval()([View(None, "scene", thumbnail.gray, None, False)], batch)

    answer = Answer.of(got.answer[0].numpy())
    assert answer.logarithm == pytest.approx(wanted.answer.logarithm, abs=0.004)
    assert (answer.contrast, answer.shoulder) == pytest.approx(
        (wanted.answer.contrast, wanted.answer.shoulder), rel=0.01
    )
    assert (got.gate.item(), got.log_error.item()) == pytest.approx((wanted.gate, wanted.log_error), abs=0.05)


def test_a_few_steps_lower_the_loss_and_the_weights_can_be_stored(model, monkeypatch, tmp_path):
    rng, pixels = np.random.default_rng(0), PHOTO.transpose(2, 0, 1).astype(np.float32)[:, :120, :120]
    lights = {"outdoors": np.zeros(2), "indoors": np.array([0.45, -0.55])}
    scenes = [
        Scene(pixels, np.zeros((120, 120), bool), kind, lights.get(kind, np.zeros(2)), False)
        for kind in KINDS
    ]
    unchanged = np.eye(9, 3)[None]
    views, cases = Views(scenes, rng), Cases(Casts(scenes, unchanged, rng), rng)
    chosen = [views.draw() for _ in range(32)]
    batch = tensors(cases.batch(chosen, whole=True))

    def loss():
        with torch.no_grad():
            return losses(*model.eval()(chosen, batch), batch)[0].item()

    with torch.no_grad():
        model.network.second_stage.out.bias[0] += 0.5  # every answer is now too red
    before, trainer = loss(), Trainer(model.train())
    model.train()
    monkeypatch.setattr(steps, "GRAY_BATCH", 16)
    monkeypatch.setattr(steps, "COLOUR_BATCH", 8)
    for step in islice(steps.steps(model, views, cases, rng), 8):
        trainer.step(losses(*step)[0], 0.5)
    assert loss() < 0.9 * before

    export(trainer.average.state_dict(), tmp_path / "weights.npz")
    assert weights.load(tmp_path / "weights.npz").keys() == weights.load(weights.WEIGHTS_FILE).keys()


@pytest.mark.parametrize("cast", [(0.0, 0.0), (0.5, 0.08), (-0.2, -0.05)])
@pytest.mark.parametrize("labeller", LABELLERS.values(), ids=LABELLERS)
def test_a_rooms_own_cast_is_that_of_its_white_walls_not_of_its_wood(cast, labeller):
    warmth, tint = cast
    room = np.linspace(0.2, 0.5, 64) * np.ones((3, 64, 1))
    room[:, 40:] *= np.array([0.9, 0.4, 0.12])[:, None, None]
    shot = room * np.exp([warmth / 2, tint, -warmth / 2])[:, None, None]
    found, _ = own_cast(shot, labeller)
    assert found == pytest.approx(cast, abs=0.02)
    assert np.ptp(without(shot, found)[:, :40], axis=0).max() < 0.01
