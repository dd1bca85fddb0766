"""The recognizer: a causal LSTM trunk, and heads that look back at its stored states or predict what comes."""

import torch
from torch import Tensor, nn

from visemes.engine.stages.features import STEP_FEATURES, TYPICAL_FEATURES
from visemes.engine.stages.network import FRAMES_AHEAD, MOMENTS
from visemes.phonetics.phones import PHONES
from visemes.util.timing import STEP_FRAMES

from .export import HOPS_BACK, INPUT_SCALE, LANGUAGES

# The rows of the table of languages.
HINTS = ("", *LANGUAGES)


class Dense(nn.Linear):
    """Trains as a convolution, which PyTorch runs twice as fast as a linear layer on AMD processors."""

    def forward(self, rows: Tensor) -> Tensor:
        if not self.training:
            return nn.functional.linear(rows, self.weight, self.bias)
        image = rows.unsqueeze(0).permute(0, 3, 1, 2)
        return nn.functional.conv2d(image, self.weight[:, :, None, None], self.bias).permute(0, 2, 3, 1)[0]


class Network(nn.Module):
    def __init__(self, width: int = 256, depth: int = 3) -> None:
        super().__init__()
        self.centre = nn.Buffer(torch.tensor(TYPICAL_FEATURES))
        self.entry = Dense(2 * STEP_FEATURES, width)
        self.language = nn.Embedding(len(HINTS), width, _weight=torch.zeros(len(HINTS), width))
        self.norms = nn.ModuleList(nn.LayerNorm(width) for _ in range(depth))
        self.lstms = nn.ModuleList(nn.LSTM(width, width) for _ in range(depth))
        self.trunk_norm = nn.LayerNorm(width)
        self.ahead = nn.Sequential(Dense(width, width), nn.ReLU(), Dense(width, FRAMES_AHEAD * len(PHONES)))
        self.revisions = nn.ModuleList(Dense(2 * width, width) for _ in HOPS_BACK)
        self.classify = Dense(width, STEP_FRAMES * len(PHONES))
        self.state_shapes = [(1, STEP_FEATURES), *[(1, width)] * (2 * depth), *[(hop, width) for hop in HOPS_BACK]]

    def initial_state(self, batch: int) -> list[Tensor]:
        return [torch.zeros(rows, batch, columns) for rows, columns in self.state_shapes]

    def forward(self, features: Tensor, hints: Tensor, state: list[Tensor]) -> tuple[Tensor, list[Tensor]]:
        """(steps, batch, STEP_FEATURES) to logits (steps, batch, MOMENTS, PHONES), and the next state."""
        before, after = iter(state), []

        def with_past(rows: Tensor, hop: int) -> tuple[Tensor, Tensor]:
            joined = torch.cat([next(before), rows])
            after.append(joined[-hop:])
            past = joined[:-hop]
            return past, torch.cat([past, rows], 2)

        hidden = (self.entry(with_past((features - self.centre) * INPUT_SCALE, 1)[1]) + self.language(hints)).relu()
        for norm, lstm in zip(self.norms, self.lstms, strict=True):
            change, memory = lstm(norm(hidden), (next(before), next(before)))
            after.extend(memory)
            hidden = hidden + change
        views = [self.trunk_norm(hidden)]
        ahead = self.ahead(views[0])
        for hop, revise in zip(HOPS_BACK, self.revisions, strict=True):
            past, pair = with_past(views[-1], hop)
            views.append(past + revise(pair).relu())
        heard = self.classify(torch.stack(views[::-1], 2).flatten(1, 2))
        batch = state[0].shape[1]
        heard = heard.reshape(-1, batch, len(views) * STEP_FRAMES * len(PHONES))
        return torch.cat([heard, ahead], 2).reshape(-1, batch, len(MOMENTS), len(PHONES)), after
