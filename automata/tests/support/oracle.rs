//! Plain, slow statements of what the matchers must answer.

use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::models::dfa::{DEAD, Dfa};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_runtime::lexer::{LexerProgram, Scanner};

use super::{Dice, cx};

#[derive(Debug, PartialEq)]
pub struct Verdict {
    /// `None` when the input is accepted.
    pub rejected_at: Option<usize>,
    pub longest_prefix: Option<usize>,
    pub dead: bool,
}

/// Steps the minimal DFA over symbols that `core` decodes.
pub fn verdict(dfa: &Dfa, input: &[u8]) -> Verdict {
    let symbols: Vec<(u32, usize)> = match dfa.unit {
        Unit::Bytes => input.iter().map(|&byte| (byte.into(), 1)).collect(),
        Unit::Text => {
            let valid = input.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            valid.chars().map(|c| (c.into(), c.len_utf8())).collect()
        }
    };
    let (mut state, mut at) = (dfa.start(), 0);
    let mut longest_prefix = (dfa.tag(state) != 0).then_some(0);
    for (symbol, length) in symbols {
        state = dfa.step(state, symbol);
        if state == DEAD {
            break;
        }
        at += length;
        if dfa.tag(state) != 0 {
            longest_prefix = Some(at);
        }
    }
    let dead = state == DEAD || at < input.len() && !can_finish(dfa, state, &input[at..]);
    let rejected_at =
        (longest_prefix != Some(input.len())).then_some(if dead { at } else { input.len() });
    Verdict { rejected_at, longest_prefix, dead }
}

/// Whether the state has a move on a character that starts with these bytes. UTF-8 keeps order.
fn can_finish(dfa: &Dfa, state: u32, start: &[u8]) -> bool {
    let head = |code: u32| {
        char::from_u32(code).unwrap().to_string().bytes().take(start.len()).collect::<Vec<u8>>()
    };
    let is_unfinished = std::str::from_utf8(start).is_err_and(|error| error.error_len().is_none());
    let mut ranges = dfa.edges(state).flat_map(|(class, _)| dfa.classes[class as usize].ranges());
    is_unfinished && ranges.any(|&[first, last]| *head(first) <= *start && *start <= *head(last))
}

/// Checks every method of a `Dfa`. The stream is cut into pieces of `piece` bytes.
pub fn check_dfa(
    dfa: regular_dfa_runtime::dfa::Dfa,
    input: &[u8],
    expected: &Verdict,
    piece: usize,
) -> Result<(), String> {
    let mut run = dfa.run();
    input.chunks(piece).for_each(|chunk| run.feed(chunk));
    let found = Verdict {
        rejected_at: dfa.check(input).err().map(|error| error.offset()),
        longest_prefix: dfa.longest_prefix(input),
        dead: run.is_dead(),
    };
    let answers = [dfa.accepts(input), dfa.accepts_const(input), run.is_accepting()];
    if found == *expected && answers == [expected.rejected_at.is_none(); 3] {
        return Ok(());
    }
    Err(format!(
        "on \"{}\": {found:?} and {answers:?}, expected {expected:?}",
        input.escape_ascii()
    ))
}

/// About `length` bytes on which the automaton lives, if it has such a word.
pub fn live_input(dfa: &Dfa, length: usize, dice: &mut Dice) -> Vec<u8> {
    let (mut state, mut input) = (dfa.start(), Vec::new());
    // Some inputs keep to ASCII or one more alphabet, and some stay in loops, as real ones do.
    let ascii = SymbolSet::range(0, 0x7F);
    let (first, last) =
        [(0, 0), (0, 0), (0xC0, 0xFF), (0x410, 0x44F), (0, 0x10_FFFF)][dice.below(5)];
    let alphabet = SymbolSet::union([&ascii, &SymbolSet::range(first, last)]);
    let usual: Vec<SymbolSet> =
        dfa.classes.iter().map(|class| class.intersect(&alphabet)).collect();
    let sticky = [1, 8, 100][dice.below(3)];
    while input.len() < length && dfa.edges(state).len() > 0 {
        let mut edges: Vec<(u32, u32)> = dfa.edges(state).collect();
        let mut prefer = |wanted: &dyn Fn(&(u32, u32)) -> bool| {
            if edges.iter().any(wanted) {
                edges.retain(wanted);
            }
        };
        prefer(&|&(_, to)| dfa.edges(to).len() > 0 || input.len() + 1 >= length);
        prefer(&|&(class, _)| !usual[class as usize].is_empty());
        if dice.below(sticky) > 0 {
            prefer(&|&(_, to)| to == state);
        }
        let (class, to) = edges[dice.below(edges.len())];
        let ranges = match usual[class as usize].ranges() {
            [] => dfa.classes[class as usize].ranges(),
            ranges => ranges,
        };
        let [first, last] = ranges[dice.below(ranges.len())];
        let symbol = first + dice.below((last - first + 1) as usize) as u32;
        match dfa.unit {
            Unit::Bytes => input.push(symbol as u8),
            Unit::Text => input.extend(char::from_u32(symbol).unwrap().to_string().bytes()),
        }
        state = to;
    }
    input
}

pub fn equivalent(left: &Language, right: &Language) -> bool {
    left.witness(Operator::SymmetricDifference, right, &mut cx()).unwrap().is_none()
}

/// The spans of `find_iter`, given a way to find the first match from an offset.
pub fn successive(find_at: impl Fn(usize) -> Option<(usize, usize)>) -> Vec<(usize, usize)> {
    let (mut spans, mut at) = (Vec::<(usize, usize)>::new(), 0);
    while let Some((start, end)) = find_at(at) {
        at = if spans.last().is_some_and(|last| last.1 == end) {
            end + 1
        } else {
            spans.push((start, end));
            end
        };
    }
    spans
}

pub fn spans(
    searcher: regular_dfa_runtime::search::Searcher,
    haystack: &[u8],
) -> Vec<(usize, usize)> {
    searcher.find_iter(haystack).map(|found| (found.start(), found.end())).collect()
}

pub type Token = (Option<u16>, std::ops::Range<usize>);

pub fn tokens(lexer: &LexerProgram, input: &[u8]) -> Vec<Token> {
    let mut scanner = Scanner::at(0);
    let next = || match scanner.batched(lexer, false, input) {
        Some((rule, range)) => Some((Some(rule), range)),
        None => scanner.single(lexer, None, input).map(|token| (token.rule, token.range)),
    };
    std::iter::from_fn(next)
        .filter(|token| token.0 != Some(regular_dfa_runtime::lexer::scanner::SKIP))
        .collect()
}

/// The span of each group of each match.
pub type AllGroups = Vec<Vec<Option<(usize, usize)>>>;

pub fn groups(regex: super::load::AnyRegex, haystack: &[u8]) -> AllGroups {
    let spans = |found: &regular_dfa_runtime::regex::Captures<'_, [u8], 128>| {
        found.iter().map(|group| group.map(|m| (m.start(), m.end()))).collect()
    };
    let all: AllGroups = regex.captures_iter(haystack).map(|found| spans(&found)).collect();
    assert_eq!(regex.captures(haystack).as_ref().map(spans).as_ref(), all.first());
    assert_eq!(regex.is_match(haystack), !all.is_empty());
    all
}

/// What the regex crate finds, over bytes if the pattern starts with `(?-u)`.
pub fn groups_of_the_regex_crate(pattern: &str) -> Option<impl Fn(&str) -> AllGroups + use<>> {
    let over_bytes = regex::bytes::Regex::new(pattern).ok()?;
    let over_text =
        if pattern.starts_with("(?-u)") { None } else { Some(regex::Regex::new(pattern).ok()?) };
    Some(move |haystack: &str| match &over_text {
        Some(regex) => regex
            .captures_iter(haystack)
            .map(|found| found.iter().map(|group| group.map(|m| (m.start(), m.end()))).collect())
            .collect(),
        None => over_bytes
            .captures_iter(haystack.as_bytes())
            .map(|found| found.iter().map(|group| group.map(|m| (m.start(), m.end()))).collect())
            .collect(),
    })
}
