//! `cargo xtask bench [WORD]...` measures Glottis beside STK's `VoicForm` and Faust's
//! `pm.SFFormantModelBP`, in the cases whose names contain one of the words.
//!
//! A cost is the CPU time of one thread for one sample of one voice. Rivals take turns, and the
//! best round of each counts: other work on the machine can only make a round slower. It fails if
//! any limit is missed.

mod cases;
#[path = "../../tests/sound/measure.rs"]
mod measure;
mod peers;
mod plot;
mod reports;
mod scene;
mod sweep;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result, ensure};

use cases::{CASES, Case, Rival};
use peers::Peers;

const ROUNDS: usize = 7;

static MISSED_LIMITS: AtomicUsize = AtomicUsize::new(0);

type Report<'a> = (&'static str, &'a dyn Fn() -> Result<()>);

fn main() -> Result<()> {
    let words: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let wanted = |name: &str| words.is_empty() || words.iter().any(|word| name.contains(word));

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench");
    std::fs::create_dir_all(&folder)?;
    let peers = Peers::compile(&folder)?;
    let reports: [Report; _] = [
        ("memory", &reports::memory),
        ("start", &reports::start),
        ("latency", &reports::latency),
        ("deadline", &reports::deadline),
        ("sweep", &sweep::each_parameter),
        ("worst-block", &sweep::each_parameter_with_words),
        ("purity", &|| reports::purity(&peers, &folder)),
    ];
    let names: Vec<_> =
        reports.iter().map(|&(name, _)| name).chain(CASES.iter().map(|case| case.name)).collect();
    ensure!(names.iter().any(|name| wanted(name)), "no such case; there are {}", names.join(", "));

    reports.iter().filter(|(name, _)| wanted(name)).try_for_each(|(_, report)| report())?;
    CASES.iter().filter(|case| wanted(case.name)).try_for_each(|case| compare(case, &peers))?;
    let missed = MISSED_LIMITS.load(Ordering::Relaxed);
    ensure!(missed == 0, "{missed} of the limits above were MISSED");
    Ok(())
}

fn compare(case: &Case, peers: &Peers) -> Result<()> {
    let mut ours = f64::INFINITY;
    let mut theirs = vec![("", f64::INFINITY); case.rivals.len()];
    for _ in 0..ROUNDS {
        ours = ours.min(case.scene.cost_ns());
        for ((rival, _), best) in case.rivals.iter().zip(&mut theirs) {
            let (name, cost) = match *rival {
                Rival::Stk => (peers.stk.name, peers.stk.cost_ns(&case.scene)?),
                Rival::Faust => (peers.faust.name, peers.faust.cost_ns(&case.scene)?),
                Rival::Own(name) => {
                    let other = CASES.iter().find(|case| case.name == name).context(name)?;
                    (name, other.scene.cost_ns())
                }
            };
            *best = (name, cost.min(best.1));
        }
    }
    print!("{:12} {ours:5.2} ns", case.name);
    for (&(_, limit), (name, cost)) in case.rivals.iter().zip(theirs) {
        print!("   {:.2} × {name} at {cost:.2} ns{}", ours / cost, verdict(ours / cost, limit));
    }
    println!();
    Ok(())
}

fn best(rounds: impl Iterator<Item = f64>) -> f64 {
    rounds.fold(f64::INFINITY, f64::min)
}

fn verdict(value: f64, limit: Option<f64>) -> String {
    limit.map_or_else(String::new, |limit| {
        MISSED_LIMITS.fetch_add(usize::from(value > limit), Ordering::Relaxed);
        let outcome = if value <= limit { "met" } else { "MISSED" };
        format!(" (limit {}: {outcome})", (limit * 100.0).round() / 100.0)
    })
}
