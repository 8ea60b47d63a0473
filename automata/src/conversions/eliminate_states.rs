//! State elimination: an automaton becomes an expression.
//!
//! Edges carry expressions. Removing a state `k` gives each path `p → k → q` an edge of its own,
//! `in · loop* · out`. The order decides the length of the result, so the state whose removal
//! adds the least text goes next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::conversions::simplify::{EPSILON, Notation, Term, Terms};
use crate::models::nfa::{Label, Nfa};
use crate::support::gather::Gather;
use crate::support::limits::EXPRESSION_LENGTH;
use crate::{Context, Result};

/// The expression of one automaton. The state `last`, if given, is removed after the others.
pub fn eliminate_states(
    nfa: &Nfa,
    last: Option<usize>,
    notation: &dyn Notation,
    cx: &mut Context,
) -> Result<String> {
    let (source, sink) = (nfa.states(), nfa.states() + 1);
    let mut graph =
        Graph { terms: Terms::new(nfa.unit, notation, cx), nodes: vec![Node::default(); sink + 1] };
    for &start in &nfa.starts {
        graph.add(source, EPSILON, start as usize)?;
    }
    for state in nfa.accepting() {
        graph.add(state as usize, EPSILON, sink)?;
    }
    for (from, m) in nfa.all_moves() {
        let term = match &m.label {
            Label::Symbols(symbols) => graph.terms.symbols(symbols.clone())?,
            _ => EPSILON,
        };
        graph.add(from as usize, term, m.to as usize)?;
    }
    let rank = |graph: &Graph<'_>, state: usize| (Some(state) == last, graph.growth(state), state);
    let mut ranks: Vec<_> = (0..source).map_vec(|state| rank(&graph, state));
    let mut queue = BinaryHeap::new();
    for &rank in &ranks {
        queue.push(Reverse(rank));
    }
    while let Some(Reverse(offered @ (.., state))) = queue.pop() {
        // An entry is stale once its state has a newer rank, or is gone.
        if offered != ranks[state] {
            continue;
        }
        ranks[state].2 = sink;
        for neighbour in graph.remove(state)? {
            if neighbour < source {
                ranks[neighbour] = rank(&graph, neighbour);
                queue.push(Reverse(ranks[neighbour]));
            }
        }
    }
    let term = graph.take(source, sink)?;
    let text = notation.print(&graph.terms, term);
    EXPRESSION_LENGTH.check(text.len())?;
    Ok(text)
}

#[derive(Clone, Default)]
struct Node {
    /// The targets, ascending, and the alternatives on the edge to each. Those are united only
    /// when the edge is taken out.
    targets: Vec<usize>,
    alternatives: Vec<Vec<Term>>,
    /// Ascending. Self-loops count neither here nor in the two sizes.
    sources: Vec<usize>,
    size_in: usize,
    size_out: usize,
}

struct Graph<'a> {
    terms: Terms<'a>,
    nodes: Vec<Node>,
}

impl Graph<'_> {
    fn add(&mut self, from: usize, term: Term, to: usize) -> Result<()> {
        let node = &mut self.nodes[from];
        let edge = node.targets.binary_search(&to).unwrap_or_else(|edge| {
            node.targets.insert(edge, to);
            node.alternatives.insert(edge, Vec::new());
            edge
        });
        node.alternatives[edge].push(term);
        self.terms.cx.charge(node.targets.len() / 16)?;
        if from != to {
            if let Err(place) = self.nodes[to].sources.binary_search(&from) {
                self.nodes[to].sources.insert(place, from);
            }
            self.nodes[to].size_in += self.terms.size(term);
            self.nodes[from].size_out += self.terms.size(term);
        }
        self.terms.cx.charge(120)
    }

    /// Removes an edge and gives its expression.
    fn take(&mut self, from: usize, to: usize) -> Result<Option<Term>> {
        let Ok(edge) = self.nodes[from].targets.binary_search(&to) else { return Ok(None) };
        self.nodes[from].targets.remove(edge);
        let alternatives = self.nodes[from].alternatives.remove(edge);
        if let Ok(place) = self.nodes[to].sources.binary_search(&from) {
            self.nodes[to].sources.remove(place);
            let size = self.size(&alternatives);
            self.nodes[to].size_in -= size;
            self.nodes[from].size_out -= size;
        }
        self.terms.union(&alternatives).map(Some)
    }

    fn size(&self, terms: &[Term]) -> usize {
        terms.iter().map_sum(|&term| self.terms.size(term))
    }

    /// The text that removing a state would add, and then the text that it would touch. The
    /// second makes a long chain fold in halves, not one state at a time.
    fn growth(&self, state: usize) -> (usize, usize) {
        let node = &self.nodes[state];
        let own_loop = node.targets.binary_search(&state).ok().map(|edge| &node.alternatives[edge]);
        let (ins, outs) =
            (node.sources.len(), node.targets.len() - usize::from(own_loop.is_some()));
        let looping = own_loop.map_or(0, |terms| self.size(terms));
        let copies = node.size_in * outs.saturating_sub(1)
            + node.size_out * ins.saturating_sub(1)
            + looping * (ins * outs).saturating_sub(1);
        (copies, node.size_in + node.size_out)
    }

    /// Removes a state, and gives its neighbours.
    fn remove(&mut self, state: usize) -> Result<Vec<usize>> {
        let looping = match self.take(state, state)? {
            Some(term) => self.terms.star(term)?,
            None => EPSILON,
        };
        let (sources, targets) =
            (self.nodes[state].sources.clone(), self.nodes[state].targets.clone());
        let mut leaving = Vec::new();
        for &to in &targets {
            if let Some(term) = self.take(state, to)? {
                leaving.push((term, to));
            }
        }
        for &from in &sources {
            let Some(entering) = self.take(from, state)? else { continue };
            for &(term, to) in &leaving {
                let through = self.terms.concat(&[entering, looping, term])?;
                self.add(from, through, to)?;
            }
        }
        Ok([sources, targets].concat())
    }
}
