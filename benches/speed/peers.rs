//! Compiles and runs the voices that ours is measured against.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use glottis::Tuning;

use crate::scene::Scene;

const SOURCES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/peers");

/// A program around `peers/harness.h`.
pub struct Peer {
    pub name: &'static str,
    program: PathBuf,
}

pub struct Peers {
    pub stk: Peer,
    pub faust: Peer,
}

impl Peers {
    pub fn compile(folder: &Path) -> Result<Self> {
        let compile = || {
            let model = Path::new(SOURCES).join("formant.dsp");
            output(Command::new("faust").arg(model).arg("-o").arg(folder.join("formant.h")))?;
            let stk = Peer::compile("STK", folder, &["-lstk"])?;
            anyhow::Ok(Self { stk, faust: Peer::compile("Faust", folder, &[])? })
        };
        compile().context(
            "the benchmark needs STK, Faust and a C++ compiler \
             (on Debian: apt install g++ libstk-dev stk faust)",
        )
    }
}

impl Peer {
    fn compile(name: &'static str, folder: &Path, libraries: &[&str]) -> Result<Self> {
        let stem = name.to_lowercase();
        let program = folder.join(&stem);
        let mut compiler = Command::new(std::env::var_os("CXX").unwrap_or("c++".into()));
        // Faust's code is made for -ffast-math, and takes a third longer without it.
        compiler.args(["-std=c++17", "-O3", "-march=native", "-ffast-math", "-I"]).arg(folder);
        compiler.arg(Path::new(SOURCES).join(stem + ".cpp")).arg("-o").arg(&program);
        output(compiler.args(libraries))?;
        Ok(Self { name, program })
    }

    /// CPU time for a sample of one voice, with as many voices on each key as the scene has.
    pub fn cost_ns(&self, scene: &Scene) -> Result<f64> {
        let seconds = String::from_utf8(self.run("time", scene, scene.blocks())?)?;
        Ok(scene.per_voice_ns(seconds.trim().parse()?, scene.blocks()))
    }

    pub fn steady_tone(&self, scene: &Scene, blocks: usize) -> Result<Vec<f32>> {
        let bytes = self.run("tone", scene, blocks)?;
        Ok(bytes.as_chunks().0.iter().copied().map(f32::from_ne_bytes).collect())
    }

    fn run(&self, mode: &str, scene: &Scene, blocks: usize) -> Result<Vec<u8>> {
        let mut command = Command::new(&self.program);
        command.arg(mode).args([scene.rate, scene.block, blocks].map(|number| number.to_string()));
        for hz in scene.keys.iter().filter_map(|&key| Tuning::default().frequency(key)) {
            command.args(std::iter::repeat_n(hz.to_string(), scene.singers));
        }
        output(&mut command)
    }
}

fn output(command: &mut Command) -> Result<Vec<u8>> {
    let program = command.get_program().display().to_string();
    let output = command.output().with_context(|| format!("cannot run {program}"))?;
    ensure!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(output.stdout)
}
