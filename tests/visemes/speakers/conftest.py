import numpy as np
import pytest

from assets.recipes.measures import read


@pytest.fixture(scope="session")
def two_voices(root):
    """The bundled sample, and the same played so much slower that it is a man."""
    woman = read(root / "assets/samples/welcome.mp3")
    return woman, np.fft.irfft(np.fft.rfft(woman), int(len(woman) / 0.72)).astype(np.float32)
