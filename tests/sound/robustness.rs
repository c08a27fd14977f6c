//! Whatever a host does: any block size, any key, any setting, in any order.

use glottis::{Engine, Event, Expression, Lyrics, NoteName, Notes, Param, Patch, Tuning};

use crate::dice::Dice;
use crate::measure::peak;
use crate::studio::{RATE, Take, plain};

/// A seeded storm. It ends with every key and pedal up, and gives all that was sung.
fn storm(seed: u64, sample_rate: f32, block_size: impl FnMut() -> usize) -> Vec<f32> {
    storm_at_gain(None, seed, sample_rate, block_size)
}

/// The same storm, with `gain` held at `gain_db` and level evening on, if there is such a gain.
fn storm_at_gain(
    gain_db: Option<f32>,
    seed: u64,
    sample_rate: f32,
    mut block_size: impl FnMut() -> usize,
) -> Vec<f32> {
    let (mut dice, mut engine) = (Dice(seed), Engine::new(sample_rate, &Patch::default()).unwrap());
    let (mut sound, mut held, mut unended) = (Vec::new(), Vec::new(), 0);
    let mut render = |engine: &mut Engine, mut samples: usize| {
        while samples > 0 {
            let count = block_size().min(samples);
            let (mut left, mut right) = (vec![0.0; count], vec![0.0; count]);
            engine.render(&mut left, &mut right);
            sound.extend(left.into_iter().zip(right).flat_map(<[f32; 2]>::from));
            samples -= count;
        }
    };
    // Every third storm sings words, and every other one of those knows its events ahead.
    if seed % 3 == 2 {
        engine.set_lyrics(Lyrics::new("Strengths of joy _ mm, shh! a cube we've judged").unwrap());
    }
    let handle = |engine: &mut Engine, event| match seed % 6 {
        2 => engine.schedule(event, (0.2 * sample_rate) as u32),
        _ => engine.handle(event),
    };
    let key_up = |note: NoteName| {
        Event::NoteOff(Notes { id: note.id, ..Notes::key(note.channel, note.key) })
    };
    for id in 0..2500 {
        let channel = dice.pick(&[0, 0, 1, 2, 9, 15]);
        match dice.below(100) {
            0..30 => {
                let note = NoteName {
                    channel,
                    key: dice.below(128) as u8,
                    id: dice.pick(&[None, Some(id)]),
                };
                handle(
                    &mut engine,
                    Event::NoteOn { note, velocity: dice.below(128) as f32 / 127.0 },
                );
                held.push(note);
                unended += 1;
            }
            30..50 if !held.is_empty() => {
                handle(&mut engine, key_up(held.swap_remove(dice.below(held.len()))))
            }
            50..62 => {
                let any = dice.below(128) as u8;
                let number = dice.pick(&[1, 2, 5, 6, 7, 10, 11, 38, 64, 65, 66, 74, 84, 96, any]);
                handle(&mut engine, Event::Controller { channel, number, value: dice.value() });
            }
            62..64 => [[0xb0 | channel, 101, 0], [0xb0 | channel, 100, dice.pick(&[0, 1, 2, 6])]]
                .into_iter()
                .for_each(|message| handle(&mut engine, Event::from_midi(&message).unwrap())),
            64..68 => handle(&mut engine, Event::Bend { channel, value: 2.0 * dice.value() - 1.0 }),
            68..70 => handle(&mut engine, Event::Pressure { channel, value: dice.value() }),
            70..74 => {
                let (value, param) = (dice.value(), dice.pick(Param::ALL));
                let kinds = [
                    Expression::Volume(value),
                    Expression::Tuning(99.0 * value),
                    Expression::Offset(param, value),
                ];
                handle(
                    &mut engine,
                    Event::Expression(
                        Notes { channel: Some(channel), ..Notes::ALL },
                        dice.pick(&kinds),
                    ),
                );
            }
            99 if dice.below(4) == 0 => {
                // Notes that are still scheduled would never begin, and so never end.
                render(&mut engine, if seed % 6 == 2 { (0.21 * sample_rate) as usize } else { 0 });
                engine.reset();
            }
            _ => {
                let param = dice.pick(Param::ALL);
                let (low, high) = param.range().into_inner();
                // Long releases would only make the test slow.
                engine.set(
                    param,
                    low + (if param == Param::Release { 300.0 } else { high } - low)
                        * dice.value().min(1.0),
                );
            }
        }
        if let Some(gain_db) = gain_db {
            engine.set(Param::Gain, gain_db);
            engine.set(Param::EvenLevel, 100.0);
            // These two add gain on purpose.
            [Param::Phrasing, Param::HigherFormants].into_iter().for_each(|it| engine.set(it, 0.0));
        }
        render(&mut engine, dice.pick(&[0, 0, 1, 7, 40, 200]));
        unended -= std::iter::from_fn(|| engine.next_ended()).count();
    }
    // A room may ring for longer than any note.
    [Param::Drone, Param::Room].into_iter().for_each(|param| engine.set(param, 0.0));
    held.into_iter().for_each(|note| handle(&mut engine, key_up(note)));
    for (channel, number) in (0..16).flat_map(|channel| [(channel, 64), (channel, 66)]) {
        handle(&mut engine, Event::Controller { channel, number, value: 0.0 });
    }
    render(&mut engine, (if seed % 3 == 2 { 2.5 } else { 0.7 } * sample_rate) as usize);
    assert!(engine.is_silent(), "a note is stuck after storm {seed}");
    assert_eq!(unended, std::iter::from_fn(|| engine.next_ended()).count(), "each note ends once");
    sound
}

/// Seeds, each with a sample rate.
fn storms() -> impl Iterator<Item = (u64, f32)> {
    (0..10).zip([48_000.0, 8000.0, 44_100.0, 192_000.0, 22_050.0].into_iter().cycle())
}

#[test]
fn a_storm_leaves_finite_sound_and_no_stuck_note() {
    for (seed, sample_rate) in storms() {
        let mut dice = Dice(seed);
        let sound = storm(seed, sample_rate, || dice.below(300));
        assert!(
            sound.iter().all(|sample| sample.abs() < 1.0) && peak(&sound) > 0.01,
            "storm {seed}"
        );
    }
}

/// The limiter would hide a blow-up that stays finite. It leaves every sample under 0.98 alone, so at
/// the lowest gain the output shows what reaches it. Without level evening, notes can reach it by
/// resonance alone: there, a debug build looks for blow-ups before the limiter.
#[test]
fn a_storm_at_the_lowest_gain_never_reaches_the_limiter() {
    let lowest_db = *Param::Gain.range().start();
    for (seed, sample_rate) in storms() {
        let peak = peak(&storm_at_gain(Some(lowest_db), seed, sample_rate, || usize::MAX));
        assert!((0.001..0.25).contains(&peak), "storm {seed} peaks at {peak}");
    }
}

/// This is some 70 dB over full scale by resonance alone, which is no blow-up.
#[test]
fn narrow_formants_on_one_harmonic_are_limited_and_die_away() {
    let formants = "tract=formants f1=1500 f2=3500 f3=3500 f4=3500 f5=3500 singers_formant=0";
    let settings = format!("{formants} b1=20 b2=20 b3=20 b4=20 b5=20 even_level=0 vibrato_depth=0");
    // Key 105 is at 3520 Hz.
    let patch = crate::studio::with(Patch::default(), &settings);
    let take = Take::new(patch, RATE).on(105).wait(1.0);
    assert!((0.5..1.0).contains(&peak(&take.left)), "{}", peak(&take.left));
    assert!(take.off(105).wait(2.0).engine.is_silent());
}

/// Notes start and are cut while the whole patch jumps. In a debug build the engine panics at a
/// sample that is not finite. These seeds have a note start between a jump and the next control step,
/// and a bank of singers taken up again in the middle of a ramp.
#[test]
fn patches_that_jump_between_notes_blow_up_no_filter() {
    for seed in [137, 144] {
        let mut dice = Dice(seed);
        let rate = dice.pick(&[8000.0, 22_050.0, 44_100.0, RATE, 96_000.0]);
        let (most_singers, mut take) = (dice.pick(&[1, 4, 16]), Take::new(Patch::default(), rate));
        for _ in 0..600 {
            let (action, samples) = (dice.below(10), dice.pick(&[0, 10, 32, 70, 200]));
            take = match action {
                0..4 => take.on(dice.below(128) as u8),
                4 => take.event(Event::Choke(Notes::ALL)),
                5 => {
                    take.engine.set_patch(&any_patch(&mut dice, most_singers));
                    take
                }
                6 => {
                    let tuning = Expression::Tuning(dice.pick(&[0.0, 0.0, 120.0, -120.0]));
                    take.event(Event::Expression(Notes::ALL, tuning))
                }
                _ => take,
            }
            .samples(samples);
        }
        assert!(peak(&take.left) > 0.01, "seed {seed}");
    }
}

fn any_patch(dice: &mut Dice, most_singers: usize) -> Patch {
    let mut patch = Patch::default();
    for &param in Param::ALL {
        let (low, high) = param.range().into_inner();
        if dice.below(2) == 0 {
            patch.set(param, low + (high - low) * dice.value().clamp(0.0, 1.0));
        }
    }
    patch.set(Param::Singers, 1.0 + dice.below(most_singers) as f32);
    patch
}

#[test]
fn every_block_size_gives_the_same_bits() {
    let (whole, mut dice) = (storm(77, 48_000.0, || usize::MAX), Dice(1));
    assert!(storm(77, 48_000.0, || 1) == whole);
    assert!(storm(77, 48_000.0, || dice.pick(&[0, 1, 2, 31, 32, 33, 127])) == whole);
}

#[test]
fn a_reset_engine_sings_as_a_new_one() {
    let song = |take: Take| take.samples(5).on(50).wait(0.2).on(57).off(50).wait(0.2);
    let patch = crate::studio::with(Patch::default(), "singers=3 phonation=breathy");
    let mut used = song(Take::new(patch.clone(), RATE).cc(64, 127).bend(0, 0.3)).samples(13);
    used.engine.reset();
    used.left.clear();
    used.right.clear();
    assert!(song(used).left == song(Take::new(patch, RATE)).left);
}

#[test]
fn every_key_is_safe_to_play() {
    for (patch, rate) in [
        (plain("rd=0.3"), 44_100.0),
        (plain("rd=2.7 vowel_open=0"), 22_050.0),
        (Patch::default(), RATE),
    ] {
        let mut take = Take::new(patch, rate);
        for key in 0..128 {
            take = take.midi(&[0x90, key, 127]).wait(0.25).cc(120, 0);
            assert!(
                peak(take.last(0.25)) < 0.5,
                "key {key} peaks at {} at {rate} Hz",
                peak(take.last(0.25))
            );
        }
    }
}

#[test]
fn no_parameter_clicks_when_it_jumps() {
    let base = "rd=1.5 singers=2 overtone=10 tract=vowel";
    for &param in Param::ALL {
        for value in <[f32; 2]>::from(param.range().into_inner()) {
            let is_formant =
                [Param::F1, Param::F2, Param::F3, Param::F4, Param::F5].contains(&param);
            let settings = if is_formant { "tract=formants" } else { "" };
            let take = Take::plain(base).set(settings).on(48);
            take.assert_no_click(&format!("{} = {value}", param.id()), |take| {
                take.set_value(param, value)
            });
        }
    }
}

#[test]
fn a_sample_rate_out_of_range_is_refused() {
    for sample_rate in [-48_000.0, 0.0, 7999.0, 384_001.0, f32::INFINITY, f32::NAN] {
        assert!(Engine::new(sample_rate, &Patch::default()).is_err());
    }
}

#[test]
fn nan_infinity_and_numbers_that_midi_lacks_change_nothing() {
    let note = NoteName { channel: 0, key: 64, id: None };
    let mut take = Take::plain("").on(57).wait(0.05);
    let mut events = vec![
        Event::NoteOn { note: NoteName { channel: 16, ..note }, velocity: 1.0 },
        Event::NoteOn { note: NoteName { key: 128, ..note }, velocity: 1.0 },
        Event::NoteOff(Notes::key(16, 57)),
        Event::Choke(Notes::key(0, 128 + 57)),
        Event::Controller { channel: 16, number: 7, value: 0.0 },
        Event::Controller { channel: 0, number: 128 + 7, value: 0.0 },
        Event::Bend { channel: 255, value: 1.0 },
        Event::Pressure { channel: 255, value: 1.0 },
    ];
    for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        use Expression::{Offset, Pan, Pressure, Slide, Tuning, Vibrato, Volume};
        let kinds = [Volume, Pan, Tuning, Vibrato, Expression::Expression, Slide, Pressure];
        let expressions =
            kinds.map(|kind| kind(value)).into_iter().chain([Offset(Param::Rd, value)]);
        events.extend(expressions.map(|expression| Event::Expression(Notes::ALL, expression)));
        events.extend((0..128).map(|number| Event::Controller { channel: 0, number, value }));
        events.push(Event::NoteOn { note, velocity: value });
        events.extend([Event::Bend { channel: 0, value }, Event::Pressure { channel: 0, value }]);
        take = Param::ALL.iter().fold(take, |take, &param| take.set_value(param, value));
    }
    // The empty setting hands the engine the patch that was given the same values.
    let take = events.into_iter().fold(take, Take::event).set("").wait(0.2);
    assert!(take.left == Take::plain("").on(57).wait(0.25).left);
}

#[test]
fn a_tuning_silences_keys_without_a_frequency_and_survives_absurd_ones() {
    let frequencies = [f64::NAN, f64::INFINITY, 0.0, -440.0, 1e-300, f64::MAX, 440.0];
    let tuning = Tuning::from_frequencies(|key| frequencies.get(usize::from(key)).copied());
    assert!([0, 1, 2, 3, 7, 255].into_iter().all(|key| tuning.frequency(key).is_none()));

    let mut take = Take::plain("voice_mode=legato portamento=on");
    take.engine.set_tuning(&tuning);
    let take = (0..4).fold(take, Take::on).wait(0.01);
    assert!(take.engine.is_silent());
    let take = (4..7).fold(take, |take, key| take.on(key).wait(0.3)).wait(1.5);
    assert!(take.left.iter().all(|sample| sample.abs() < 1.0));
    take.assert_pitch(69.0);
}

#[test]
fn an_engine_can_be_handed_to_an_audio_thread() {
    let take = Take::plain("").on(69);
    std::thread::spawn(|| take.wait(0.4)).join().unwrap().assert_pitch(69.0);
}
