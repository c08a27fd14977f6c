"""Whisper's word error rate on what `glottis say` makes of the sentences that a voice never saw.

Usage: words.py GLOTTIS TXT.DONE.DATA [OPTION...]

Every tenth prompt is spoken, with any further options.
Needs jiwer scipy soundfile torch transformers.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import jiwer
import soundfile
from scipy.signal import resample_poly
from transformers import WhisperForConditionalGeneration, WhisperProcessor

JUDGE = "openai/whisper-base"
JUDGES_RATE = 16_000


def spelled(text: str) -> str:
    return " ".join(re.findall(r"[a-z0-9']+", text.lower()))


def main(glottis: str, prompts: Path, options: list[str]) -> None:
    texts = re.findall(r'"(.*)"', prompts.read_text())[9::10]
    ears = WhisperProcessor.from_pretrained(JUDGE)
    judge = WhisperForConditionalGeneration.from_pretrained(JUDGE)
    heard = []
    with tempfile.TemporaryDirectory() as folder:
        wav = Path(folder, "said.wav")
        for text in texts:
            subprocess.run([glottis, "say", text, "-o", wav, *options], check=True)
            sound, rate = soundfile.read(wav)
            sound = resample_poly(sound, JUDGES_RATE, rate)
            inputs = ears(sound, sampling_rate=JUDGES_RATE, return_tensors="pt")
            tokens = judge.generate(**inputs, language="en", task="transcribe", max_new_tokens=40)
            heard.append(spelled(ears.decode(tokens[0], skip_special_tokens=True)))
            if heard[-1] != spelled(text):
                print(f"said:  {spelled(text)}\nheard: {heard[-1]}")
    print(f"{jiwer.wer([spelled(text) for text in texts], heard):.1%} of words wrong")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]), sys.argv[3:])
