//! The cost of the slow blocks while each parameter in turn is swept, against that at rest.

use std::f32::consts::TAU;

use anyhow::Result;
use cpu_time::ThreadTime;
use glottis::Param;

use crate::cases::CHOIR;
use crate::scene::Scene;
use crate::{best, verdict};

/// Rd 2 is past the fold, where the solver is slowest.
const SCENE: Scene = Scene {
    block: 64,
    settings: &[("phonation", "breathy"), ("rate", "30"), ("rd", "2")],
    ..CHOIR
};
const LIMIT: f64 = 2.0;
const ROUNDS: usize = 3;
const SHOWN: usize = 6;

/// The 99th-percentile block, in percent of its deadline, while `param` goes through its whole range
/// and back in a second. The blocks follow each other faster than real time, as in a bounce, so the
/// parameter thread has less time than it would have live.
fn slow_block_percent(param: Option<Param>) -> f64 {
    let blocks = SCENE.rate / SCENE.block;
    let mut player = SCENE.sounding();
    if param == Some(Param::Kg) {
        // Otherwise kg has no effect.
        player.engine.set(Param::KPair, 1.0);
    }
    let time = |block: usize| {
        let start = ThreadTime::now();
        if let Some(param) = param {
            let (low, high) = param.range().into_inner();
            let share = 0.5 + 0.5 * (TAU * block as f32 / blocks as f32).sin();
            player.engine.set(param, low + share * (high - low));
        }
        player.block();
        start.elapsed()
    };
    let mut times: Vec<_> = (0..blocks).map(time).collect();
    times.sort();
    100.0 * times[blocks * 99 / 100].as_secs_f64() * blocks as f64
}

pub fn each_parameter() -> Result<()> {
    let mut costs: Vec<_> = Param::ALL.iter().map(|&param| (f64::INFINITY, param)).collect();
    let mut rest = f64::INFINITY;
    for _ in 0..ROUNDS {
        rest = rest.min(best((0..ROUNDS).map(|_| slow_block_percent(None))));
        for (cost, param) in &mut costs {
            *cost = cost.min(slow_block_percent(Some(*param)));
        }
    }
    costs.sort_by(|a, b| b.0.total_cmp(&a.0));
    println!("sweep        {rest:.1}% of a block's time at rest");
    let is_k_factor = |param| [Param::Kk, Param::Ka, Param::Kg].contains(&param);
    for (rank, &(cost, param)) in costs.iter().enumerate() {
        if rank < SHOWN || is_k_factor(param) {
            let (id, ratio) = (param.id(), cost / rest);
            println!(
                "sweep        {cost:.1}% for {id}: {ratio:.2} × rest{}",
                verdict(ratio, Some(LIMIT))
            );
        }
    }
    Ok(())
}
