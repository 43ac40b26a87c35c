"""Writes the numbers that the neural and intent tests expect: python3 oracles.py > oracles.json"""
import json

import numpy as np
from scipy import linalg, signal
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.pipeline import make_pipeline
from sklearn.svm import LinearSVC

random = np.random.default_rng(1)


def noisy(count):
    wave = 3 + 2 * np.sin(np.arange(count) / 7) + random.normal(size=count)
    return wave.round(2)


def statistics(x):
    spread = np.abs(x - x.mean()).mean()
    path = np.abs(np.diff(x)).sum()
    return [x.mean(), np.median(x), x.std(), x.min(), x.max(), x[0], x[-1], spread, path]


def mel_spectrogram(x, rate, frame, bands):
    hz, _, z = signal.stft(x, rate, "hann", frame, frame // 2, boundary="even", padded=False)
    power = np.abs(z * signal.get_window("hann", frame).sum()) ** 2
    mels = np.linspace(0, 2595 * np.log10(1 + rate / 2 / 700), bands + 2)
    edges = 700 * (10 ** (mels / 2595) - 1)
    filters = np.array([np.interp(hz, edges[i:i + 3], [0, 1, 0]) for i in range(bands)])
    return 10 * np.log10(filters @ power).ravel()


def muscle(raw):
    x = raw - raw.mean()
    step = np.diff(x)
    covariances = signal.correlate(x, x)[len(x) - 1:][:7]
    counts = [(x[1:] * x[:-1] < 0).sum(), (step[1:] * step[:-1] < 0).sum()]
    coefficients = linalg.solve_toeplitz(covariances[:6], covariances[1:])
    return [np.abs(x).mean(), np.abs(step).sum(), *counts, *coefficients]


window = np.column_stack([noisy(25), noisy(25) - 4, 16000 + 10 * noisy(25)])
fast, slow = noisy(500), noisy(30)
classes = np.repeat([0, 1, 2], [30, 12, 18])
latent = random.normal(size=(60, 4)) + 1.5 * np.eye(3, 4)[classes]
rows = (latent @ random.normal(size=(4, 7)) + 0.2 * random.normal(size=(60, 7))).round(2)
lda = make_pipeline(PCA(0.95), LinearDiscriminantAnalysis(priors=np.ones(3) / 3)).fit(rows, classes)
svm = LinearSVC(C=10, dual=False, tol=1e-8).fit(rows, classes)

oracles = {
    "window": window,
    "window_statistics": np.array([statistics(x) for x in window.T]).T,
    "fast": fast,
    "fast_mel": mel_spectrogram(fast, 1000, 20, 10),
    "slow": slow,
    "slow_mel": mel_spectrogram(slow, 59, 12, 6),
    "slow_movement": [slow.mean(), slow.std(), slow.max(), slow.min(), slow[0], slow[-1]],
    "fast_muscle": muscle(fast),
    "rows": rows,
    "classes": classes,
    "lda_probabilities": lda.predict_proba(rows),
    "svm_margins": svm.decision_function(rows),
}
lines = [f'"{name}": {json.dumps(np.ravel(v).round(6).tolist())}' for name, v in oracles.items()]
print("{\n" + ",\n".join(lines) + "\n}")
