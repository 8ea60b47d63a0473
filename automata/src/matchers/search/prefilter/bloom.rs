//! The Bloom filter of a search for many words.

use regular_dfa_format::kernels::bloom::{BLOOM, BLUR, NGRAM_LENGTH, NGRAM_STRIDE, place};

use super::frequency::{CANDIDATE_COST, frequency};
use crate::layout::Image;
use crate::matchers::search::source::Source;
use crate::models::dfa::Dfa;
use crate::models::symbols::{INVALID, SymbolSet, Unit};
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The lengths of an n-gram and strides that are tried.
const SHAPES: [(usize, usize); 7] = [(8, 8), (8, 4), (6, 3), (4, 4), (4, 2), (4, 1), (3, 1)];
const MAX_STRIDE: f64 = 8.0;
/// The bytes of a match that the longest shape covers.
const DEPTH: usize = 15;
/// The most spellings of a class, and the most starts of matches for each state of the automaton.
const MAX_SPELLINGS: usize = 128;
const STARTS_A_STATE: usize = 8;
const MAX_WORDS: usize = 8192;
/// More starts of one length than this would fill the largest filter.
const MAX_STARTS: usize = 8 * MAX_WORDS;
/// Estimated cycles to test an n-gram, and how much more often it occurs than its bytes would suggest.
const SAMPLE_COST: f64 = 2.5;
const CLUSTERING: f64 = 4.0;

#[derive(Clone)]
pub(super) struct Bloom {
    words: Vec<u64>,
    length: usize,
    stride: usize,
    /// Estimated cycles a byte.
    pub(super) cost: f64,
}

impl Bloom {
    pub(super) fn write(&self, image: &mut Image) {
        image.put(BLOOM, self.words.iter().map_vec(|word| word.to_le_bytes()).as_flattened());
        image.set(NGRAM_LENGTH, self.length as u32);
        image.set(NGRAM_STRIDE, self.stride as u32);
    }
}

/// The cheapest filter for the starts of matches, if it costs less than `to_beat`.
pub(super) fn choose(source: &Source<'_>, to_beat: f64, cx: &mut Context) -> Result<Option<Bloom>> {
    if to_beat <= SAMPLE_COST / MAX_STRIDE {
        return Ok(None);
    }
    let starts = starts(&source.anchored(cx)?.dfa, source.has_context(), cx)?;
    let mut best: Option<Bloom> = None;
    for (length, stride) in SHAPES {
        let to_beat = best.as_ref().map_or(to_beat, |best| best.cost);
        let Some(starts) =
            starts.get(length + stride - 1).filter(|_| SAMPLE_COST / (stride as f64) < to_beat)
        else {
            continue;
        };
        cx.charge(20 * stride * starts.len())?;
        let mut ngrams: Vec<u64> = Vec::new();
        for offset in 0..stride {
            starts
                .iter()
                .map(|start| (start >> (8 * offset)) as u64 & u64::MAX >> (64 - 8 * length))
                .push_to(&mut ngrams);
        }
        ngrams.sort_unstable();
        ngrams.dedup();
        // If they are all the words over their bytes, probes tell as much in less time.
        let bytes = SymbolSet::of(ngrams.iter().map(|ngram| u32::from(*ngram as u8))).len();
        if bytes > 1 && bytes.checked_pow(length as u32) == Some(ngrams.len()) {
            continue;
        }
        let mut words = vec![0; ngrams.len().next_power_of_two().clamp(8, MAX_WORDS)];
        let mut chance = (ngrams.len() as f64 / (32 * words.len()) as f64).powi(2);
        for ngram in ngrams {
            let (word, bits) = place(ngram, words.len());
            words[word] |= bits;
            let either = |&byte: &u8| frequency(byte) + frequency(byte ^ BLUR);
            chance +=
                CLUSTERING * ngram.to_le_bytes()[..length].iter().map(either).product::<f64>();
        }
        let cost = SAMPLE_COST / stride as f64 + CANDIDATE_COST * chance.min(1.0);
        if cost < to_beat {
            best = Some(Bloom { words, length, stride, cost });
        }
    }
    Ok(best)
}

/// For each length from 0 that every match has, while they are few: the blurred starts of matches.
fn starts(dfa: &Dfa, context: bool, cx: &mut Context) -> Result<Vec<Vec<u128>>> {
    let spellings: Vec<_> = dfa.classes.iter().map_vec(|class| spellings(dfa.unit, class));
    // By length: the starts that end between symbols, each with its state.
    let mut paths: Vec<Vec<(u128, u32)>> = vec![Vec::new(); DEPTH + 5];
    let mut starts: Vec<Vec<u128>> = vec![Vec::new(); DEPTH + 5];
    paths[0] = if context {
        dfa.edges(dfa.start()).map_vec(|edge| (0, edge.1))
    } else {
        vec![(0, dfa.start())]
    };
    if paths[0].iter().any(|path| dfa.tag(path.1) != 0) {
        return Ok(Vec::new());
    }
    let mut known = Interner::new();
    for depth in 0..DEPTH {
        for (start, state) in std::mem::take(&mut paths[depth]) {
            let before = known.len();
            known.sequence(&[
                start as u32,
                (start >> 32) as u32,
                (start >> 64) as u32,
                (start >> 96) as u32,
                state,
            ]);
            if known.len() == before {
                continue;
            }
            cx.charge(60)?;
            for (class, to) in dfa.edges(state) {
                // A tag one symbol on is a match that ends here, or a part that was not explored.
                let is_open = dfa.tag(to) == 0
                    && before < 2_000 + STARTS_A_STATE * dfa.states()
                    && starts[depth + 1].len() < MAX_STARTS;
                let Some(spellings) = spellings[class as usize].as_ref().filter(|_| is_open) else {
                    starts.truncate(depth + 1);
                    return Ok(starts);
                };
                for &(bytes, length) in spellings {
                    let longer = start | u128::from(bytes) << (8 * depth);
                    paths[depth + length].push((longer, to));
                    for starts in &mut starts[depth + 1..=depth + length] {
                        starts.push(longer);
                    }
                }
            }
        }
    }
    starts.truncate(DEPTH + 1);
    Ok(starts)
}

/// The distinct blurred encodings of a class with their lengths, if they are few.
fn spellings(unit: Unit, class: &SymbolSet) -> Option<Vec<(u32, usize)>> {
    let mut spellings = Vec::new();
    for symbol in class.iter().take_while(|&symbol| symbol < INVALID) {
        let mut bytes = [symbol as u8, 0, 0, 0];
        let length = if unit == Unit::Bytes {
            1
        } else {
            char::from_u32(symbol)?.encode_utf8(&mut bytes).len()
        };
        let spelling = (
            u32::from_le_bytes(bytes) | u32::from_le_bytes([BLUR; 4]) >> (32 - 8 * length),
            length,
        );
        if !spellings.contains(&spelling) {
            spellings.push(spelling);
        }
        if spellings.len() > MAX_SPELLINGS {
            return None;
        }
    }
    Some(spellings)
}
