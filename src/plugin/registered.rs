//! Puts the controllers of a registered parameter (RPN) back in order, for VST3.
//!
//! VST3 carries each controller as a parameter. Of those on one sample the order is lost, and some
//! hosts keep only the last value of each. So an RPN that is followed by the null RPN, as it should
//! be, may arrive as data for the null RPN.

use crate::engine::{Event, cc};

const NULL: u8 = 127;
/// Data up to this is taken for a bend range. That of the tunings lies around 64.
const MAX_BEND_SEMITONES: u8 = 48;
const NUMBERS: [u8; 4] = [cc::RPN, cc::RPN_FINE, cc::DATA, cc::DATA_FINE];

/// The values that one channel has sent on the present sample.
#[derive(Debug, Clone, Copy, Default)]
struct Gathered {
    /// By [`NUMBERS`], apart from a null RPN.
    values: [Option<u8>; 4],
    nulls: [bool; 2],
}

#[derive(Default)]
pub struct RegisteredParams(Option<[Gathered; 16]>);

impl RegisteredParams {
    /// Keeps the event, if it is part of an RPN.
    pub fn take(&mut self, event: Event) -> bool {
        let Event::Controller { channel: channel @ 0..16, number, value } = event else {
            return false;
        };
        let Some(index) =
            NUMBERS.iter().position(|&own| own == number).filter(|_| value.is_finite())
        else {
            return false;
        };
        let gathered = &mut self.0.get_or_insert_default()[usize::from(channel)];
        match (gathered.nulls.get_mut(index), (value * 127.0).round() as u8) {
            (Some(is_null), NULL..) => *is_null = true,
            (_, byte) => gathered.values[index] = Some(byte),
        }
        true
    }

    /// Sends what has been kept: the choice of a parameter, its data, and then the null RPN.
    pub fn flush(&mut self, mut send: impl FnMut(Event)) {
        for (channel, Gathered { mut values, nulls }) in
            (0..).zip(self.0.take().into_iter().flatten())
        {
            if let ([None, None, Some(..=MAX_BEND_SEMITONES), _], [true, true]) = (values, nulls) {
                values[..2].fill(Some(0));
            }
            let nulls = NUMBERS.into_iter().zip(nulls.map(|is_null| is_null.then_some(NULL)));
            for (number, byte) in NUMBERS.into_iter().zip(values).chain(nulls) {
                if let Some(byte) = byte {
                    send(Event::Controller { channel, number, value: f32::from(byte) / 127.0 });
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn data_comes_between_its_rpn_and_the_null_rpn() {
        let event = |&(number, byte): &(u8, u8)| Event::from_midi(&[0xb3, number, byte]).unwrap();
        let bend_range = [(101, 0), (100, 0), (6, 12), (101, 127), (100, 127)];
        let cases: [(&[_], &[_]); _] = [
            (&[(6, 12), (100, 0), (100, 127), (101, 0), (101, 127)], &bend_range),
            (&[(101, 127), (100, 127), (6, 12)], &bend_range),
            (&[(6, 15), (100, 6), (101, 0)], &[(101, 0), (100, 6), (6, 15)]),
            (&[(101, 127), (100, 127), (6, 70)], &[(6, 70), (101, 127), (100, 127)]),
        ];
        for (arrived, expected) in cases {
            let (mut registered, mut sent) = (RegisteredParams::default(), Vec::new());
            assert!(arrived.iter().all(|message| registered.take(event(message))));
            registered.flush(|event| sent.push(event));
            assert_eq!(sent, expected.iter().map(event).collect::<Vec<_>>());
        }
    }
}
