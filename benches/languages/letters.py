"""The share of letters that Whisper-small gets wrong in sung sentences.

Usage: letters.py GLOTTIS tuning|test LANGUAGE ROOT_KEY [RENDER_OPTION...]

Each syllable has a note of 0.25 to 0.75 s, in the major scale up to an octave above ROOT_KEY.
Spaces, punctuation and capitals do not count, and a sentence has at most as many errors as letters.
Needs mido scipy soundfile torch transformers, and for Japanese fugashi unidic-lite.

WHISPER_INT8 may name a folder with the model converted for CTranslate2, which is faster:
ct2-transformers-converter --model openai/whisper-small --quantization int8 --output_dir FOLDER
"""

import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import mido
import soundfile
from scipy.signal import resample_poly
from songs import distance, phones, sentences, spelled

JUDGE = "openai/whisper-small"
RATE = 16_000
SCALE = (0, 2, 4, 5, 7, 9, 11, 12)
LENGTHS_MS = (250, 250, 250, 500, 500, 750)
LAST_MS = 1250

Listener = Callable[[Any, str], str]


def write_tune(path: Path, seed: str, count: int, root: int) -> None:
    dice, song = random.Random(seed), mido.MidiFile(ticks_per_beat=500)
    track, degree = song.add_track(), dice.choice([0, 2, 4])
    for index in range(count):
        key = root + SCALE[degree]
        length = LAST_MS if index + 1 == count else dice.choice(LENGTHS_MS)
        track.append(mido.Message("note_on", note=key, velocity=100, time=0 if index else 500))
        track.append(mido.Message("note_off", note=key, time=length))
        degree = min(7, max(0, degree + dice.choice([-2, -1, -1, 0, 1, 1, 2])))
    song.save(path)


def sing(glottis: str, text: str, language: str, root: int, options: list[str]) -> Any:
    with tempfile.TemporaryDirectory() as folder:
        tune, wav = Path(folder, "tune.mid"), Path(folder, "sung.wav")
        write_tune(tune, text, len(phones(glottis, text, language)), root)
        words = ["--lyrics", text, "--language", language]
        command = [glottis, "render", str(tune), "-o", str(wav), *words, *options]
        subprocess.run(command, check=True, capture_output=True)
        sound, rate = soundfile.read(wav)
    sound = resample_poly(sound.mean(axis=1), RATE, rate)
    return 0.5 * sound / abs(sound).max()


def whisper() -> Listener:
    from transformers import WhisperForConditionalGeneration, WhisperProcessor

    ears = WhisperProcessor.from_pretrained(JUDGE)
    judge = WhisperForConditionalGeneration.from_pretrained(JUDGE)

    def listen(sound: Any, language: str) -> str:
        inputs = ears(sound, sampling_rate=RATE, return_tensors="pt")
        tokens = judge.generate(**inputs, language=language, task="transcribe", max_new_tokens=40)
        return str(ears.decode(tokens[0], skip_special_tokens=True))

    return listen


def whisper_int8(folder: str) -> Listener:
    import ctranslate2
    from transformers import WhisperProcessor

    ears = WhisperProcessor.from_pretrained(JUDGE)
    judge = ctranslate2.models.Whisper(folder, compute_type="int8", intra_threads=1)

    def listen(sound: Any, language: str) -> str:
        features = ears(sound, sampling_rate=RATE, return_tensors="np").input_features.copy()
        names = ("startoftranscript", language, "transcribe", "notimestamps")
        prompt = ears.tokenizer.convert_tokens_to_ids([f"<|{name}|>" for name in names])
        inputs = ctranslate2.StorageView.from_array(features)
        [result] = judge.generate(inputs, [prompt], beam_size=1, max_length=80)
        return str(ears.decode(result.sequences_ids[0], skip_special_tokens=True))

    return listen


def letters(text: str, language: str) -> str:
    return "".join(c for c in spelled(text, language).lower() if c.isalnum())


def main(listen: Listener, arguments: list[str]) -> None:
    glottis, folder, language, root, *options = arguments
    wrong = total = 0
    for text in sentences(folder, language):
        heard = listen(
            sing(glottis, spelled(text, language), language, int(root), options), language
        )
        expected = letters(text, language)
        errors = min(len(expected), distance(expected, letters(heard, language)))
        wrong, total = wrong + errors, total + len(expected)
        if errors:
            print(f"{text}\t{heard.strip()}", flush=True)
    print(f"{language}: {wrong / total:.1%} of {total} letters wrong")


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    int8 = os.environ.get("WHISPER_INT8")
    main(whisper_int8(int8) if int8 else whisper(), sys.argv[1:])
