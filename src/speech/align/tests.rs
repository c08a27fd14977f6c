use super::*;
use crate::analysis::HOP;
use crate::dsp::random::Random;
use crate::speech::toy::{self, ToySentence};
use crate::text::english::{Arpabet, words};

fn aligned(corpus: &[ToySentence]) -> Vec<Result<Alignment, Rejection>> {
    let prepare = |one: &ToySentence| (Features::of(&one.samples), words(&one.text).unwrap());
    let prepared: Vec<_> = corpus.iter().map(prepare).collect();
    let sentences: Vec<_> = prepared.iter().map(|(frames, words)| (frames, &words[..])).collect();
    align(&sentences, |index| index % 10 != 9, |_, _| {})
}

#[test]
fn frames_are_centred_on_every_80th_sample() {
    for (length, count) in [(0, 1), (79, 1), (80, 2), (1001, 13)] {
        assert_eq!(Features::of(&vec![0.0; length]).frames.len(), count);
    }
    let mut click = vec![0.0; 1600];
    click[800] = 1.0;
    let levels: Vec<f32> = Features::of(&click).frames.iter().map(|frame| frame[0]).collect();
    assert!(levels[10] > levels[9] && (levels[9] - levels[11]).abs() < 2.0, "{levels:?}");
}

#[test]
fn boundaries_and_pauses_are_found_even_without_commas() {
    let mut corpus = toy::corpus(20);
    corpus.iter_mut().step_by(2).for_each(|one| one.text = one.text.replace(',', ""));
    let mut errors_ms = Vec::new();
    for (truth, alignment) in corpus.iter().zip(aligned(&corpus)) {
        let Alignment { pauses, frames } = alignment.unwrap();
        let true_pauses = truth.phones.iter().filter(|(phone, _)| *phone == Arpabet::PAUSE).count();
        assert_eq!(pauses.len(), truth.text.split(' ').count() + 1);
        assert_eq!(pauses.iter().filter(|&&pause| pause).count(), true_pauses, "{}", truth.text);
        assert_eq!(frames.len(), truth.phones.len());
        assert!(frames.as_flattened().iter().all(|&count| count > 0));
        let mut end = 0;
        for (states, (_, span)) in frames.iter().zip(&truth.phones) {
            end += states.iter().sum::<u32>() as usize;
            errors_ms.push((end * HOP - HOP / 2).abs_diff(span.end) as f32 / 16.0);
        }
        assert_eq!(end, truth.samples.len() / HOP + 1);
    }
    // Aligners are commonly judged by the share of boundaries within 20 ms.
    let mean = errors_ms.iter().sum::<f32>() / errors_ms.len() as f32;
    let close = errors_ms.iter().filter(|&&ms| ms <= 20.0).count() as f32 / errors_ms.len() as f32;
    println!("mean error {mean:.1} ms, {:.1}% within 20 ms", 100.0 * close);
    assert!(mean < 10.0 && close > 0.9);
}

#[test]
fn recordings_that_do_not_say_their_text_are_refused_and_no_others() {
    let mut corpus = toy::corpus(30);
    let mut random = Random::new(1);
    (corpus[0].text, corpus[1].text) = (corpus[1].text.clone(), corpus[0].text.clone());
    corpus[2].samples.fill(0.0);
    corpus[3].samples.fill_with(|| random.signed());
    let half = corpus[4].samples.len() / 2;
    corpus[4].samples.truncate(half);
    corpus[5].samples.truncate(800);
    let alignments = aligned(&corpus);
    assert_eq!(alignments[2..4], [Err(Rejection::NoSpeech), Err(Rejection::NoSpeech)]);
    for alignment in [0, 1, 4].map(|index| &alignments[index]) {
        assert!(matches!(alignment, Err(Rejection::Unlikely { .. })), "{alignment:?}");
    }
    assert_eq!(alignments[5], Err(Rejection::TooShort));
    assert!(alignments[6..].iter().all(Result::is_ok), "{alignments:?}");
}

#[test]
fn a_recording_with_just_enough_frames_has_no_pauses() {
    let words = words("see me").unwrap();
    let mut samples = vec![0.0; (Chain::of(&words).min_frames() - 1) * HOP];
    samples[500] = 1.0;
    let (enough, too_few) = (Features::of(&samples), Features::of(&samples[1..]));
    let sentences = [(&enough, &words[..]), (&too_few, &words), (&enough, &[])];
    let tight = Alignment { pauses: vec![false; 3], frames: vec![[1, 2, 1]; 4] };
    assert_eq!(
        align(&sentences, |_| false, |_, _| {}),
        [Ok(tight), Err(Rejection::TooShort), Err(Rejection::NoWords)]
    );
}

#[test]
fn neither_threads_nor_held_out_sentences_change_the_result() {
    let mut corpus = toy::corpus(10);
    let on_threads = |count, corpus: &[ToySentence]| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build().unwrap();
        pool.install(|| aligned(corpus))
    };
    let first = on_threads(1, &corpus);
    corpus[9] = corpus[0].clone();
    assert_eq!(first[..9], on_threads(3, &corpus)[..9]);
}
