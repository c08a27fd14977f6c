//! Enums whose variants have names that users type.

/// Declares an enum with `ALL`, `NAMES` and `from_index`. The first variant is the default.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident {
        $(#[$first_doc:meta])* $first:ident = $first_id:literal,
        $($(#[$variant_doc:meta])* $variant:ident = $id:literal,)*
    }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
        pub enum $name {
            $(#[$first_doc])* #[default] $first,
            $($(#[$variant_doc])* $variant,)*
        }

        impl $name {
            pub(crate) const ALL: &'static [Self] = &[Self::$first, $(Self::$variant,)*];
            pub(crate) const NAMES: &'static [&'static str] = &[$first_id, $($id,)*];

            /// The variant that a parameter's value stands for.
            #[inline]
            pub(crate) fn from_index(index: f32) -> Self {
                Self::ALL.get(usize::from(index as u8)).copied().unwrap_or_default()
            }
        }
    };
}

pub(crate) use choice;
