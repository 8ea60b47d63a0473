//! The transducer that gives every pass of one repeated group.
//!
//! As in the tagged DFA, a state is a list of threads in the order of preference. Each thread has the
//! offsets at which it passed the group, as registers, that are not yet given out. Those that all
//! threads start with are certain, so a move gives them out. Where paths can disagree for ever, the
//! lists grow past their room, and the simulation takes over.

use regular_dfa_format::captures::passes::{
    ACTION_WIDTH, ACTIONS, CONTEXT, END_CLASS, GIVES, REGISTERS,
};

use crate::conversions::alphabet::Alphabet;
use crate::conversions::grouped::Grouped;
use crate::conversions::minimize::minimize;
use crate::conversions::prune::Pruner;
use crate::conversions::thompson::{Detail, slots_of_group};
use crate::layout::image::integers;
use crate::layout::{Image, Plan, table};
use crate::matchers::budget::Budget;
use crate::matchers::search::Engine;
use crate::matchers::simulation;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::look::Side;
use crate::models::nfa::{Label, Nfa, Note, State};
use crate::models::symbols::{END, SymbolSet};
use crate::support::flat::{Interner, Marks, filled};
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
    let slots = slots_of_group(group);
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
    let alphabet = Alphabet::new(nfa, cx)?;
    let (edge, Alphabet { partition, mut sides, .. }) = (alphabet.edge(), alphabet);
    sides.push((Side::EDGE, vec![partition.classes.len() as u32]));
    let mut dfa = Dfa::new(nfa.unit, [&partition.classes[..], &[SymbolSet::one(END)]].concat());
    let (effort, mut work) = (budget.effort(dfa.classes.len(), cx), 0);
    let slots = (0..nfa.states() as State).filter_vec(|&own| nfa.note(own) != Note::None);
    let (mut states, leads_to_slot) = (Interner::new(), nfa.leads_to(slots));
    let mut stepper = Stepper { nfa, marks: Marks::new(nfa.states()), pruner: Pruner::new(nfa) };
    let start = nfa.starts.iter().map_vec(|&start| (start, Vec::new()));
    dfa.starts.push(states.sequence(&key(0, edge, &start)));
    while dfa.states() < states.len() {
        let (action, before, threads) = unpack(states.get(dfa.states() as State));
        let mut row = filled(DEAD, dfa.classes.len());
        for (index, (after, classes)) in (0..).zip(&sides) {
            let paths = stepper.close(&threads, (sides[before as usize].0, *after));
            work += 40 * paths.len() * classes.len();
            if states.len() > effort.states || work > effort.work {
                return cx.charge(work.min(effort.work)).map(|()| None);
            }
            for &class in classes {
                let symbol = dfa.classes[class as usize].first().unwrap_or(END);
                let mut next = stepper.read(&paths, symbol);
                let Some(action) = settle(&mut next) else { return cx.charge(work).map(|()| None) };
                // The rest of the text need not be read once it can give nothing.
                if symbol == END
                    || next.iter().all(|own| own.1.is_empty() && !leads_to_slot[own.0 as usize])
                {
                    next.clear();
                }
                if action != 0 || !next.is_empty() {
                    row[class as usize] = states.sequence(&key(action, index, &next));
                }
            }
        }
        dfa.add_row(&row, action + 1);
    }
    cx.charge(work)?;
    minimize(&dfa, cx).map(Some)
}

/// A state: what entering it does, the side of the last symbol, and its threads.
fn key(action: u32, before: u32, threads: &[Thread]) -> Vec<u32> {
    let mut key = vec![action, before];
    for (state, waiting) in threads {
        key.extend_from_slice(&[*state, waiting.len() as u32]);
        key.extend_from_slice(waiting);
    }
    key
}

fn unpack(key: &[u32]) -> (u32, u32, Vec<Thread>) {
    let (mut threads, mut rest) = (Vec::new(), &key[2..]);
    while let [state, count, after @ ..] = rest {
        let waiting;
        (waiting, rest) = after.split_at(*count as usize);
        threads.push((*state, waiting.to_vec()));
    }
    (key[0], key[1], threads)
}

/// Moves threads on. A state belongs to the first that reaches it.
struct Stepper<'a> {
    nfa: &'a Nfa,
    marks: Marks,
    pruner: Pruner<'a>,
}

impl Stepper<'_> {
    /// The paths that read nothing between two sides, the preferred first.
    fn close(&mut self, threads: &[Thread], (before, after): (Side, Side)) -> Vec<Thread> {
        let (mut paths, mut stack) = (Vec::new(), threads.iter().rev().cloned().gather());
        self.marks.clear();
        while let Some((state, mut waiting)) = stack.pop() {
            if !self.marks.insert(state) {
                continue;
            }
            paths.push((state, waiting.clone()));
            // One too many is enough to give up.
            if self.nfa.note(state) != Note::None && waiting.len() <= MOST_WAITING {
                waiting.push(FRESH);
            }
            for m in self.nfa.moves[state as usize].iter().rev() {
                match &m.label {
                    Label::Look(look) if !look.holds(before, after) => {}
                    Label::Symbols(_) => {}
                    _ => stack.push((m.to, waiting.clone())),
                }
            }
        }
        paths
    }

    /// The threads after a symbol. After the end, only the first that accepts is left.
    fn read(&mut self, paths: &[Thread], symbol: u32) -> Vec<Thread> {
        if symbol == END {
            return paths
                .iter()
                .filter(|own| self.nfa.tags[own.0 as usize] != 0)
                .take(1)
                .cloned()
                .gather();
        }
        let mut next = Vec::new();
        self.marks.clear();
        self.pruner.clear();
        for (state, waiting) in paths {
            for (symbols, to) in self.nfa.letter_moves(*state) {
                if symbols.contains(symbol) && self.marks.insert(to) && self.pruner.admit(to) {
                    next.push((to, waiting.clone()));
                }
            }
        }
        next
    }
}

/// Takes what is certain out of the threads, and gives the action. `None` if too much waits.
fn settle(threads: &mut [Thread]) -> Option<u32> {
    if threads.iter().any(|own| own.1.len() > MOST_WAITING) {
        return None;
    }
    let mut certain = threads.first().map(|first| first.1.clone()).unwrap_or_default();
    for (_, waiting) in &*threads {
        certain.truncate(certain.iter().zip(waiting).count_while(|(a, b)| a == b));
    }
    if certain.len() > MOST_GIVEN {
        return None;
    }
    let is_used = |register: u32| threads.iter().any(|own| own.1.contains(&register));
    let fresh = match threads.iter().any(|own| own.1[certain.len()..].contains(&FRESH)) {
        true => (1..REGISTERS).find(|&register| !is_used(register))?,
        false => 0,
    };
    let register = |own: &u32| if *own == FRESH { fresh } else { *own };
    for (_, waiting) in threads {
        *waiting = waiting[certain.len()..].iter().map_vec(register);
    }
    Some(certain.iter().rfold(0, |action, own| (action | GIVES | register(own)) << 4) | fresh)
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
