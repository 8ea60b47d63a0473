//! `regular match`.

use std::ffi::OsString;
use std::io::{self, BufRead};

use regular_dfa_automata::conversions::closure::Closure;
use regular_dfa_automata::models::nfa::{Nfa, State};
use regular_dfa_automata::models::symbols::{Unit, describe};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::{Context, Error, Language, Result};
use regular_dfa_syntax::write::files::set_name;

use crate::print;
use crate::stage::{self, Stage};

/// The most symbols of unread input that a step of a trace shows.
const SHOWN: usize = 60;

/// Returns whether every word was accepted.
pub fn run(language: &Language, words: &[OsString], trace: bool, cx: &mut Context) -> Result<bool> {
    let dfa = language.minimal(cx)?;
    let traced = trace.then(|| stage::build(language, Stage::Enfa, cx)).transpose()?;
    let given = words.iter().map(|word| Ok(word.as_encoded_bytes().to_vec()));
    let is_epsilon = |word: &[u32]| match *word {
        [symbol] if dfa.class_of(symbol).is_none() => {
            char::from_u32(symbol).filter(|c| "εϵλΛ".contains(*c))
        }
        _ => None,
    };
    let mut all = true;
    for word in given.chain(words.is_empty().then(lines).into_iter().flatten()) {
        let symbols = symbols(&word?, dfa.unit);
        if let Some(c) = is_epsilon(&symbols) {
            let help = "give the empty word as `''`, or as an empty line";
            cx.doubts.push(Error::new(format!("the word `{c}` is that letter")).help(help));
            cx.refuse_doubts()?;
        }
        let accepted = dfa.accepts(symbols.iter().copied());
        all &= accepted;
        let steps =
            traced.as_ref().map(|nfa| steps(nfa, &symbols)).transpose()?.unwrap_or_default();
        let verdict = if accepted { "accept" } else { "reject" };
        if !print(&format!("{steps}{verdict} {}\n", show(&symbols, dfa.unit)))? {
            break;
        }
    }
    Ok(all)
}

/// The lines of standard input, without their line ends or a byte-order mark.
fn lines() -> impl Iterator<Item = Result<Vec<u8>>> {
    io::stdin().lock().split(b'\n').enumerate().map(|(index, line)| {
        let line =
            line.map_err(|error| Error::new(format!("cannot read standard input: {error}")))?;
        let line = line.strip_suffix(b"\r").unwrap_or(&line);
        match (index, line) {
            (0, [0xEF, 0xBB, 0xBF, rest @ ..]) => Ok(rest.to_vec()),
            (0, [0xFF, 0xFE, _, 0, ..] | [0xFE, 0xFF, 0, ..]) => {
                Err(Error::new("standard input is UTF-16").help("save the words as UTF-8"))
            }
            _ => Ok(line.to_vec()),
        }
    })
}

/// Added to a byte that is not part of a character, which makes it a symbol of no language.
const INVALID: u32 = 0x11_0000;

fn symbols(word: &[u8], unit: Unit) -> Vec<u32> {
    if unit == Unit::Bytes {
        return word.iter().map(|&byte| byte.into()).collect();
    }
    let chunks = word.utf8_chunks().map(|chunk| (chunk.valid().chars(), chunk.invalid().iter()));
    chunks
        .flat_map(|(valid, invalid)| {
            valid.map(u32::from).chain(invalid.map(|&b| INVALID + u32::from(b)))
        })
        .collect()
}

/// A word on one line. `ε` is the empty word, so the letter alone is written as an escape.
fn show(symbols: &[u32], unit: Unit) -> String {
    let one = |&symbol: &u32| match symbol.checked_sub(INVALID) {
        Some(byte) => describe(Unit::Bytes, byte),
        None => describe(unit, symbol),
    };
    match symbols.iter().map(one).collect::<String>() {
        word if word.is_empty() => "ε".into(),
        word if word == "ε" => r"\u{3B5}".into(),
        word => word,
    }
}

/// A line for each step, up to the end of the word or the empty set.
fn steps(nfa: &Nfa, mut rest: &[u32]) -> Result<String> {
    // Each word has a budget of its own, which bounds the length of its trace.
    let cx = &mut Context::new(Caller::Command, None, None);
    let mut closure = Closure::new(nfa);
    let mut states = closure.sorted(&nfa.starts);
    let mut text = String::new();
    loop {
        let more = if rest.len() > SHOWN { "…" } else { "" };
        let unread = show(&rest[..rest.len().min(SHOWN)], nfa.unit);
        cx.charge(unread.len())?;
        text += &format!(
            "  {}  {unread}{more}\n",
            set_name(&states, &nfa.names, cx)?.replace(char::is_control, " ")
        );
        let Some((&symbol, after)) = rest.split_first().filter(|_| !states.is_empty()) else {
            return Ok(text);
        };
        let moves = states.iter().flat_map(|&state| nfa.letter_moves(state));
        let targets: Vec<State> =
            moves.filter(|(symbols, _)| symbols.contains(symbol)).map(|(_, to)| to).collect();
        (states, rest) = (closure.sorted(&targets), after);
    }
}
