"""The pitch track of `glottis analyze` against Praat's, and the fit on real speech."""

import subprocess

import numpy as np
import parselmouth
import pytest


def analyze(command, recording, folder):
    subprocess.run([command, "analyze", recording, "-o", folder / "frames.csv"], check=True)
    return np.genfromtxt(folder / "frames.csv", delimiter=",", names=True)


def agreement(frames, recording, ceiling_hz):
    """For each frame that Praat finds voiced, whether ours is within 50 cents."""
    pitch = parselmouth.Sound(str(recording)).to_pitch(pitch_ceiling=ceiling_hz)
    theirs = pitch.selected_array["frequency"]
    ours = frames["f0"][np.round(pitch.xs() / 0.005).astype(int)]
    return np.abs(np.log2((ours[theirs > 0] + 1e-9) / theirs[theirs > 0])) < 50 / 1200


@pytest.mark.parametrize(("speaker", "least"), [("slt", 0.965), ("bdl", 0.955)])
def test_speech_has_praats_pitch_and_pulses_that_fit(command, data, tmp_path, speaker, least):
    agrees, correlations = [], []
    for recording in sorted((data / "arctic" / speaker / "wav").iterdir())[3::40]:
        frames = analyze(command, recording, tmp_path)
        agrees.extend(agreement(frames, recording, 600))
        correlations.extend(frames["correlation"][frames["f0"] > 0])
    print(f"{speaker}: pitch {np.mean(agrees):.3f}, correlation {np.mean(correlations):.3f}")
    assert np.mean(agrees) >= least
    assert np.mean(correlations) > 0.87


def test_singing_has_praats_pitch_up_to_1000_hz(command, data, tmp_path):
    for recording in sorted((data / "voices").glob("*.wav")):
        # The women are also played faster, which takes the highest notes to 1000 Hz.
        for speed in (
            (1, 1.65) if "straight" in recording.name or "singing" in recording.name else (1,)
        ):
            sound = parselmouth.Sound(str(recording))
            sound.override_sampling_frequency(round(sound.sampling_frequency * speed))
            sound.save(str(tmp_path / "in.wav"), "WAV")
            frames = analyze(command, tmp_path / "in.wav", tmp_path)
            share = np.mean(agreement(frames, tmp_path / "in.wav", 1100))
            print(f"{recording.name} at {speed}: {share:.3f}")
            assert share >= 0.985
