"""The rating from 1 to 5 that Distill-MOS predicts for the voice, with no room.

Usage: naturalness.py words GLOTTIS TXT.DONE.DATA ROOT_KEY [RENDER_OPTION...]
       naturalness.py vowels GLOTTIS RECORDING...

`words` sings the first 48 songs. `vowels` sings the notes of each of VocalSet's arpeggios on the
vowel that ends its name, and rates the singer too. It also gives the rise of the level with pitch.
Needs distillmos mido praat-parselmouth scipy soundfile torch.
"""

import sys
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

import distillmos
import numpy as np
import parselmouth
import torch
from scipy.ndimage import median_filter
from singing import RATE, Note, read, sing, songs

COUNT = 48
DRY = ("--set", "room=0")
JUDGED_S, JUDGED_RMS = 10, 0.05
STEP_MS = 10
# A median over this many frames takes out the vibrato. Fewer on one key are a glide.
NOTE_FRAMES = 31
ARPEGGIO = np.array([0, 4, 7, 12])


@cache
def model() -> Any:
    return distillmos.ConvTransformerSQAModel().eval()


def rating(samples: Any) -> float:
    clip = torch.tensor(samples[: JUDGED_S * RATE], dtype=torch.float32)
    with torch.inference_mode():
        return float(model()(JUDGED_RMS / clip.std() * clip.unsqueeze(0)))


def arpeggio(samples: Any) -> list[Note]:
    """The notes of a major arpeggio, as one line."""
    track = parselmouth.Sound(samples, RATE).to_pitch(STEP_MS / 1000, 75, 900)
    hz = track.selected_array["frequency"]
    times_ms = (1000 * track.xs()[hz > 0]).astype(int)
    pitches = median_filter(69 + 12 * np.log2(hz[hz > 0] / 440), NOTE_FRAMES)
    keys = round(np.quantile(pitches, 0.1)) + ARPEGGIO
    nearest = keys[abs(pitches[:, None] - keys).argmin(axis=1)]
    runs = [list(run) for _, run in groupby(zip(nearest, times_ms, strict=True), lambda it: it[0])]
    starts = [run[0] for run in runs if len(run) >= NOTE_FRAMES]
    ends_ms = [start_ms for _, start_ms in starts[1:]] + [times_ms[-1]]
    return [Note(int(k), int(s), int(e)) for (k, s), e in zip(starts, ends_ms, strict=True)]


def db_per_octave(samples: Any, notes: list[Note]) -> float:
    powers = [samples[RATE * a // 1000 : RATE * b // 1000].var() for _, a, b in notes]
    return float(12 * np.polyfit([note.key for note in notes], 10 * np.log10(powers), 1)[0])


def words(glottis: str, prompts: str, root: str, *options: str) -> None:
    chosen = songs(Path(prompts), int(root))[:COUNT]
    ratings = [rating(sing(glottis, text, notes, DRY + options)) for text, notes in chosen]
    print(f"{np.mean(ratings):.2f}, with a standard error of {np.std(ratings) / COUNT**0.5:.2f}")


def vowels(glottis: str, *recordings: str) -> None:
    rows = []
    for path in map(Path, recordings):
        real = read(path)
        notes = arpeggio(real)
        text = f"{{it}} {path.stem[-1]}" + "_" * (len(notes) - 1)
        sung = sing(glottis, text, notes, DRY, velocity=90)
        rows.append([(rating(it), db_per_octave(it, notes)) for it in (real, sung)])
    for name, side in zip(("Singers", "Glottis"), np.swapaxes(rows, 0, 1), strict=True):
        print(f"{name}: {side[:, 0].mean():.2f}, and {np.median(side[:, 1]):.1f} dB an octave")


if __name__ == "__main__":
    if len(sys.argv) < 4 or sys.argv[1] not in ("words", "vowels"):
        sys.exit(__doc__)
    (words if sys.argv[1] == "words" else vowels)(*sys.argv[2:])
