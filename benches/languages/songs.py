"""The sentences of the language benchmarks, and what `glottis` makes of them."""

import json
import subprocess
from functools import cache
from pathlib import Path
from typing import Any


def sentences(folder: str, language: str) -> list[str]:
    return (Path(__file__).parent / folder / f"{language}.txt").read_text("utf-8").splitlines()


@cache
def tagger() -> Any:
    import fugashi

    return fugashi.Tagger()


def spelled(text: str, language: str) -> str:
    """The text as it is given to a singer. Japanese is respelled in katakana, by UniDic."""
    if language != "ja":
        return text
    return "".join(word.feature.pron or word.surface for word in tagger()(text))


def phones(glottis: str, text: str, language: str) -> list[str]:
    """The IPA of each note."""
    command = [glottis, "phones", text, "--language", language, "--json"]
    notes = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return [note["ipa"] for note in notes]


def distance(a: str, b: str) -> int:
    """Levenshtein's."""
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        above, row = row, [i]
        for j, y in enumerate(b):
            row.append(min(above[j] + (x != y), above[j + 1] + 1, row[j] + 1))
    return row[-1]
