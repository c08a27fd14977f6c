//! `glottis play`: the editor as a program, with audio and MIDI devices.

#![cfg_attr(not(feature = "standalone"), allow(dead_code, reason = "only the options are left"))]

use anyhow::bail;
use clap::{Args, ValueEnum};

use super::console;
use super::sound::SoundArgs;

const EXAMPLES: &str = "\
Examples:
  glottis play
  glottis play --preset soprano --midi-input keystation
  glottis play --backend jack --midi-input system:midi_capture_1";

/// nice-plug's name for the platform's native audio backend.
const SYSTEM_BACKEND: &str = cfg_select! {
    target_os = "macos" => "core-audio",
    target_os = "windows" => "wasapi",
    _ => "alsa",
};

/// Opens the editor, to play from a MIDI keyboard without a host
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Play {
    #[command(flatten)]
    sound: SoundArgs,

    /// Where the sound goes and the MIDI comes from
    #[arg(short, long, value_enum, default_value_t)]
    backend: Backend,

    /// A part of the MIDI input's name, a JACK port, or `none` [default: the first keyboard]
    #[arg(long, value_name = "NAME")]
    midi_input: Option<String>,

    /// The audio output; "" lists them [default: the system's]
    #[arg(long, value_name = "NAME")]
    output_device: Option<String>,

    /// The samples in a block: fewer answer sooner, more are safer from dropouts
    #[arg(long, value_name = "N", default_value_t = 512, alias = "block-size")]
    #[arg(value_parser = clap::value_parser!(u32).range(16..=8192))]
    period_size: u32,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum Backend {
    /// ALSA, Core Audio or WASAPI
    #[default]
    #[value(alias = SYSTEM_BACKEND, alias = "auto")]
    System,
    /// A running JACK or PipeWire server, which sets the sample rate and the period
    Jack,
    /// No sound and no MIDI: only the editor
    Dummy,
}

impl Play {
    #[cfg(not(feature = "standalone"))]
    pub fn run(self) -> anyhow::Result<()> {
        bail!(
            "this glottis was built without audio devices. In its source folder, start it with \
             `cargo xtask play`, or install it with `cargo install --path . --features standalone`"
        )
    }

    #[cfg(feature = "standalone")]
    pub fn run(self) -> anyhow::Result<()> {
        use crate::plugin::standalone;

        let preset = self.sound.preset()?;
        let options = self.options(standalone::midi_inputs)?;
        if cfg!(all(unix, not(target_os = "macos"))) && std::env::var_os("DISPLAY").is_none() {
            bail!("the editor needs X11 or XWayland, and DISPLAY is not set");
        }
        if !standalone::run(preset, options, super::interrupt::clean_up_on_signals) {
            bail!(
                "Glottis could not start, for the reason above. --output-device and --backend \
                 choose another output, and `--backend dummy` opens the editor without sound"
            );
        }
        Ok(())
    }

    /// The options as the framework takes them.
    fn options(&self, midi_inputs: impl FnOnce() -> Vec<String>) -> anyhow::Result<Vec<String>> {
        let backend = match self.backend {
            Backend::System => SYSTEM_BACKEND,
            Backend::Jack => "jack",
            Backend::Dummy => "dummy",
        };
        let mut options = vec![
            format!("--backend={backend}"),
            format!("--sample-rate={}", self.sound.sample_rate),
            format!("--period-size={}", self.period_size),
        ];
        options.extend(self.output_device.iter().map(|name| format!("--output-device={name}")));
        match (self.backend, self.midi_input.as_deref()) {
            (Backend::Dummy, _) | (_, Some("none")) => {}
            (Backend::Jack, Some(port)) => {
                options.push(format!("--connect-jack-midi-input={port}"))
            }
            (Backend::Jack, None) => {
                console::note("Connect a keyboard in your patchbay, or with --midi-input PORT.");
            }
            (Backend::System, requested) => {
                let inputs = midi_inputs();
                let chosen = choose_input(&inputs, requested)?;
                console::note(describe_choice(&inputs, chosen));
                options.extend(chosen.map(|name| format!("--midi-input={name}")));
            }
        }
        Ok(options)
    }
}

/// The input that the user means, or else the first that is not one of the system's loopback ports.
fn choose_input<'a>(
    inputs: &'a [String],
    requested: Option<&str>,
) -> anyhow::Result<Option<&'a str>> {
    const LOOPBACKS: [&str; 4] = ["midi through", "iac driver", "pipewire", "virtual raw midi"];
    let has = |name: &str, part: &str| name.to_lowercase().contains(&part.to_lowercase());
    let names = || inputs.iter().map(String::as_str);
    let Some(requested) = requested else {
        return Ok(names().find(|name| !LOOPBACKS.iter().any(|part| has(name, part))));
    };
    let partly = || names().find(|name| !requested.is_empty() && has(name, requested));
    match names().find(|&name| name == requested).or_else(partly) {
        None if inputs.is_empty() => bail!("--midi-input {requested}: no MIDI input is connected"),
        None => bail!("--midi-input {requested}: the inputs are `{}`", inputs.join("`, `")),
        found => Ok(found),
    }
}

fn describe_choice(inputs: &[String], chosen: Option<&str>) -> String {
    let choice = chosen.map_or_else(
        || "No MIDI keyboard was found: connect one and start again, or play on screen.".to_owned(),
        |name| format!("Playing from `{name}`."),
    );
    let others: Vec<_> =
        inputs.iter().map(String::as_str).filter(|&name| Some(name) != chosen).collect();
    if others.is_empty() {
        return choice;
    }
    format!("{choice} --midi-input can choose `{}`.", others.join("`, `"))
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[derive(Parser)]
    struct Line {
        #[command(flatten)]
        play: Play,
    }

    fn options(line: &str) -> anyhow::Result<Vec<String>> {
        let inputs = ["Midi Through 14:0", "Keystation 20:0", "Seaboard 24:0"];
        Line::parse_from(line.split(' ')).play.options(|| inputs.map(String::from).into())
    }

    #[test]
    fn the_first_keyboard_plays_unless_another_is_named() {
        let input = |line| options(line).unwrap().get(3).cloned();
        assert_eq!(input("play").unwrap(), "--midi-input=Keystation 20:0");
        assert_eq!(input("play --midi-input SEA").unwrap(), "--midi-input=Seaboard 24:0");
        assert_eq!(input("play --midi-input none"), None);
        assert_eq!(
            input("play -b jack --midi-input a:b").unwrap(),
            "--connect-jack-midi-input=a:b"
        );
    }

    #[test]
    fn an_unknown_input_is_answered_with_the_known_ones() {
        let error = options("play --midi-input piano").unwrap_err().to_string();
        assert!(error.ends_with("`Keystation 20:0`, `Seaboard 24:0`"), "{error}");
    }

    #[test]
    fn device_options_are_passed_on() {
        assert_eq!(
            options("play -b dummy --sample-rate 44.1k --period-size 64 --output-device x")
                .unwrap(),
            ["--backend=dummy", "--sample-rate=44100", "--period-size=64", "--output-device=x"]
        );
    }
}
