"""The precision that networks train in."""

import torch

# Where the processor has bfloat16 instructions, training is over twice as fast with them. Emulated, it is far slower.
FAST_TYPE = torch.bfloat16 if torch.cpu._is_avx512_bf16_supported() else torch.float32


def quick_precision(device: str = "cpu") -> torch.autocast:
    return torch.autocast(device, torch.bfloat16, enabled=device == "cuda" or FAST_TYPE is torch.bfloat16)
