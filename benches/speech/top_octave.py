"""The treble that `glottis say` predicts: fits it to recorded speech, or compares the two.

Usage: top_octave.py fit GLOTTIS FOLDER > src/speech/top_octave/weights.rs
       top_octave.py compare GLOTTIS FOLDER

The folder holds clips of VCTK as FLAC, at 48 kHz. Those with phone labels (NAME.lab, with a start,
an end and a phone on each line, in units of 100 ns) are kept out of the fit, and are compared.
Needs numpy scipy soundfile.
"""

import itertools
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray
from scipy.signal import spectrogram

Array = NDArray[np.float64]

RATE = 48_000
HOP = 240
WINDOW = 6 * HOP
# As in src/speech/top_octave/mod.rs and src/analysis/treble/mod.rs. The last cue is the reference.
CUE_EDGES_HZ = (250, 1000, 2500, 4000, 5000, 6000, 7000)
BAND_EDGES_HZ = (*range(7000, 10_000, 500), *range(10_000, 20_001, 1000), 22_000, 24_000)
SHARES = [f"{name}{khz}" for name in ("periodicity", "modulation") for khz in (7, 11, 16)]
# A frame whose reference lies further below the clip's loudest holds mostly the room's noise.
RANGE_DB = 35
CUE_PERCENTILES = (5, 95)

COMPARED_EDGES_HZ = (4000, 8000, 12_000, 16_000, 20_000)
# For each sound, its labels and a text that has no other sound of its voicing.
SOUNDS = {
    "/s/": ("s", "I saw a mouse, a lesson, a sail, a moose."),
    "/ʃ/": ("sh ch", "A show, a machine, a shell, a mesh."),
    "/f/": ("f th", "A fine loaf, a fellow, a muffin, a leaf."),
    "vowels": ("aa ae ah ao ay eh er ey ih iy ow oy uh uw", "How are you? I owe a year, all away."),
}


def densities(path: Path, edges_hz: tuple[int, ...]) -> Array:
    """The power per hertz in each band, with a row every 5 ms."""
    sound, rate = soundfile.read(path)
    if rate != RATE:
        sys.exit(f"{path} is not at {RATE} Hz")
    hz, _, power = spectrogram(np.pad(sound, WINDOW // 2), RATE, "hann", WINDOW, WINDOW - HOP)
    bands = [(low <= hz) & (hz < high) for low, high in itertools.pairwise(edges_hz)]
    return np.array([power[band].mean(axis=0) + 1e-20 for band in bands]).T


def examples(glottis: str, clip: Path, scratch: Path) -> tuple[Array, Array, NDArray[np.bool_]]:
    """The cues, the treble and the voicing of a clip's louder frames."""
    table = scratch / "frames.csv"
    subprocess.run([glottis, "analyze", clip, "-o", table], check=True, capture_output=True)
    frames = np.genfromtxt(table, delimiter=",", names=True)
    cues, levels = (10 * np.log10(densities(clip, it)) for it in (CUE_EDGES_HZ, BAND_EDGES_HZ))
    reference = cues[:, -1:]
    frames = frames[: len(cues)]
    treble = np.column_stack([levels - reference, *(frames[name] for name in SHARES)])
    loud = reference[:, 0] > reference.max() - RANGE_DB
    return (cues[:, :-1] - reference)[loud], treble[loud], frames["f0"][loud] > 0


def print_model(name: str, cues: Array, treble: Array) -> None:
    low, high = np.percentile(cues, CUE_PERCENTILES, axis=0)
    terms = np.column_stack([np.ones(len(cues)), np.clip(cues, low, high)])
    weights = np.linalg.lstsq(terms, treble)[0].T
    print(f"\n#[rustfmt::skip]\npub const {name}: Regression = Regression {{")
    ranges = ", ".join(f"({a:.0f}.0, {b:.0f}.0)" for a, b in zip(low, high, strict=True))
    print(f"    ranges_db: [{ranges}],")
    fields = np.split(weights, [-len(SHARES), -len(SHARES) // 2])
    for field, rows in zip(("levels_db", "periodicity", "modulation"), fields, strict=True):
        print(f"    {field}: [")
        for constant, *slopes in rows:
            print(f"        ({constant:.2f}, [{', '.join(f'{it:.4f}' for it in slopes)}]),")
        print("    ],")
    print("};")


def fit(glottis: str, folder: Path, scratch: Path) -> None:
    clips = [it for it in sorted(folder.glob("*.flac")) if not it.with_suffix(".lab").exists()]
    found = [examples(glottis, clip, scratch) for clip in clips]
    cues, treble, voiced = (np.concatenate(part) for part in zip(*found, strict=True))
    print(f"//! Written by `benches/speech/top_octave.py`, from {len(clips)} clips of CSTR VCTK")
    print("//! (Yamagishi, Veaux & MacDonald, CC BY 4.0).\n")
    print('#![allow(clippy::approx_constant, reason = "these are fitted numbers")]\n')
    print("use super::Regression;")
    print_model("VOICED", cues[voiced], treble[voiced])
    print_model("VOICELESS", cues[~voiced], treble[~voiced])


def slope_db(rows: Array) -> Array:
    """The level of each band over all rows, against the first band."""
    return np.asarray(10 * np.log10(rows[:, 1:].sum(axis=0) / rows[:, 0].sum()))


def recorded(folder: Path, phones: list[str]) -> Array:
    """A row of `slope_db` for each of the phones in the labelled clips, from its middle half."""
    slopes = []
    for labels in sorted(folder.glob("*.lab")):
        rows = densities(labels.with_suffix(".flac"), COMPARED_EDGES_HZ)
        for start, end, phone in map(str.split, labels.read_text().splitlines()):
            first, last = (int(it) * RATE // HOP // 10**7 for it in (start, end))
            if phone in phones:
                slopes.append(slope_db(rows[(3 * first + last) // 4 : (first + 3 * last) // 4 + 1]))
    return np.array(slopes)


def said(glottis: str, text: str, is_voiced: bool, scratch: Path) -> Array:
    """`slope_db` of the frames that have most of their power below 2 kHz, or of the others."""
    wav = scratch / "said.wav"
    subprocess.run([glottis, "say", text, "-o", wav, "--sample-rate", str(RATE)], check=True)
    low, high = densities(wav, (100, 2000, 8000)).T
    return slope_db(densities(wav, COMPARED_EDGES_HZ)[(1900 * low > 6000 * high) == is_voiced])


def compare(glottis: str, folder: Path, scratch: Path) -> None:
    print("8 to 12, 12 to 16 and 16 to 20 kHz, in dB against 4 to 8 kHz")
    for name, (phones, text) in SOUNDS.items():
        real = recorded(folder, phones.split())
        own = said(glottis, text, name == "vowels", scratch)
        print(
            f"{name}: say {own.round()}, {len(real)} recorded {real.mean(axis=0).round()}"
            f" ± {real.std(axis=0).round()}"
        )


if __name__ == "__main__":
    if len(sys.argv) != 4 or sys.argv[1] not in ("fit", "compare"):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        (fit if sys.argv[1] == "fit" else compare)(sys.argv[2], Path(sys.argv[3]), Path(temporary))
