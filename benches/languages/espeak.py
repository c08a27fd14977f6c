"""How far the spelling rules agree with eSpeak NG, word by word.

Usage: espeak.py GLOTTIS tuning|test LANGUAGE

Stress and vowel length are dropped, and symbols for the same phoneme are made one. Needs the
program espeak-ng, and for Japanese fugashi unidic-lite.
"""

import re
import subprocess
import sys
import unicodedata

from songs import distance, phones, sentences, spelled, tagger

VOICES = {"it": "it", "es": "es-419", "de": "de", "ja": "ja"}
# Patterns, and what replaces each, in both transcriptions.
COMMON = [("[ˈˌʔ\\s_ʲ-]", ""), ("[ɾʁ]", "r"), ("ɡ", "g")]
SEMIVOWELS = [("[jɪ]", "i"), ("[wʊ]", "u")]
SAME = {
    "it": [*SEMIVOWELS, ("ŋ", "n"), ("(?<=[aeiouɛɔ])ː", ""), (r"(ts|dz|tʃ|dʒ|[^aeiou])\1", r"\1ː")],
    "es": [("jj|ʝ|ʎ", "j"), *SEMIVOWELS, ("ɛ", "e"), ("ɔ", "o"), ("ː", ""), ("r+", "r")],
    "de": [("ː", ""), ("ɑ", "a"), ("χ", "x"), ("ɔ[øʏ]", "ɔy"), ("[ɜɐ]|ər", "r"), ("r+", "r")],
    "ja": [
        ("ᵝ", ""),
        ("ɯ", "u"),
        ("[ɴŋɲ]", "n"),
        ("[ɽɺ]", "r"),
        ("d?ʑ", "ʑ"),
        (r"(.)\1|(.)ː", r"\1\2"),
    ],
}


def plain(ipa: str, language: str) -> str:
    # The cedilla of ç is the one mark that makes another phoneme.
    parts = unicodedata.normalize("NFD", ipa).replace("c\u0327", "ç")
    ipa = "".join(c for c in parts if not unicodedata.combining(c))
    for pattern, replacement in COMMON + SAME[language]:
        ipa = re.sub(pattern, replacement, ipa)
    return ipa


def words(text: str, language: str) -> list[str]:
    if language == "ja":
        return [spelled(word.surface, language) for word in tagger()(text)]
    return text.lower().split()


def main(glottis: str, folder: str, language: str) -> None:
    texts = sentences(folder, language)
    unique = sorted({word for text in texts for word in words(text, language)})
    same = wrong = total = 0
    for word in unique:
        command = ["espeak-ng", "-q", "--ipa", "-v", VOICES[language], word]
        theirs = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        theirs = plain(theirs, language)
        ours = plain("".join(phones(glottis, word, language)), language)
        same, wrong, total = (
            same + (ours == theirs),
            wrong + distance(theirs, ours),
            total + len(theirs),
        )
        if ours != theirs:
            print(f"{word}\t{ours}\t{theirs}")
    print(f"{language}: {1 - wrong / total:.1%} of symbols and {same} of {len(unique)} words agree")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
