//! The table of timed cases.

use crate::scene::{Action, Scene};

pub struct Case {
    pub name: &'static str,
    pub scene: Scene,
    /// Each rival, with the largest share of its cost that ours may take, where there is a limit.
    pub rivals: &'static [(Rival, Option<f64>)],
}

pub enum Rival {
    Stk,
    Faust,
    /// Glottis in the scene of the case with this name.
    Own(&'static str),
}

/// A3, in the default patch.
pub const SOLO: Scene = Scene {
    keys: &[57],
    singers: 1,
    settings: &[],
    rate: 48_000,
    block: 256,
    action: Action::Hold,
};

/// 16 notes from C3 to C5.
const CHORD: Scene =
    Scene { keys: &[48, 50, 51, 53, 54, 56, 58, 59, 61, 62, 64, 66, 67, 69, 70, 72], ..SOLO };

/// 16 singers on each of 16 notes from C3 to B4.
pub const CHOIR: Scene = Scene {
    keys: &[48, 50, 51, 53, 54, 56, 57, 59, 60, 62, 63, 65, 66, 68, 69, 71],
    singers: 16,
    settings: &[("phonation", "breathy"), ("rate", "30")],
    ..SOLO
};

const fn case(name: &'static str, scene: Scene, rivals: &'static [(Rival, Option<f64>)]) -> Case {
    Case { name, scene, rivals }
}

#[rustfmt::skip]
pub const CASES: &[Case] = {
    use Action::*;
    use Rival::*;
    const FADE: Scene = Scene { action: Fade, settings: &[("release", "10 s")], ..SOLO };
    &[
        case("chord", CHORD, &[(Stk, Some(1.0 / 3.0)), (Faust, None)]),
        case("choir", CHOIR, &[(Faust, Some(0.7))]),
        case("automation", Scene { action: Automate, ..CHOIR }, &[(Own("choir"), Some(1.3))]),
        case("words", Scene { action: Words, ..CHOIR }, &[(Faust, Some(1.2))]),
        case("solo", SOLO, &[(Stk, Some(0.7)), (Faust, Some(2.0))]),
        case("solo-words", Scene { action: Words, ..SOLO }, &[(Faust, Some(3.0))]),
        case("solo-room", Scene { settings: &[("room", "40")], ..SOLO }, &[(Faust, None)]),
        case("idle", Scene { action: Rest, ..SOLO }, &[(Own("solo"), Some(0.1))]),
        case("release", FADE, &[(Own("solo"), Some(1.1))]),

        case("singers-1", Scene { keys: &[60], singers: 1, ..CHOIR }, &[]),
        case("singers-2", Scene { keys: &[60], singers: 2, ..CHOIR }, &[]),
        case("singers-4", Scene { keys: &[60], singers: 4, ..CHOIR }, &[]),
        case("singers-64", Scene { singers: 4, ..CHOIR }, &[]),

        case("pitch-c2", Scene { keys: &[36], ..CHOIR }, &[]),
        case("pitch-c3", Scene { keys: &[48], ..CHOIR }, &[]),
        case("pitch-c4", Scene { keys: &[60], ..CHOIR }, &[]),
        case("pitch-c5", Scene { keys: &[72], ..CHOIR }, &[]),
        case("pitch-c6", Scene { keys: &[84], ..CHOIR }, &[(Own("pitch-c4"), Some(1.4))]),

        case("rate-44100", Scene { rate: 44_100, ..CHORD }, &[]),
        case("rate-96000", Scene { rate: 96_000, ..CHORD }, &[]),
        case("rate-192000", Scene { rate: 192_000, ..CHORD }, &[]),
    ]
};
