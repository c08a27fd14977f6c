//! The cost of the slow blocks while each parameter in turn is swept.

use std::f32::consts::TAU;

use anyhow::Result;
use cpu_time::ThreadTime;
use glottis::Param;

use crate::cases::CHOIR;
use crate::scene::{Action, Scene};
use crate::{best, verdict};

/// Rd 2 is past the fold, where the solver is slowest.
const SCENE: Scene = Scene {
    block: 64,
    settings: &[("phonation", "breathy"), ("rate", "30"), ("rd", "2")],
    ..CHOIR
};
/// 64 singers on words, in a room.
const WORDS: Scene = Scene {
    keys: &[48, 55, 64, 72],
    block: 64,
    settings: &[("phonation", "breathy"), ("rate", "30"), ("room", "40")],
    action: Action::Words,
    ..CHOIR
};
/// Against the same at rest, and in percent of the deadline.
const LIMIT: f64 = 2.0;
const WORDS_LIMIT: f64 = 25.0;
const ROUNDS: usize = 3;
const SHOWN: usize = 6;

/// The block that only one in `rank` is slower than, in percent of its deadline, while `param` goes
/// through its whole range and back once a second. The blocks follow each other faster than real
/// time, as in a bounce, so the parameter thread has less time than it would have live.
fn slow_block_percent(scene: &Scene, param: Option<Param>, rank: usize) -> f64 {
    let blocks = scene.rate / scene.block;
    let count = blocks.max(3 * rank);
    let mut player = scene.sounding();
    if scene.action == Action::Words {
        player.schedule_words(scene, count * scene.block);
    }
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
    let mut times: Vec<_> = (0..count).map(time).collect();
    times.sort();
    100.0 * times[count * (rank - 1) / rank].as_secs_f64() * blocks as f64
}

/// The best of several rounds of [`slow_block_percent`] for each parameter, the slowest first.
/// `before_round` lets a rival take its turns.
fn ranked(scene: &Scene, rank: usize, mut before_round: impl FnMut()) -> Vec<(f64, Param)> {
    let mut costs: Vec<_> = Param::ALL.iter().map(|&param| (f64::INFINITY, param)).collect();
    for _ in 0..ROUNDS {
        before_round();
        for (cost, param) in &mut costs {
            *cost = cost.min(slow_block_percent(scene, Some(*param), rank));
        }
    }
    costs.sort_by(|a, b| b.0.total_cmp(&a.0));
    costs
}

pub fn each_parameter() -> Result<()> {
    let mut rest = f64::INFINITY;
    let costs = ranked(&SCENE, 100, || {
        rest = rest.min(best((0..ROUNDS).map(|_| slow_block_percent(&SCENE, None, 100))));
    });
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

/// The 99.9th-percentile block of a choir on words, with the parameters that make it slowest.
pub fn each_parameter_with_words() -> Result<()> {
    let costs = ranked(&WORDS, 1000, || ());
    println!(
        "worst-block  {:.1}% of a block's time for the median parameter",
        costs[costs.len() / 2].0
    );
    for &(cost, param) in &costs[..SHOWN] {
        println!("worst-block  {cost:.1}% for {}{}", param.id(), verdict(cost, Some(WORDS_LIMIT)));
    }
    Ok(())
}
