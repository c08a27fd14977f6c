"""The VST3 plugin in pedalboard, which is a JUCE host."""

import re
import struct
from collections.abc import Sequence
from pathlib import Path
from string import ascii_letters, digits

import numpy as np
import pedalboard
from numpy.typing import NDArray

RATE = 48_000

# pedalboard reads a thousand values of every parameter that it is not told to ignore.
pedalboard._pedalboard.PARAMETER_NAME_REGEXES_TO_IGNORE.add(re.compile(r"MIDI Ch\. "))

Samples = NDArray[np.float32]
Message = tuple[int, ...]


class Host:
    """One instance of the plugin, which keeps playing from one call to the next."""

    def __init__(self, bundle: Path) -> None:
        self.plugin = pedalboard.load_plugin(str(bundle), initialization_timeout=0)
        self.parameters = {parameter.name: parameter for parameter in self.plugin._parameters}
        self.block = 64

    def set(self, settings: dict[str, str]) -> None:
        """Automates parameters, given by name, to values as a user would type them."""
        for name, text in settings.items():
            parameter = self.parameters[name]
            parameter.raw_value = parameter.get_raw_value_for_text(text)

    def load(self, state: bytes) -> None:
        """Loads the plugin's own state, wrapped as JUCE stores it in a project."""
        alphabet = "." + ascii_letters.swapcase() + digits + "+"
        bits = int.from_bytes(state, "little")
        text = "".join(alphabet[bits >> shift & 63] for shift in range(0, 8 * len(state), 6))
        xml = f"<VST3PluginState><IComponent>{len(state)}.{text}</IComponent></VST3PluginState>"
        self.plugin.raw_state = b"VC2!" + struct.pack("<I", len(xml)) + xml.encode() + b"\0"

    def play(self, cues: Sequence[tuple[int, Message]], frames: int = RATE // 2) -> Samples:
        """Sends each MIDI message at its frame, and returns both channels."""
        messages = [(bytes(message), (frame + 0.25) / RATE) for frame, message in cues]
        samples: Samples = self.plugin(
            messages, frames / RATE, RATE, num_channels=2, buffer_size=self.block, reset=False
        )
        assert np.isfinite(samples).all()
        return samples

    def sing(self, *messages: Message) -> Samples:
        """Sends the messages at once, and returns the settled end of the left channel."""
        return self.play([(0, message) for message in messages])[0, RATE // 4 :]
