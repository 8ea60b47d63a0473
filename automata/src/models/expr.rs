//! Regular expressions, whichever notation they came in.

use std::rc::Rc;

use crate::models::look::{Look, Sense};
use crate::models::nfa::{Nfa, Note};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;

/// A parsed regex.
#[derive(Debug)]
pub struct Pattern {
    /// What it matches.
    pub expr: Expr,
    /// What the symbols of `expr` are.
    pub unit: Unit,
    /// The name of each group from 1 on.
    pub groups: Vec<Option<String>>,
    /// What the spelling tells of each of those.
    pub brackets: Vec<Brackets>,
}

impl Pattern {
    /// One without groups.
    pub fn new(expr: Expr, unit: Unit) -> Self {
        Self { expr, unit, groups: Vec::new(), brackets: Vec::new() }
    }
}

/// Whether the brackets of a group may be there only to group.
#[derive(Clone, Copy, Debug)]
pub struct Brackets {
    /// Why the pattern needs them, if it does.
    pub need: Option<Need>,
    /// The text of a match that stands outside them.
    pub outside: Outside,
}

/// Why a pattern would mean something else without a pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// `(a|b)`.
    Choice,
    /// `(ab)?`.
    Optional,
    /// `(ab)+`, and any other count.
    Repeated,
}

/// How much text there is, in ascending order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outside {
    /// None.
    Nothing,
    /// Always the same, but for its letter case.
    Fixed,
    /// It can differ from match to match.
    Variable,
}

/// A regular expression. The parsers bound its depth, so walking it recursively is safe.
#[derive(Clone, Debug)]
pub enum Expr {
    /// Any one of the symbols. The empty set is ∅.
    Symbols(SymbolSet),
    /// An anchor, a word boundary, or a look-around of one symbol.
    Look(Look),
    /// Any other look-around. Its body is not among its [parts](Self::parts), and has no groups.
    Question(Sense, Rc<Expr>),
    /// The parts in a row. No parts is ε.
    Concat(Vec<Expr>),
    /// Any of the parts; a search prefers the earlier.
    Union(Vec<Expr>),
    /// A capturing group, by its number from 1 on.
    Group(u32, Box<Expr>),
    /// From `min` to `max` copies.
    Repeat {
        /// What is repeated.
        body: Box<Expr>,
        /// The fewest copies.
        min: u32,
        /// The most copies, or `None` for any number.
        max: Option<u32>,
        /// Whether a search prefers more copies to fewer.
        greedy: bool,
    },
    /// A language that is no regex, where a regex calls it by its name.
    Automaton {
        /// Its words and its order of preference, with notes on the slots of any groups and on any lazy repetitions.
        nfa: Rc<Nfa>,
        /// Whether it stands for those words read backwards.
        is_reversed: bool,
        /// An expression that has all those words and more, for what analyses a pattern. It is
        /// nullable only if the automaton may be, and has a look if that has any.
        outline: Box<Expr>,
    },
}

impl Expr {
    /// The empty word.
    pub const EPSILON: Self = Self::Concat(Vec::new());

    /// An automaton, with an outline that tells only its symbols, whether it can read none, and whether it has look-around.
    pub fn embedded(nfa: Nfa) -> Self {
        let is_first = nfa.reached(nfa.starts.clone(), false);
        let fewest = u32::from(!nfa.accepting().any(|state| is_first[state as usize]));
        let any = Self::Symbols(SymbolSet::union(nfa.letter_sets())).repeat(fewest, None);
        let outline = Box::new(Self::Concat(vec![Self::look_of(&nfa), any]));
        Self::Automaton { nfa: Rc::new(nfa), is_reversed: false, outline }
    }

    /// For the outline of an automaton: a look that always holds, and is a look-around if the automaton has one.
    pub(crate) fn look_of(nfa: &Nfa) -> Self {
        Self::Look(if nfa.has_look_around() {
            Look::always()
        } else {
            Look::new(&|_, _| true, None)
        })
    }

    /// A greedy repetition.
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { body: Box::new(self), min, max, greedy: true }
    }

    /// Whether it can match without reading a symbol, if its looks hold.
    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Symbols(_) => false,
            Self::Look(_) | Self::Question(..) => true,
            Self::Concat(parts) => parts.iter().all(Self::is_nullable),
            Self::Union(parts) => parts.iter().any(Self::is_nullable),
            Self::Group(_, body) | Self::Automaton { outline: body, .. } => body.is_nullable(),
            Self::Repeat { body, min, .. } => *min == 0 || body.is_nullable(),
        }
    }

    /// Whether it matches the empty word whatever stands around it.
    pub fn is_always_nullable(&self) -> bool {
        match self {
            Self::Symbols(_) | Self::Look(_) | Self::Question(..) => false,
            Self::Union(parts) => parts.iter().any(Self::is_always_nullable),
            Self::Repeat { min: 0, .. } => true,
            _ => self.parts().iter().all(Self::is_always_nullable),
        }
    }

    /// How many groups take part in a match, if that is plainly the same for all.
    pub fn groups_taking_part(&self) -> Option<usize> {
        let mut counts = self.parts().iter().map(Self::groups_taking_part);
        match self {
            Self::Union(_) => {
                let first = counts.next().unwrap_or(Some(0));
                first.filter(|_| counts.all(|count| count == first))
            }
            Self::Group(..) => counts.next()?.map(|inside| inside + 1),
            Self::Repeat { min: 0, .. } => counts.next()?.filter(|&inside| inside == 0),
            _ => counts.try_fold(0, |sum, count| Some(sum + count?)),
        }
    }

    /// The expressions directly inside it.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Symbols(_) | Self::Look(_) | Self::Question(..) => &[],
            Self::Concat(parts) | Self::Union(parts) => parts,
            Self::Group(_, body) | Self::Repeat { body, .. } => std::slice::from_ref(body),
            Self::Automaton { outline, .. } => std::slice::from_ref(outline),
        }
    }

    /// The same expression with other expressions directly inside it.
    pub fn with_parts(&self, mut parts: Vec<Self>) -> Self {
        let mut only = || Box::new(parts.remove(0));
        match *self {
            Self::Symbols(_) | Self::Look(_) | Self::Question(..) => self.clone(),
            Self::Concat(_) => Self::Concat(parts),
            Self::Union(_) => Self::Union(parts),
            Self::Group(number, _) => Self::Group(number, only()),
            Self::Repeat { min, max, greedy, .. } => {
                Self::Repeat { body: only(), min, max, greedy }
            }
            Self::Automaton { ref nfa, is_reversed, .. } => {
                Self::Automaton { nfa: nfa.clone(), is_reversed, outline: only() }
            }
        }
    }

    /// The same expression, in which nothing captures.
    pub fn without_groups(&self) -> Self {
        match self {
            Self::Group(_, body) => body.without_groups(),
            _ => self.with_parts(self.parts().iter().map_vec(Self::without_groups)),
        }
    }

    /// The expressions that it has in a row, of which none is a group or a concatenation.
    pub fn factors(&self) -> Vec<&Self> {
        match self {
            Self::Concat(_) | Self::Group(..) => {
                let mut factors = Vec::new();
                for part in self.parts() {
                    factors.append(&mut part.factors());
                }
                factors
            }
            _ => vec![self],
        }
    }

    /// Whether it, or any expression inside it, passes a test.
    pub fn contains(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.contains(test))
    }

    /// Whether it is a look or a question.
    pub fn is_look(&self) -> bool {
        matches!(self, Self::Look(_) | Self::Question(..))
    }

    /// Whether it is a repetition that prefers fewer copies, or an automaton with one.
    pub fn is_lazy(&self) -> bool {
        match *self {
            Self::Repeat { greedy, min, max, .. } => !greedy && max != Some(min),
            Self::Automaton { ref nfa, is_reversed, .. } => {
                !is_reversed && nfa.notes.contains(&Note::Lazy)
            }
            _ => false,
        }
    }

    /// Whether it has a look-around of any length.
    pub fn has_look_around(&self) -> bool {
        self.contains(&|own| matches!(own, Self::Look(Look::Beside(_)) | Self::Question(..)))
    }

    /// Whether all that it reads, and all that its look-arounds do, is the same as text and as bytes.
    pub fn is_ascii(&self) -> bool {
        !self.contains(&|own| match own {
            Self::Symbols(symbols) => !symbols.is_ascii(),
            Self::Look(look) => look.symbols().is_some_and(|symbols| !symbols.is_ascii()),
            Self::Question(_, body) => !body.is_ascii(),
            Self::Automaton { nfa, .. } => !nfa.is_ascii(),
            _ => false,
        })
    }

    /// The expression of the same words read backwards, without groups. Looks are not mirrored.
    pub fn reversed(&self) -> Self {
        match self {
            Self::Symbols(_) | Self::Look(_) | Self::Question(..) => self.clone(),
            Self::Concat(parts) => Self::Concat(parts.iter().rev().map_vec(Self::reversed)),
            Self::Union(parts) => Self::Union(parts.iter().map_vec(Self::reversed)),
            Self::Group(_, body) => body.reversed(),
            Self::Repeat { body, min, max, .. } => body.reversed().repeat(*min, *max),
            Self::Automaton { nfa, is_reversed, outline } => Self::Automaton {
                nfa: nfa.clone(),
                is_reversed: !is_reversed,
                outline: Box::new(outline.reversed()),
            },
        }
    }

    /// The fewest bytes of a word, and the most if there is a bound.
    pub fn lengths(&self, unit: Unit) -> (u32, Option<u32>) {
        let parts = self.parts().iter().map(|part| part.lengths(unit));
        match *self {
            Self::Symbols(ref symbols) => {
                let bytes = |symbol: u32| {
                    char::from_u32(symbol).filter(|_| unit == Unit::Text).map_or(1, char::len_utf8)
                        as u32
                };
                let ranges = symbols.ranges();
                (
                    ranges.first().map_or(1, |range| bytes(range[0])),
                    Some(ranges.last().map_or(1, |range| bytes(range[1]))),
                )
            }
            Self::Union(_) => parts
                .reduce(|a, b| (a.0.min(b.0), a.1.zip(b.1).map(|(a, b)| a.max(b))))
                .unwrap_or((0, Some(0))),
            Self::Repeat { ref body, min, max, .. } => {
                let (fewest, most) = body.lengths(unit);
                (
                    fewest.saturating_mul(min),
                    most.zip(max).and_then(|(most, max)| most.checked_mul(max)),
                )
            }
            _ => parts.fold((0, Some(0)), |a, b| {
                (a.0.saturating_add(b.0), a.1.zip(b.1).and_then(|(a, b)| a.checked_add(b)))
            }),
        }
    }

    /// The most symbols of a word outside unbounded repetitions, and the symbols that occur inside them.
    pub fn bounded_symbols(&self) -> (u32, SymbolSet) {
        fn count(expr: &Expr, is_free: bool, free: &mut SymbolSet) -> u32 {
            match expr {
                Expr::Symbols(symbols) if is_free => {
                    *free = SymbolSet::union([&*free, symbols]);
                    0
                }
                Expr::Symbols(_) => 1,
                Expr::Repeat { body, max, .. } => {
                    count(body, is_free || max.is_none(), free).saturating_mul(max.unwrap_or(0))
                }
                _ => expr.parts().iter().fold(0, |most: u32, part| {
                    match count(part, is_free, free) {
                        own if matches!(expr, Expr::Union(_)) => most.max(own),
                        own => most.saturating_add(own),
                    }
                }),
            }
        }
        let mut free = SymbolSet::union([]);
        (count(self, false, &mut free), free)
    }

    /// The nodes that it has as written.
    pub fn size(&self) -> usize {
        match self {
            Self::Automaton { nfa, .. } => nfa.size(),
            Self::Question(_, body) => 1 + body.size(),
            _ => 1 + self.parts().iter().map_sum(Self::size),
        }
    }

    /// The most expressions that stand inside each other.
    pub fn depth(&self) -> usize {
        match self {
            Self::Question(_, body) => 1 + body.depth(),
            _ => self.parts().iter().map_max(|part| 1 + part.depth()).unwrap_or(0),
        }
    }

    /// The nodes that it has with its repetitions written out, saturating.
    pub fn unfolded_size(&self) -> usize {
        match self {
            Self::Symbols(_) | Self::Look(_) => 1,
            Self::Concat(parts) | Self::Union(parts) => {
                parts.iter().map(Self::unfolded_size).fold(1, usize::saturating_add)
            }
            Self::Group(_, body) => body.unfolded_size(),
            Self::Question(_, body) => body.unfolded_size(),
            Self::Automaton { nfa, .. } => nfa.size(),
            Self::Repeat { body, min, max, .. } => {
                body.unfolded_size().saturating_mul(max.unwrap_or(*min).max(1) as usize)
            }
        }
    }
}
