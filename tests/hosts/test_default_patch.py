"""Praat measures held notes of the default patch, for the table in docs/models.md."""

import subprocess

import mido
import numpy as np
import parselmouth
import pytest
from parselmouth.praat import call

STEP_S = 0.005


def hold(command, folder, key, seconds=5, options=()):
    """A key, from when its vibrato has grown."""
    track = mido.MidiTrack([mido.Message("note_on", note=key, velocity=100)])
    song, sound = folder / "note.mid", folder / "note.wav"
    mido.MidiFile(tracks=[track]).save(song)
    subprocess.run(
        [command, "render", song, "-o", sound, f"--duration={1 + seconds}", *options], check=True
    )
    return parselmouth.Sound(str(sound)).convert_to_mono().extract_part(1, 1 + seconds)


def roughness(sound):
    pulses = call(sound, "To PointProcess (periodic, cc)", 75, 1000)
    periods = (0, 0, 0.0001, 0.02, 1.3)
    return {
        "hnr_db": call(sound.to_harmonicity_cc(), "Get mean", 0, 0),
        "jitter_percent": 100 * call(pulses, "Get jitter (local)", *periods),
        "shimmer_percent": 100 * call([sound, pulses], "Get shimmer (local)", *periods, 1.6),
    }


def movement(sound):
    """The pitch below 2 Hz is drift, and from there to 12 Hz vibrato."""
    pitch = sound.to_pitch(time_step=STEP_S, pitch_floor=100, pitch_ceiling=1000)
    cents = 1200 * np.log2(pitch.selected_array["frequency"])
    bins, hz = np.fft.rfft(cents - cents.mean()), np.fft.rfftfreq(len(cents), STEP_S)
    drift = np.fft.irfft(bins * (hz < 2))
    vibrato = np.fft.irfft(bins * (hz >= 2) * (hz < 12))
    rises = np.flatnonzero((vibrato[:-1] < 0) & (vibrato[1:] >= 0))[1:-1]
    times = STEP_S * (rises + vibrato[rises] / (vibrato[rises] - vibrato[rises + 1]))
    rates = 1 / np.diff(times)
    depths = np.array([np.ptp(cycle) / 2 for cycle in np.split(vibrato, rises)[1:-1]])
    return {
        "rate_hz": rates.mean(),
        "rate_spread_percent": 100 * rates.std() / rates.mean(),
        "depth_cents": depths.mean(),
        "depth_spread_percent": 100 * depths.std() / depths.mean(),
        "drift_cents": drift.std(),
    }


# Those of the recorded singers.
RANGES = {
    "hnr_db": (14, 27),
    "jitter_percent": (0.2, 0.9),
    "shimmer_percent": (1.5, 4.8),
    "rate_hz": (4.8, 6.8),
    "rate_spread_percent": (4, 15),
    "depth_cents": (20, 111),
    "depth_spread_percent": (17, 49),
    "drift_cents": (4, 14),
}
# On G#4 the second harmonic meets F1, where singers are purer than that. On /a/ at G4, five women of
# VocalSet have 31 to 42 dB, and a median jitter of 0.1%.
ON_FORMANT = {68: {"hnr_db": (27, 31), "jitter_percent": (0.1, 0.2)}}


@pytest.mark.parametrize("key", range(48, 77, 4))
def test_a_held_note_is_as_rough_and_as_unsteady_as_a_singers(command, tmp_path, key):
    sound = hold(command, tmp_path, key)
    found = roughness(sound) | movement(sound)
    print(", ".join(f"{name} {value:.2f}" for name, value in found.items()))
    for name, (low, high) in (RANGES | ON_FORMANT.get(key, {})).items():
        assert low < found[name] < high, name
