"""The share of sung words that Whisper-base gets wrong, in the first 96 songs.

Usage: word_errors.py GLOTTIS TXT.DONE.DATA ROOT_KEY [RENDER_OPTION...]

A sentence has at most as many errors as words. Needs jiwer mido scipy soundfile torch transformers.
"""

import re
import sys
from pathlib import Path

import jiwer
from singing import RATE, sing, songs
from transformers import pipeline

COUNT = 96


def words(text: str) -> list[str]:
    return re.findall(r"[a-z0-9']+", text.lower())


def main(glottis: str, prompts: str, root: str, *options: str) -> None:
    listen = pipeline("automatic-speech-recognition", "openai/whisper-base")
    manner = {"language": "en", "task": "transcribe", "max_new_tokens": 30, "num_beams": 1}
    wrong, total = 0.0, 0
    for text, notes in songs(Path(prompts), int(root))[:COUNT]:
        samples = sing(glottis, text, notes, options)
        sound = {"raw": 0.5 * samples / abs(samples).max(), "sampling_rate": RATE}
        sung, heard = words(text), words(listen(sound, generate_kwargs=manner)["text"])
        share = min(1.0, jiwer.wer(" ".join(sung), " ".join(heard) or "-"))
        wrong, total = wrong + share * len(sung), total + len(sung)
        if share:
            print(text, " ".join(heard), sep="\t", flush=True)
    print(f"{wrong / total:.1%} of {total} words wrong")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
