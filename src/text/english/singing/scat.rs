//! Syllables without meaning: scat, hums and solfège.

use std::collections::HashSet;
use std::sync::LazyLock;

use super::words::Word;
use crate::text::english::abbreviations::{expand, pairs};
use crate::text::english::is_in;
use crate::text::syntax::{Joint, Piece};

/// Scat that the dictionary lacks, or reads as something else. `do.` and `sol.` are solfège.
pub const SCAT: &str = "ba=B AA1,fa=F AA1,tra=T R AA1,dah=D AA1,ga=G AA1,ka=K AA1,va=V AA1,za=Z AA1,\
    aah=AA1,oo=UW1,ee=IY1,woah=W OW1,wo=W OW1,whoo=W UW1,whee=W IY1,wa=W AA1,shoop=SH UW1 P,\
    doop=D UW1 P,boop=B UW1 P,bah=B AA1,dit=D IH1 T,skee=S K IY1,doh=D OW1,soh=S OW1,fah=F AA1,\
    lah=L AA1,do.=D OW1,sol.=S OW1 L,hmph=HH M F,pst=P S T,psst=P S T,brr=B R,grr=G R,\
    ng=NG,nn=N,ss=S,zz=Z";
/// Scat that the dictionary has right.
const LISTED_SCAT: &str = "ah oh ooh uh huh eh la na da sha ma pa ra ha ya yeah hey ho hoo woo \
    whoa wah nah doo dee di dum bum bop wop shoo boo bee loo lee mm hmm hm sh shh cha rum pum";

/// What a stretched word is sung as, by its letters with each taken once.
const HUMS: &str = "m=M,hm=HH M,mh=M,n=N,ng=NG,sh=SH,s=S,z=Z,f=F,v=V,l=L,r=R,h=HH,br=B R,gr=G R,\
    pst=P S T,a=AA1,u=UW1";

const SOLFEGE: &str = "do re mi fa so sol la si ti";
/// Those that are no English words.
const CERTAIN_SOLFEGE: &str = "re mi fa sol ti";

pub fn hum(letters: &str) -> Option<&'static str> {
    expand(HUMS, letters)
}

/// Whether pieces between hyphens are each sung by themselves, as in "sha-la-la" and "do-re-mi".
pub fn is_scat(pieces: &[&str]) -> bool {
    let are_all = |list| pieces.iter().all(|piece| is_in(list, piece));
    pieces.iter().all(|piece| is_syllable(piece))
        || are_all(SOLFEGE) && pieces.iter().any(|piece| is_in("re mi ti", piece))
}

pub fn is_syllable(word: &str) -> bool {
    static ALL: LazyLock<HashSet<&str>> =
        LazyLock::new(|| LISTED_SCAT.split(' ').chain(pairs(SCAT).map(|pair| pair.0)).collect());
    ALL.contains(word)
}

/// Respells "do" and "sol" where they stand among the other names of notes.
pub fn mark_solfege(words: &mut [Word], pieces: &[&Piece]) {
    let is_name = |word: &Word| is_in(SOLFEGE, &word.spelling);
    let follows_break = |word: &Word| pieces[word.pieces.start].joint == Joint::Break;
    for run in words.chunk_by_mut(|a, b| is_name(a) && is_name(b)).filter(|run| run.len() > 1) {
        // The first may end a sentence instead, as in "I do. Re mi".
        let first = usize::from(!follows_break(&run[0]) && follows_break(&run[1]));
        if run.iter().any(|word| is_in(CERTAIN_SOLFEGE, &word.spelling)) {
            let ambiguous = run[first..].iter_mut().filter(|word| is_in("do sol", &word.spelling));
            ambiguous.for_each(|word| word.spelling.push('.'));
        }
    }
}
