//! The transducer that gives every pass of one repeated group.
//!
//! It is made of `ordered_subsets`. The label of a thread lists the offsets at which it passed the
//! group, as registers, that are not yet given out. Those that all threads start with are certain,
//! so a move gives them out. Where paths can disagree for ever, the lists grow past their room, and
//! the simulation takes over.

use regular_dfa_format::captures::passes::{
    ACTION_WIDTH, ACTIONS, CONTEXT, END_CLASS, GIVES, REGISTERS,
};

use super::without_outer_questions;
use crate::conversions::alphabet::Alphabet;
use crate::conversions::grouped::Grouped;
use crate::conversions::minimize::minimize;
use crate::conversions::ordered_closure::{Order, OrderedClosure, Threads};
use crate::conversions::ordered_subsets::{Labelling, Shape, Symbol, Target, ordered_subsets};
use crate::conversions::thompson::{Detail, slots_of_group};
use crate::layout::image::integers;
use crate::layout::{Image, Plan, table};
use crate::matchers::budget::Budget;
use crate::matchers::search::Engine;
use crate::matchers::simulation;
use crate::models::dfa::Dfa;
use crate::models::nfa::{Nfa, Note, State, Tag};
use crate::models::symbols::END;
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The most offsets that an action can give out.
const MOST_GIVEN: usize = 7;
/// The most that wait in a thread. One pass often ends where the next starts, so a register holds two.
const MOST_WAITING: usize = 2 * REGISTERS as usize;
/// Among those: the offset of the symbol being read, which has no register yet.
const FRESH: u32 = REGISTERS;

/// A state of the NFA, and the offsets that wait.
type Thread = (State, Vec<u32>);

/// The image of a `PassProgram` for the group with this index, from 0.
pub fn image(
    grouped: Grouped<'_>,
    group: usize,
    engine: Engine,
    plan: Plan,
    cx: &mut Context,
) -> Result<Image> {
    let inner = match grouped {
        Grouped::Regex(pattern) if grouped.sees_context(cx) => without_outer_questions(pattern),
        _ => None,
    };
    let (grouped, slots) = (inner.as_ref().map_or(grouped, Grouped::Regex), slots_of_group(group));
    let nfa = grouped.nfa(Detail::of_slots(&slots), cx)?;
    let budget = Budget::for_size(4 * nfa.states(), cx);
    let sees_context = grouped.sees_context(cx);
    let sees_far = nfa.decodes_for_looks() || sees_context && nfa.has_looks();
    if engine != Engine::Simulation
        && !sees_far
        && let Some(dfa) = transducer(&nfa, budget, cx)?.filter(|dfa| budget.holds(dfa))
    {
        return write(&dfa, plan);
    }
    let mut image = simulation::of_pattern(grouped, &slots, cx)?.image(plan)?;
    image.set(CONTEXT, sees_context);
    image.cache_words = 0;
    Ok(image)
}

/// A DFA whose tags are one more than their actions. `None` if too much waits, or past the budget.
fn transducer(nfa: &Nfa, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
    let alphabet = &Alphabet::new(nfa, cx)?;
    let effort = budget.effort(alphabet.partition.classes.len() + 1, cx);
    let slots = (0..nfa.states() as State).filter_vec(|&state| nfa.note(state) != Note::None);
    let labelling =
        &mut Waiting { nfa, leads_to_slot: nfa.leads_to(slots), lists: Interner::new() };
    let shape = Shape {
        order: Order::All,
        backwards: false,
        has_context: false,
        first_tag: 1,
        has_end: true,
        asks_in_vain: false,
    };
    match ordered_subsets(nfa, alphabet, labelling, shape, effort, cx)? {
        (dfa, true) => minimize(&dfa, cx).map(Some),
        _ => Ok(None),
    }
}

struct Waiting<'a> {
    nfa: &'a Nfa,
    leads_to_slot: Vec<bool>,
    /// What each label stands for.
    lists: Interner,
}

impl Labelling for Waiting<'_> {
    fn start(&mut self, to: &mut Threads) -> Tag {
        self.nfa.starts.iter().for_each(|&state| to.push(state, self.lists.sequence(&[])));
        1
    }

    fn step(
        &mut self,
        _: &Threads,
        closure: &mut OrderedClosure<'_>,
        symbol: Symbol,
        to: &mut Threads,
    ) -> Target {
        let mut next: Vec<Thread> = Vec::new();
        let mut add = |closure: &OrderedClosure<'_>, path: u32| {
            let mut waiting = self.lists.get(closure.labels.items[path as usize]).to_vec();
            waiting.resize(waiting.len() + closure.slots(path).len(), FRESH);
            next.push((closure.targets.items[path as usize], waiting));
        };
        match closure.accepting.as_slice().first() {
            Some(&winner) if symbol == Symbol::End => add(closure, winner),
            _ => closure.survivors(add),
        }
        closure.work += 100 * next.len();
        let Some(action) = settle(&mut next) else { return Target::Unbounded };
        // The rest of the text need not be read once it can give nothing.
        let can_give =
            |(state, waiting): &Thread| !waiting.is_empty() || self.leads_to_slot[*state as usize];
        if symbol != Symbol::End && next.iter().any(can_give) {
            next.iter().for_each(|(state, waiting)| to.push(*state, self.lists.sequence(waiting)));
        }
        if action != 0 || to.states.len > 0 { Target::Tagged(action + 1) } else { Target::Dead }
    }
}

/// Takes what is certain out of the threads, and gives the action. `None` if too much waits.
fn settle(threads: &mut [Thread]) -> Option<u32> {
    if threads.iter().any(|thread| thread.1.len() > MOST_WAITING) {
        return None;
    }
    let mut certain = threads.first().map(|first| first.1.clone()).unwrap_or_default();
    for (_, waiting) in &*threads {
        certain.truncate(certain.iter().zip(waiting).count_while(|(a, b)| a == b));
    }
    if certain.len() > MOST_GIVEN {
        return None;
    }
    let is_used = |register: u32| threads.iter().any(|thread| thread.1.contains(&register));
    let fresh = match threads.iter().any(|thread| thread.1[certain.len()..].contains(&FRESH)) {
        true => (1..REGISTERS).find(|&register| !is_used(register))?,
        false => 0,
    };
    let register = |offset: &u32| if *offset == FRESH { fresh } else { *offset };
    for (_, waiting) in threads {
        *waiting = waiting[certain.len()..].iter().map_vec(register);
    }
    Some(certain.iter().rfold(0, |action, offset| (action | GIVES | register(offset)) << 4) | fresh)
}

fn write(dfa: &Dfa, plan: Plan) -> Result<Image> {
    let (grid, mut image) = table(dfa, plan)?;
    let mut actions = vec![0];
    for tag in &grid.tags {
        actions.push(tag - 1);
    }
    let width = match actions.iter().map_max(|&action| action) {
        Some(0x1_0000..) => 4,
        Some(0x100..) => 2,
        _ => 1,
    };
    image.put(ACTIONS, &integers(&actions, width));
    image.set(ACTION_WIDTH, width as u32);
    image.set(END_CLASS, dfa.class_of(END).unwrap_or(dfa.classes.len() as u32));
    Ok(image)
}
