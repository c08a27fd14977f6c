"""pedalboard has the VST3 bundle sing words."""

import json

import numpy as np
import parselmouth
import pytest
from vst3_host import RATE, Host

NOTE = RATE // 2
TEXT = "{de} Grüße,\n\n{en} twinkle little star"


def singing(bundle, lyrics, lookahead=0.0):
    host = Host(bundle)
    state = {"params": {"lookahead": {"f32": lookahead}}, "fields": {"lyrics": lyrics}}
    host.load(json.dumps(state).encode())
    return host


def clip(count):
    """Detached notes, from the second beat on."""
    on = [(NOTE * beat, (0x90, 48, 100)) for beat in range(1, count + 1)]
    return sorted(on + [(frame + NOTE * 4 // 5, (0x80, 48, 0)) for frame, _ in on])


def vowels(samples, count):
    """Praat's formants, sorted by limits that lie between those of Peterson and Barney (1952)."""
    formants = parselmouth.Sound(samples.astype(float), RATE).to_formant_burg()
    heard = ""
    for beat in range(1, count + 1):
        times = (beat + np.linspace(0.3, 0.6, 9)) * NOTE / RATE
        f1, f2 = (np.median([formants.get_value_at_time(n, t) for t in times]) for n in [1, 2])
        heard += "ɑ" if f1 > 550 else "i" if f2 > 1700 else "u"
    return heard


def test_lyrics_travel_in_the_state_and_sing_with_no_editor(bundle):
    original, restored = singing(bundle, "[i] [ɑ]\n[u] [ɑ]"), Host(bundle)
    restored.plugin.raw_state = original.plugin.raw_state
    assert vowels(restored.play(clip(5), 6 * NOTE)[0], 5) == "iɑuɑi"


def test_the_text_is_saved_as_it_was_typed(bundle):
    preset = singing(bundle, TEXT).plugin.preset_data
    state, _ = json.JSONDecoder().raw_decode(preset[48:].decode(errors="replace"))
    assert state["fields"]["lyrics"] == TEXT


@pytest.mark.parametrize(("lookahead", "frames"), [(0.0, 0), (250.0, RATE // 4), (1000.0, RATE)])
def test_the_lookahead_is_reported_as_latency(bundle, lookahead, frames):
    host = singing(bundle, "[ɑ]", lookahead)
    samples = host.play([(NOTE, (0x90, 48, 100))], 2 * RATE)[0]
    assert host.plugin.reported_latency_samples == frames
    # pedalboard does not make up for the latency of an instrument.
    assert np.flatnonzero(samples)[0] == pytest.approx(NOTE + frames, abs=0.015 * RATE)


@pytest.mark.parametrize("lookahead", [0.0, 300.0])
def test_a_bounce_is_the_same_each_time_and_at_any_block_size(bundle, lookahead):
    plugin = singing(bundle, TEXT, lookahead).plugin
    messages = [(bytes(message), (frame + 0.25) / RATE) for frame, message in clip(4)]
    first, *others = (plugin(messages, 3, RATE, 2, block) for block in [512, 512, 97])
    assert first.any()
    for other in others:
        assert np.array_equal(other, first)
