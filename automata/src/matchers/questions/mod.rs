//! The table that answers the questions of a matcher.
//!
//! Each question has a DFA that reads its body from the place where it is asked, backwards for a look-behind,
//! and stops as soon as it has a verdict.

mod answers;
mod inline;
mod split;

use std::rc::Rc;

use regular_dfa_format::questions::{
    BEHIND, CONTEXT, ENDLESS, HAS_ENDLESS, NEGATED, QUESTIONS, REACH_BEHIND, RECORDS,
};

use crate::algebra::regular_operations::reverse;
use crate::conversions::alphabet::Alphabet;
use crate::conversions::determinize_threads::{MATCH, Mode, Order, determinize};
use crate::conversions::minimize::minimize;
use crate::conversions::resolve_looks::check_decidable;
use crate::conversions::utf8::question_to_bytes;
use crate::layout::classes::fits_table;
use crate::layout::{Image, Plan, runs, table};
use crate::matchers::budget::Budget;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Nfa, Question, State};
use crate::models::partition::partition_both;
use crate::models::symbols::{NO, SymbolSet, Unit, YES};
use crate::support::flat::filled;
use crate::support::gather::Gather;
use crate::support::limits::{LOOK_BEHIND, QUESTION_STATES, SEARCH_CLASSES};
use crate::{Context, Result};
pub(crate) use answers::{Answers, Code};
pub(crate) use inline::inlined;
use split::split;

/// A body whose DFA would be larger than this is split, unless its size is in step with that.
const WHOLE_BODY: Budget = Budget(32 << 10);

/// The questions of one matcher.
pub(crate) struct Questions {
    /// It has a start for each.
    dfa: Dfa,
    flags: Vec<u8>,
    reach_behind: u32,
}

impl Questions {
    /// For those that an automaton over `unit` asks by their indices. `None` if there are none.
    pub(crate) fn new(
        asked: &[Rc<Question>],
        unit: Unit,
        cx: &mut Context,
    ) -> Result<Option<Rc<Self>>> {
        if asked.is_empty() {
            return Ok(None);
        }
        let reach = asked.iter().try_fold(1, |most, own| Some(own.reach(true)?.max(most)));
        let reach_behind = reach.ok_or_else(|| LOOK_BEHIND.error())?;
        let (mut list, mut bodies, mut flags) = (asked.to_vec(), Vec::new(), Vec::new());
        while let Some(question) = list.get(bodies.len()).cloned() {
            let sense = question.sense;
            let body =
                if sense.is_behind { reverse(&question.body, cx)? } else { question.body.clone() };
            let (dfa, has_context) =
                body_dfa(Nfa::with_unit(body, unit), &question, &mut list, cx)?;
            let is_endless = dfa.longest_path(&|_| true, &filled(1, dfa.classes.len())).is_none();
            let own = [
                (BEHIND, sense.is_behind),
                (NEGATED, sense.is_negated),
                (CONTEXT, has_context),
                (ENDLESS, is_endless),
            ];
            flags.push(own.iter().map_sum(|&(flag, is_set)| flag * u8::from(is_set)));
            bodies.push(dfa);
        }
        let dfa = side_by_side(&bodies, unit, cx)?;
        QUESTION_STATES.check(dfa.states())?;
        if fits_table(unit, dfa.symbol_classes()) {
            return Ok(Some(Rc::new(Self { dfa, flags, reach_behind })));
        }
        if unit == Unit::Bytes || asked.iter().any(|own| own.body.has_unicode_look()) {
            return Err(SEARCH_CLASSES.error());
        }
        let mut lowered = Vec::new();
        for own in asked {
            lowered.push(question_to_bytes(own, cx)?);
        }
        Self::new(&lowered, Unit::Bytes, cx)
    }

    /// Whether any can read on without a bound. The matcher then needs room for a memo.
    pub(crate) fn has_endless(&self) -> bool {
        self.flags.iter().any(|flags| flags & ENDLESS != 0)
    }

    /// Adds them to the image of their matcher.
    pub(crate) fn write(&self, plan: Plan, outer: &mut Image) -> Result<()> {
        let (grid, mut image) = table(&self.dfa, plan)?;
        let records = grid
            .starts
            .iter()
            .zip(&self.flags)
            .map(|(&start, &flags)| [start as u8, (start >> 8) as u8, flags, 0]);
        image.put(RECORDS, records.gather().as_flattened());
        image.set(HAS_ENDLESS, self.has_endless());
        image.set(REACH_BEHIND, self.reach_behind);
        if plan != Plan::Portable {
            runs::write(&grid, &|_| true, &mut image);
        }
        outer.put_part(QUESTIONS, &image);
        Ok(())
    }
}

/// The DFA for a body that reads away from its place, and whether it starts with the symbol on the other side.
/// The questions that it asks are added to the list.
fn body_dfa(
    mut body: Nfa,
    question: &Question,
    list: &mut Vec<Rc<Question>>,
    cx: &mut Context,
) -> Result<(Dfa, bool)> {
    let mut budget =
        Budget(Budget::for_size(body.states(), cx).0.clamp(WHOLE_BODY.0, Budget::LARGE.0));
    loop {
        let known = list.len();
        if let Some(found) = dfa_within(&body, question.sense.is_behind, budget, list, cx)? {
            return Ok(found);
        }
        list.truncate(known);
        match split(&body, question, cx)? {
            Some(head) => body = head,
            None if budget == Budget::ALL => return Err(QUESTION_STATES.error()),
            None => budget = Budget::ALL,
        }
    }
}

/// The same for a look-ahead without questions, unless it would have to be split.
fn whole_dfa(body: &Nfa, cx: &mut Context) -> Result<Option<(Dfa, bool)>> {
    dfa_within(body, false, WHOLE_BODY, &mut Vec::new(), cx)
}

fn dfa_within(
    body: &Nfa,
    backwards: bool,
    budget: Budget,
    list: &mut Vec<Rc<Question>>,
    cx: &mut Context,
) -> Result<Option<(Dfa, bool)>> {
    check_decidable(body)?;
    let (mut alphabet, mode) =
        (Alphabet::new(body, cx)?, Mode { order: Order::Earliest, anchored: true, backwards });
    alphabet.number_as(list);
    let explored = determinize(
        body,
        &alphabet,
        mode,
        budget.effort(alphabet.partition.classes.len(), cx),
        cx,
    )?;
    if !explored.complete {
        return Ok(None);
    }
    let mut dfa = minimize(&certain_at_once(&explored.dfa), cx)?;
    let has_context = alphabet.has_looks && !dfa.skip_context();
    Ok(Some((dfa, has_context)))
}

/// A match shows one symbol late. Where that symbol does not matter, a stream need not wait for it.
fn certain_at_once(dfa: &Dfa) -> Dfa {
    let mut early = Dfa { starts: dfa.starts.clone(), ..Dfa::new(dfa.unit, dfa.classes.clone()) };
    let symbols = dfa.symbol_classes().len();
    for state in 0..dfa.states() as State {
        let row = dfa.row(state);
        match row[..symbols].iter().all(|&to| dfa.tag(to) == MATCH) {
            true => early.finish_state(MATCH),
            false => early.add_row(&row, dfa.tag(state)),
        }
    }
    early
}

/// One minimal DFA that has the start of each.
fn side_by_side(all: &[Dfa], unit: Unit, cx: &mut Context) -> Result<Dfa> {
    let answers = [SymbolSet::one(NO), SymbolSet::one(YES)];
    let mut sets = Vec::new();
    for own in all {
        sets.extend_from_slice(&own.classes);
    }
    let classes = partition_both(&sets, &answers, cx)?.classes;
    let mut joint = Dfa::new(unit, classes);
    for own in all {
        cx.charge(10 * own.states() * joint.classes.len())?;
        let (own, offset) = (own.with_classes(&joint.classes), joint.states() as State);
        let moved = |state: &State| if *state == DEAD { DEAD } else { offset + state };
        joint.starts.push(moved(&own.start()));
        for state in 0..own.states() as State {
            joint.add_row(&own.row(state).iter().map_vec(moved), own.tag(state));
        }
    }
    minimize(&joint, cx)
}
