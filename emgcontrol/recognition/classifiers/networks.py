"""Recurrent networks over MFCC frames. torch trains them; they run from plain arrays."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from emgcontrol.core.arrays import Floats, Ints
from emgcontrol.core.plugins import import_extra
from emgcontrol.recognition.classifiers.linear import softmax

BATCH = 64
KERNEL = 3  # frames that the convolution sees at once
LEARNING_RATE = 0.005

# A layer is one matrix (inputs + 1, outputs), whose last row is its bias. An LSTM layer's inputs
# are the frame and then its own last output; its outputs are its four gates, in torch's order.


@dataclass(frozen=True)
class Lstm:
    """Two LSTM layers and a dense one."""

    first: Floats  # (values a frame + hidden + 1, 4 hidden)
    second: Floats  # (2 hidden + 1, 4 hidden)
    dense: Floats  # (hidden + 1, classes)

    @classmethod
    def fit(
        cls, features: Floats, classes: Ints, *, frames: int = 7, hidden: int = 32, epochs: int = 20
    ) -> Self:
        nn, features = _seeded_torch().nn, features.reshape(len(features), frames, -1)
        lstm = nn.LSTM(features.shape[2], hidden, num_layers=2, batch_first=True)
        dense = nn.Linear(hidden, int(classes.max()) + 1)
        _train(lambda x: dense(lstm(x)[0][:, -1]), [lstm, dense], features, classes, epochs)
        first, second = map(_lstm_matrix, lstm.all_weights)
        return cls(first, second, _layer_matrix(dense.weight, dense.bias))

    def __call__(self, features: Floats) -> Floats:
        width = len(self.first) - len(self.dense)
        frames = features.reshape(len(features), -1, width)
        outputs = _recur(_recur(frames, self.first), self.second)
        return softmax(_apply(outputs[:, -1], self.dense))


@dataclass(frozen=True)
class CnnLstm:
    """A convolution along time, an LSTM layer and a dense one."""

    convolution: Floats  # (values a frame × KERNEL + 1, hidden)
    lstm: Floats  # (2 hidden + 1, 4 hidden)
    dense: Floats  # (hidden + 1, classes)

    @classmethod
    def fit(
        cls, features: Floats, classes: Ints, *, frames: int = 7, hidden: int = 32, epochs: int = 20
    ) -> Self:
        nn, features = _seeded_torch().nn, features.reshape(len(features), frames, -1)
        convolution = nn.Conv1d(features.shape[2], hidden, KERNEL, padding=KERNEL // 2)
        lstm = nn.LSTM(hidden, hidden, batch_first=True)
        dense = nn.Linear(hidden, int(classes.max()) + 1)

        def forward(x: Any) -> Any:
            return dense(lstm(convolution(x.mT).relu().mT)[0][:, -1])

        _train(forward, [convolution, lstm, dense], features, classes, epochs)
        return cls(
            _layer_matrix(convolution.weight, convolution.bias),
            _lstm_matrix(lstm.all_weights[0]),
            _layer_matrix(dense.weight, dense.bias),
        )

    def __call__(self, features: Floats) -> Floats:
        frames = features.reshape(len(features), -1, len(self.convolution) // KERNEL)
        padded = np.pad(frames, ((0, 0), (KERNEL // 2, KERNEL // 2), (0, 0)))
        patches = np.lib.stride_tricks.sliding_window_view(padded, KERNEL, axis=1)
        convolved = _apply(patches.reshape(*frames.shape[:2], -1), self.convolution)
        outputs = _recur(np.maximum(convolved, 0), self.lstm)
        return softmax(_apply(outputs[:, -1], self.dense))


def _layer_matrix(weight: Any, bias: Any) -> Floats:
    return np.vstack([weight.detach().flatten(1).numpy().T, bias.detach().numpy()])


def _lstm_matrix(weights: Any) -> Floats:
    from_input, from_output, input_bias, output_bias = weights
    return np.vstack(
        [from_input.detach().numpy().T, _layer_matrix(from_output, input_bias + output_bias)]
    )


def _apply(inputs: Floats, layer: Floats) -> Floats:
    return inputs @ layer[:-1] + layer[-1]


def _gate(inputs: Floats) -> Floats:
    return (1 + np.tanh(inputs / 2)) / 2


def _recur(frames: Floats, layer: Floats) -> Floats:
    """From (n, frames, values) to an LSTM layer's outputs (n, frames, hidden)."""
    output = cell = np.zeros((len(frames), layer.shape[1] // 4))
    outputs = []
    for frame in frames.swapaxes(0, 1):
        take, keep, news, show = np.hsplit(_apply(np.hstack([frame, output]), layer), 4)
        cell = _gate(keep) * cell + _gate(take) * np.tanh(news)
        output = _gate(show) * np.tanh(cell)
        outputs.append(output)
    return np.stack(outputs, axis=1)


def _seeded_torch() -> Any:
    torch = import_extra("torch", "deep")
    torch.manual_seed(0)
    return torch


def _train(forward: Any, layers: Iterable[Any], frames: Floats, classes: Ints, epochs: int) -> None:
    import torch

    inputs, targets = torch.tensor(frames, dtype=torch.float32), torch.tensor(classes).long()
    optimiser = torch.optim.AdamW(torch.nn.ModuleList(layers).parameters(), LEARNING_RATE)
    for _ in range(epochs):
        for batch in torch.randperm(len(targets)).split(BATCH):
            optimiser.zero_grad()
            torch.nn.functional.cross_entropy(forward(inputs[batch]), targets[batch]).backward()
            optimiser.step()
