"""Ardour 7.3 on the present X display, worked with xdotool. Places are in pixels of a window."""

import os
import re
import shutil
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
Place = tuple[int, int]

RATE = 48_000
PATIENCE_S = 90
WINDOW_MENU, SCRIPTING_ITEM, PLUGIN_ENTRY = (300, 12), (324, 423), (60, 169)
CONSOLE_TEXT, CONSOLE_RUN = (300, 200), (18, 348)
# It names Ardour's format of 32-bit floats, which has no dither.
PRESET_ID = "00000000-0000-4000-8000-000000000001"
PRESET = f"""<ExportPreset id="{PRESET_ID}" name="Floats">
<ExportFormat id="20b4ab09-6452-4cb3-bd66-b921cdbd2942"/></ExportPreset>"""
CONFIG = f"""<Ardour><Config>
<Option name="try-autostart-engine" value="1"/><Option name="hide-dummy-backend" value="0"/>
<Option name="discover-plugins-on-start" value="1"/>
</Config><Extra><AudioMIDISetup><EngineStates>
<State backend="None (Dummy)" driver="Normal Speed" device="Silence" input-device="" output-device=""
 sample-rate="{RATE}" buffer-size="1024" n-periods="0" input-latency="0" output-latency="0"
 lm-input="" lm-output="" active="1" use-buffered-io="0" midi-option="No MIDI I/O" lru="1">
<MIDIDevices/></State></EngineStates></AudioMIDISetup></Extra></Ardour>"""


def run(*command: object) -> str:
    return subprocess.run([*map(str, command)], capture_output=True, text=True, check=False).stdout


def wait_for(what: str, look: Callable[[], T | None]) -> T:
    end = time.monotonic() + PATIENCE_S
    while not (found := look()):
        assert time.monotonic() < end, f"there is no {what}"
        time.sleep(0.2)
    return found


def titled(pattern: str) -> str:
    find = ("xdotool", "search", "--onlyvisible", "--name", pattern)
    return wait_for(f"window named {pattern}", lambda: run(*find).split())[0]


def click(window: str, place: Place, times: int = 1, button: int = 1) -> None:
    run("xdotool", "mousemove", "--window", window, *place, "sleep", 0.3)
    run("xdotool", "click", "--repeat", times, "--delay", 80, button, "sleep", 0.7)


def press(*keys: str) -> None:
    run("xdotool", "key", "--delay", 40, *keys, "sleep", 0.3)


def write(text: str) -> None:
    for number, line in enumerate(text.split("\n")):
        if number:
            press("Return")
        run("xdotool", "type", "--delay", 40, line)


class Ardour:
    """A session with one plugin, in a home folder of its own."""

    def __init__(self, bundle: Path, folder: Path) -> None:
        self.folder, config = folder, folder / "home/.config/ardour7"
        (config / "export").mkdir(parents=True)
        (config / "export/floats.preset").write_text(PRESET)
        (config / "config").write_text(CONFIG)
        (config / ".a7").touch()
        shutil.copytree(bundle, folder / "home/.vst3" / bundle.name)
        self.environment = {**os.environ, "HOME": str(folder / "home")}
        self.start("ardour7-new_session", "-s", str(RATE), str(folder / "song"), "song").wait()
        self.open()

    def start(self, *command: str) -> subprocess.Popen[bytes]:
        with (self.folder / "ardour.log").open("a") as log:
            return subprocess.Popen(command, env=self.environment, stdout=log, stderr=log)

    def open(self) -> None:
        self.process = self.start("ardour", "--no-splash", str(self.folder / "song/song.ardour"))
        self.window = titled("song - Ardour$")
        time.sleep(5)
        self.console = ""

    def close(self) -> None:
        self.process.kill()
        self.process.wait()

    def lua(self, code: str, result: str = "true") -> str:
        """Types into the scripting console, and gives the value of `result` once that has run."""
        if not self.console:
            if " - Lua - " not in run("wmctrl", "-l"):
                click(self.window, WINDOW_MENU)
                click(self.window, SCRIPTING_ITEM)
            self.console = titled(" - Lua - ")
            run("wmctrl", "-i", "-r", self.console, "-e", "0,1270,560,640,480")
        answer = self.folder / "answer"
        answer.unlink(missing_ok=True)
        code += f' local f = io.open("{answer}", "w") f:write(tostring({result})) f:close()'
        run("xdotool", "windowactivate", "--sync", self.console)
        click(self.console, CONSOLE_TEXT)
        press("ctrl+a")
        run("xdotool", "type", "--delay", 2, " ".join(code.split()))
        click(self.console, CONSOLE_RUN)
        return wait_for(f"answer to {code}", lambda: answer.exists() and answer.read_text() or None)

    def import_clip(self, midi: Path, plugin: str) -> None:
        self.lua(f"""local files = C.StringVector() files:push_back("{midi}")
            Editor:do_import(files, Editing.ImportDistinctFiles, Editing.ImportAsTrack,
                ARDOUR.SrcQuality.SrcBest, ARDOUR.MidiTrackNameSource.SMFTrackName,
                ARDOUR.MidiTempoMapDisposition.SMFTempoUse, Temporal.timepos_t(0),
                ARDOUR.LuaAPI.new_plugin_info("{plugin}", ARDOUR.PluginType.VST3),
                ARDOUR.Track(), false)
            Editor:access_action("Editor", "show-editor-mixer")""")

    def open_editor(self, plugin: str) -> str:
        """The plugin's own window, which is the innermost large one in Ardour's frame."""
        run("xdotool", "windowactivate", "--sync", self.window)
        click(self.window, PLUGIN_ENTRY, times=2)
        frame = titled(f": {plugin} ")
        run("wmctrl", "-i", "-r", frame, "-e", "0,0,0,-1,-1")
        time.sleep(3)
        tree = run("xwininfo", "-tree", "-id", frame)
        return str(re.findall(r"(0x\w+) .* \d{4}x\d{3}\+", tree)[-1])

    def latency(self) -> int:
        plugin = "Session:get_remote_nth_route(0):nth_plugin(0)"
        return int(self.lua("", f"{plugin}:signal_latency()"))

    def has_changes(self) -> bool:
        return run("xdotool", "getwindowname", self.window).startswith("*")

    def keys(self, *keys: str) -> None:
        """Presses keys in Ardour's own window."""
        run("xdotool", "windowactivate", "--sync", self.window, "sleep", 0.5)
        press(*keys)

    def export(self, name: str, start_s: float, end_s: float) -> Path:
        self.lua(f"""local export = Session:simple_export() export:set_name("{name}")
            export:set_folder("{self.folder}") export:set_preset("{PRESET_ID}")
            export:set_range({round(start_s * RATE)}, {round(end_s * RATE)})
            export:check_outputs() export:run_export()""")
        return wait_for("export", lambda: next(self.folder.glob(f"*{name}*.wav"), None))
