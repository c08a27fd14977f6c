"""How much of a recording's band comes back from `glottis analyze` and `resynth`.

Usage: full_band.py GLOTTIS RECORDING...

For each recording, and then over all of them:

- The copy's level against the original's in each 4 kHz, and in each 500 Hz around the crossover.
- The RMS of that difference from 8 to 16 kHz, in 4 kHz by 20 ms, where the original is loud.
- Periodicity and modulation from 8 to 12 kHz, of both, in the frames that Praat finds voiced.
- Wide-band PESQ and STOI, which hear nothing above 8 kHz.

Needs numpy scipy soundfile pesq pystoi praat-parselmouth.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import parselmouth
import soundfile
from numpy.typing import NDArray
from pesq import pesq
from pystoi import stoi
from scipy.signal import butter, hilbert, resample_poly, sosfiltfilt, spectrogram

Array = NDArray[np.float64]

BANDS_HZ = [(low, low + 4000) for low in range(0, 24_000, 4000)]
CROSSOVER_HZ = [(low, low + 500) for low in range(6000, 9000, 500)]
PULSING_HZ = (8000, 12_000)
LOUD_DB = 30
JUDGES_RATE = 16_000


def levels_db(sound: Array, rate: int, bands: list[tuple[int, int]]) -> Array:
    """The level of each band in each 20 ms. It is NaN above the Nyquist frequency."""
    length = rate // 25
    hz, _, power = spectrogram(sound, rate, "hann", length, length // 2, detrend=False)
    sums = np.array([power[(low <= hz) & (hz < high)].sum(axis=0) for low, high in bands])
    sums[[low >= rate / 2 for low, _ in bands]] = np.nan
    return np.asarray(10 * np.log10(sums + 1e-30))


def band_errors(original: Array, copy: Array, rate: int, bands: list[tuple[int, int]]) -> Array:
    wanted, found = (10 ** (levels_db(it, rate, bands) / 10) for it in (original, copy))
    return np.asarray(10 * np.log10(found.sum(axis=1) / wanted.sum(axis=1)))


def frame_error(original: Array, copy: Array, rate: int) -> float:
    wanted, found = (levels_db(it, rate, BANDS_HZ[2:4]) for it in (original, copy))
    is_loud = wanted > wanted.max(axis=1, keepdims=True) - LOUD_DB
    return float(np.sqrt(np.mean((found - wanted)[is_loud] ** 2))) if is_loud.any() else np.nan


def pulsing(sound: Array, rate: int) -> tuple[float, float]:
    """Medians of the likeness of two periods to the next, and of the power's swing at f0."""
    edges = (PULSING_HZ[0], min(PULSING_HZ[1], 0.48 * rate))
    if edges[1] <= edges[0]:
        return np.nan, np.nan
    band = hilbert(sosfiltfilt(butter(6, edges, "band", fs=rate, output="sos"), sound))
    track = parselmouth.Sound(sound, rate).to_pitch_ac(0.02, 65, pitch_ceiling=1100)
    found = []
    for time, f0 in zip(track.xs(), track.selected_array["frequency"], strict=True):
        start, period = int(time * rate), rate / max(f0, 1)
        length = round(period * max(2, round(f0 / 100)))
        if f0 == 0 or start + 2 * length > len(band):
            continue
        here = band[start : start + length]
        lags = range(int(0.97 * period), int(1.03 * period) + 2)
        later = (band[start + lag : start + lag + length] for lag in lags)
        likeness = max(abs(np.vdot(here, it)) / np.linalg.norm(it) for it in later)
        power = abs(here) ** 2
        swing = abs(power @ np.exp(2j * np.pi * np.arange(length) / period))
        found.append((likeness / np.linalg.norm(here), swing / power.sum()))
    periodicity, modulation = np.median(found, axis=0)
    return periodicity, modulation


def scores(original: Array, copy: Array, rate: int) -> dict[str, Array]:
    narrow = [resample_poly(it, JUDGES_RATE, rate) for it in (original, copy)]
    found = {
        "bands": band_errors(original, copy, rate, BANDS_HZ),
        "crossover": band_errors(original, copy, rate, CROSSOVER_HZ),
        "frames": frame_error(original, copy, rate),
        "pulsing": pulsing(original, rate),
        "of copy": pulsing(copy, rate),
        "PESQ": pesq(JUDGES_RATE, *narrow, "wb"),
        "STOI": stoi(*narrow, JUDGES_RATE),
    }
    return {name: np.atleast_1d(np.array(value)) for name, value in found.items()}


def show(title: str, found: dict[str, Array]) -> None:
    decimals = {"bands": 1, "crossover": 1, "frames": 1, "STOI": 4}
    cells = (
        " ".join([name, *(f"{value:.{decimals.get(name, 2)}f}" for value in values)])
        for name, values in found.items()
    )
    print(title, *cells, sep=" | ")


def main(glottis: str, recordings: list[str]) -> None:
    results = []
    with tempfile.TemporaryDirectory() as folder:
        frames, wav = Path(folder, "frames.csv"), Path(folder, "copy.wav")
        for recording in recordings:
            channels, rate = soundfile.read(recording, always_2d=True)
            original = channels.mean(axis=1)
            subprocess.run(
                [glottis, "analyze", recording, "-o", frames], check=True, capture_output=True
            )
            subprocess.run(
                [glottis, "resynth", frames, "-o", wav, "--sample-rate", str(rate)], check=True
            )
            copy = np.pad(soundfile.read(wav)[0], (0, len(original)))[: len(original)]
            results.append(scores(original, copy, rate))
            show(Path(recording).name, results[-1])
    columns = {name: np.array([found[name] for found in results]) for name in results[0]}
    show("mean", {name: np.nanmean(values, axis=0) for name, values in columns.items()})
    errors = ("bands", "crossover", "frames")
    show("worst", {name: np.nanmax(abs(columns[name]), axis=0) for name in errors})


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
