//! The tables of a `SparseProgram`.

use regular_dfa_format::parse::sparse::{END, LAST, WIDE};

use crate::matchers::code::{Copies, Edge, Graph};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::flat::Interner;
use crate::support::gather::Gather;

/// With so few nodes, code takes less flash than the loop over the tables does.
const FEW_NODES: usize = 6;

/// What a character outside ASCII is read as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wide {
    /// Its bytes.
    Bytes,
    /// The one symbol `WIDE`.
    Alike,
    /// `WIDE` and its class in the graph's decoder.
    Class,
}

/// A graph as a sparse DFA.
pub struct Sparse {
    /// For each move: its range, its first copy and its target.
    pub moves: Vec<[u8; 4]>,
    /// For each range: its first symbol, and how many follow it.
    pub ranges: Vec<[u8; 2]>,
    /// Lists of copies between registers. Each ends with `[0, 0]`.
    pub copies: Vec<[u8; 2]>,
    /// What it needs decoded.
    pub wide: Wide,
    /// The node of the graph that each move belongs to.
    pub nodes: Vec<usize>,
}

impl Sparse {
    /// `None` if code is smaller, or if some number does not fit the format.
    pub fn new(graph: &Graph) -> Option<Self> {
        if graph.nodes.len() <= FEW_NODES {
            return None;
        }
        let (wide, mut nodes) = (wide(graph), Vec::new());
        // For each move: its range unless it is the end, its copies, and its target in the graph.
        let (mut moves, mut firsts) =
            (Vec::<(Option<[u32; 2]>, &Copies, usize)>::new(), Vec::new());
        for (index, node) in graph.nodes.iter().enumerate() {
            firsts.push(moves.len());
            for edge in &node.edges {
                let symbols = symbols(edge, graph.unit, wide);
                symbols
                    .ranges()
                    .iter()
                    .map(|&own| (Some(own), &edge.copies, edge.to))
                    .push_to(&mut moves);
            }
            if let Some((tag, copies)) = &node.exit {
                moves.push((None, copies, *tag as usize - 1));
            }
            nodes.resize(moves.len(), index);
        }
        let mut this =
            Self { moves: Vec::new(), ranges: Vec::new(), copies: Vec::new(), wide, nodes };
        let (mut ranges, mut lists) = (Interner::new(), Vec::<(&Copies, usize)>::new());
        for (index, &(range, copies, to)) in moves.iter().enumerate() {
            let (range, to) = match range {
                Some([first, last]) => {
                    let number = ranges.sequence(&[first, last]) as usize;
                    this.ranges.resize(
                        ranges.len(),
                        [first as u8, u8::try_from(last).ok()? - first as u8],
                    );
                    (u8::try_from(number).ok().filter(|&number| number != END)?, firsts[to])
                }
                None => (END, to),
            };
            let known = lists.iter().find(|known| known.0 == copies).map(|known| known.1);
            let first_copy = u8::try_from(known.unwrap_or(this.copies.len())).ok()?;
            if known.is_none() {
                lists.push((copies, this.copies.len()));
                this.copies.extend_from_slice(copies);
                this.copies.push([0; 2]);
            }
            let is_last = this.nodes.get(index + 1) != Some(&this.nodes[index]);
            let target = u16::try_from(to).ok().filter(|&to| to < LAST)?;
            let [low, high] = (if is_last { target | LAST } else { target }).to_le_bytes();
            this.moves.push([range, first_copy, low, high]);
        }
        Some(this)
    }
}

fn wide(graph: &Graph) -> Wide {
    let all = graph.unit.universe().subtract(&SymbolSet::range(0, 0x7F));
    let edges = graph.nodes.iter().flat_map(|node| &node.edges);
    let taking = edges.filter_vec(|edge| graph.unit == Unit::Text && !edge.symbols.is_ascii());
    match taking[..] {
        [] => Wide::Bytes,
        _ if taking.iter().all(|edge| all.subtract(&edge.symbols).is_empty()) => Wide::Alike,
        _ => Wide::Class,
    }
}

/// The symbols of an edge, as the runtime sees them.
fn symbols(edge: &Edge, unit: Unit, wide: Wide) -> SymbolSet {
    if unit == Unit::Bytes || edge.symbols.is_ascii() {
        return edge.symbols.clone();
    }
    let classes = if wide == Wide::Class { &edge.classes[..] } else { &[0] };
    let wide = SymbolSet::of(classes.iter().map(|class| u32::from(WIDE) + class));
    SymbolSet::union([&edge.symbols.intersect(&SymbolSet::range(0, 0x7F)), &wide])
}
