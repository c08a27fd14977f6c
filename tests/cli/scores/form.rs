//! The order of the bars.

use super::solo;

/// Each bar gets a note. The signs that stand at its start come first in its text.
#[track_caller]
fn order(bars: &[&str]) -> String {
    let bar = |signs: &&str| signs.replace('x', "C4*4");
    let part = solo(&bars.iter().map(bar).collect::<Vec<_>>().join(" | "), "");
    part.joined(|note| note.bar.to_string()).replace(' ', "")
}

#[test]
fn repeats_go_back_to_their_sign_or_to_the_end_of_the_last() {
    assert_eq!(order(&["x", "x :|", "x"]), "12123");
    assert_eq!(order(&["x", "|: x :|3", "x"]), "12223");
    assert_eq!(order(&["x :|", "x", "x :|"]), "112323");
    assert_eq!(order(&["|: x", "|: x :|", "x :|"]), "12231223");
    assert_eq!(order(&["x", "|: x", "x"]), "123");
}

#[test]
fn each_pass_takes_its_own_ending() {
    assert_eq!(order(&["x", "[1 x ] :|", "[2 x ]", "x"]), "12134");
    assert_eq!(order(&["x", "[1,2 x ] :|", "[3 x ]"]), "121213");
    assert_eq!(order(&["x", "[1 x ] :|", "[2 x ] :|", "[3 x ]"]), "121314");
    assert_eq!(order(&["x", "[1 x ]", "x :|", "[2 x ]"]), "12314");
    assert_eq!(order(&["x", "[1 x ] :|", "x"]), "1213");
    assert_eq!(order(&["x", "[1 x ] :|", "[2 x ]", "x :|"]), "121344");
    assert_eq!(order(&["x", "[1 x \"D.C. ]", "[2 x ]"]), "1213");
}

#[test]
fn a_jump_is_taken_once_and_without_repeats() {
    assert_eq!(order(&["x \"Fine", "x \"D.C._al_Fine"]), "121");
    assert_eq!(order(&["x", "$segno x", "x \"Fine", "x \"Dal_segno"]), "123423");
    assert_eq!(order(&["x \"Fine :|", "|: x \"Da_capo :|"]), "11221");
    assert_eq!(order(&["x", "[1 x ] :|", "[2 x ]", "x \"D.C.", "x"]), "121341345");
}

#[test]
fn the_coda_is_found_by_words_or_by_signs() {
    assert_eq!(order(&["x \"To_Coda", "x \"D.C._al_Coda", "$coda x"]), "1213");
    assert_eq!(order(&["x", "$segno x $coda", "x \"D.S._al_Coda", "$coda x"]), "12324");
    assert_eq!(order(&["x", "$coda x", "x \"D.C._al_Coda", "|: $coda x :|"]), "123144");
}

#[test]
fn of_two_jumps_only_the_second_leads_to_the_coda() {
    let bars = ["$segno x \"To_Coda", "x \"D.S.", "x \"D.S._al_Coda", "$coda x"];
    assert_eq!(order(&bars), "1212314");
}

#[test]
fn a_passage_keeps_its_tempo_each_time() {
    assert_eq!(solo("@60 C4 | @120 D4 :|", "").times(), "60@0+1 62@1+0.5 60@1.5+1 62@2.5+0.5");
}
