//! The order in which bars are sung: repeats, endings, da capo, dal segno and coda.

use std::ops::Range;

use super::{SheetError, WrittenBar, words};

/// The most bars in a performance, and the most repeats inside each other.
const MAX_BARS: usize = 100_000;
const MAX_DEPTH: usize = 16;

/// What stands at a bar.
#[derive(Debug, Clone, Default)]
pub struct Signs {
    /// These hold at its start. An ending has the passes on which it is taken.
    pub starts_repeat: bool,
    pub starts_ending: Option<Vec<usize>>,
    pub has_segno: bool,
    pub starts_coda: bool,
    /// These hold at its end. A repeat has the number of passes, if that is given.
    pub ends_repeat: Option<Option<usize>>,
    pub ends_ending: bool,
    pub jump: Option<Jump>,
    pub is_fine: bool,
    pub goes_to_coda: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    DaCapo,
    DalSegno,
}

impl Signs {
    /// Adds what a direction such as `D.S. al Fine` says.
    pub fn read_words(&mut self, text: &str) {
        let words = words(text);
        let words: Vec<_> = words.iter().map(String::as_str).collect();
        let has = |pairs: &[[&str; 2]]| words.windows(2).any(|it| pairs.contains(&[it[0], it[1]]));
        match words[..] {
            ["dc", ..] => self.jump = Some(Jump::DaCapo),
            ["ds", ..] => self.jump = Some(Jump::DalSegno),
            _ if has(&[["d", "s"], ["dal", "segno"], ["dal", "s"], ["al", "segno"]]) => {
                self.jump.get_or_insert(Jump::DalSegno);
            }
            _ if has(&[["d", "c"], ["da", "capo"]]) => _ = self.jump.get_or_insert(Jump::DaCapo),
            ["fine" | "fin"] | ["il", "fine"] => self.is_fine = true,
            ["to" | "al" | "alla", "coda"] => self.goes_to_coda = true,
            ["coda"] => self.starts_coda = true,
            _ => {}
        }
    }
}

/// A passage that is sung more than once.
#[derive(Debug)]
pub struct Repeat {
    /// Without its endings.
    pub body: Range<usize>,
    endings: Vec<Ending>,
    written_passes: usize,
    /// Verses may call for more than are written.
    pub passes: usize,
}

#[derive(Debug)]
struct Ending {
    bars: Range<usize>,
    passes: Vec<usize>,
}

/// A da capo or a dal segno.
#[derive(Debug)]
pub struct Return {
    /// From where it leads to the bar that has it.
    pub bars: Range<usize>,
    pub times: usize,
}

pub struct Form<'a> {
    bars: &'a [WrittenBar],
    /// By their first bar, outer ones first.
    pub repeats: Vec<Repeat>,
    /// By the bar that has them.
    pub returns: Vec<Return>,
    /// For each bar, whether it lies in an ending.
    pub in_ending: Vec<bool>,
}

impl<'a> Form<'a> {
    pub fn new(bars: &'a [WrittenBar]) -> Self {
        let (mut repeats, mut returns, mut in_ending) = (vec![], vec![], vec![false; bars.len()]);
        // A repeat with no sign at its start goes back to the end of the last.
        let (mut open, mut free_from, mut segno, mut at) = (Vec::new(), 0, None, 0);
        let first_segno = bars.iter().position(|bar| bar.signs.has_segno);
        let target = |jump, segno: Option<usize>| match jump {
            Jump::DaCapo => Some(0),
            Jump::DalSegno => segno.or(first_segno),
        };
        while let Some(WrittenBar { signs, .. }) = bars.get(at) {
            open.extend(signs.starts_repeat.then_some(at));
            segno = signs.has_segno.then_some(at).or(segno);
            let endings = endings(bars, at);
            let end = endings.last().map_or(at + 1, |last| last.bars.end);
            let last_signs = |ending: &Ending| &bars[ending.bars.end - 1].signs;
            // In a first ending, a jump may stand in the place of the repeat sign.
            let first = endings.first().map(last_signs).filter(|it| it.ends_repeat.is_none());
            let jumps_to = first.and_then(|it| target(it.jump?, segno)).filter(|&to| to <= at);
            let repeated = endings.iter().filter(|it| last_signs(it).ends_repeat.is_some());
            let after_repeated = repeated.flat_map(|it| &it.passes).max().map(|pass| pass + 1);
            let numbered = endings.iter().flat_map(|it| &it.passes).copied().max();
            let signed = bars[at..end].iter().filter_map(|bar| bar.signs.ends_repeat).max();
            if signed.is_some() || endings.len() > 1 {
                let start = jumps_to.or_else(|| open.pop()).unwrap_or(free_from);
                let passes = match signed.flatten() {
                    Some(times) if endings.is_empty() => times.max(1),
                    times => times.max(numbered).max(after_repeated).unwrap_or(2).max(2),
                };
                let body = start..if endings.is_empty() { end } else { at };
                in_ending[body.end..end].fill(true);
                repeats.push(Repeat { body, endings, written_passes: passes, passes });
                free_from = end;
            }
            for bar in (at..end).filter(|_| jumps_to.is_none()) {
                let to = bars[bar].signs.jump.and_then(|jump| target(jump, segno));
                let to = to.filter(|&to| to <= bar);
                returns.extend(to.map(|to| Return { bars: to..bar + 1, times: 1 }));
            }
            at = end;
        }
        repeats.sort_by_key(|repeat| (repeat.body.start, usize::MAX - repeat.end()));
        Self { bars, repeats, returns, in_ending }
    }

    /// The indices of the bars as they are sung. After a jump, repeats are not taken again.
    pub fn order(&self) -> Result<Vec<usize>, SheetError> {
        let (mut full, mut plain) = (Vec::new(), Vec::new());
        self.unroll(0..self.bars.len(), 0, (true, 0), &mut full)?;
        self.unroll(0..self.bars.len(), 0, (false, 0), &mut plain)?;
        let mut last_time = vec![0; self.bars.len()];
        full.iter().enumerate().for_each(|(place, &bar)| last_time[bar] = place);

        let (mut order, mut skips_to) = (Vec::new(), 0);
        for (place, &bar) in full.iter().enumerate() {
            if bar < skips_to {
                continue;
            }
            order.push(bar);
            let found = self.returns.binary_search_by_key(&(bar + 1), |it| it.bars.end).ok();
            let Some(jump) = found.map(|it| &self.returns[it]).filter(|_| last_time[bar] == place)
            else {
                continue;
            };
            let passage = &plain[plain.partition_point(|&it| it < jump.bars.start)..];
            let passage = &passage[..passage.partition_point(|&it| it <= bar)];
            for _ in 1..jump.times {
                order.extend(passage);
                self.check_length(&order, bar)?;
            }
            // An end that lies past a later jump is meant for that one.
            let later = found.and_then(|it| self.returns.get(it + 1)).map(|it| it.bars.end);
            let leaves = |&it: &usize| {
                (self.bars[it].signs.is_fine && later.is_none())
                    || self.coda(it, bar).is_some_and(|coda| later.is_none_or(|end| coda < end))
            };
            let exit = passage.iter().position(leaves);
            order.extend(&passage[..exit.map_or(passage.len(), |exit| exit + 1)]);
            self.check_length(&order, bar)?;
            if let Some(exit) = exit {
                let Some(coda) = self.coda(passage[exit], bar) else { break };
                skips_to = coda;
            }
        }
        Ok(order)
    }

    /// Where `bar` leads after the jump at `jump`. Often the same sign stands at both places, and
    /// then the first may be at the start of the bar that is no longer sung.
    fn coda(&self, bar: usize, jump: usize) -> Option<usize> {
        let has_sign = self.bars[bar].signs.goes_to_coda
            || (bar < jump && self.bars[bar + 1].signs.starts_coda);
        let after = (jump + 1..self.bars.len()).take(if has_sign { usize::MAX } else { 0 });
        after.clone().find(|&it| self.bars[it].signs.starts_coda).or(after.min())
    }

    /// Adds `bars` with the repeats from index `first` on.
    fn unroll(
        &self,
        bars: Range<usize>,
        first: usize,
        (takes_repeats, depth): (bool, usize),
        order: &mut Vec<usize>,
    ) -> Result<(), SheetError> {
        let mut at = bars.start;
        while at < bars.end {
            let index = self.repeats.partition_point(|it| it.body.start < at).max(first);
            let repeat = self.repeats.get(index).filter(|it| it.body.start == at);
            let Some(repeat) = repeat.filter(|it| it.end() <= bars.end) else {
                order.push(at);
                at += 1;
                continue;
            };
            if depth == MAX_DEPTH {
                let cause = format!("more than {MAX_DEPTH} repeats lie inside each other");
                return Err(SheetError { bar: Some(self.bars[at].number), cause });
            }
            let passes = if takes_repeats { 1 } else { repeat.passes }..=repeat.passes;
            // A pass may be empty, so the passes are counted too.
            for pass in passes.take(MAX_BARS) {
                self.unroll(repeat.body.clone(), index + 1, (takes_repeats, depth + 1), order)?;
                order.extend(repeat.ending(pass));
                self.check_length(order, repeat.end() - 1)?;
            }
            at = repeat.end();
        }
        Ok(())
    }

    fn check_length(&self, order: &[usize], bar: usize) -> Result<(), SheetError> {
        if order.len() < MAX_BARS { Ok(()) } else { Err(too_many_bars(&self.bars[bar])) }
    }
}

/// The same order `times` over.
pub fn repeated(
    order: &[usize],
    times: usize,
    last: &WrittenBar,
) -> Result<Vec<usize>, SheetError> {
    if order.len() * times < MAX_BARS { Ok(order.repeat(times)) } else { Err(too_many_bars(last)) }
}

fn too_many_bars(bar: &WrittenBar) -> SheetError {
    let cause = format!("with its repeats, the score passes the limit of {MAX_BARS} bars");
    SheetError { bar: Some(bar.number), cause }
}

impl Repeat {
    fn end(&self) -> usize {
        self.endings.last().map_or(self.body.end, |last| last.bars.end)
    }

    /// Passes that verses add come before the last, and end as the one before it does.
    fn ending(&self, pass: usize) -> Range<usize> {
        let last = self.written_passes;
        let pass = if pass == self.passes { last } else { pass.min(last - 1) };
        let numbered = |pass: usize| self.endings.iter().find(|it| it.passes.contains(&pass));
        let usual = match &self.endings[..] {
            [first, ..] if pass < last => Some(first),
            [_, .., last] => Some(last),
            _ => None,
        };
        numbered(pass).or(usual).map_or(0..0, |ending| ending.bars.clone())
    }
}

/// The endings that follow each other from a bar on.
fn endings(bars: &[WrittenBar], mut at: usize) -> Vec<Ending> {
    let mut endings = Vec::<Ending>::new();
    while let Some(passes) = bars.get(at).and_then(|bar| bar.signs.starts_ending.clone()) {
        if (!endings.is_empty() && passes.first() == Some(&1)) || endings.len() == MAX_DEPTH {
            break;
        }
        let is_next = |it: &Signs| it.starts_ending.is_some() || it.starts_repeat;
        let until = (at + 1..bars.len()).find(|&it| is_next(&bars[it].signs)).unwrap_or(bars.len());
        let find = |is_end: fn(&Signs) -> bool| (at..until).find(|&it| is_end(&bars[it].signs));
        let (bracket, repeat) = (find(|it| it.ends_ending), find(|it| it.ends_repeat.is_some()));
        // The bracket may stop short of the repeat sign that belongs to it.
        let goes_back = endings.is_empty()
            || bars.get(until).is_some_and(|it| it.signs.starts_ending.is_some())
                && repeat == Some(until - 1);
        let last = repeat.filter(|_| goes_back).or(bracket).unwrap_or(at);
        let passes = if passes.is_empty() { vec![endings.len() + 1] } else { passes };
        endings.push(Ending { bars: at..last + 1, passes });
        at = last + 1;
    }
    endings
}
