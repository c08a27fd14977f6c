"""Draws the manual's pair of spectrograms: a recorded singer, and Glottis on the same phrase.

Usage: spectrograms.py GLOTTIS VOCALSET_MALE1_VIBRATO.WAV OUT.jpg

Needs matplotlib mido soundfile.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import mido
import numpy as np
import soundfile

TEXT = "{it} Ca-ro mio ben, cre-di-mial-men"
# The key of each syllable in the recording, and when it starts and ends, in milliseconds.
NOTES = [
    (62, 700, 1850),
    (61, 1850, 2800),
    (59, 2800, 3150),
    (56, 3150, 4500),
    (59, 5300, 6500),
    (56, 6500, 7200),
    (54, 7200, 7600),
    (53, 7600, 9100),
]
SECONDS = 9.5
RANGE_DB = 85


def sing(glottis: str, folder: Path) -> Path:
    song, now = mido.MidiFile(ticks_per_beat=500), 0
    track = song.add_track()
    for key, start, end in NOTES:
        track.append(mido.Message("note_on", note=key, velocity=100, time=start - now))
        track.append(mido.Message("note_off", note=key, time=end - start))
        now = end
    song.save(folder / "song.mid")
    options = ["--preset", "Tenor", "--set", "room=0", "--lyrics", TEXT, "--duration", str(SECONDS)]
    sound = folder / "song.wav"
    subprocess.run([glottis, "render", folder / "song.mid", "-o", sound, *options], check=True)
    return sound


def main(glottis: str, recording: str, picture: str) -> None:
    figure, panels = plt.subplots(2, figsize=(10, 6), sharex=True, layout="constrained")
    titles = ["A singer (VocalSet, CC BY 4.0)", "Glottis, Tenor"]
    with tempfile.TemporaryDirectory() as folder:
        paths = [recording, sing(glottis, Path(folder))]
        for panel, title, path in zip(panels, titles, paths, strict=True):
            samples, rate = soundfile.read(path, always_2d=True)
            with np.errstate(divide="ignore"):
                powers, *_, image = panel.specgram(
                    samples[:, 0] + 1e-9, NFFT=1024, Fs=rate / 1000, noverlap=768, cmap="magma"
                )
            top_db = 10 * np.log10(powers.max())
            image.set_clim(top_db - RANGE_DB, top_db)
            panel.set(title=title, ylabel="kHz", ylim=(0, 16), xlim=(0, 1000 * SECONDS))
            panel.set_facecolor("black")
    panels[1].set_xlabel("ms")
    figure.savefig(picture, dpi=90)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
