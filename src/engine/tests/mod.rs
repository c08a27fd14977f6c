//! What cannot be seen from outside: the parameter thread, gestures and the instruction sets.

mod gestures;
mod soloist;

use super::shapes::SOLVED;
use super::*;
use crate::dsp::simd::every_level;

fn render(engine: &mut Engine, samples: usize) -> Vec<f32> {
    let (mut left, mut right) = (vec![0.0; samples], vec![0.0; samples]);
    engine.render(&mut left, &mut right);
    left
}

fn choir_patch() -> Patch {
    let mut patch = Patch::default();
    for (id, value) in
        [("singers", "5"), ("phonation", "breathy"), ("overtone", "30"), ("lfo_target", "rate")]
    {
        patch.set_text(id, value).unwrap();
    }
    patch.set(Param::LfoAmount, 80.0);
    patch
}

fn play(engine: &mut Engine, key: u8, velocity: u8) {
    engine.handle(Event::from_midi(&[0x90, key, velocity]).unwrap());
}

/// Renders until the fine table for the patch's k-factors is in use, and whole.
fn await_table(engine: &mut Engine) {
    render(engine, 16_000);
    for _ in 0..4 {
        engine.shapes.await_thread();
        render(engine, 4000);
    }
    assert!(engine.shapes.has_settled(engine.params.k_factors()));
}

/// How many modal cells, and how many others, this thread solves during `work`.
fn solved_during(work: impl FnOnce()) -> (u64, u64) {
    SOLVED.take();
    work();
    SOLVED.take()
}

/// Sweeps `ka` under a choir of 256 near the fold, where the solver is slowest, and then lets it
/// rest. Returns how many columns the audio thread solved in each tick.
fn sweep_ka(between_ticks: impl Fn(&mut ShapeSupply)) -> Vec<u64> {
    let mut patch = choir_patch();
    patch.set(Param::Singers, 16.0);
    patch.set(Param::Rd, 2.0);
    let mut engine = Engine::new(48_000.0, &patch).unwrap();
    engine.shapes.await_thread();
    (48..64).for_each(|key| play(&mut engine, key, 100));
    render(&mut engine, TICK);
    let tick = |index: u16| {
        engine.set(Param::Ka, 0.5 + 0.01 * f32::from(index.min(200)));
        between_ticks(&mut engine.shapes);
        solved_during(|| drop(render(&mut engine, TICK))).0
    };
    let solved = (0..800).map(tick).collect();
    assert!(engine.params.k_factors().ka > 2.49);
    solved
}

#[test]
fn a_stalled_parameter_thread_changes_no_sample() {
    let perform = |is_stalled: bool| {
        let mut engine = Engine::new(48_000.0, &choir_patch()).unwrap();
        if is_stalled {
            engine.shapes.stop_thread();
        }
        let mut sound = Vec::new();
        for round in 0..6 {
            play(&mut engine, 50 + 3 * round, 30 + 15 * round);
            engine.set(Param::KPair, f32::from(round % 3));
            engine.set(Param::Ka, 0.6 + 0.2 * f32::from(round));
            engine.set(Param::Rd, 2.5 - 0.4 * f32::from(round));
            // The rounds end before, during and after the building of the fine table.
            for _ in 0..10 + 12 * round {
                sound.extend(render(&mut engine, 300));
                if !is_stalled {
                    engine.shapes.await_thread();
                }
            }
        }
        assert_eq!(engine.shapes.has_settled(engine.params.k_factors()), !is_stalled);
        sound
    };
    assert!(perform(true) == perform(false));
}

#[test]
fn without_the_thread_a_sweep_costs_at_most_one_column_a_tick() {
    assert_eq!(sweep_ka(ShapeSupply::stop_thread).into_iter().max(), Some(1));
}

#[test]
fn a_thread_that_keeps_up_solves_all_but_the_first_column_of_each_table() {
    let solved: u64 = sweep_ka(ShapeSupply::await_thread).iter().sum();
    // A coarse table takes 25 ticks.
    assert!(solved <= 800 / 25, "{solved}");
}

#[test]
fn the_audio_thread_solves_nothing_while_settings_rest() {
    let mut engine = Engine::new(48_000.0, &choir_patch()).unwrap();
    play(&mut engine, 48, 100);
    await_table(&mut engine);
    engine.set(Param::Kk, 1.3);
    await_table(&mut engine);
    let solved = solved_during(|| {
        for key in 50..60 {
            play(&mut engine, key, 12 * (key - 49));
            engine.handle(Event::Pressure { channel: 0, value: f32::from(key % 4) / 3.0 });
            render(&mut engine, 3000);
        }
    });
    assert_eq!(solved, (0, 0));
    assert!(engine.shapes.is_thread_idle());
}

#[test]
fn every_instruction_set_sings_the_same() {
    let perform = |level| {
        let mut engine = Engine::with_simd(44_100.0, &choir_patch(), level);
        [30, 57, 84, 86, 88, 91].into_iter().for_each(|key| play(&mut engine, key, 100));
        let mut soloist = Engine::with_simd(44_100.0, &Patch::default(), level);
        soloist.set_lyrics(Lyrics::new("smooth").unwrap());
        play(&mut soloist, 57, 100);
        [render(&mut engine, 20_000), render(&mut soloist, 20_000)].concat()
    };
    let portable = perform(Level::baseline());
    assert!(portable.iter().any(|&sample| sample > 0.05));
    for level in every_level() {
        let worst =
            perform(level).iter().zip(&portable).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(worst < 2e-5, "{level:?} differs by {worst}");
    }
}

/// In a debug build, the plugin's allocator aborts if the audio thread allocates or frees.
#[cfg(feature = "check-allocations")]
#[test]
fn setting_and_singing_lyrics_does_not_allocate() {
    let texts =
        ["strengths of joy _", "mm, a cube we've judged", ""].map(|it| Lyrics::new(it).unwrap());
    let mut engine = Engine::new(48_000.0, &choir_patch()).unwrap();
    let (mut left, mut right) = ([0.0; 3000], [0.0; 3000]);
    let peak = nice_assert_no_alloc::assert_no_alloc(|| {
        let mut peak = 0.0_f32;
        for round in 0..36_u8 {
            if round % 6 == 0 {
                engine.set_lyrics(texts[usize::from(round / 6 % 3)].clone());
            }
            for (status, delay) in [(0x90, 0), (0x80, 2900)] {
                let event = Event::from_midi(&[status, 50 + round % 5, 100]).unwrap();
                engine.schedule(event, delay + 9000 * u32::from(round / 18));
            }
            engine.render(&mut left, &mut right);
            peak = peak.max(crate::dsp::peak(&left));
        }
        peak
    });
    assert!(peak > 0.05);
}
