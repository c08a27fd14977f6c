//! Writing 32-bit float WAV files as a stream.
//!
//! The header is the plain IEEE float one with its `fact` chunk. hound would write the extensible
//! header, which marks a mono file as a left channel and which older programs refuse.

use super::FileError;
use super::output::Output;

const SAMPLE_BYTES: u32 = 4;
const HEADER_BYTES: u32 = 58;
const BUFFER_BYTES: usize = 1 << 16;

/// A WAV file being written. Its memory does not grow with the file.
pub struct WavWriter<const CHANNELS: usize> {
    output: Output,
    sample_rate: u32,
    frames: u32,
    buffer: Vec<u8>,
}

impl<const CHANNELS: usize> WavWriter<CHANNELS> {
    const FRAME_BYTES: u32 = CHANNELS as u32 * SAMPLE_BYTES;
    const MAX_FRAMES: u32 = (u32::MAX - HEADER_BYTES) / Self::FRAME_BYTES;

    /// Begins a file, unless `max_frames`, the most that may be written, would not fit in one.
    pub fn new(output: Output, sample_rate: u32, max_frames: u64) -> Result<Self, FileError> {
        let buffer = Vec::with_capacity(2 * BUFFER_BYTES);
        let mut writer = Self { output, sample_rate, frames: 0, buffer };
        writer.checked_length(max_frames)?;
        writer.output.write(&writer.header())?;
        Ok(writer)
    }

    /// Appends the samples of each channel, which are equally many.
    pub fn write(&mut self, channels: [&[f32]; CHANNELS]) -> Result<(), FileError> {
        let frames = channels[0].len();
        self.frames = self.checked_length(u64::from(self.frames) + frames as u64)?;
        for frame in 0..frames {
            for channel in channels {
                self.buffer.extend(channel[frame].to_le_bytes());
            }
            if self.buffer.len() >= BUFFER_BYTES {
                self.output.write(&self.buffer)?;
                self.buffer.clear();
            }
        }
        Ok(())
    }

    /// Writes the last samples and the length.
    pub fn complete(mut self) -> Result<Output, FileError> {
        self.output.write(&self.buffer)?;
        self.output.rewind()?;
        self.output.write(&self.header())?;
        Ok(self.output)
    }

    fn checked_length(&self, frames: u64) -> Result<u32, FileError> {
        u32::try_from(frames).ok().filter(|&frames| frames <= Self::MAX_FRAMES).ok_or_else(|| {
            let minutes = |frames: u64| frames as f64 / f64::from(self.sample_rate) / 60.0;
            let cause = format!(
                "a WAV file holds 4 GiB, which is {:.1} minutes at {} Hz, and this sound needs up \
                 to {:.1}: shorten it or lower the sample rate",
                minutes(Self::MAX_FRAMES.into()),
                self.sample_rate,
                minutes(frames),
            );
            FileError::whole(self.output.path(), cause)
        })
    }

    fn header(&self) -> Vec<u8> {
        const IEEE_FLOAT: u16 = 3;
        let data_bytes = self.frames * Self::FRAME_BYTES;
        let fields: [&[u8]; _] = [
            b"RIFF",
            &(HEADER_BYTES - 8 + data_bytes).to_le_bytes(),
            b"WAVEfmt ",
            &18_u32.to_le_bytes(),
            &IEEE_FLOAT.to_le_bytes(),
            &(CHANNELS as u16).to_le_bytes(),
            &self.sample_rate.to_le_bytes(),
            &(self.sample_rate * Self::FRAME_BYTES).to_le_bytes(),
            &(Self::FRAME_BYTES as u16).to_le_bytes(),
            &(8 * SAMPLE_BYTES as u16).to_le_bytes(),
            &0_u16.to_le_bytes(),
            b"fact",
            &4_u32.to_le_bytes(),
            &self.frames.to_le_bytes(),
            b"data",
            &data_bytes.to_le_bytes(),
        ];
        fields.concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_reader_gets_the_samples_of_a_mono_file_back() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("ramp.wav");
        let samples: Vec<f32> = (0..40_000).map(|index| index as f32 / 20_000.0 - 1.0).collect();
        let mut writer = WavWriter::new(Output::create(&path, &[]).unwrap(), 22_050, 0).unwrap();
        samples.chunks(999).for_each(|chunk| writer.write([chunk]).unwrap());
        writer.complete().unwrap().finish().unwrap();

        let reader = hound::WavReader::open(&path).unwrap();
        assert_eq!((reader.spec().channels, reader.spec().sample_rate), (1, 22_050));
        assert_eq!(reader.into_samples().collect::<Result<Vec<f32>, _>>().unwrap(), samples);
    }
}
