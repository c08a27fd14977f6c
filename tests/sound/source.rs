//! The glottal source: purity, spectrum, noise and irregularity.

use glottis::Patch;

use crate::measure::{db, inharmonic_db, peak, pitch_track, rms_db};
use crate::studio::{RATE, Take, hz, plain, with};

#[test]
fn nothing_lies_between_the_harmonics() {
    for (output, limit) in [("source", -134.0), ("voice", -119.0)] {
        for rate in [44_100.0, 48_000.0, 96_000.0] {
            for (rd, key) in ["0.3", "1", "1.715", "2.7"]
                .into_iter()
                .flat_map(|rd| [24, 57, 72, 96].map(|key| (rd, key)))
            {
                let take =
                    Take::new(plain(&format!("output={output} rd={rd}")), rate).on(key).wait(2.0);
                let found = inharmonic_db(&take.left, rate, hz(key));
                assert!(
                    found < limit,
                    "{found:.1} dB in the {output} at Rd {rd}, key {key}, {rate} Hz"
                );
            }
        }
    }
}

#[test]
fn every_high_key_is_as_pure_whatever_its_frame_has_to_spare() {
    for (rd, key) in ["0.3", "2.7"].into_iter().flat_map(|rd| (64..=96).map(move |key| (rd, key))) {
        let take = Take::plain(&format!("output=source rd={rd}")).on(key).wait(2.0);
        let found = inharmonic_db(&take.left, RATE, hz(key));
        assert!(found < -134.0, "{found:.1} dB at Rd {rd}, key {key}");
    }
}

#[test]
fn shaped_pulses_and_the_flow_are_as_pure() {
    let settings = [
        "output=source phonation=tense rate=93 rd=0.737",
        "output=source k_pair=kg-ka kg=1.61 ka=1.2 rd=2.004",
        "output=source kk=1.21 rd=2.033",
        "output=flow",
        "air=22 formant_tuning=100 overtone=70 nasality=30 singers_formant=50",
    ];
    for settings in settings {
        let found = inharmonic_db(&Take::plain(settings).on(64).wait(2.0).left, RATE, hz(64));
        assert!(
            found < if settings.contains("output") { -137.0 } else { -120.0 },
            "{found:.1} dB with {settings}"
        );
    }
}

#[test]
fn the_default_patch_held_still_is_nearly_as_pure() {
    let still = "aspiration=0 turbulence=0 life=0 jitter=0 shimmer=0 scoop=0 drift=0 vibrato_depth=0 attack=1";
    for key in [45, 57, 69, 81] {
        let take = Take::new(with(Patch::default(), still), RATE).on(key).wait(2.0);
        let found = inharmonic_db(&take.left, RATE, hz(key));
        assert!(found < -118.0, "{found:.1} dB at key {key}");
    }
}

#[test]
fn the_harmonics_match_the_reference_spectrum_up_to_15_khz() {
    let rows: Vec<Vec<f64>> = include_str!("../reference/lf-spectrum.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    // The 180th harmonic of key 40 is at 14.8 kHz.
    for (rate, rows) in [44_100.0, 96_000.0]
        .into_iter()
        .flat_map(|rate| rows.chunks(7).map(move |rows| (rate, rows)))
    {
        let spectrum = Take::new(plain(&format!("output=source rd={}", rows[0][0])), rate)
            .on(40)
            .wait(1.0)
            .spectrum(0.5);
        let whole = rows.iter().filter(|row| row[1].fract() == 0.0);
        let errors: Vec<f64> = whole
            .map(|row| spectrum.db_at(row[1] * hz(40)) - db(row[2].powi(2) + row[3].powi(2)))
            .collect();
        assert!(
            errors.iter().all(|error| (error - errors[0]).abs() < 0.01),
            "Rd {}: {errors:?}",
            rows[0][0]
        );
    }
}

#[test]
fn the_flow_and_its_derivative_have_the_rd_that_was_set() {
    for rd in [0.5, 1.0, 2.3] {
        let [flow, source] = ["flow", "source"]
            .map(|output| Take::plain(&format!("output={output} rd={rd}")).on(33).wait(0.5));
        let (flow, source) = (flow.last(0.2), source.last(0.2));
        assert!(flow.iter().all(|&sample| sample > -1e-3 * peak(flow)), "air flows only outwards");
        let (mut sum, mut lowest, mut highest) = (0.0, 0.0_f32, 0.0_f32);
        for sample in source {
            sum += sample;
            (lowest, highest) = (lowest.min(sum), highest.max(sum));
        }
        let ee = -source.iter().copied().fold(0.0, f32::min);
        let found = f64::from((highest - lowest) / ee) * hz(33) / RATE / 0.11;
        // Band-limiting takes a little off the tip of the excitation.
        assert!((found / rd - 1.0).abs() < 0.04, "Rd {found} is not {rd}");
        let scale = peak(flow) / (highest - lowest);
        let slopes = flow.windows(2).zip(source.windows(2));
        assert!(slopes.into_iter().all(|(flow, source)| {
            (flow[1] - flow[0] - scale * 0.5 * (source[0] + source[1])).abs() < 1e-5
        }));
    }
}

fn aspiration_alone(rate: f64) -> Vec<f32> {
    let sing = |amount| {
        Take::new(plain(&format!("output=source even_level=0 aspiration={amount}")), rate)
            .on(45)
            .wait(3.0)
    };
    sing(50).left.iter().zip(sing(0).left).map(|(both, voice)| both - voice).collect()
}

#[test]
fn aspiration_pulses_with_the_flow() {
    let (noise, flow) = (aspiration_alone(RATE), Take::plain("output=flow").on(45).wait(3.0).left);
    let level_where = |is_counted: fn(f32) -> bool| {
        let counted = noise.iter().zip(&flow).skip(4800).filter(|(_, flow)| is_counted(**flow));
        rms_db(&counted.map(|(noise, _)| *noise).collect::<Vec<_>>())
    };
    assert!(level_where(|flow| flow > 0.08) > level_where(|flow| flow < 0.005) + 10.0);
}

#[test]
fn the_level_of_aspiration_does_not_depend_on_the_sample_rate() {
    let level = |rate| {
        crate::measure::Spectrum::new(&aspiration_alone(rate), rate).db_where(|hz| hz < 5000.0)
    };
    for rate in [22_050.0, 192_000.0] {
        assert!((level(rate) - level(RATE)).abs() < 0.5, "{rate} Hz");
    }
}

fn spread_percent(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    100.0
        * (values.iter().map(|value| (value / mean - 1.0).powi(2)).sum::<f64>()
            / values.len() as f64)
            .sqrt()
}

#[test]
fn jitter_and_shimmer_are_standard_deviations_of_period_and_strength() {
    let take = Take::plain("output=source jitter=2 rd=0.3").on(45).wait(6.0);
    let periods: Vec<f64> =
        pitch_track(&take.left, RATE)[20..].iter().map(|(_, f0)| 1.0 / f0).collect();
    assert!((spread_percent(&periods) - 2.0).abs() < 0.3, "{}", spread_percent(&periods));

    let take = Take::plain("output=source shimmer=10 key_follow=0 f0=100").on(45).wait(6.0);
    let strengths: Vec<f64> =
        take.last(5.5).chunks_exact(480).map(|period| peak(period).into()).collect();
    assert!((spread_percent(&strengths) - 10.0).abs() < 1.0, "{}", spread_percent(&strengths));
}
