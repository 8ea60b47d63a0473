//! Thompson's construction: an expression becomes an ε-NFA.
//!
//! Each subexpression is built between an entry state, whose moves it alone decides, and an exit
//! state that it shares with what follows. A state therefore has one move that reads a symbol, or
//! ε-moves in the order that a leftmost-first search prefers them.

use crate::models::expr::Expr;
use crate::models::nfa::{Label, Nfa, State};
use crate::models::symbols::Unit;
use crate::support::limits::NFA_SIZE;
use crate::{Context, Result};

/// The ε-NFA of `expr`, with one start state and one accepting state.
pub fn thompson(expr: &Expr, unit: Unit, cx: &mut Context) -> Result<Nfa> {
    NFA_SIZE.check(expr.unfolded_size())?;
    let mut builder = Builder { nfa: Nfa::new(unit), tasks: Vec::new() };
    let (start, end) = (builder.nfa.add_state(), builder.nfa.add_state());
    builder.tasks.push((expr, start, end));
    while let Some((expr, entry, exit)) = builder.tasks.pop() {
        let size = builder.nfa.size();
        builder.build(expr, entry, exit);
        builder.nfa.check_size()?;
        cx.charge(8 * (1 + builder.nfa.size() - size))?;
    }
    let mut nfa = builder.nfa;
    nfa.starts.push(start);
    nfa.tags[end as usize] = 1;
    Ok(nfa)
}

struct Builder<'a> {
    nfa: Nfa,
    /// Subexpressions still to build, each with its entry and exit.
    tasks: Vec<(&'a Expr, State, State)>,
}

impl<'a> Builder<'a> {
    fn build(&mut self, expr: &'a Expr, entry: State, exit: State) {
        match expr {
            Expr::Symbols(symbols) => {
                self.nfa.add_move(entry, Label::Symbols(symbols.clone()), exit)
            }
            Expr::Look(look) => self.nfa.add_move(entry, Label::Look(look.clone()), exit),
            Expr::Concat(parts) => self.chain(parts.iter(), entry, exit),
            Expr::Union(parts) => {
                for part in parts {
                    let branch = self.ending_at(part, exit);
                    self.nfa.add_move(entry, Label::Epsilon, branch);
                }
            }
            &Expr::Repeat { ref body, min, max: None, greedy } => {
                self.unbounded(body, min, greedy, entry, exit);
            }
            &Expr::Repeat { ref body, min, max: Some(max), greedy } => {
                // The optional copies nest, so that giving up always leads straight to the exit.
                let mut next = exit;
                for copy in (min..max).rev() {
                    let more = self.ending_at(body, next);
                    next = if copy == 0 { entry } else { self.nfa.add_state() };
                    self.choose(next, more, exit, greedy);
                }
                if next != entry {
                    self.chain(std::iter::repeat_n(&**body, min as usize), entry, next);
                }
            }
        }
    }

    fn unbounded(&mut self, body: &'a Expr, min: u32, greedy: bool, entry: State, exit: State) {
        if min == 0 && !body.is_nullable() {
            let again = self.ending_at(body, entry);
            return self.choose(entry, again, exit, greedy);
        }
        // A body that matches ε must get to the choice after it, or a search would rank stopping
        // wrongly. So such a star is built as an optional plus.
        let after = self.nfa.add_state();
        let last = if min == 1 { entry } else { self.nfa.add_state() };
        self.tasks.push((body, last, after));
        self.choose(after, last, exit, greedy);
        match min {
            0 => self.choose(entry, last, exit, greedy),
            1 => {}
            _ => self.chain(std::iter::repeat_n(body, min as usize - 1), entry, last),
        }
    }

    fn chain(&mut self, parts: impl ExactSizeIterator<Item = &'a Expr>, entry: State, exit: State) {
        let (mut left, mut from) = (parts.len(), entry);
        if left == 0 {
            self.nfa.add_move(entry, Label::Epsilon, exit);
        }
        for part in parts {
            left -= 1;
            let to = if left == 0 { exit } else { self.nfa.add_state() };
            self.tasks.push((part, from, to));
            from = to;
        }
    }

    /// A new entry from which `expr` leads to `exit`.
    fn ending_at(&mut self, expr: &'a Expr, exit: State) -> State {
        let entry = self.nfa.add_state();
        self.tasks.push((expr, entry, exit));
        entry
    }

    fn choose(&mut self, from: State, more: State, stop: State, greedy: bool) {
        for to in if greedy { [more, stop] } else { [stop, more] } {
            self.nfa.add_move(from, Label::Epsilon, to);
        }
    }
}
