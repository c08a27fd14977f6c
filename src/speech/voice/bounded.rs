//! Lists in a voice file whose items are far larger in memory than in the file.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};

/// Reads a list, and gives up as soon as it has more than `MAX_LEN` items.
pub fn list<'de, const MAX_LEN: usize, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    deserializer.deserialize_seq(List::<MAX_LEN, T>(PhantomData))
}

struct List<const MAX_LEN: usize, T>(PhantomData<T>);

impl<'de, const MAX_LEN: usize, T: Deserialize<'de>> Visitor<'de> for List<MAX_LEN, T> {
    type Value = Vec<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "a list of at most {MAX_LEN} items")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Vec<T>, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element()? {
            if list.len() == MAX_LEN {
                return Err(A::Error::invalid_length(MAX_LEN + 1, &self));
            }
            list.push(item);
        }
        Ok(list)
    }
}
