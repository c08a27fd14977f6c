"""pedalboard plays the VST3 bundle."""

import json
from pathlib import Path

import numpy as np
import parselmouth
import pytest
from scipy.signal import find_peaks
from scipy.signal.windows import blackmanharris
from vst3_host import RATE, Host

FORMATS = Path(__file__).parents[1] / "formats"

STEADY = dict.fromkeys(
    ["Aspiration", "Jitter", "Shimmer", "Scoop", "Fall", "Drift", "Vibrato depth"], "0"
) | {"Life": "0", "Turbulence": "0", "Attack": "10", "Release": "20"}

PHRASE = [(0, (0x90, 55, 100)), (5003, (0x90, 62, 70)), (9001, (0x80, 55, 0))]


@pytest.fixture
def host(bundle):
    host = Host(bundle)
    host.set(STEADY)
    return host


def key_of(hertz):
    return 69 + 12 * np.log2(hertz / 440)


def keys(samples):
    """The partials below the octave of the lowest, as keys."""
    bins = 1 << 20
    spectrum = np.abs(np.fft.rfft(samples * blackmanharris(len(samples)), bins))
    peaks, _ = find_peaks(spectrum, height=spectrum.max() / 300)
    return list(key_of(peaks[peaks < 1.95 * peaks[0]] * RATE / bins))


def to_a_cent(*expected):
    return pytest.approx(list(expected), abs=0.01)


def level_db(samples):
    return 10 * np.log10(np.mean(samples**2))


def test_the_plugin_is_an_instrument_that_praat_hears_in_tune(host):
    assert host.plugin.is_instrument
    assert host.plugin.name == "Glottis"
    for key in [45, 57, 69, 81]:
        sound = parselmouth.Sound(host.sing((0x90, key, 100)).astype(float), RATE)
        pitch = sound.to_pitch(pitch_ceiling=1200).selected_array["frequency"]
        assert [key_of(np.median(pitch))] == to_a_cent(key)
        assert not host.sing((0x80, key, 0)).any()


def test_automation_moves_pitch_and_level(host):
    host.set({"Drone": "on", "f0": "110 Hz"})
    assert keys(host.sing()) == to_a_cent(45)
    host.set({"f0": "220"})
    before = host.sing()
    assert keys(before) == to_a_cent(57)
    host.set({"Gain": "-12 dB"})
    assert level_db(before) - level_db(host.sing()) == pytest.approx(12, abs=0.1)


def test_a_fresh_instance_sings_the_same_samples_from_saved_state(bundle):
    original, restored = Host(bundle), Host(bundle)
    original.set({"Rd": "1.83", "Phonation": "creaky", "Singers": "3", "Portamento": "on"})
    original.sing()
    restored.plugin.raw_state = original.plugin.raw_state
    assert restored.parameters["Phonation"].string_value == "creaky"
    restored.sing()
    expected = original.play(PHRASE)
    assert np.array_equal(restored.play(PHRASE), expected)
    assert not np.array_equal(Host(bundle).play(PHRASE), expected)


def test_a_tuning_travels_in_the_state(bundle):
    original, restored = Host(bundle), Host(bundle)
    original.sing()
    original.load((FORMATS / "state-v1.json").read_bytes())
    restored.plugin.raw_state = original.plugin.raw_state
    for host in [original, restored]:
        assert keys(host.sing((0x90, 62, 100))) == to_a_cent(60 + 12 * np.log2(5 / 4))


def test_block_sizes_change_no_sample(bundle):
    def play(block):
        host = Host(bundle)
        host.block = block
        return host.play(PHRASE)

    expected = play(64)
    assert expected.any()
    for block in [1, 997, 8192]:
        assert np.array_equal(play(block), expected), block


def test_the_pedal_holds_a_note_and_a_held_key_outlives_it(host):
    host.sing((0x90, 60, 100), (0x90, 64, 100), (0xB0, 64, 64))
    assert keys(host.sing((0x80, 60, 0), (0x80, 64, 0))) == to_a_cent(60, 64)
    host.sing((0x90, 64, 100))
    assert keys(host.sing((0xB0, 64, 0))) == to_a_cent(64)
    assert not host.sing((0x80, 64, 0)).any()


def test_bend_reaches_its_range_and_returns_to_the_centre(host):
    assert keys(host.sing((0x90, 60, 100), (0xE0, 0x7F, 0x7F))) == to_a_cent(62)
    assert keys(host.sing((0xE0, 0, 0))) == to_a_cent(58)
    host.set({"Bend range": "48"})
    assert keys(host.sing((0xE0, 0, 0x40))) == pytest.approx([60], abs=0.002)


def test_a_bend_range_that_is_closed_by_the_null_rpn_on_one_sample_applies(host):
    rpn = [(101, 0), (100, 0), (6, 12), (38, 0), (101, 127), (100, 127)]
    host.sing(*[(0xB0, number, value) for number, value in rpn])
    assert keys(host.sing((0x90, 57, 100), (0xE0, 0x7F, 0x7F))) == to_a_cent(69)


def test_mpe_bends_each_note_by_its_own_channel_plus_the_master(host):
    host.set({"MPE": "on"})
    assert keys(host.sing((0xE1, 0, 0x3C), (0x91, 60, 100), (0x92, 64, 100))) == to_a_cent(57, 64)
    assert keys(host.sing((0xE0, 0x7F, 0x7F))) == to_a_cent(59, 66)


def test_controllers_that_a_host_restores_to_one_half_change_nothing(bundle):
    """Ardour does this when it opens a project."""

    def play(value):
        host = Host(bundle)
        host.sing()
        hidden = [p for name, p in host.parameters.items() if name.startswith("MIDI Ch. ")]
        assert len(hidden) == 2080
        for parameter in hidden if value is not None else []:
            # JUCE passes on only a value that has changed.
            parameter.raw_value = 0.0
            parameter.raw_value = value
        return host.play(PHRASE)

    untouched = play(None)
    assert np.array_equal(play(0.5), untouched)
    assert np.array_equal(play(float("nan")), untouched)
    assert not np.array_equal(play(64 / 127), untouched)


def test_the_class_id_is_the_one_that_was_released(host):
    released = json.loads((FORMATS / "parameters-v1.json").read_text())
    assert host.plugin.preset_data[8:40].decode() == released["vst3_class_id"]


def test_nan_and_infinity_are_harmless(host):
    for bad in [float("inf"), float("-inf"), float("nan")]:
        for name in ["Rd", "Singers", "Phonation", "MIDI Ch. 1 Pitch Bend", "MIDI Ch. 1 CC 1"]:
            host.parameters[name].raw_value = bad
        assert host.sing((0x90, 60, 100)).any()
        assert not host.sing((0x80, 60, 0)).any()


def test_damaged_state_changes_nothing(host):
    host.sing()
    before, whole = host.plugin.raw_state, (FORMATS / "state-v1.json").read_bytes()
    wrong_type = b'{"params": {"rd": {"f32": "lax"}}, "fields": {}}'
    for damaged in [whole[:-9], b"", b"\xff" * 64, whole.replace(b"60.0", b"NaN"), wrong_type]:
        host.load(damaged)
        assert host.plugin.raw_state == before
    assert keys(host.sing((0x90, 62, 100))) == to_a_cent(62)


def test_state_from_a_newer_version_opens(host):
    state = json.loads((FORMATS / "state-v1.json").read_bytes())
    state["params"] |= {"lung_size": {"f32": 3.0}, "singers": {"i32": -5}}
    state["params"] |= {"life": {"f32": 0.0}, "turbulence": {"f32": 0.0}}
    state["fields"] |= {"format_version": "9", "costume": "red"}
    host.sing()
    host.load(json.dumps(state).encode())
    assert keys(host.sing((0x90, 62, 100))) == to_a_cent(60 + 12 * np.log2(5 / 4))


def test_an_absurd_sample_rate_gives_silence(bundle):
    plugin = Host(bundle).plugin
    for rate, sings in [(2_000_000, False), (100, False), (RATE, True)]:
        samples = plugin([(bytes([0x90, 60, 100]), 0.0)], 0.2, rate, num_channels=2)
        assert np.isfinite(samples).all()
        assert samples.any() == sings
