"""A producer's first verse in Ardour: typed, looped, edited, saved, reopened and exported.

Usage: verse.py GLOTTIS.VST3 FOLDER

The folder is emptied, and keeps the session, the exports and pictures of the screen.
"""

import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import mido
import numpy as np
import parselmouth
from ardour import RATE, Ardour, click, press, run, wait_for, write

# In the plugin's window, at its default size.
LYRICS, WORDS_TAB, LOOKAHEAD = (500, 110), (70, 576), (850, 672)

VERSE = (
    "she saw two soft sheep too\nsoon she saw Sue shop cheap\n{bar 6} shop soon see Sue's soft seat"
)
# With "sushi" for "sheep", all after it is a note later, and the pin skips "cheap".
VOWELS = "iɑuɑuiu" + "uiɑuɑ" + "ɑuiuɑi"
# A waltz at 120 a minute, with a note on each beat from the second bar on.
KEYS = [48, 50, 52, 50, 48, 47] * 3
BEATS_S = 1.5 + 0.5 * np.arange(len(KEYS))
BAR_4, END_S = 6, 12.0
LOOKAHEAD_MS = 300


def write_clip(path: Path) -> None:
    song = mido.MidiFile(ticks_per_beat=480)
    track = song.add_track()
    track.append(mido.MetaMessage("time_signature", numerator=3, denominator=4))
    for number, key in enumerate(KEYS):
        track.append(mido.Message("note_on", note=key, velocity=100, time=0 if number else 1440))
        track.append(mido.Message("note_off", note=key, time=480))
    song.save(path)


def read(path: Path, start_s: float = 0.0) -> Any:
    """The left side, in its place in the song."""
    return np.pad(parselmouth.Sound(str(path)).values[0], (round(start_s * RATE), 0))


def vowels(samples: Any, beats_s: Any) -> str:
    """Praat's formants, sorted by limits that lie between those of Peterson and Barney (1952)."""
    formants, heard = parselmouth.Sound(samples, RATE).to_formant_burg(maximum_formant=5000), ""
    for beat_s in beats_s:
        times = beat_s + np.linspace(0.08, 0.2, 9)
        f1, f2 = (np.median([formants.get_value_at_time(n, t) for t in times]) for n in [1, 2])
        heard += "ɑ" if f1 > 520 else "i" if f2 > 1700 else "u"
    return heard


def lateness_ms(samples: Any) -> Any:
    """For each beat, when the sound below 1 kHz comes within 10 dB of its vowel's."""
    low = parselmouth.praat.call(
        parselmouth.Sound(samples, RATE), "Filter (pass Hann band)", 0, 1000, 100
    )
    power = np.convolve(low.values[0] ** 2, np.hanning(RATE // 70), "same")[:: RATE // 1000]
    spans = [power[beat_ms - 60 : beat_ms + 150] for beat_ms in (1000 * BEATS_S).astype(int)]
    return np.array([np.argmax(span > 0.1 * span[-70:].mean()) - 60 for span in spans])


def pitch_cents(samples: Any, beats_s: Any) -> Any:
    pitch = parselmouth.Sound(samples, RATE).to_pitch(0.005)
    times = np.add.outer(beats_s, np.linspace(0.08, 0.18, 6)).ravel()
    return 1200 * np.log2([pitch.get_value_at_time(time_s) for time_s in times])


def perform(ardour: Ardour, folder: Path) -> list[Any]:
    """An export from the fourth bar, and two of the whole song."""
    write_clip(folder / "clip.mid")
    ardour.import_clip(folder / "clip.mid", "Glottis")
    editor = ardour.open_editor("Glottis")
    click(editor, LYRICS)
    write(VERSE)
    click(editor, WORDS_TAB)
    click(editor, LOOKAHEAD, button=3)
    write(f"{LOOKAHEAD_MS}\n")
    time.sleep(8)
    assert ardour.latency() == LOOKAHEAD_MS * RATE // 1000, "the look-ahead did not stay"

    # Once through the song, and then three times round the third and fourth bars.
    ardour.keys("Home", "space")
    time.sleep(END_S)
    ardour.keys("space")
    ardour.lua(f"""Editor:set_loop_range(
        Temporal.timepos_t({3 * RATE}), Temporal.timepos_t({6 * RATE}), "loop")""")
    ardour.keys("l")
    time.sleep(10)
    run("import", "-window", "root", folder / "looping.png")
    ardour.keys("space", "ctrl+s")
    wait_for("saved session", lambda: not ardour.has_changes())

    click(editor, LYRICS)
    press("ctrl+Home", *["Right"] * VERSE.index("sheep"), *["Delete"] * len("sheep"))
    write("sushi")
    wait_for("mark of a change", ardour.has_changes)
    ardour.keys("ctrl+s")
    wait_for("saved session", lambda: not ardour.has_changes())
    run("import", "-window", "root", folder / "edited.png")
    ardour.close()

    ardour.open()
    assert ardour.latency() == LOOKAHEAD_MS * RATE // 1000, "the look-ahead was not saved"
    ranges = [("part", BEATS_S[BAR_4] - 0.4), ("first", 0.0), ("second", 0.0)]
    return [read(ardour.export(name, start_s, END_S), start_s) for name, start_s in ranges]


def check(part: Any, first: Any, second: Any) -> None:
    late_ms, later_s = lateness_ms(first), BEATS_S[BAR_4 + 1 :]
    apart = abs(pitch_cents(part, later_s) - pitch_cents(first, later_s)).max()
    print(f"Vowels: {vowels(first, BEATS_S)}, from {late_ms.min()} to {late_ms.max()} ms late")
    print(f"From bar 4: {vowels(part, BEATS_S[BAR_4:])}, with a pitch within {apart:.1f} cents")
    print(f"Two exports differ by at most {abs(first - second).max():.1e}")
    assert vowels(first, BEATS_S) == VOWELS
    assert vowels(part, BEATS_S[BAR_4:]) == VOWELS[BAR_4:]
    assert abs(late_ms).max() <= 20
    assert np.array_equal(first, second)
    assert apart < 8


def main(bundle: Path, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    manager = subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL)
    ardour = Ardour(bundle, folder)
    try:
        check(*perform(ardour, folder))
    finally:
        run("import", "-window", "root", folder / "last.png")
        ardour.close()
        manager.terminate()


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*(Path(path).absolute() for path in sys.argv[1:]))
