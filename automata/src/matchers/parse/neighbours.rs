//! What can stand beside the pass of a group: another pass, or a prefix such as `0x`.

use super::absence::word_without_group;
use super::samples::{CLOSE, OPEN, Samples};
use crate::algebra::shortest_word::Word;
use crate::conversions::grouped::Grouped;
use crate::models::dfa::Dfa;
use crate::models::nfa::{Label, Nfa, State, Tag};
use crate::models::symbols::SymbolSet;
use crate::support::flat::Marks;
use crate::support::gather::Gather;
use crate::{Context, Result};

/// What a path has done with the group so far: it is outside and has read nothing in it, it is inside and has read nothing,
/// it has read something in it, or it has entered it again after that.
const OUTSIDE: State = 0;
const INSIDE: State = 1;
const FILLED: State = 2;
const REFILLED: State = 3;

impl Samples {
    /// A shortest input in which the group has a pass after one that is not empty. `among` is as for
    /// [`word_without_group`], which finds it: here a slot marks the end of each path that has no such pass.
    pub fn word_with_lost_pass(
        &self,
        among: Option<(&Dfa, Tag)>,
        cx: &mut Context,
    ) -> Result<Option<Word>> {
        cx.charge(40 * self.nfa.size())?;
        let (mut nfa, number) =
            (Nfa::new(self.nfa.unit), |state: State, phase: State| 4 * state + phase);
        for _ in 0..4 * self.nfa.states() {
            nfa.add_state();
        }
        let (mark, end) = (nfa.add_state(), nfa.add_state());
        nfa.set_note(mark, CLOSE);
        nfa.add_move(mark, Label::Epsilon, end);
        (nfa.starts, nfa.tags[end as usize]) =
            (self.nfa.starts.iter().map_vec(|&start| number(start, OUTSIDE)), 1);
        for (state, moves) in (0..).zip(&self.nfa.moves) {
            for phase in [OUTSIDE, INSIDE, FILLED, REFILLED] {
                for m in moves {
                    let next = match (phase, self.nfa.note(state), &m.label) {
                        (OUTSIDE, OPEN, _) => INSIDE,
                        (INSIDE, CLOSE, _) => OUTSIDE,
                        (INSIDE, _, Label::Symbols(_)) => FILLED,
                        (FILLED, OPEN, _) => REFILLED,
                        _ => phase,
                    };
                    nfa.add_move(number(state, phase), m.label.clone(), number(m.to, next));
                }
                if self.nfa.tags[state as usize] != 0 {
                    nfa.add_move(
                        number(state, phase),
                        Label::Epsilon,
                        if phase == REFILLED { end } else { mark },
                    );
                }
            }
        }
        word_without_group(Grouped::Composed(&nfa.trimmed()), 1, among, cx)
    }

    /// Whether one pass can start where another ends.
    pub fn can_adjoin(&self) -> bool {
        let is_next = self.nfa.reached(self.states_with(CLOSE), false);
        self.states_with(OPEN).iter().any(|&state| is_next[state as usize])
    }

    /// Whether the group can follow `0` and one of some letters, where no other digit could stand for that `0` and
    /// it need not end a longer number.
    pub fn can_follow_prefix(&self, letters: &SymbolSet) -> bool {
        let mut sources: Vec<Vec<(State, &Label)>> = vec![Vec::new(); self.nfa.states()];
        for (from, m) in self.nfa.all_moves() {
            sources[m.to as usize].push((from, &m.label));
        }
        // The last moves that read before some states. The start of the input reads nothing.
        let last_reads = |mut stack: Vec<State>| {
            let (mut seen, mut reads) = (Marks::new(self.nfa.states()), Vec::new());
            while let Some(state) = stack.pop() {
                if seen.insert(state) {
                    reads.extend(
                        self.nfa.starts.contains(&state).then(|| (state, SymbolSet::of([]))),
                    );
                    for &(from, label) in &sources[state as usize] {
                        match label {
                            Label::Symbols(symbols) => reads.push((from, symbols.clone())),
                            _ => stack.push(from),
                        }
                    }
                }
            }
            reads
        };
        let (zero, digits) = (SymbolSet::one(b'0'), SymbolSet::characters('0', '9'));
        let mut before = last_reads(self.states_with(OPEN));
        before.retain(|(_, own)| !own.is_empty() && own.subtract(letters).is_empty());
        let mut before = last_reads(before.iter().map_vec(|read| read.0));
        before.retain(|(_, own)| !own.intersect(&digits).is_empty());
        before.iter().all(|(_, own)| *own == zero)
            && last_reads(before.iter().map_vec(|read| read.0))
                .iter()
                .any(|(_, own)| own.is_empty() || !own.subtract(&digits).is_empty())
    }
}
