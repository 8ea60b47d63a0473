//! A searcher's DFA for a vector shuffle, if it has few enough states.

use regular_dfa_format::search::engines::shuffle::{self as format, MATCHED, UNDECIDED};

use super::entry_states;
use crate::conversions::determinize_threads::{LOST, MATCH, Mode, Order, RESTART};
use crate::conversions::minimize::minimize;
use crate::layout::{Image, SHUFFLE_STATES};
use crate::matchers::budget::Budget;
use crate::matchers::search::source::Source;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{State, Tag};
use crate::models::symbols::{EDGE, SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// How far it is explored, in the hope that it is small once minimal.
const EFFORT: Budget = Budget(600);
/// The tag of the state that reads the symbol before the start. [`LOST`] is that of the undecided one.
const ENTRY: Tag = 8;

/// The image of the DFA that finds matches in that order, for haystacks of up to so many bytes.
pub(in crate::matchers::search) fn image(
    source: &Source<'_>,
    mode: Mode,
    most_bytes: u32,
    cx: &mut Context,
) -> Result<Option<Image>> {
    let explored = source.explore(mode, EFFORT, cx)?;
    if !explored.complete || source.budget == Budget::NONE {
        return Ok(None);
    }
    let is_earliest = mode.order == Order::Earliest;
    let dfa = minimize(
        &over_bytes(&minimize(&explored.dfa, cx)?, source.has_context(), is_earliest),
        cx,
    )?;
    let mut last = usize::from(MATCHED);
    let number = |state: State| match dfa.tag(state) {
        ENTRY => 0,
        LOST => UNDECIDED,
        MATCH if dfa.edges(state).len() == 0 => MATCHED,
        _ => {
            last += 1;
            last as u8
        }
    };
    let numbers = (0..dfa.states() as State).map_vec(number);
    if last >= SHUFFLE_STATES || dfa.classes.len() >= format::EDGE {
        return Ok(None);
    }
    let mut image = Image::default();
    image.put(format::TABLE, &table(&dfa, &numbers, is_earliest));
    image.set(format::MOST_BYTES, most_bytes);
    Ok(Some(image))
}

fn table(dfa: &Dfa, numbers: &[u8], is_earliest: bool) -> [u8; format::LENGTH] {
    let mut table = [0; format::LENGTH];
    table[..format::STARTS].fill(16 * dfa.classes.len() as u8);
    for (class, symbols) in dfa.classes.iter().enumerate() {
        for symbol in symbols.iter() {
            if symbol != EDGE {
                table[symbol as usize] = 16 * class as u8;
            }
        }
    }
    let cell = |class: usize, state: u8| format::ROWS + SHUFFLE_STATES * class + usize::from(state);
    for class in 0..=format::PADDING {
        table[cell(class, UNDECIDED)] = UNDECIDED;
        table[cell(class, MATCHED)] = if is_earliest { MATCHED } else { 0 };
    }
    let edge = dfa.class_of(EDGE);
    for (state, &number) in (0..).zip(numbers) {
        let tag = dfa.tag(state);
        table[format::FLAGS + usize::from(number)] = (format::ACCEPTS * u8::from(tag & MATCH != 0))
            | (format::RESTARTS * u8::from(tag & RESTART != 0));
        if number > MATCHED {
            table[cell(format::PADDING, number)] = number;
        }
        for (class, to) in dfa.edges(state) {
            for class in
                [class as usize, if Some(class) == edge { format::EDGE } else { class as usize }]
            {
                table[if tag == ENTRY { format::STARTS + class } else { cell(class, number) }] =
                    numbers[to as usize];
            }
        }
    }
    table
}

/// A byte outside ASCII is undecided, unless all such symbols lead to one state, which stays on them
/// or has no moves.
fn over_bytes(dfa: &Dfa, has_context: bool, is_earliest: bool) -> Dfa {
    let (is_text, count) = (dfa.unit == Unit::Text, dfa.states() as State);
    let (matched, undecided, entry) = (count, count + 1, count + 2);
    let plain = SymbolSet::union([
        &SymbolSet::range(0, if is_text { 0x7F } else { 0xFF }),
        &SymbolSet::one(EDGE),
    ]);
    let pick = |part: &dyn Fn(&SymbolSet) -> SymbolSet| {
        (0..dfa.classes.len()).filter_vec(|&class| !part(&dfa.classes[class]).is_empty())
    };
    let (own, wide) =
        (pick(&|class| class.intersect(&plain)), pick(&|class| class.subtract(&plain)));
    let mut classes = own.iter().map_vec(|&class| dfa.classes[class].intersect(&plain));
    if is_text {
        classes.push(SymbolSet::range(0x80, 0xFF));
    }
    let (rows, is_total) = ((0..count).map_vec(|state| dfa.row(state)), dfa.has_every_symbol());
    // A match shows one symbol late, but is often certain before that.
    let is_certain = |row: &[State]| is_total && row.iter().all(|&to| dfa.tag(to) != 0);
    let settle = |state: State| match rows.get(state as usize) {
        Some(row) if is_earliest && (dfa.tag(state) != 0 || is_certain(row)) => matched,
        _ if dfa.tag(state) & LOST != 0 => undecided,
        _ => state,
    };
    let on_wide = |row: &[State]| {
        let first = wide.first().filter(|_| is_total).map_or(DEAD, |&class| settle(row[class]));
        if wide.iter().all(|&class| settle(row[class]) == first) { first } else { undecided }
    };
    let mut bytes = Dfa::new(Unit::Bytes, classes);
    let mut add = |row: &[State], tag: Tag| {
        let to = on_wide(row);
        let stays =
            rows.get(to as usize).is_none_or(|row| on_wide(row) == to || dfa.edges(to).len() == 0);
        let mut targets = own.iter().map_vec(|&class| settle(row[class]));
        if is_text {
            targets.push(if tag == ENTRY || stays { to } else { undecided });
        }
        bytes.add_row(&targets, tag);
    };
    for (state, row) in rows.iter().enumerate() {
        add(row, dfa.tag(state as State));
    }
    let nowhere = vec![DEAD; dfa.classes.len()];
    add(&nowhere, MATCH);
    add(&nowhere, LOST);
    add(&entry_states(dfa, has_context), ENTRY);
    bytes.starts.push(entry);
    bytes
}
