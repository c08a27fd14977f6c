"""What the benchmarks of the singing voice share: sentences set to tunes, and singing them."""

import random
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import mido
import soundfile
from scipy.signal import resample_poly

RATE = 16_000
DICTIONARY = Path(__file__).parents[2] / "assets" / "cmudict" / "cmudict.dict"
MAJOR = (0, 2, 4, 5, 7, 9, 11, 12)
FIRST_MS, LAST_MS = 500, 1250


class Note(NamedTuple):
    key: int
    start_ms: int
    end_ms: int


def stresses() -> dict[str, list[bool]]:
    """For each word, whether each of its syllables has the main stress."""
    entries = (line.split("#")[0].split() for line in DICTIONARY.read_text("utf-8").splitlines())
    return {word: ["1" in it for it in phones if it[-1].isdigit()] for word, *phones in entries}


def melody(seed: str, long_notes: list[bool], root: int) -> list[Note]:
    """A walk through the major scale above `root`, in steps of up to a third."""
    dice = random.Random(seed)
    degree, now_ms, notes = dice.choice((0, 2, 4)), FIRST_MS, []
    for count, is_long in enumerate(long_notes, 1):
        length_ms = dice.choice((500, 500, 750) if is_long else (250, 250, 500))
        end_ms = now_ms + (LAST_MS if count == len(long_notes) else length_ms)
        notes.append(Note(root + MAJOR[degree], now_ms, end_ms))
        step = dice.choice((-2, -1, -1, 0, 1, 1, 2))
        degree, now_ms = sorted((0, degree + step, len(MAJOR) - 1))[1], end_ms
    return notes


def songs(prompts: Path, root: int) -> list[tuple[str, list[Note]]]:
    """The prompts of CMU ARCTIC with 8 to 14 syllables and no name or number, with their tunes."""
    known, chosen = stresses(), []
    for name, text in re.findall(r'(\w+) "(.*)"', prompts.read_text()):
        words = re.findall(r"[a-z']+", text.lower())
        is_plain = not re.search(r"[0-9]| [A-Z][a-z]", text) and set(words) <= known.keys()
        long_notes = [it and len(word) > 3 for word in words for it in known.get(word, [])]
        if is_plain and len(long_notes) in range(8, 15):
            chosen.append((text, melody(name, long_notes, root)))
    return chosen


def read(path: Path) -> Any:
    """The left side, at the judges' rate."""
    samples, rate = soundfile.read(path, always_2d=True)
    return resample_poly(samples[:, 0], RATE, rate)


def sing(
    glottis: str, text: str, notes: Sequence[Note], options: Sequence[str], velocity: int = 100
) -> Any:
    song, now_ms = mido.MidiFile(ticks_per_beat=500), 0
    track = song.add_track()
    for key, start_ms, end_ms in notes:
        track.append(mido.Message("note_on", note=key, velocity=velocity, time=start_ms - now_ms))
        track.append(mido.Message("note_off", note=key, time=end_ms - start_ms))
        now_ms = end_ms
    with tempfile.TemporaryDirectory() as folder:
        midi, wav = Path(folder, "song.mid"), Path(folder, "song.wav")
        song.save(midi)
        command = [glottis, "render", str(midi), "-o", str(wav), "--lyrics", text, *options]
        subprocess.run(command, check=True, capture_output=True)
        return read(wav)
