mod choice;
pub(crate) use choice::choice;
