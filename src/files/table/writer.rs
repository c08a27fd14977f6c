//! Writing a table as a stream, with commas and decimal points.

use std::fmt::Write;
use std::path::Path;

use crate::files::FileError;
use crate::files::output::Output;

const BUFFER_BYTES: usize = 1 << 16;
/// Times keep their milliseconds, however late they are.
const MIN_DECIMALS: i32 = 3;

/// A table being written. The target stays as it was until its [`Output`] is finished.
pub struct TableWriter {
    output: Output,
    names: Vec<String>,
    digits: i32,
    buffer: String,
}

impl TableWriter {
    /// Begins the table at `path`, which must not be one of `inputs`. `names` need no quoting.
    pub fn create(path: &Path, inputs: &[&Path], names: &[&str]) -> Result<Self, FileError> {
        Ok(Self {
            output: Output::create(path, inputs)?,
            names: names.iter().map(|&name| name.to_owned()).collect(),
            digits: 7,
            buffer: names.join(",") + "\n",
        })
    }

    /// Writes this many significant digits in place of 7.
    pub fn with_digits(self, digits: u8) -> Self {
        Self { digits: digits.into(), ..self }
    }

    /// Appends a number for each column.
    pub fn row(&mut self, values: &[f64]) -> Result<(), FileError> {
        debug_assert_eq!(values.len(), self.names.len());
        for (index, (&value, name)) in values.iter().zip(&self.names).enumerate() {
            if !value.is_finite() {
                let cause = format_args!("cannot be written: `{name}` came out as {value}");
                return Err(FileError::whole(self.output.path(), cause));
            }
            push_number(&mut self.buffer, value, self.digits);
            self.buffer.push(if index + 1 < values.len() { ',' } else { '\n' });
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.output.write(self.buffer.as_bytes())?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes the last rows.
    pub fn complete(mut self) -> Result<Output, FileError> {
        self.output.write(self.buffer.as_bytes())?;
        Ok(self.output)
    }
}

fn push_number(text: &mut String, value: f64, digits: i32) {
    if value == 0.0 {
        return text.push('0');
    }
    let power = value.abs().log10().floor() as i32;
    let is_plain = (-5..15).contains(&power);
    // Writing to a string cannot fail.
    if is_plain {
        let _ = write!(text, "{value:.*}", (digits - 1 - power).max(MIN_DECIMALS) as usize);
    } else {
        let _ = write!(text, "{value:.*e}", digits as usize - 1);
    }
    let end = if is_plain { text.len() } else { text.rfind('e').unwrap_or(text.len()) };
    let kept = text[..end].trim_end_matches('0').trim_end_matches('.').len();
    text.replace_range(kept..end, "");
}
