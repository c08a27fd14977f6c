//! The measurements that are not a cost per sample.

use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result};
use cpu_time::ThreadTime;
use glottis::{Event, Notes, Tuning};

use crate::cases::{CHOIR, SOLO};
use crate::measure::{inharmonic_db, peak};
use crate::peers::Peers;
use crate::scene::{Player, Scene};
use crate::{ROUNDS, best, verdict};

/// No noise and no movement, so that all that lies between the harmonics is error.
const STEADY: &[(&str, &str)] = &[
    ("aspiration", "0"),
    ("turbulence", "0"),
    ("life", "0"),
    ("jitter", "0"),
    ("shimmer", "0"),
    ("scoop", "0"),
    ("drift", "0"),
    ("vibrato_depth", "0"),
    ("attack", "1"),
];

/// The growth of resident memory for each of several instances with 256 singers. This runs first,
/// before the allocator has freed memory to hand out again.
pub fn memory() -> Result<()> {
    const INSTANCES: usize = 4;
    let resident = || memory_stats::memory_stats().context("cannot read the memory in use");
    let before = resident()?.physical_mem;
    let _players: [_; INSTANCES] = std::array::from_fn(|_| CHOIR.sounding());
    let mb = resident()?.physical_mem.saturating_sub(before) as f64 / 1e6 / INSTANCES as f64;
    println!("memory       {mb:.1} MB for an instance{}", verdict(mb, Some(32.0)));
    Ok(())
}

/// Making the engine is all the work of activating the plugin.
pub fn start() -> Result<()> {
    let ms = best((0..ROUNDS).map(|_| {
        let start = Instant::now();
        let _player = Player::new(&CHOIR);
        1e3 * start.elapsed().as_secs_f64()
    }));
    println!("start        {ms:.2} ms on the clock to make an engine");
    Ok(())
}

/// From a note-on to the first sample within 60 dB of the note's peak, with an attack of 1 ms. The
/// worst of keys C1 to C7, each begun at several places on the engine's control grid.
pub fn latency() -> Result<()> {
    let scene = Scene { settings: STEADY, block: 1, ..SOLO };
    let delay = |(key, lead)| {
        let mut player = Player::new(&scene);
        player.skip(lead);
        player.press(&[key]);
        let note = player.record(scene.rate / 5);
        let peak = peak(&note);
        note.iter().take_while(|sample| sample.abs() <= peak / 1000.0).count()
    };
    let starts = (24..=96).step_by(12).flat_map(|key| [0, 1, 23, 47, 95].map(|lead| (key, lead)));
    let ms = 1e3 * starts.map(delay).max().unwrap_or_default() as f64 / scene.rate as f64;
    println!("latency      {ms:.2} ms from note-on to sound{}", verdict(ms, Some(2.0)));
    Ok(())
}

/// The 99.9th-percentile block of 64 samples, while chords of 64 singers down to C1 follow each
/// other four times a second.
pub fn deadline() -> Result<()> {
    const CHORDS: [[u8; 4]; 4] =
        [[24, 36, 43, 52], [48, 55, 64, 72], [24, 28, 31, 36], [60, 67, 76, 84]];
    let scene = Scene { block: 64, ..CHOIR };
    let chord_blocks = scene.rate / 4 / scene.block;
    let percent = best((0..ROUNDS).map(|_| {
        let mut player = Player::new(&scene);
        let time = |block: usize| {
            let start = ThreadTime::now();
            if block.is_multiple_of(chord_blocks) {
                player.engine.handle(Event::Choke(Notes::ALL));
                player.press(&CHORDS[block / chord_blocks % CHORDS.len()]);
            }
            player.block();
            start.elapsed()
        };
        let mut times: Vec<_> = (0..32 * chord_blocks).map(time).collect();
        times.sort();
        100.0 * times[times.len() * 999 / 1000].as_secs_f64() * (scene.rate / scene.block) as f64
    }));
    println!("deadline     {percent:.1}% of a block's time{}", verdict(percent, Some(25.0)));
    Ok(())
}

/// The energy between the harmonics of a steady tone. The tones are left in `folder` as WAV files.
pub fn purity(peers: &Peers, folder: &Path) -> Result<()> {
    for keys in [&[45], &[57], &[69], &[81]] {
        let scene = Scene { keys, settings: STEADY, ..SOLO };
        let hz = Tuning::default().frequency(keys[0]).context("a silent key")?;
        let blocks = (2 * scene.rate).div_ceil(scene.block);
        let mut tones = vec![("Glottis", scene.sounding().record(blocks))];
        for peer in [&peers.stk, &peers.faust] {
            tones.push((peer.name, peer.steady_tone(&scene, blocks)?));
        }
        if keys == &[69] {
            let picture = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/images/purity.svg");
            crate::plot::spectra(&picture, &tones, scene.rate, hz)?;
        }
        print!("purity       {hz:.0} Hz");
        for (name, tone) in tones {
            print!("   {name} {:.1} dB", inharmonic_db(&tone, scene.rate as f64, hz));
            save(&folder.join(format!("{name}-{hz:.0}.wav")), &tone, scene.rate)?;
        }
        println!();
    }
    Ok(())
}

fn save(path: &Path, tone: &[f32], rate: usize) -> hound::Result<()> {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: rate as u32,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = hound::WavWriter::create(path, spec)?;
    tone.iter().try_for_each(|&sample| file.write_sample(sample))?;
    file.finalize()
}
