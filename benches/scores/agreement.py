"""Compares `glottis score` with music21 on every MusicXML file in a folder.

    python benches/scores/agreement.py target/release/glottis FOLDER

music21 expands the repeats. Glottis runs with --strict-time, since music21 plays no fermata or
ritardando. A note agrees if it has the same key and starts within 5 ms. Each difference is put
under the first reason that explains it, and any other is printed.
"""

import json
import re
import subprocess
import sys
import warnings
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from music21 import converter, harmony, spanner, stream

TOLERANCE_S = 0.005


@dataclass
class Note:
    start: float
    length: float
    key: int
    texts: list[str]
    is_grace: bool = False
    is_shortened: bool = False


def letters(text: str) -> str:
    """Without a verse's label, spaces and punctuation."""
    return re.sub(r"[\W_]", "", re.sub(r"^\d+[.,]", "", text))


def mend(staves: list[Any]) -> None:
    """music21 expands each staff alone, so its staves can drift apart. This gives all of them the
    endings that stand over the first, and the length of the shortest pickup."""
    bars = [list(staff.getElementsByClass(stream.Measure)) for staff in staves]
    pickup = min(own[0].quarterLength for own in bars)
    for staff, own in zip(staves, bars, strict=True):
        if not staff.getElementsByClass(spanner.RepeatBracket):
            for ending in staves[0].getElementsByClass(spanner.RepeatBracket):
                spanned = [own[bars[0].index(bar)] for bar in ending.getSpannedElements()]
                staff.insert(0, spanner.RepeatBracket(spanned, number=ending.number))
        if own[0].quarterLength > pickup and not own[0].flatten().notes:
            own[0].getElementsByClass("Rest")[0].quarterLength = pickup
            own[0].clearCache()


def music21_notes(path: Path) -> list[list[Note]]:
    """The notes of each staff, as they sound."""
    score: Any = converter.parse(path, forceSource=True).toSoundingPitch()
    mend(list(score.getElementsByClass(stream.Part)))
    score = score.expandRepeats()
    spans = score.flatten().metronomeMarkBoundaries()

    def seconds(offset: float) -> float:
        return float(
            sum(
                (min(offset, end) - start) * 60 / (mark.getQuarterBPM() or 120)
                for start, end, mark in spans
                if offset > start
            )
        )

    return [staff_notes(staff, seconds) for staff in score.getElementsByClass(stream.Part)]


def staff_notes(staff: Any, seconds: Any) -> list[Note]:
    notes: list[Note] = []
    tied: dict[int, Note] = {}
    for chord in staff.flatten().notes:
        if isinstance(chord, harmony.Harmony):
            continue
        start, end = seconds(chord.offset), seconds(chord.offset + chord.quarterLength)
        texts = [letters(lyric.text) for lyric in chord.lyrics if lyric.text]
        marks = {mark.name for mark in chord.articulations}
        is_shortened = bool(marks & {"staccato", "staccatissimo", "breath mark", "caesura"})
        for tone in getattr(chord, "notes", [chord]):
            key, tie = tone.pitch.midi, tone.tie.type if tone.tie else None
            note = tied.pop(key, None) if tie in ("stop", "continue") else None
            if note and abs(note.start + note.length - start) < TOLERANCE_S:
                note.length = end - note.start
                note.is_shortened |= is_shortened
            else:
                note = Note(start, end - start, key, texts, chord.duration.isGrace, is_shortened)
                notes.append(note)
            if tie in ("start", "continue"):
                tied[key] = note
    return notes


def glottis_notes(binary: str, path: Path) -> tuple[list[Note], str]:
    command = [binary, "score", str(path), "--json", "--strict-time"]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    notes = [note for part in json.loads(run.stdout) for note in part["notes"]]
    return [
        Note(n["start"], n["length"], n["key"], [letters(n["text"])]) for n in notes
    ], run.stderr


def compare(ours: list[Note], staves: list[list[Note]], messages: str) -> Counter[str]:
    """How many notes agree, and how many differ for each reason."""
    count: Counter[str] = Counter()
    if "accompaniment" in messages:
        staves = [staff for staff in staves if any(note.texts for note in staff)]
    theirs = [note for staff in staves for note in staff]
    graces = [note.start for note in theirs if note.is_grace]
    has_words = any(note.texts[0] for note in ours)
    end = max(note.start + note.length for note in theirs)

    def is_by_grace(note: Note) -> bool:
        return any(note.start - 1.0 < grace < note.start + note.length + 0.3 for grace in graces)

    def tally(reason: str, note: Note) -> None:
        count[reason] += 1
        if reason.isupper():
            print(f"  {reason}: {note}")

    for note in theirs:
        same = [n for n in ours if n.key == note.key and abs(n.start - note.start) < TOLERANCE_S]
        same.sort(key=lambda n: (n.texts[0] not in note.texts, abs(n.length - note.length)))
        if not same:
            tally("grace" if note.is_grace or is_by_grace(note) else "MISSING", note)
            continue
        own = same[0]
        ours.remove(own)
        is_same_text = own.texts[0] in (note.texts or [""]) or not has_words
        if is_same_text and abs(own.length - note.length) < TOLERANCE_S:
            count["agree"] += 1
        elif is_by_grace(note):
            count["grace"] += 1
        elif is_same_text:
            tally("staccato or breath" if note.is_shortened else "LENGTH", note)
        elif not note.texts and any(own.texts[0] in other.texts for other in theirs):
            count["borrowed words"] += 1
        else:
            tally("melisma in this verse" if not own.texts[0] else "TEXT", note)
    for note in ours:
        is_later_verse = "verses are sung" in messages and note.start > end - TOLERANCE_S
        tally(
            "further verse" if is_later_verse else "grace" if is_by_grace(note) else "EXTRA", note
        )
    return count


def main() -> None:
    warnings.simplefilter("ignore")
    binary, folder = sys.argv[1:]
    paths = [p for p in Path(folder).rglob("*") if p.suffix in (".xml", ".mxl", ".musicxml")]
    total: Counter[str] = Counter()
    for path in sorted(paths):
        ours, messages = glottis_notes(binary, path)
        count = compare(ours, music21_notes(path), messages)
        print(f"{path.name}: {dict(count)}")
        total += count
    print(f"{len(paths)} files: {dict(total)}")


if __name__ == "__main__":
    main()
