//! The routing, effort, onsets and per-note values.

use glottis::{Event, Expression, Notes, Param, Patch};

use crate::measure::rms_db;
use crate::studio::{RATE, Take, hz, with};

fn assert_alike(a: &Take, b: &Take, case: &str) {
    let (a, b) = (a.spectrum(0.25), b.spectrum(0.25));
    for harmonic in (1..20).map(|number| f64::from(number) * 220.0) {
        assert!((a.db_at(harmonic) - b.db_at(harmonic)).abs() < 0.05, "{case}, at {harmonic} Hz");
    }
}

/// The treble against the whole.
fn brightness_db(take: &Take) -> f64 {
    take.spectrum(0.25).db_where(|hz| hz > 2000.0) - take.spectrum(0.25).db_where(|_| true)
}

#[test]
fn every_source_can_drive_rd() {
    // Each source is put a known distance from its rest. Rd's range is 2.4 wide.
    let cases: [(&str, &[u8], f32); 8] = [
        ("velocity", &[0x90, 57, 127], 27.0 / 127.0),
        ("key", &[0xb0, 3, 0], -3.0 / 48.0),
        ("wheel", &[0xb0, 1, 127], 1.0),
        ("breath", &[0xb0, 2, 127], 0.5),
        ("expression", &[0xb0, 11, 0], -1.0),
        ("pressure", &[0xa0, 57, 127], 1.0),
        ("slide", &[0xb0, 74, 0], -0.5),
        ("lfo", &[0xb0, 3, 0], 0.5),
    ];
    let quiet = "velocity_amount=0 lfo_shape=square lfo_rate=0.1";
    for (source, message, distance) in cases {
        let route = format!("{quiet} {source}_target=rd {source}_amount=25 {source}_target2=none");
        let routed = Take::plain(&route).on(57).midi(message).wait(0.6);
        assert_alike(
            &routed,
            &Take::plain(quiet).set_value(Param::Rd, 1.0 + 0.6 * distance).on(57).wait(0.6),
            source,
        );
    }
    let envelope = Take::plain(
        "envelope_target=rd envelope_amount=50 envelope_attack=10 envelope_decay=50 envelope_sustain=50",
    );
    assert_alike(&envelope.on(57).wait(0.6), &Take::plain("rd=1.6").on(57).wait(0.6), "envelope");
}

#[test]
fn a_route_or_a_hosts_offset_is_as_good_as_setting_the_parameter() {
    let base = "phonation=tense rate=20 vowel_open=40 overtone=30 wheel_target=none";
    let cases = [
        (Param::Rate, 70.0),
        (Param::Effort, 100.0),
        (Param::VowelFront, 50.0),
        (Param::VowelOpen, 90.0),
        (Param::VoiceSize, 70.0),
        (Param::Nasality, 50.0),
        (Param::Aspiration, 50.0),
        (Param::OvertoneHarmonic, 19.0),
    ];
    for (param, value) in cases {
        let set = Take::plain(base).set_value(param, value).on(57).wait(0.6);
        let routed =
            Take::plain(&format!("{base} wheel_target={} wheel_amount=50", param.id())).cc(1, 127);
        assert_alike(&routed.on(57).wait(0.6), &set, param.id());
        let offset = Event::Expression(Notes::key(0, 57), Expression::Offset(param, 0.5));
        assert_alike(&Take::plain(base).on(57).event(offset).wait(0.6), &set, param.id());
    }
}

#[test]
fn an_expression_reaches_only_its_own_note() {
    let to_e4 = |expression| Event::Expression(Notes::key(0, 64), expression);
    let take = Take::plain("").on(57).on(64).event(to_e4(Expression::Tuning(1.5))).wait(0.4);
    take.assert_pitch(57.0);
    take.assert_pitch(65.5);
    let before = take.spectrum(0.25);
    let after = take.event(to_e4(Expression::Volume(0.5))).wait(0.4).spectrum(0.25);
    assert!((after.db_at(hz(65.5)) - before.db_at(hz(65.5)) + 6.02).abs() < 0.05);
    assert!((after.db_at(hz(57)) - before.db_at(hz(57))).abs() < 0.05);
}

#[test]
fn keyboard_wind_controller_and_mpe_board_are_expressive_at_once() {
    let sing = |messages: &[&[u8]]| {
        let take = Take::new(with(Patch::default(), "mpe=on vibrato_depth=0 life=0"), RATE);
        messages.iter().fold(take, |take, message| take.midi(message)).wait(0.5)
    };
    let note: &[u8] = &[0x91, 57, 100];
    let gestures: [[&[&[u8]]; 2]; 3] = [
        [&[&[0x91, 57, 30]], &[&[0x91, 57, 127]]],
        [&[&[0xb0, 2, 30], note], &[&[0xb0, 2, 127], note]],
        [&[note], &[note, &[0xd1, 127]]],
    ];
    for [soft, loud] in gestures.map(|pair| pair.map(sing)) {
        assert!(
            loud.level_db() > soft.level_db() + 2.5
                && brightness_db(&loud) > brightness_db(&soft) + 2.0
        );
    }
    assert!(sing(&[&[0xb0, 2, 0], note]).level_db() < -120.0, "no breath, no sound");
    // The slide brings the tongue forward, and so F2 into this band.
    let front_db = |take: Take| take.spectrum(0.25).db_where(|hz| (1450.0..2000.0).contains(&hz));
    assert!(front_db(sing(&[note, &[0xb1, 74, 127]])) > front_db(sing(&[note])) + 6.0);
}

#[test]
fn the_wheel_adds_vibrato_without_waiting_for_the_delay() {
    let track =
        Take::plain("output=source vibrato_delay=3000").cc(1, 127).on(69).wait(0.4).pitches();
    assert!(track[10..].iter().any(|point| (point.1 - 69.6).abs() < 0.01));
}

#[test]
fn effort_moves_rd_level_f1_and_noise_together() {
    let [soft, loud] = [-80, 80].map(|effort| {
        Take::plain(&format!("effort={effort} aspiration=20 key_follow=0 f0=40")).on(60).wait(1.2)
    });
    let h1_h2 = |take: &Take| take.spectrum(1.0).db_at(40.0) - take.spectrum(1.0).db_at(80.0);
    let f1 = |take: &Take| take.spectrum(1.0).peak_hz(500.0, 900.0);
    let noise = |take: &Take| {
        take.spectrum(1.0).db_where(|hz| (hz % 40.0 - 20.0).abs() < 8.0) - take.level_db()
    };
    assert!(loud.level_db() > soft.level_db() + 9.0);
    assert!(h1_h2(&loud) < h1_h2(&soft) - 4.0);
    assert!(f1(&loud) > f1(&soft) + 70.0);
    assert!(noise(&loud) < noise(&soft) - 10.0);
}

#[test]
fn effort_at_its_ends_is_a_known_change_of_rd_f1_aspiration_and_gain() {
    // 0.9 octaves of Rd, a tenth of F1, and 9 dB of noise, which goes with the square of `aspiration`.
    for (effort, same) in [
        (100, "rd=0.5359 f1=660 aspiration=23.784 gain=5"),
        (-100, "rd=1.8661 f1=540 aspiration=67.272 gain=-10"),
    ] {
        let sing = |settings: &str| {
            Take::plain(&format!("tract=formants f1=600 aspiration=40 {settings}")).on(57).wait(0.6)
        };
        assert_alike(&sing(&format!("effort={effort}")), &sing(same), same);
    }
}

#[test]
fn a_breathy_onset_starts_with_noise_and_a_hard_one_at_once() {
    let [soft, breathy, hard] = ["soft", "breathy", "hard"]
        .map(|onset| Take::plain(&format!("onset={onset} attack=40")).on(69).wait(0.6));
    assert!(rms_db(&hard.left[..720]) > rms_db(&soft.left[..720]) + 12.0);
    let noise = |take: &Take| {
        let spectrum = crate::measure::Spectrum::new(&take.left[..4800], RATE);
        spectrum.db_where(|hz| (hz % 440.0 - 220.0).abs() < 100.0) - spectrum.db_where(|_| true)
    };
    assert!(
        noise(&breathy) > -20.0 && noise(&soft) < -40.0,
        "{} and {}",
        noise(&breathy),
        noise(&soft)
    );
    assert!([breathy, hard].iter().all(|take| (take.level_db() - soft.level_db()).abs() < 0.1));
}
