//! The automaton of `is_match`, where it is small enough for a vector shuffle.

use regular_dfa_runtime::kernels::verdict::{
    CLASSES, FIRST_STATE, LENGTH, MATCHED, MATCHED_AT_END, ROWS, STARTS, UNDECIDED, VERDICT,
};

use crate::conversions::minimize::minimize;
use crate::layout::{Image, SHUFFLE_STATES};
use crate::matchers::budget::Budget;
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::determinize::{Mode, Order};
use crate::matchers::search::source::Source;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{State, Tag};
use crate::models::symbols::{EDGE, SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// How far it is explored, in the hope that it is small once minimal.
const EFFORT: Budget = Budget(600);
/// The tags that the runtime's states do not give: of a state that matches if the haystack ends
/// there, and of the one that reads the symbol before the start.
const AT_END: Tag = 3;
const ENTRY: Tag = 4;

/// A minimal DFA over bytes. Its starts are the [`ENTRY`], and the state at the start of a haystack.
pub(in crate::matchers::search) struct Verdict(Dfa);

impl Verdict {
    pub(in crate::matchers::search) fn new(
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let anchored = analysis.is_anchored_at_start;
        // Stepping through bytes, it could match inside a character.
        if source.budget == Budget::NONE
            || analysis.may_be_empty_in_text()
            || analysis.is_anchored_at_end && !anchored
        {
            return Ok(None);
        }
        let explored = source.explore(
            Mode { order: Order::Earliest, anchored, backwards: false },
            EFFORT,
            cx,
        )?;
        if !explored.complete {
            return Ok(None);
        }
        let dfa = minimize(&over_bytes(&minimize(&explored.dfa, cx)?, source.has_context()), cx)?;
        let numbers = numbers(&dfa);
        let fits = numbers.iter().all(|&number| usize::from(number) < SHUFFLE_STATES);
        Ok((fits && dfa.classes.len() < CLASSES).then_some(Self(dfa)))
    }

    pub(in crate::matchers::search) fn write(&self, image: &mut Image) {
        let (dfa, numbers, mut table) = (&self.0, numbers(&self.0), [0; LENGTH]);
        let number = |state: State| numbers.get(state as usize).copied().unwrap_or(0);
        table[..STARTS].fill(8 * dfa.classes.len() as u8);
        for (class, bytes) in dfa.classes.iter().enumerate() {
            bytes.iter().for_each(|byte| table[byte as usize] = 8 * class as u8);
        }
        let (rows, _) = table[ROWS..].as_chunks_mut::<SHUFFLE_STATES>();
        rows.iter_mut().for_each(|row| row[..3].copy_from_slice(&[0, MATCHED, UNDECIDED]));
        rows[CLASSES] = std::array::from_fn(|state| state as u8);
        let mut matched_at_end = 1_u32 << MATCHED;
        for state in (0..dfa.states() as State).filter(|&state| number(state) > UNDECIDED) {
            matched_at_end |= u32::from(dfa.tag(state) == AT_END) << number(state);
            dfa.edges(state).for_each(|(class, to)| {
                rows[class as usize][usize::from(number(state))] = number(to)
            });
        }
        dfa.edges(dfa.start()).for_each(|(class, to)| table[STARTS + class as usize] = number(to));
        image.put(VERDICT, &table);
        image.set(FIRST_STATE, number(dfa.starts[1]));
        image.set(MATCHED_AT_END, matched_at_end);
    }
}

/// The runtime's number of each state.
fn numbers(dfa: &Dfa) -> Vec<u8> {
    let mut last = UNDECIDED;
    let number = |&tag: &Tag| match tag {
        0 | AT_END => {
            last = last.saturating_add(1);
            last
        }
        ENTRY => 0,
        tag => tag as u8,
    };
    dfa.tags.as_slice().iter().map(number).gather()
}

/// A byte outside ASCII is undecided, unless all such symbols lead to one state that stays on them.
fn over_bytes(dfa: &Dfa, has_context: bool) -> Dfa {
    let plain = SymbolSet::range(0, if dfa.unit == Unit::Text { 0x7F } else { 0xFF });
    let (edge, count) = (dfa.class_of(EDGE), dfa.states() as State);
    let (matched, undecided, entry) = (count, count + 1, count + 2);
    let all = |pick: &dyn Fn(&SymbolSet) -> bool| {
        (0..dfa.classes.len()).filter(|&class| pick(&dfa.classes[class])).gather()
    };
    let own = all(&|class| !class.intersect(&plain).is_empty());
    let beyond = |class: &SymbolSet| class.subtract(&plain).subtract(&SymbolSet::one(EDGE));
    let wide = all(&|class| !beyond(class).is_empty());
    let mut classes = own.iter().map(|&class| dfa.classes[class].intersect(&plain)).gather();
    classes.extend((dfa.unit == Unit::Text).then(|| SymbolSet::range(0x80, 0xFF)));
    // A symbol in no class leads nowhere.
    let symbols = dfa.classes.iter().map(SymbolSet::len).sum::<usize>();
    let is_total = symbols > dfa.unit.universe().len() + usize::from(dfa.unit == Unit::Text);
    let rows = (0..count).map(|state| dfa.row(state)).gather();
    // A match shows one symbol late, but is often certain before that.
    let settle = |state: State| match rows.get(state as usize) {
        Some(row) if dfa.tag(state) != 0 || is_total && row.iter().all(|&to| dfa.tag(to) != 0) => {
            matched
        }
        _ => state,
    };
    let on_wide = |row: &[State]| {
        let mut targets =
            wide.iter().map(|&class| settle(row[class])).chain((!is_total).then_some(DEAD));
        let first = targets.next().unwrap_or(DEAD);
        if targets.all(|to| to == first) { first } else { undecided }
    };
    let mut bytes = Dfa::new(Unit::Bytes, classes);
    let mut add = |row: &[State], is_entry: bool, tag: Tag| {
        let to = on_wide(row);
        let stays = is_entry || rows.get(to as usize).is_none_or(|row| on_wide(row) == to);
        let wide = (dfa.unit == Unit::Text).then_some(if stays { to } else { undecided });
        bytes.add_row(&own.iter().map(|&class| settle(row[class])).chain(wide).gather(), tag);
    };
    for row in &rows {
        add(
            row,
            false,
            AT_END * Tag::from(edge.is_some_and(|edge| dfa.tag(row[edge as usize]) != 0)),
        );
    }
    let nowhere = vec![DEAD; dfa.classes.len()];
    add(&nowhere, false, MATCHED.into());
    add(&nowhere, false, UNDECIDED.into());
    let entries = if has_context {
        dfa.row(dfa.start())
    } else {
        vec![dfa.start(); dfa.classes.len()].into()
    };
    add(&entries, true, ENTRY);
    bytes.starts = vec![entry, edge.map_or(DEAD, |edge| settle(entries[edge as usize]))];
    bytes
}
