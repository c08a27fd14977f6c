//! Whatever a host does: any block size, any key, any setting, in any order.

use glottis::{Engine, Event, Expression, NoteName, Notes, Param, Patch};

use crate::measure::peak;
use crate::studio::{RATE, Take, plain};

/// A linear congruential generator, so that a failure can be run again.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % count
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Mostly from 0 to 1, often at the ends, and now and then what no host should send.
    fn value(&mut self) -> f32 {
        let usual = self.below(1001) as f32 / 1000.0;
        let odd = self.pick(&[f32::NAN, f32::INFINITY, -1e30, 1e30]);
        self.pick(&[usual, usual, usual, usual, usual, usual, 0.0, 1.0, 1.0, odd])
    }
}

/// The lowest and highest value of a parameter.
fn range(param: Param) -> [f32; 2] {
    [f32::MIN, f32::MAX].map(|value| {
        let mut patch = Patch::default();
        patch.set(param, value);
        patch[param]
    })
}

/// A seeded storm. It ends with every key and pedal up, and gives all that was sung.
fn storm(seed: u64, sample_rate: f32, mut block_size: impl FnMut() -> usize) -> Vec<f32> {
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
                engine.handle(Event::NoteOn { note, velocity: dice.below(128) as f32 / 127.0 });
                held.push(note);
                unended += 1;
            }
            30..50 if !held.is_empty() => {
                engine.handle(key_up(held.swap_remove(dice.below(held.len()))))
            }
            50..62 => {
                let any = dice.below(128) as u8;
                let number = dice.pick(&[1, 2, 5, 6, 7, 10, 11, 38, 64, 65, 66, 74, 84, 96, any]);
                engine.handle(Event::Controller { channel, number, value: dice.value() });
            }
            62..64 => [[0xb0 | channel, 101, 0], [0xb0 | channel, 100, dice.pick(&[0, 1, 2, 6])]]
                .into_iter()
                .for_each(|message| engine.handle(Event::from_midi(&message).unwrap())),
            64..68 => engine.handle(Event::Bend { channel, value: 2.0 * dice.value() - 1.0 }),
            68..70 => engine.handle(Event::Pressure { channel, value: dice.value() }),
            70..74 => {
                let (value, param) = (dice.value(), dice.pick(Param::ALL));
                let kinds = [
                    Expression::Volume(value),
                    Expression::Tuning(99.0 * value),
                    Expression::Offset(param, value),
                ];
                engine.handle(Event::Expression(
                    Notes { channel: Some(channel), ..Notes::ALL },
                    dice.pick(&kinds),
                ));
            }
            99 if dice.below(4) == 0 => engine.reset(),
            _ => {
                let param = dice.pick(Param::ALL);
                let [low, high] = range(param);
                // Long releases would only make the test slow.
                engine.set(
                    param,
                    low + (if param == Param::Release { 300.0 } else { high } - low)
                        * dice.value().min(1.0),
                );
            }
        }
        render(&mut engine, dice.pick(&[0, 0, 1, 7, 40, 200]));
        unended -= std::iter::from_fn(|| engine.next_ended()).count();
    }
    engine.set(Param::Drone, 0.0);
    held.into_iter().for_each(|note| engine.handle(key_up(note)));
    for (channel, number) in (0..16).flat_map(|channel| [(channel, 64), (channel, 66)]) {
        engine.handle(Event::Controller { channel, number, value: 0.0 });
    }
    render(&mut engine, (0.7 * sample_rate) as usize);
    assert!(engine.is_silent(), "a note is stuck after storm {seed}");
    assert_eq!(unended, std::iter::from_fn(|| engine.next_ended()).count(), "each note ends once");
    sound
}

#[test]
fn a_storm_leaves_finite_sound_and_no_stuck_note() {
    for (seed, sample_rate) in
        (0..10).zip([48_000.0, 8000.0, 44_100.0, 192_000.0, 22_050.0].into_iter().cycle())
    {
        let mut dice = Dice(seed);
        let sound = storm(seed, sample_rate, || dice.below(300));
        assert!(
            sound.iter().all(|sample| sample.abs() < 1.0) && peak(&sound) > 0.01,
            "storm {seed}"
        );
    }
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
        for value in range(param) {
            let settings = if (Param::F1 as usize..=Param::F5 as usize).contains(&(param as usize))
            {
                "tract=formants"
            } else {
                ""
            };
            let take = Take::plain(base).set(settings).on(48);
            take.assert_no_click(&format!("{} = {value}", param.id()), |take| {
                take.set_value(param, value)
            });
        }
    }
}

#[test]
fn a_sample_rate_out_of_range_is_refused() {
    for sample_rate in [0.0, 1e6, f32::NAN] {
        assert!(Engine::new(sample_rate, &Patch::default()).is_err());
    }
}
