//! Places of articulation: where each takes the formants, and the noise that it makes.
//!
//! Frequencies are those of an average man, in Hz. Levels are in dB against the vowel.

/// The F2 of a back, a central and a front vowel, for which the loci are given.
pub const CONTEXTS_HZ: [f32; 3] = [900.0, 1450.0, 2200.0];

#[derive(Debug)]
pub struct Place {
    /// F1 in the constriction.
    pub f1_hz: f32,
    /// F2 and F3 at the consonant's edge, beside each of the [`CONTEXTS_HZ`].
    pub f2_hz: [f32; 3],
    pub f3_hz: [f32; 3],
    /// How long the formants take from there to the vowel.
    pub transition_ms: f32,
    pub frication: Noise,
    pub burst: Noise,
    pub burst_ms: f32,
    /// From a plosive's burst to the voicing: without aspiration, and with it.
    pub voice_onset_ms: [f32; 2],
}

/// Noise through a high-pass and three resonances side by side.
#[derive(Debug)]
pub struct Noise {
    pub highpass_hz: f32,
    /// The frequency, the bandwidth and the level of each.
    pub bands: [(f32, f32, f32); 3],
    /// How closely the frequencies follow F2 at the edge, from 0 (fixed) to 1 (in proportion).
    pub follows_f2: f32,
}

const fn noise(highpass_hz: f32, bands: [(f32, f32, f32); 3], follows_f2: f32) -> Noise {
    Noise { highpass_hz, bands, follows_f2 }
}

const NO_NOISE: Noise = noise(1000.0, [(1000.0, 1000.0, f32::NEG_INFINITY); 3], 0.0);

const fn open(f1_hz: f32, f2_hz: [f32; 3], f3_hz: [f32; 3], transition_ms: f32) -> Place {
    Place {
        f1_hz,
        f2_hz,
        f3_hz,
        transition_ms,
        frication: NO_NOISE,
        burst: NO_NOISE,
        burst_ms: 0.0,
        voice_onset_ms: [0.0; 2],
    }
}

pub static BILABIAL: Place = Place {
    frication: noise(
        500.0,
        [(1200.0, 900.0, -28.0), (2400.0, 1500.0, -31.0), (6000.0, 5000.0, -33.0)],
        0.3,
    ),
    burst: noise(
        200.0,
        [(900.0, 900.0, -18.0), (2200.0, 1200.0, -24.0), (4500.0, 4000.0, -29.0)],
        0.5,
    ),
    burst_ms: 8.0,
    voice_onset_ms: [8.0, 50.0],
    ..open(220.0, [780.0, 1130.0, 1750.0], [2250.0, 2250.0, 2400.0], 45.0)
};

pub static LABIODENTAL: Place = Place {
    frication: noise(
        900.0,
        [(1900.0, 1500.0, -32.0), (6000.0, 5000.0, -29.0), (10500.0, 5000.0, -29.0)],
        0.0,
    ),
    ..open(280.0, [850.0, 1170.0, 1750.0], [2300.0, 2300.0, 2450.0], 45.0)
};

pub static DENTAL: Place = Place {
    frication: noise(
        1200.0,
        [(1700.0, 1000.0, -33.0), (6200.0, 3500.0, -28.0), (12000.0, 5000.0, -29.0)],
        0.0,
    ),
    ..open(280.0, [1250.0, 1450.0, 1780.0], [2600.0, 2600.0, 2650.0], 45.0)
};

/// The t and d of the Romance languages, whose burst is shorter and flatter than the English one.
pub static DENTAL_STOP: Place = Place {
    burst: noise(
        1200.0,
        [(1900.0, 900.0, -24.0), (3700.0, 1500.0, -19.0), (6500.0, 4000.0, -22.0)],
        0.35,
    ),
    burst_ms: 10.0,
    voice_onset_ms: [15.0, 60.0],
    ..open(240.0, [1350.0, 1580.0, 1900.0], [2600.0, 2650.0, 2720.0], 55.0)
};

pub static ALVEOLAR: Place = Place {
    frication: noise(
        3600.0,
        [(4700.0, 1000.0, -11.0), (6300.0, 2000.0, -11.5), (9500.0, 4000.0, -14.5)],
        0.25,
    ),
    burst: noise(
        2200.0,
        [(3400.0, 900.0, -17.0), (4700.0, 1500.0, -15.0), (7500.0, 4000.0, -19.0)],
        0.35,
    ),
    burst_ms: 22.0,
    voice_onset_ms: [14.0, 60.0],
    ..open(240.0, [1450.0, 1620.0, 1900.0], [2550.0, 2620.0, 2700.0], 65.0)
};

pub static POSTALVEOLAR: Place = Place {
    frication: noise(
        2000.0,
        [(2650.0, 450.0, -10.5), (3450.0, 900.0, -11.5), (5500.0, 2500.0, -14.5)],
        0.4,
    ),
    ..open(260.0, [1700.0, 1850.0, 2050.0], [2400.0, 2550.0, 2750.0], 70.0)
};

pub static RETROFLEX: Place = Place {
    frication: noise(
        1600.0,
        [(2200.0, 500.0, -15.0), (3200.0, 1000.0, -14.0), (5000.0, 3000.0, -18.0)],
        0.4,
    ),
    ..open(280.0, [1400.0, 1600.0, 1800.0], [2100.0, 2200.0, 2400.0], 60.0)
};

pub static ALVEOLOPALATAL: Place = Place {
    frication: noise(
        2700.0,
        [(3300.0, 700.0, -17.0), (4600.0, 1400.0, -15.0), (7000.0, 3500.0, -18.0)],
        0.3,
    ),
    ..open(260.0, [1950.0, 2050.0, 2200.0], [2750.0, 2850.0, 2950.0], 60.0)
};

/// The tongue's body at the hard palate, as in German "ich" and Spanish "año".
pub static PALATAL_CLOSURE: Place = Place {
    frication: noise(
        2400.0,
        [(3100.0, 500.0, -19.0), (4100.0, 1000.0, -20.0), (6500.0, 3500.0, -27.0)],
        0.3,
    ),
    ..open(250.0, [2000.0, 2120.0, 2250.0], [2750.0, 2850.0, 3000.0], 90.0)
};

pub static VELAR: Place = Place {
    frication: noise(
        900.0,
        [(1900.0, 400.0, -22.0), (3900.0, 900.0, -31.0), (6000.0, 3000.0, -38.0)],
        0.9,
    ),
    burst: noise(
        1400.0,
        [(2000.0, 280.0, -11.0), (4200.0, 700.0, -24.0), (6500.0, 3000.0, -38.0)],
        0.9,
    ),
    burst_ms: 25.0,
    voice_onset_ms: [24.0, 68.0],
    ..open(240.0, [1200.0, 1900.0, 2300.0], [2200.0, 2250.0, 2850.0], 70.0)
};

pub static UVULAR: Place = Place {
    frication: noise(
        600.0,
        [(1200.0, 350.0, -19.0), (2700.0, 700.0, -30.0), (3800.0, 1200.0, -28.0)],
        0.6,
    ),
    ..open(500.0, [850.0, 1150.0, 1450.0], [2550.0, 2550.0, 2550.0], 60.0)
};

/// It moves no formant: only its transition is used.
pub static GLOTTAL: Place = open(500.0, CONTEXTS_HZ, [2500.0; 3], 45.0);

pub static CLEAR_L: Place = open(330.0, [950.0, 1080.0, 1250.0], [2800.0; 3], 50.0);
pub static DARK_L: Place = open(440.0, [780.0, 850.0, 950.0], [2700.0; 3], 110.0);
pub static RHOTIC: Place = open(350.0, [950.0, 1100.0, 1250.0], [1450.0, 1500.0, 1600.0], 85.0);
pub static LABIOVELAR: Place = open(300.0, [600.0, 660.0, 760.0], [2250.0; 3], 85.0);
pub static PALATAL: Place = open(260.0, [2050.0, 2150.0, 2280.0], [2850.0, 2950.0, 3050.0], 95.0);
pub static LABIOPALATAL: Place = open(260.0, [1700.0, 1750.0, 1850.0], [2200.0; 3], 85.0);
/// The l of most languages but English, with the tongue's body forward.
pub static FRONT_L: Place = open(320.0, [1250.0, 1480.0, 1700.0], [2600.0, 2650.0, 2700.0], 40.0);
pub static PALATAL_L: Place = open(280.0, [1850.0, 1950.0, 2100.0], [2750.0; 3], 85.0);
/// Where a tap or a trill strikes.
pub static TONGUE_TIP: Place =
    open(330.0, [1350.0, 1560.0, 1850.0], [2400.0, 2480.0, 2600.0], 45.0);
