//! Doing without a question whose look-ahead ends within the match.
//!
//! By the end of a match of `\b(?!the\b)\w{3}\b` or `^(?=.*\d).{8,}$`, or one symbol later, the look-ahead has its
//! verdict. So its DFA can run inside the NFA, as an *obligation* of each path that has passed it. The search then has
//! nothing to ask, and reads each byte once.

use std::rc::Rc;

use super::whole_dfa;
use crate::conversions::frame_look_around::add_side;
use crate::conversions::thompson::thompson;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::expr::{Expr, Pattern};
use crate::models::look::{Look, Sense, Side, surroundings};
use crate::models::nfa::{Label, Nfa, Question, State};
use crate::models::partition::partition_both;
use crate::models::symbols::SymbolSet;
use crate::support::flat::Interner;
use crate::support::gather::{Gather, grouped};
use crate::{Context, Result};

/// The questions that are tried, and the states of a product, as for `Context::attempt`.
const TRIES: usize = 12;
const STATES: usize = 4_000;

/// An automaton with the same matches and fewer questions, if there is one. With the `pattern` that it was made of,
/// they are only the same for a search that takes the first.
pub(crate) fn inlined(nfa: &Nfa, pattern: Option<&Pattern>, cx: &mut Context) -> Option<Nfa> {
    let is_simple = |own: &&Rc<Question>| !own.sense.is_behind && !own.body.has_questions();
    let mut questions = nfa.questions().into_iter().filter_vec(is_simple);
    questions.truncate(TRIES);
    questions.first()?;
    let mut current = match pattern {
        Some(own) => {
            cx.attempt(STATES, |cx| thompson(&without_giving_back(&own.expr), own.unit, cx))?
        }
        None => nfa.clone(),
    };
    let mut has_changed = false;
    for question in questions {
        if let Some(next) = cx.attempt(STATES, |cx| inline(&current, question, cx)).flatten() {
            (current, has_changed) = (next, true);
        }
    }
    has_changed.then_some(current)
}

/// A greedy loop at the very end takes all that it can. To say so leaves no match that ends before that.
fn without_giving_back(expr: &Expr) -> Expr {
    match expr {
        Expr::Repeat { body, max: None, greedy: true, .. } => match body.factors()[..] {
            [Expr::Symbols(own)] => Expr::Concat(vec![
                expr.clone(),
                Expr::Look(Look::beside(Sense::AHEAD.negated(), own.clone())),
            ]),
            _ => expr.clone(),
        },
        Expr::Concat(parts) => match parts.split_last() {
            Some((last, first)) => Expr::Concat([first, &[without_giving_back(last)]].concat()),
            None => expr.clone(),
        },
        Expr::Union(_) | Expr::Group(..) => {
            expr.with_parts(expr.parts().iter().map_vec(without_giving_back))
        }
        _ => expr.clone(),
    }
}

/// `None` if a match can end before the look-ahead has its verdict.
fn inline(nfa: &Nfa, question: &Rc<Question>, cx: &mut Context) -> Result<Option<Nfa>> {
    let Some((dfa, has_context)) = whole_dfa(&question.body.clone().with_unit(nfa.unit), cx)?
    else {
        return Ok(None);
    };
    let mut product = Product::new(nfa, dfa, question.sense.is_negated, cx)?;
    let all = (0..product.sides.len() as u32).gather();
    let (mut result, every) = (Nfa::new(nfa.unit), product.sets.sequence(&all));
    let end = product.states.sequence(&[]);
    result.starts = nfa.starts.iter().map_vec(|&start| product.state(start, &[], [every; 2]));
    while result.states() < product.states.len() {
        let from = result.add_state();
        cx.check_states(result.states())?;
        let &[state, before, after, ref open @ ..] = &product.states.get(from).to_vec()[..] else {
            continue;
        };
        for m in &nfa.moves[state as usize] {
            cx.charge(200 + 60 * all.len() * (1 + open.len()))?;
            match &m.label {
                Label::Question(own) if own == question => {
                    let start = |class: u32| {
                        if has_context {
                            product.next(product.dfa.start(), class)
                        } else {
                            product.dfa.start()
                        }
                    };
                    for (start, classes) in
                        grouped(&all.iter().map_vec(|&class| (start(class), class)))
                    {
                        let Some(open) = product.settled([open, &[start]].concat()) else {
                            continue;
                        };
                        let behind = product.sets.sequence(&classes);
                        let to = product.state(m.to, &open, [behind, after]);
                        add_side(
                            &mut result,
                            (from, to),
                            Sense::AHEAD.mirrored(),
                            &product.dfa.symbols(&classes),
                        );
                    }
                }
                Label::Symbols(symbols) if !open.is_empty() => {
                    let classes = all.iter().copied().filter(|&class| {
                        !product.dfa.classes[class as usize].intersect(symbols).is_empty()
                    });
                    for (open, classes) in product.by_outcome(open, &classes.gather()) {
                        let behind = product.sets.sequence(&classes);
                        let to = product.state(m.to, &open, [behind, every]);
                        result.add_move(
                            from,
                            Label::Symbols(product.dfa.symbols(&classes).intersect(symbols)),
                            to,
                        );
                    }
                }
                label => {
                    let after = if let Label::Look(look) = label {
                        product.passing(look, [before, after])
                    } else {
                        after
                    };
                    result.add_move(
                        from,
                        label.clone(),
                        product.state(m.to, open, [before, after]),
                    );
                }
            }
        }
        if nfa.tags[state as usize] != 0 && open.is_empty() {
            result.add_move(from, Label::Epsilon, end);
        } else if nfa.tags[state as usize] != 0 {
            for (open, classes) in product.by_outcome(open, product.sets.get(after)) {
                if !open.is_empty() {
                    return Ok(None);
                }
                add_side(&mut result, (from, end), Sense::AHEAD, &product.dfa.symbols(&classes));
            }
        }
    }
    result.tags[end as usize] = 1;
    Ok(Some(result))
}

struct Product {
    /// That of the look-ahead, over classes that every look of the NFA is content with.
    dfa: Dfa,
    is_negated: bool,
    /// That of each class.
    sides: Vec<Side>,
    /// Sets of classes.
    sets: Interner,
    /// Each is a state of the NFA, the sets that the symbols before and after it can be in, and its obligations. The
    /// empty one accepts.
    states: Interner,
}

impl Product {
    fn new(nfa: &Nfa, dfa: Dfa, is_negated: bool, cx: &mut Context) -> Result<Self> {
        let looks = nfa.looks();
        let kinds = surroundings(nfa.unit, &looks);
        let mut tested = looks.iter().filter_map_vec(|look| look.symbols().cloned());
        for (_, symbols) in &kinds {
            tested.push(symbols.clone());
        }
        let classes = partition_both(&dfa.classes, &tested, cx)?.classes;
        let side = |class: &SymbolSet| {
            let symbol = class.first()?;
            kinds.iter().find(|own| own.1.contains(symbol)).map(|own| Side { kind: own.0, symbol })
        };
        let sides = classes.iter().filter_map_vec(side);
        Ok(Self {
            dfa: dfa.with_classes(&classes),
            is_negated,
            sides,
            sets: Interner::new(),
            states: Interner::new(),
        })
    }

    /// Without obligations, the symbols around it do not matter. The first set has them all.
    fn state(&mut self, state: State, open: &[State], around: [u32; 2]) -> State {
        let around = if open.is_empty() { [0; 2] } else { around };
        self.states.sequence(&[&[state], &around[..], open].concat())
    }

    fn next(&self, state: State, class: u32) -> State {
        self.dfa.edges(state).find(|edge| edge.0 == class).map_or(DEAD, |edge| edge.1)
    }

    /// The obligations that have no verdict yet, unless one has failed.
    fn settled(&self, mut open: Vec<State>) -> Option<Vec<State>> {
        let is_open = |state: &State| *state != DEAD && self.dfa.tag(*state) == 0;
        if open.iter().any(|state| !is_open(state) && (*state == DEAD) != self.is_negated) {
            return None;
        }
        open.retain(is_open);
        open.sort_unstable();
        open.dedup();
        Some(open)
    }

    /// What some obligations can become on one of some classes, each with the classes that lead there.
    fn by_outcome(&self, open: &[State], classes: &[u32]) -> Vec<(Vec<State>, Vec<u32>)> {
        let mut outcomes: Vec<(Vec<State>, Vec<u32>)> = Vec::new();
        for &class in classes {
            let Some(next) = self.settled(open.iter().map_vec(|&state| self.next(state, class)))
            else {
                continue;
            };
            match outcomes.iter_mut().find(|own| own.0 == next) {
                Some(own) => own.1.push(class),
                None => outcomes.push((next, vec![class])),
            }
        }
        outcomes
    }

    /// The set of the symbols that can follow, once a look has held.
    fn passing(&mut self, look: &Look, [before, after]: [u32; 2]) -> u32 {
        let side = |class: &u32| self.sides[*class as usize];
        let holds = |next: &u32| {
            self.sets.get(before).iter().any(|last| look.holds(side(last), side(next)))
        };
        let classes = self.sets.get(after).iter().copied().filter_vec(holds);
        self.sets.sequence(&classes)
    }
}
