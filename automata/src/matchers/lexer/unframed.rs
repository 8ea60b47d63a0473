//! A lexer's automaton as generated code and batches run it: it reads a token and nothing else.
//!
//! A framed automaton reads the symbols on both sides too. Here the one before picks the start, and
//! the one after picks the rule, in just the states where it matters. The others are then as fast as
//! those of a lexer that sees nothing around its tokens.

use crate::conversions::minimize::minimize;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{State, Tag};
use crate::models::symbols::{EDGE, INVALID, SymbolSet, Unit};
use crate::support::flat::Interner;
use crate::support::gather::{Gather, grouped};
use crate::{Context, Result};

/// The rule of a token that ends in some state, as a tag of the lexer's. 0 leaves it to the table.
#[derive(Default)]
pub struct Ending {
    /// Before most symbols.
    pub usual: Tag,
    /// Each other tag, with the sides before which it holds.
    pub others: Vec<(Tag, Vec<u32>)>,
}

/// The automaton of a lexer.
pub struct Unframed {
    /// It has a start for each side. Its tags are indices into `endings`.
    pub dfa: Dfa,
    /// What a state accepts as, when it has no move on the next symbol.
    pub endings: Vec<Ending>,
    /// A *side* is one of these classes of the framed automaton, or one more for any other symbols.
    sides: Vec<SymbolSet>,
}

impl Unframed {
    /// From the DFA that `combine` made.
    pub fn new(minimal: &Dfa, is_framed: bool, cx: &mut Context) -> Result<Self> {
        if is_framed {
            return Self::of_framed(&without_questions(minimal), cx);
        }
        let tags = 0..=minimal.tags.as_slice().iter().copied().max().unwrap_or(0);
        let endings = tags.map_vec(|usual| Ending { usual, others: Vec::new() });
        Ok(Self { dfa: minimal.clone(), endings, sides: Vec::new() })
    }

    /// No state gets the tag 0, so that none is dropped which only the table can end a token in.
    fn of_framed(framed: &Dfa, cx: &mut Context) -> Result<Self> {
        cx.charge(10 * framed.states() * framed.classes.len())?;
        let others: &[State] = if framed.has_every_symbol() { &[] } else { &[DEAD] };
        let row = |state: State| [&framed.row(state)[..], others].concat();
        let goes_on = |state: State| framed.edges(state).len() > 0;
        let stray = if framed.unit == Unit::Text { INVALID } else { EDGE };
        let usual_side = framed.class_of(stray).map_or(framed.classes.len(), |side| side as usize);
        let mut dfa = Dfa::new(framed.unit, framed.classes.clone());
        dfa.starts = row(framed.start());
        let (mut known, mut endings) = (Interner::new(), vec![Ending::default()]);
        for state in 0..framed.states() as State {
            let targets = row(state);
            let usual = framed.tag(targets[usual_side]);
            let tags = targets.iter().map(|&to| if goes_on(to) { usual } else { framed.tag(to) });
            let tags = tags.gather();
            let ending = known.sequence(&tags) + 1;
            if ending as usize == endings.len() {
                let others = tags.into_iter().zip(0..).filter_vec(|own| own.0 != usual);
                endings.push(Ending { usual, others: grouped(&others) });
            }
            dfa.add_row(&targets.iter().map_vec(|&to| if goes_on(to) { to } else { DEAD }), ending);
        }
        Ok(Self { dfa: minimize(&dfa, cx)?, endings, sides: framed.classes.clone() })
    }

    /// The sides that a byte can belong to, or [`EDGE`].
    pub(super) fn sides_of(&self, byte: u32) -> Vec<u32> {
        let symbols = match byte {
            0x80..=0xFF if self.dfa.unit == Unit::Text => SymbolSet::union([
                &Unit::Text.universe().subtract(&SymbolSet::range(0, 0x7F)),
                &SymbolSet::one(INVALID),
            ]),
            _ => SymbolSet::one(byte),
        };
        let (mut sides, mut count) = (Vec::new(), 0);
        for (side, class) in (0..).zip(&self.sides) {
            let shared = class.intersect(&symbols).len();
            sides.extend((shared > 0).then_some(side));
            count += shared;
        }
        sides.extend((count < symbols.len()).then_some(self.sides.len() as u32));
        sides
    }
}

/// A state that asks becomes one that has no moves and does not accept, which leaves its token to the table.
fn without_questions(dfa: &Dfa) -> Dfa {
    let mut plain =
        Dfa { starts: dfa.starts.clone(), ..Dfa::new(dfa.unit, dfa.symbol_classes().to_vec()) };
    for state in 0..dfa.states() as State {
        let asks = dfa.question(state).is_some();
        dfa.edges(state).filter(|_| !asks).for_each(|(class, to)| plain.add_edge(class, to));
        plain.finish_state(if asks { 0 } else { dfa.tag(state) });
    }
    plain
}

impl Ending {
    /// The tag before any of some sides, or 0 if they do not agree.
    pub(super) fn before(&self, sides: &[u32]) -> Tag {
        let tag = |side: &u32| {
            self.others.iter().find(|own| own.1.contains(side)).map_or(self.usual, |own| own.0)
        };
        sides.iter().map(tag).reduce(|a, b| if a == b { a } else { 0 }).unwrap_or(0)
    }
}
