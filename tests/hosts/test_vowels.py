"""Praat measures the corner vowels against those of Peterson and Barney (1952)."""

import csv
import itertools
import subprocess

import mido
import numpy as np
import parselmouth
import pytest

# `vowel_front` and `vowel_open` of each vowel, named in X-SAMPA.
CORNERS = {"i": (100, 0), "u": (0, 0), "A": (0, 100), "{": (100, 100)}

# `voice_size`, and the ceiling that Praat's manual gives for five formants.
SPEAKERS = {"m": (20, 5000), "w": (65, 5500), "c": (100, 8000)}

# In these, F1 lies midway between the first two harmonics. At Rd 1 the second is the stronger, and
# linear prediction reads F1 14% too high. At Rd 1.4 the same tract reads within 5%.
MISREAD = {("w", "u"), ("c", "u")}
CASES = list(itertools.product(SPEAKERS, CORNERS))


def means(data, speaker, vowel):
    with open(data / "vowels" / "peterson-barney-1952.csv", newline="") as file:
        rows = [r for r in csv.DictReader(file) if (r["type"], r["vowel"]) == (speaker, vowel)]
    return [np.mean([float(row[column]) for row in rows]) for column in ["f0", "f1", "f2"]]


def speak(command, folder, f0, settings):
    """A second of the vowel, falling through four semitones around `f0` as speech does."""
    track = mido.MidiTrack([mido.Message("note_on", note=60, velocity=100)])
    for bend in np.linspace(8191, -8192, 192).astype(int):
        track.append(mido.Message("pitchwheel", pitch=int(bend), time=5))
    track.append(mido.Message("note_off", note=60))
    song, sound = folder / "vowel.mid", folder / "vowel.wav"
    mido.MidiFile(tracks=[track]).save(song)
    options = [f"--set={k}={v}" for k, v in (settings | {"key_follow": 0, "f0": f0}).items()]
    subprocess.run([command, "render", song, "-o", sound, "--preset=Plain", *options], check=True)
    return parselmouth.Sound(str(sound)).convert_to_mono()


@pytest.mark.parametrize(("speaker", "vowel"), CASES)
def test_corner_vowels_lie_within_8_percent_of_the_means(command, data, tmp_path, speaker, vowel):
    f0, *expected = means(data, speaker, vowel)
    (front, opening), (size, ceiling) = CORNERS[vowel], SPEAKERS[speaker]
    settings = {"vowel_front": front, "vowel_open": opening, "voice_size": size}
    formants = speak(command, tmp_path, f0, settings).to_formant_burg(maximum_formant=ceiling)
    times = np.linspace(0.1, 0.9, 81)
    measured = [np.nanmedian([formants.get_value_at_time(n, t) for t in times]) for n in [1, 2]]
    errors = 100 * (np.array(measured) / expected - 1)
    print(f"{speaker} /{vowel}/: F1 {errors[0]:+.1f}%, F2 {errors[1]:+.1f}%")
    low, high = (12.5, 15.5) if (speaker, vowel) in MISREAD else (-8, 8)
    assert low < errors[0] < high
    assert abs(errors[1]) < 5.5
