crate::dsp::choice! { Phonation { Modal="modal", Breathy="breathy", Tense="tense", Whispery="whispery", Creaky="creaky", Falsetto="falsetto", } }
