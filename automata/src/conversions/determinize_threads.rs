//! The DFA of a search, made of `ordered_subsets`.
//!
//! A label numbers the places where threads started, as far as those have to be told apart. A match shows in the tag of
//! the state that the next symbol leads to.
//!
//! An unanchored automaton also tracks where a match starts. A state *restarts* if all threads from before the last
//! symbol have died. The threads that start there are *tracked*, and keep a label of their own. The start of a match by
//! any other thread is *lost*.

use crate::conversions::alphabet::Alphabet;
pub(crate) use crate::conversions::ordered_closure::Order;
use crate::conversions::ordered_closure::{OrderedClosure, Threads};
pub(crate) use crate::conversions::ordered_subsets::Effort;
use crate::conversions::ordered_subsets::{Labelling, Shape, Symbol, Target, ordered_subsets};
use crate::models::dfa::Dfa;
use crate::models::nfa::{Nfa, Tag};
use crate::support::flat::{Interner, NONE};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The bits of a tag.
pub(crate) const MATCH: Tag = 1;
pub(crate) const LOST: Tag = 2;
pub(crate) const RESTART: Tag = 4;
/// The flags of threads: more start at each symbol, and come last; those with the label 0 are tracked.
const OPEN: u32 = 1;
const TRACKED: u32 = 2;

#[derive(Clone, Copy)]
pub(crate) struct Mode {
    /// Under [`Order::All`], a tag is the number of a set of the NFA's tags.
    pub(crate) order: Order,
    /// Otherwise a thread starts at every symbol until one has matched.
    pub(crate) anchored: bool,
    /// The NFA is a reversed one.
    pub(crate) backwards: bool,
}

/// A DFA, numbered breadth first.
pub(crate) struct Explored {
    pub(crate) dfa: Dfa,
    pub(crate) complete: bool,
    /// Under [`Order::All`], the set that each tag stands for.
    pub(crate) sets: Interner,
}

pub(crate) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    mode: Mode,
    effort: Effort,
    cx: &mut Context,
) -> Result<Explored> {
    let Mode { order, anchored, backwards } = mode;
    let tracks = !anchored && matches!(order, Order::First | Order::Longest);
    let mut starts = Starts { nfa, mode, tracks, sets: Interner::new() };
    starts.sets.sequence(&[]);
    let shape = Shape {
        order,
        backwards,
        has_context: alphabet.has_looks,
        first_tag: 0,
        has_end: false,
        // A stream runs an anchored automaton, and has to wait for all that its groups will ask.
        asks_in_vain: anchored,
    };
    let (dfa, complete) = ordered_subsets(nfa, alphabet, &mut starts, shape, effort, cx)?;
    Ok(Explored { dfa, complete, sets: starts.sets })
}

struct Starts<'a> {
    nfa: &'a Nfa,
    mode: Mode,
    tracks: bool,
    sets: Interner,
}

impl Starts<'_> {
    fn add_fresh_threads(&self, to: &mut Threads) {
        let last = to.labels.as_slice().last().copied().unwrap_or(0);
        for &state in &self.nfa.starts {
            to.push(state, if self.tracks { last + 1 } else { 0 });
        }
    }

    /// Writes the threads that go on, with as few labels as will do.
    fn relabel(&self, closure: &mut OrderedClosure<'_>, to: &mut Threads) {
        let (is_longest, mut old, mut new) = (self.mode.order == Order::Longest, NONE, 0);
        closure.survivors(|closure, path| {
            let label = closure.labels.items[path as usize];
            // Only leftmost-longest needs to tell the later starts apart.
            if label != old && old != NONE && (is_longest || new == 0 && to.flags & TRACKED != 0) {
                new += 1;
            }
            old = label;
            to.push(closure.targets.items[path as usize], new);
        });
        if self.mode.order == Order::First || to.states.len < 2 {
            return;
        }
        if new == 0 {
            closure.pruner.prune(&mut to.states);
            to.labels.len = to.states.len;
        }
        closure.work += 8 * to.states.len;
        let mut first = 0;
        for group in to.labels.as_slice().chunk_by(|a, b| a == b) {
            to.states.items[first..first + group.len()].sort_unstable();
            first += group.len();
        }
    }
}

impl Labelling for Starts<'_> {
    fn start(&mut self, to: &mut Threads) -> Tag {
        to.flags = if self.mode.anchored { 0 } else { OPEN };
        self.add_fresh_threads(to);
        if self.tracks { RESTART } else { 0 }
    }

    fn step(
        &mut self,
        from: &Threads,
        closure: &mut OrderedClosure<'_>,
        symbol: Symbol,
        to: &mut Threads,
    ) -> Target {
        let (matched, is_all) =
            (closure.first_label(&closure.accepting), self.mode.order == Order::All);
        let mut tag = MATCH * u32::from(matched != NONE);
        if is_all && matched != NONE {
            let tag_of = |&path: &u32| self.nfa.tags[closure.targets.items[path as usize] as usize];
            let mut tags = closure.accepting.as_slice().iter().map_vec(tag_of);
            tags.sort_unstable();
            tag = self.sets.sequence(&tags);
        }
        // Nothing comes after the edge. To say so would cost a tracking automaton a state and a class.
        let is_over = tag != 0 && !is_all || symbol == Symbol::Edge && !self.tracks;
        to.flags = if is_over { 0 } else { from.flags & OPEN };
        if self.tracks {
            let reading = closure.first_label(&closure.selected);
            let fresh = from.labels.as_slice().last().copied().unwrap_or(0);
            let restarts = from.flags & OPEN != 0 && reading.min(matched) >= fresh;
            let tracked =
                if restarts { Some(fresh) } else { (from.flags & TRACKED != 0).then_some(0) };
            tag |= RESTART * u32::from(restarts);
            tag |= LOST * u32::from(matched != NONE && tracked != Some(matched));
            to.flags |= TRACKED * u32::from(tracked == Some(reading));
        }
        self.relabel(closure, to);
        if to.flags & OPEN != 0 {
            self.add_fresh_threads(to);
        } else if to.states.len == 0 && tag == 0 {
            return Target::Dead;
        }
        Target::Tagged(tag)
    }
}
