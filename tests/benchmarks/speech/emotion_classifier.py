"""A classifier of emotions, trained on EmoDB's actors: logistic regression on what Praat measures."""

import numpy as np
import parselmouth
import soundfile
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from assets.recipes.prosody.takes import EMOTION_OF_LETTER

# Only the start of each recording is heard, so that the length of its sentence tells nothing.
SECONDS = 2
RATE = 16_000
BAND_EDGES_HZ = (50, 300, 600, 1200, 2400, 4800, 7000)


class EmotionClassifier:
    """Features are relative to each voice's neutral speech. `on_actors` is the mean recall on an actor left out."""

    def __init__(self, corpus):
        paths = [path for path in sorted(corpus.glob("wav/*.wav")) if path.stem[5] in EMOTION_OF_LETTER]
        if not paths:
            raise SystemExit(f"{corpus}: has no recordings of EmoDB in wav/")
        rows = np.array([_features(*soundfile.read(path)) for path in paths])
        emotions = np.array([EMOTION_OF_LETTER[path.stem[5]] for path in paths])
        actors = np.array([path.stem[:2] for path in paths])
        for actor in set(actors):
            rows[actors == actor] -= rows[(actors == actor) & (emotions == "neutral")].mean(axis=0)
        self._model = make_pipeline(StandardScaler(), LogisticRegression(class_weight="balanced", max_iter=1000))
        guesses = cross_val_predict(self._model, rows, emotions, groups=actors, cv=LeaveOneGroupOut())
        self.on_actors = balanced_accuracy_score(emotions, guesses)
        self._model.fit(rows, emotions)

    def predict(self, takes):
        """Takes a list of Speech for each intended emotion, and returns the predicted emotions."""
        rows = {
            emotion: np.array([_features(speech.samples, speech.sample_rate) for speech in said])
            for emotion, said in takes.items()
        }
        return {emotion: self._model.predict(own - rows["neutral"].mean(axis=0)) for emotion, own in rows.items()}


def _features(samples, rate):
    sound = parselmouth.Sound(samples[: SECONDS * rate].astype(float), rate).resample(RATE)
    pitch = sound.to_pitch(0.01)
    hertz, strength = pitch.selected_array["frequency"], pitch.selected_array["strength"]
    voiced = hertz > 0
    semitones = 12 * np.log2(hertz[voiced])
    low, middle, high = np.percentile(semitones, [10, 50, 90])
    spectrogram = sound.to_spectrogram(0.025, RATE / 2, 0.01)
    is_voiced = np.interp(spectrogram.xs(), pitch.xs(), voiced) > 0.5
    bands = np.add.reduceat(spectrogram.values, np.searchsorted(spectrogram.ys(), BAND_EDGES_HZ))[:-1]
    shares = 10 * np.log10(bands[:, is_voiced] / bands[:, is_voiced].sum(axis=0))
    levels = 10 * np.log10(bands + 1e-4 * bands.mean(axis=1, keepdims=True))
    return [
        middle,
        high - low,
        np.median(np.abs(np.diff(semitones))),
        np.polyfit(pitch.xs()[voiced], semitones, 1)[0],
        strength[voiced].mean(),
        voiced.sum() / np.ptp(np.flatnonzero(voiced)),
        np.abs(np.diff(levels))[:, is_voiced[1:]].mean(),
        np.std(10 * np.log10(bands[:, is_voiced].sum(axis=0))),
        *shares.mean(axis=1),
    ]
