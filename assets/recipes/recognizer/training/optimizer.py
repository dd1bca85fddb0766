"""The optimizer and its schedule. PyTorch's own Muon always works in bfloat16, which most processors only emulate."""

from collections.abc import Iterable

import torch
from torch import Tensor

from .precision import FAST_TYPE

_NEWTON_SCHULZ = (3.4445, -4.7750, 2.0315)
_ITERATIONS = 5
_MOMENTUM = 0.95


class Muon(torch.optim.Optimizer):
    """Steps along each matrix's orthogonalised momentum (Jordan and others, 2024), at Adam's learning rates."""

    def __init__(self, matrices: Iterable[Tensor], weight_decay: float) -> None:
        super().__init__(matrices, {"lr": 0.0, "weight_decay": weight_decay})

    def step(self) -> None:
        with torch.no_grad():
            for group in self.param_groups:
                for matrix in group["params"]:
                    if "momentum" not in self.state[matrix]:
                        self.state[matrix]["momentum"] = torch.zeros_like(matrix)
                    momentum = self.state[matrix]["momentum"].lerp_(matrix.grad, 1 - _MOMENTUM)
                    direction = _orthogonalise(matrix.grad.lerp(momentum, _MOMENTUM).flatten(1))
                    matrix.mul_(1 - group["lr"] * group["weight_decay"])
                    matrix.sub_(direction.view_as(matrix), alpha=group["lr"] * 0.2 * max(direction.shape) ** 0.5)


def _orthogonalise(matrix: Tensor) -> Tensor:
    if matrix.shape[0] < matrix.shape[1]:
        return _orthogonalise(matrix.T).T.contiguous()
    a, b, c = _NEWTON_SCHULZ
    tall = (matrix / (matrix.norm() + 1e-12)).to(FAST_TYPE)
    for _ in range(_ITERATIONS):
        gram = tall.T @ tall
        tall = torch.addmm(tall, tall, torch.addmm(gram, gram, gram, beta=b, alpha=c), beta=a)
    return tall.float()


class Optimizer:
    """Muon for a network's matrices and AdamW for the rest, with clipped gradients."""

    def __init__(self, network: torch.nn.Module, weight_decay: float) -> None:
        tables = {module.weight for module in network.modules() if isinstance(module, torch.nn.Embedding)}
        self._parameters = list(network.parameters())
        matrices = {p: None for p in self._parameters if p.ndim > 1 and p not in tables}
        others = [p for p in self._parameters if p not in matrices]
        self.parts = [Muon(list(matrices), weight_decay), torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0)]

    def step(self, loss: Tensor, rate: float) -> None:
        loss.backward()
        torch.nn.utils.clip_grad_norm_(self._parameters, 1.0)
        for part in self.parts:
            part.param_groups[0]["lr"] = rate
            part.step()
            part.zero_grad()


def learning_rate(peak: float, batches: int, share_done: float) -> float:
    """A short warm-up, then the peak, then a straight line down to 0 over the last 70 % of the run."""
    return peak * min((batches + 1) / 100, (1 - share_done) / 0.7, 1)
