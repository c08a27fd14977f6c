"""PESQ and STOI of `glottis resynth`, beside WORLD and beside mixed excitation through our tract.

Usage: likeness.py GLOTTIS RECORDING...

The recordings are at 16 kHz. Needs numpy scipy soundfile pesq pystoi pyworld 'setuptools<80'.
"""

import itertools
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pyworld
import soundfile
from numpy.typing import NDArray
from pesq import pesq
from pystoi import stoi

Array = NDArray[np.float64]

RATE = 16_000
BAND_EDGES_HZ = (0, 1000, 2000, 4000, 6000, 8001)
HZ = np.linspace(0, RATE / 2, 513)


def mixed_excitation(original: Array, copy: Array, f0: Array) -> Array:
    """Impulses and noise, mixed in five bands, under the copy's spectral envelope.

    That envelope is our tract with the slope of our source, which impulses need in order to have
    the same spectrum. What is left to differ is the excitation.
    """
    times = np.arange(len(f0)) * 0.005
    envelope = pyworld.cheaptrick(copy, f0, times, RATE)
    noise = pyworld.d4c(original, f0, times, RATE)
    for low, high in itertools.pairwise(BAND_EDGES_HZ):
        band = (low <= HZ) & (high > HZ)
        noise[:, band] = noise[:, band].mean(axis=1, keepdims=True)
    return np.asarray(pyworld.synthesize(f0, envelope, noise, RATE))


def scores(original: Array, copy: Array) -> tuple[float, float]:
    copy = np.pad(copy, (0, len(original)))[: len(original)]
    return pesq(RATE, original, copy, "wb"), stoi(original, copy, RATE)


def main(glottis: str, recordings: list[str]) -> None:
    results: dict[str, list[tuple[float, float]]] = {}
    seconds = busy = 0.0
    with tempfile.TemporaryDirectory() as folder:
        frames, wav = Path(folder, "frames.csv"), Path(folder, "copy.wav")
        for recording in recordings:
            original = soundfile.read(recording)[0]
            start = time.perf_counter()
            subprocess.run(
                [glottis, "analyze", recording, "-o", frames], check=True, capture_output=True
            )
            busy += time.perf_counter() - start
            seconds += len(original) / RATE
            subprocess.run([glottis, "resynth", frames, "-o", wav], check=True)
            copy = soundfile.read(wav)[0]
            f0 = np.ascontiguousarray(np.genfromtxt(frames, delimiter=",", names=True)["f0"])
            copies = {
                "Glottis": copy,
                "WORLD": pyworld.synthesize(*pyworld.wav2world(original, RATE), RATE),
                "mixed excitation": mixed_excitation(original, copy, f0),
            }
            for name, sound in copies.items():
                results.setdefault(name, []).append(scores(original, sound))
    for name, found in results.items():
        print("{:17} PESQ {:.2f}   STOI {:.3f}".format(name, *np.mean(found, axis=0)))
    print(f"analysis ran at {seconds / busy:.0f} times real time")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
