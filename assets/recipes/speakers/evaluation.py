"""The equal error rates on the tuning speakers, which show how training is going."""

from collections import defaultdict

import numpy as np
import torch

from visemes.speakers.embedding import unit
from visemes.speakers.features import mel_filters
from visemes.speakers.network import STEP_SAMPLES

from ..measures import equal_error_rate
from .batches import power_spectra
from .network import Network
from .prepare import Dataset, Row

_CLIPS, _STEPS, _AT_ONCE = 30, 75, 128


def _embeddings(network: Network, data: Dataset, speakers: list[Row]) -> list[np.ndarray]:
    """For each speaker, the embeddings of the first 3 s of some clips."""
    clips = [clip for speaker in speakers for clip in speaker["clips"][:_CLIPS]]
    device, sums = network.embed.weight.device, []
    filters = torch.from_numpy(mel_filters()).to(device)
    network.eval()
    for at in range(0, len(clips), _AT_ONCE):
        # A shorter clip is repeated.
        samples = [
            np.resize(data.pcm[start * STEP_SAMPLES : end * STEP_SAMPLES], _STEPS * STEP_SAMPLES)
            for start, end in clips[at : at + _AT_ONCE]
        ]
        with torch.no_grad():
            outputs, log_odds = network(power_spectra(torch.from_numpy(np.array(samples)).to(device) / 32768) @ filters)
        sums.append((outputs * log_odds.sigmoid()[..., None]).sum(1).cpu().numpy())
    counts = [len(speaker["clips"][:_CLIPS]) for speaker in speakers]
    return np.split(unit(np.concatenate(sums)), np.cumsum(counts)[:-1])


def tuning_error_rates(network: Network, data: Dataset) -> dict[str, float]:
    """For each corpus, with every pair of its tuning speakers' clips as a trial."""
    by_corpus, rates = defaultdict(list), {}
    for speaker in data.speakers:
        if speaker["split"] == "tune":
            by_corpus[speaker["corpus"]].append(speaker)
    for corpus, speakers in by_corpus.items():
        own = _embeddings(network, data, speakers)
        vectors, owners = np.concatenate(own), np.repeat(np.arange(len(own)), list(map(len, own)))
        first, second = np.triu_indices(len(owners), 1)
        scores, is_same = (vectors @ vectors.T)[first, second], owners[first] == owners[second]
        rates[corpus] = round(equal_error_rate(scores[is_same], scores[~is_same]), 4)
    return rates
