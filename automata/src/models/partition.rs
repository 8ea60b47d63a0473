//! Splitting the alphabet into the classes that some sets can tell apart.
//!
//! The later stages take a class at a time, so `\w`, with its hundreds of ranges, costs them no
//! more than one letter does.

use crate::models::symbols::{SetIndex, SymbolSet};
use crate::support::flat::{List, Marks, NONE, filled};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The coarsest classes of which each given set is a union.
pub struct Partition {
    /// Ordered by their first symbols. Symbols in none of the sets are in no class.
    pub classes: Vec<SymbolSet>,
    /// For each given set, its index in `members`.
    pub index: Box<[u32]>,
    /// The classes of each distinct set, ascending.
    pub members: Box<[Box<[u32]>]>,
}

impl Partition {
    /// The classes that make up the given set number `set`.
    #[inline(always)]
    pub fn classes_of(&self, set: usize) -> &[u32] {
        &self.members[self.index[set] as usize]
    }
}

/// Cuts the alphabet at the ends of all ranges, then lets each set split the groups of pieces.
pub fn partition(sets: &[&SymbolSet], cx: &mut Context) -> Result<Partition> {
    let (mut known, mut index, mut cuts) = (SetIndex::default(), List::default(), Vec::new());
    for set in sets {
        cx.charge(25)?;
        index.push(known.number(set) as u32);
    }
    for set in &known.sets {
        cx.charge(100 * set.ranges().len())?;
        for &[first, last] in set.ranges() {
            cuts.extend_from_slice(&[first, last + 1]);
        }
    }
    cuts.sort_unstable();
    cuts.dedup();

    let mut pieces = Vec::new();
    for set in &known.sets {
        pieces.push(covered_pieces(set, &cuts, cx)?);
    }
    // Group 0 is the pieces that no set has covered.
    let mut group = filled(0, cuts.len());
    let mut split_to = List::default();
    split_to.push(0);
    for covered in &pieces {
        let first_new = split_to.len as u32;
        for &piece in covered.as_slice() {
            let old = group[piece as usize] as usize;
            if split_to.items[old] < first_new {
                split_to.items[old] = split_to.len as u32;
                split_to.push(0);
            }
            group[piece as usize] = split_to.items[old];
        }
    }

    let mut class_of = filled(NONE, split_to.len);
    let mut ranges: Vec<Vec<[u32; 2]>> = Vec::new();
    for piece in (0..cuts.len()).filter(|&piece| group[piece] != 0) {
        let class = &mut class_of[group[piece] as usize];
        if *class == NONE {
            *class = ranges.len() as u32;
            ranges.push(Vec::new());
        }
        ranges[*class as usize].push([cuts[piece], cuts[piece + 1] - 1]);
    }
    let mut seen = Marks::new(ranges.len());
    let members = pieces.iter().map(|covered| {
        seen.clear();
        let classes = covered.as_slice().iter().map(|&p| class_of[group[p as usize] as usize]);
        classes.filter_vec(|&class| seen.insert(class)).into_boxed_slice()
    });
    Ok(Partition {
        members: members.gather().into(),
        index: index.as_slice().into(),
        classes: ranges.into_iter().map_vec(SymbolSet::from_ranges),
    })
}

/// The pieces between neighbouring cuts that a set covers.
fn covered_pieces(set: &SymbolSet, cuts: &[u32], cx: &mut Context) -> Result<List> {
    let mut covered = List::default();
    for &[first, last] in set.ranges() {
        let mut piece = cuts.partition_point(|&cut| cut < first);
        while cuts[piece] <= last {
            covered.push(piece as u32);
            piece += 1;
        }
    }
    cx.charge(4 * covered.len)?;
    Ok(covered)
}

/// The same for two lists of sets, one after the other.
pub fn partition_both(
    first: &[SymbolSet],
    second: &[SymbolSet],
    cx: &mut Context,
) -> Result<Partition> {
    let mut sets = first.iter().gather();
    second.iter().push_to(&mut sets);
    partition(&sets, cx)
}
