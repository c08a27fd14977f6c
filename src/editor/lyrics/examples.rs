//! Short texts for a first try.

pub const ALL: [(&str, &str); 5] = [
    ("Hello", "Hello, I am your new voice\nPlay a key and I will sing\n"),
    ("The demo song", include_str!("../../../assets/demo.txt")),
    (
        "Lullaby",
        "Sleep now, the moon is on the water\nSlow boats are sailing home\n\
         Close your eyes, the night is warm _\nYou are not alone _\n",
    ),
    ("Alleluia", "Al-le-lu-ia, al-le-lu-ia\nAl-le-_-lu-_-ia, a-_-_-men\n"),
    ("Scale", "do[d ow] re[r ey] mi[m iy] fa[f aa] so[s ow] la[l aa] ti[t iy] do[d ow]\n"),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Lyrics;

    #[test]
    fn every_example_is_read_without_a_warning() {
        for (name, text) in ALL {
            let lyrics = Lyrics::new(text).unwrap();
            assert!(lyrics.len() >= 8 && lyrics.warnings().is_empty(), "{name}");
        }
    }
}
