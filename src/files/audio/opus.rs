//! Opus, whose containers Symphonia reads, but not its packets.

use opus_pure::{MAX_PACKET_SAMPLES, OpusMSDecoder};

use super::header::number;

pub const RATE_HZ: u32 = 48_000;

pub struct OpusDecoder {
    decoder: OpusMSDecoder,
    channels: usize,
    gain: f32,
    /// The frames of the encoder's delay that are still to be dropped.
    skip: usize,
    interleaved: Vec<f32>,
}

impl OpusDecoder {
    /// For a stream with this identification header (RFC 7845, section 5.1).
    pub fn new(head: &[u8]) -> Option<Self> {
        let &[version, channels, .., family] = head.get(8..19)? else { return None };
        // MP4 has version 0 of the header, which is big-endian.
        let [skip, gain] = [10, 16].map(|at| number(&head[at..at + 2], version == 0) as u16);
        let channels = usize::from(channels);
        Some(Self {
            decoder: OpusMSDecoder::new(RATE_HZ as i32, channels, family).ok()?,
            channels,
            gain: 10_f32.powf(f32::from(gain.cast_signed()) / (20.0 * 256.0)),
            skip: skip.into(),
            interleaved: vec![0.0; channels * MAX_PACKET_SAMPLES],
        })
    }

    /// Fills `channels` with a packet, less the `padding` at its end. A damaged one gives `None`.
    pub fn decode(
        &mut self,
        data: &[u8],
        padding: usize,
        channels: &mut Vec<Vec<f32>>,
    ) -> Option<()> {
        let frames = self.decoder.decode(data, MAX_PACKET_SAMPLES, &mut self.interleaved).ok()?;
        let kept =
            self.interleaved.chunks_exact(self.channels).take(frames.saturating_sub(padding));
        channels.resize_with(self.channels, Vec::new);
        for (index, channel) in channels.iter_mut().enumerate() {
            channel.clear();
            channel.extend(kept.clone().skip(self.skip).map(|frame| self.gain * frame[index]));
        }
        self.skip = self.skip.saturating_sub(frames);
        Some(())
    }
}
