"""A network's weights as the repository keeps them: by name, in half precision."""

from pathlib import Path

import numpy as np
import torch


def load_weights(network: torch.nn.Module, path: Path) -> None:
    with np.load(path) as arrays:
        network.load_state_dict({name: torch.from_numpy(array).float() for name, array in arrays.items()})


def save_weights(network: torch.nn.Module, path: Path) -> None:
    np.savez(path, **{name: tensor.half().cpu().numpy() for name, tensor in network.state_dict().items()})
