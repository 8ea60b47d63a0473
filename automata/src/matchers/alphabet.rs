//! The classes of symbols that a matcher tells apart, when it may see the text around a match.

use crate::models::look::{Kind, surroundings};
use crate::models::nfa::Nfa;
use crate::models::partition::{Partition, partition};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// Classes that cover every symbol, the edge and stray bytes too, each of a single kind.
pub(crate) struct Alphabet {
    pub(crate) partition: Partition,
    pub(crate) by_kind: Vec<(Kind, Vec<u32>)>,
    pub(crate) has_looks: bool,
}

impl Alphabet {
    pub(crate) fn new(nfa: &Nfa, cx: &mut Context) -> Result<Self> {
        let looks = nfa.looks();
        let kinds = surroundings(nfa.unit, &looks);
        let partition =
            partition(&mut nfa.letter_sets().chain(kinds.iter().map(|(_, set)| set)), cx)?;
        let classes =
            |i: usize| partition.classes_of(partition.index.len() - kinds.len() + i).to_vec();
        let mut by_kind: Vec<_> =
            kinds.iter().enumerate().map(|(i, &(kind, _))| (kind, classes(i))).gather();
        if looks.is_empty() {
            by_kind = vec![(Kind::Other, (0..partition.classes.len() as u32).gather())];
        }
        Ok(Self { partition, by_kind, has_looks: !looks.is_empty() })
    }
}
