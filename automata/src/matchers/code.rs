//! A small automaton in the shape that generated code wants.
//!
//! Rust has no `goto`, but `break` leaves any labelled block. So nodes are put in an order in which
//! most edges lead forwards, and only the others go round a loop that looks up their target.

use crate::layout::Image;
use crate::layout::classes::{ClassMap, fits_table};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{State, Tag};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::flat::{Interner, NONE, filled};
use crate::support::gather::Gather;

/// The most nodes and edges, which keeps the time to compile the code in step with a table's.
const MAX_NODES: usize = 250;
const MAX_EDGES: usize = 800;

/// Pairs of a register and the one to copy into it, in order.
pub type Copies = Vec<[u8; 2]>;

/// The moves from a node to one target that make the same copies.
#[derive(Clone, PartialEq, Eq)]
pub struct Edge {
    /// The classes.
    pub classes: Vec<u32>,
    /// Their symbols.
    pub symbols: SymbolSet,
    /// What is copied before the symbol is passed.
    pub copies: Copies,
    /// The index of the target.
    pub to: usize,
}

/// A state.
pub struct Node {
    /// Its moves.
    pub edges: Vec<Edge>,
    /// If it accepts: the tag, and the last copies.
    pub exit: Option<(Tag, Copies)>,
}

/// Nodes in reverse postorder from the starts.
pub struct Graph {
    /// What the symbols are.
    pub unit: Unit,
    /// The nodes.
    pub nodes: Vec<Node>,
    /// The node of each start that is not dead.
    pub starts: Vec<Option<usize>>,
    classes: Vec<SymbolSet>,
}

impl Graph {
    /// `None` if the automaton is too large. States that differ only in what `entering` them
    /// copies become one node.
    pub(crate) fn new(
        dfa: &Dfa,
        entering: &dyn Fn(State) -> Copies,
        exit: &dyn Fn(State) -> Option<(Tag, Copies)>,
    ) -> Option<Self> {
        if dfa.starts.iter().all(|&start| start == DEAD)
            || dfa.states() > 4 * MAX_NODES
            || !fits_table(dfa.unit, &dfa.classes)
        {
            return None;
        }
        let universe = dfa.unit.universe();
        let classes: Vec<SymbolSet> =
            dfa.classes.iter().map_vec(|class| class.intersect(&universe));
        let reads =
            |state: State| dfa.edges(state).filter(|edge| !classes[edge.0 as usize].is_empty());
        // A look can leave states that lead to no exit, and input must fail before it enters one.
        let mut is_live = (0..dfa.states() as State).map_vec(|state| exit(state).is_some());
        let mut grows = true;
        while std::mem::take(&mut grows) {
            for state in (0..dfa.states()).rev() {
                if !is_live[state] && reads(state as State).any(|edge| is_live[edge.1 as usize]) {
                    (is_live[state], grows) = (true, true);
                }
            }
        }
        let edges = |state: State| reads(state).filter(|edge| is_live[edge.1 as usize]);
        let mut rows = Interner::new();
        let row_of = |state: State| {
            let tag = exit(state).map_or(0, |exit| exit.0);
            rows.sequence(&[&dfa.row(state)[..], &[tag]].concat()) as usize
        };
        let row_of = (0..dfa.states() as State).map_vec(row_of);
        let (mut number, mut order) = (filled(NONE, rows.len()), Vec::new());
        let mut stack =
            dfa.starts.iter().filter(|&&start| start != DEAD).map_vec(|&start| (start, false));
        while let Some((state, is_finished)) = stack.pop() {
            if is_finished {
                order.push(state);
            } else if std::mem::replace(&mut number[row_of[state as usize]], 0) == NONE {
                stack.push((state, true));
                edges(state).map(|edge| (edge.1, false)).push_to(&mut stack);
            }
        }
        order.reverse();
        for (index, &state) in (0..).zip(&order) {
            number[row_of[state as usize]] = index;
        }
        let node = |&state: &State| {
            let mut grouped: Vec<Edge> = Vec::new();
            for (class, target) in edges(state) {
                let (to, copies) = (number[row_of[target as usize]] as usize, entering(target));
                match grouped.iter_mut().find(|edge| edge.to == to && edge.copies == copies) {
                    Some(edge) => edge.classes.push(class),
                    None => grouped.push(Edge {
                        classes: vec![class],
                        symbols: SymbolSet::of([]),
                        copies,
                        to,
                    }),
                }
            }
            for edge in &mut grouped {
                edge.symbols =
                    SymbolSet::union(edge.classes.iter().map(|&class| &classes[class as usize]));
            }
            Node { edges: grouped, exit: exit(state) }
        };
        let nodes = order.iter().take(MAX_NODES + 1).map_vec(node);
        let is_small =
            nodes.len() <= MAX_NODES && nodes.iter().map_sum(|node| node.edges.len()) <= MAX_EDGES;
        let start = |&state: &State| row_of.get(state as usize).map(|&row| number[row] as usize);
        let starts = dfa.starts.iter().map_vec(start);
        is_small.then_some(Self { unit: dfa.unit, nodes, starts, classes })
    }

    /// Whether it tells characters outside ASCII apart.
    pub fn decodes(&self) -> bool {
        self.unit == Unit::Text && self.classes.iter().filter_count(|class| !class.is_ascii()) > 1
    }

    /// Whether copying from this register takes the current offset.
    pub fn is_offset(register: u8) -> bool {
        register == regular_dfa_format::captures::HERE
    }

    /// The ranges that a node has moves on. Outside ASCII, it stops once they are too many to list.
    pub fn expected(&self, node: usize) -> Vec<[u32; 2]> {
        let symbols = SymbolSet::union(self.nodes[node].edges.iter().map(|edge| &edge.symbols));
        let mut ranges = symbols.ranges().to_vec();
        // The surrogates are no gap between characters.
        ranges.dedup_by(|next, last| {
            (last[1], next[0]) == (0xD7FF, 0xE000) && std::mem::replace(&mut last[1], next[1]) > 0
        });
        ranges.truncate(
            ranges.partition_point(|range| range[1] < 0x80)
                + regular_dfa_format::dfa::expected::LISTED
                + 1,
        );
        ranges
    }

    /// The ranges of the blocks of 64 code points outside ASCII in which a node has any move.
    pub fn expected_blocks(&self, node: usize) -> SymbolSet {
        let mut blocks = Vec::new();
        for edge in &self.nodes[node].edges {
            for &[first, last] in edge.symbols.ranges() {
                if self.unit == Unit::Text && last >= 0x80 {
                    blocks.push([first.max(0x80) / 64, last / 64]);
                }
            }
        }
        SymbolSet::from_ranges(blocks)
    }

    /// The class of each byte that is a symbol by itself, and a number that is none for the others.
    pub fn byte_classes(&self) -> [u8; 256] {
        ClassMap::new(self.unit, &self.classes).of_bytes
    }

    /// The most static data that its code needs on a target without vectors.
    pub fn table_bytes(&self) -> usize {
        256 + self.decoder().table_bytes()
    }

    /// The image of the runtime's `Decoder`.
    pub fn decoder(&self) -> Image {
        let mut image = Image::default();
        ClassMap::new(self.unit, &self.classes).write(true, &mut image);
        image
    }
}
