use super::*;

const CLASSIC: &str = text!("classic");

#[test]
fn a_table_that_lacks_repeats_or_misspells_a_row_is_refused() {
    for (from, to, message) in [
        ("\nʔ ", "\n# ", "`ʔ` has no row"),
        ("\nʔ ", "\nʔ,m ", "`m` has two rows"),
        ("\nʔ ", "\nʔ,q ", "`q` is neither a setting nor a phone"),
        ("550 650", "550", "`formant_gaps` lacks a number"),
        ("550 650", "550 6S0", "`6S0` is not a number"),
    ] {
        assert_eq!(Table::parse(&CLASSIC.replace(from, to)), Err(message.into()));
    }
}

#[test]
fn a_fitted_table_is_written_as_it_is_read() {
    let Tables { man, woman, .. } = Tables::built_in();
    for (table, text) in [(man, text!("man")), (woman, text!("woman"))] {
        let written = table.vowels_text(&["size", "rd", "tilt", "aspiration", "level_slope"]);
        assert!(text.ends_with(&written), "{written}");
    }
}

/// Peterson & Barney (1952) have women's formants 15 to 20% above men's.
#[test]
fn each_vowel_has_its_formants_in_order_and_a_womans_are_higher() {
    let Tables { classic, man, woman, .. } = Tables::built_in();
    for phone in Phone::all().filter(|phone| phone.is_vowel()) {
        let [classic, man, woman] = [classic, man, woman].map(|it| it[phone].pose.formants_hz);
        assert!(
            [classic, man, woman].iter().all(|hz| hz.is_sorted() && hz[0] > 250.0),
            "{phone:?}"
        );
        let ratio =
            vowels::scale(0.65) * (0..5).map(|i| woman[i] / man[i]).product::<f32>().powf(0.2);
        assert!((1.1..1.3).contains(&ratio), "{phone:?}: {ratio}");
    }
}

#[test]
fn a_vowel_can_be_nasal() {
    let row = CLASSIC.lines().find(|line| line.starts_with("ɔ ")).unwrap();
    let mut cells: Vec<_> = row.split_whitespace().collect();
    cells[12] = "0.7";
    let table = Table::parse(&CLASSIC.replace(row, &cells.join(" "))).unwrap();
    let tables = Tables { classic: table, ..Tables::built_in().clone() };
    assert_eq!(tables.classic().held(Phone::from_ipa("ɔ").unwrap()).pose.nasality, 0.7);
}
