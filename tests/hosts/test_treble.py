"""The top octaves of the solo presets, for the table in docs/models.md."""

import numpy as np
import pytest
from scipy import ndimage, signal
from test_default_patch import hold

# The lowest and the highest key that suit each preset.
RANGES = {
    "Default": (36, 84),
    "Bass": (40, 64),
    "Baritone": (45, 67),
    "Tenor": (48, 72),
    "Alto": (53, 77),
    "Soprano": (60, 84),
    "Pop Belt": (55, 76),
    "Child": (60, 79),
    "Hum": (48, 72),
}
RATE = 48_000


def buzz(samples, starts, periods):
    """The median likeness of 8 ms from 6 to 11 kHz to the same a period later."""
    passed = signal.sosfiltfilt(
        signal.butter(4, (6e3, 11e3), "band", fs=RATE, output="sos"), samples
    )
    analytic, size, likenesses = signal.hilbert(passed), RATE // 125, []
    for start, period in zip(starts, periods, strict=True):
        first = analytic[start : start + size]
        around = analytic[start + int(0.97 * period) : start + int(1.03 * period) + size + 1]
        later = np.lib.stride_tricks.sliding_window_view(around, size)
        products = abs(later @ first.conj()) / np.linalg.norm(later, axis=1)
        likenesses.append(products.max() / np.linalg.norm(first))
    return np.median(likenesses)


def relief(samples, starts, periods):
    """The median departure of the envelope from a cubic, from 4.5 to 12 kHz, in dB RMS."""
    found = []
    for start, period in zip(starts, periods, strict=True):
        hz, envelope = signal.welch(samples[start : start + RATE // 5], RATE, nperseg=2048)
        f0 = RATE / period
        for _ in range(2):
            envelope = ndimage.uniform_filter1d(
                envelope, round(f0 * max(1, round(400 / f0)) / hz[1])
            )
        band = (hz > 4500) & (hz < 12_000)
        octaves, levels = np.log2(hz[band]), 10 * np.log10(envelope[band])
        found.append(np.std(levels - np.polynomial.Polynomial.fit(octaves, levels, 3)(octaves)))
    return np.median(found)


@pytest.mark.parametrize("preset", RANGES)
def test_a_soloist_has_the_buzz_and_the_relief_of_recorded_singers(command, tmp_path, preset):
    for key in np.linspace(*RANGES[preset], 4).round().astype(int):
        sound = hold(command, tmp_path, key, 1.6, ["--preset", preset, "--set", "room=0"])
        pitch = sound.to_pitch(pitch_floor=55, pitch_ceiling=1200)
        times = np.arange(0.1, 1.3, 0.04)
        periods = [RATE / pitch.get_value_at_time(time) for time in times]
        frames = sound.values[0], (times * RATE).astype(int), periods
        found = buzz(*frames), relief(*frames)
        print(f"{preset} {key}: buzz {found[0]:.2f}, relief {found[1]:.1f} dB")
        assert 0.32 <= found[0] <= 0.80 and 2.9 <= found[1] <= 6.5, key
