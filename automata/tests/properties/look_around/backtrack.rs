//! A naive backtracking matcher, by PCRE2's rules. The regex crate tells it where each atom matches.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use super::tree::{Count, Greed, Pattern, Tree};
use crate::support::oracle::AllGroups;

/// After so many steps, it gives up on a haystack.
const PATIENCE: usize = 300_000;

type Span = (usize, usize);
/// What follows a tree. It is told where that has ended.
type Then<'a> = &'a dyn Fn(usize) -> bool;

thread_local!(static ATOMS: RefCell<HashMap<String, regex::bytes::Regex>> = RefCell::default());

pub struct Backtracker<'a> {
    pattern: &'a Pattern,
    haystack: &'a [u8],
    /// For each atom and offset, where it ends.
    ends: HashMap<&'static str, Vec<Option<usize>>>,
    groups: Vec<Cell<Option<Span>>>,
    steps: Cell<usize>,
}

impl<'a> Backtracker<'a> {
    pub fn new(pattern: &'a Pattern, haystack: &'a [u8]) -> Self {
        let (mut ends, mut trees) = (HashMap::new(), vec![&pattern.1]);
        while let Some(tree) = trees.pop() {
            trees.extend(tree.parts());
            if let Tree::Atom(atom) = tree {
                ends.entry(*atom)
                    .or_insert_with(|| atom_ends(format!("{}{atom}", pattern.0), haystack));
            }
        }
        Self {
            pattern,
            haystack,
            ends,
            groups: vec![Cell::new(None); pattern.1.groups()],
            steps: Cell::new(0),
        }
    }

    /// What `captures_iter` gives, unless that takes too long.
    pub fn all_matches(&self) -> Option<AllGroups> {
        let (mut all, mut at, mut last_end) = (Vec::new(), 0, None);
        while at <= self.haystack.len() {
            match self.first_match(at, &|_| true).filter(|_| self.may_start(at)) {
                Some(groups) => {
                    let end = groups[0]?.1;
                    all.extend((last_end != Some(end)).then_some(groups));
                    (at, last_end) = (end.max(at + 1), Some(end));
                }
                None => at += 1,
            }
        }
        self.has_lasted().then_some(all)
    }

    /// The first match from an offset whose end passes a test, with its groups.
    pub fn first_match(&self, start: usize, is_wanted: Then<'_>) -> Option<Vec<Option<Span>>> {
        let end = Cell::new(0);
        self.groups.iter().for_each(|group| group.set(None));
        let ends_well = |at: usize| {
            end.set(at);
            is_wanted(at)
        };
        self.matches(&self.pattern.1, 0, start, &ends_well).then(|| {
            [Some((start, end.get()))]
                .into_iter()
                .chain(self.groups.iter().map(Cell::get))
                .collect()
        })
    }

    /// The end of the longest match from an offset.
    pub fn longest(&self, start: usize) -> Option<usize> {
        let longest = Cell::new(None);
        self.first_match(start, &|at| {
            longest.set(longest.get().max(Some(at)));
            false
        });
        longest.get()
    }

    pub fn has_lasted(&self) -> bool {
        self.steps.get() < PATIENCE
    }

    pub fn may_start(&self, at: usize) -> bool {
        let cuts = |lead: usize| {
            self.haystack[lead..]
                .utf8_chunks()
                .next()
                .and_then(|own| own.valid().chars().next())
                .is_some_and(|c| lead + c.len_utf8() > at)
        };
        self.pattern.is_over_bytes() || !(at.saturating_sub(3)..at).any(cuts)
    }

    /// `group` is the index of the first group in the tree.
    fn matches(&self, tree: &Tree, group: usize, at: usize, then: Then<'_>) -> bool {
        self.steps.set(self.steps.get() + 1);
        match tree {
            _ if !self.has_lasted() => false,
            Tree::Atom(atom) => self.ends[atom][at].is_some_and(then),
            Tree::Concat(parts) => self.in_a_row(parts, group, at, then),
            Tree::Union(parts) => (0..parts.len()).any(|index| {
                self.matches(
                    &parts[index],
                    group + parts[..index].iter().map(Tree::groups).sum::<usize>(),
                    at,
                    then,
                )
            }),
            Tree::Group(body) => self.matches(body, group + 1, at, &|end| {
                let earlier = self.groups[group].replace(Some((at, end)));
                then(end) || (self.groups[group].set(earlier), false).1
            }),
            Tree::Repeat(body, count, Greed::Possessive | Greed::Atomic) => {
                let end = Cell::new(at);
                self.repeats((body, group), *count, false, at, &|own| (end.set(own), true).1)
                    && then(end.get())
            }
            Tree::Repeat(body, count, greed) => {
                self.repeats((body, group), *count, *greed == Greed::Lazy, at, then)
            }
            Tree::Around(body, false, is_negated) => {
                self.matches(body, group, at, &|_| true) != *is_negated && then(at)
            }
            Tree::Around(body, true, is_negated) => {
                let mut starts = (at.saturating_sub(most_bytes(body))..=at).rev();
                starts.any(|start| self.matches(body, group, start, &|end| end == at))
                    != *is_negated
                    && then(at)
            }
        }
    }

    fn in_a_row(&self, parts: &[Tree], group: usize, at: usize, then: Then<'_>) -> bool {
        let [first, rest @ ..] = parts else { return then(at) };
        self.matches(first, group, at, &|end| {
            self.in_a_row(rest, group + first.groups(), end, then)
        })
    }

    fn repeats(
        &self,
        (body, group): (&Tree, usize),
        (min, max): Count,
        is_lazy: bool,
        at: usize,
        then: Then<'_>,
    ) -> bool {
        let left = (min.saturating_sub(1), max.map(|max| max.saturating_sub(1)));
        // In a loop, a round that reads nothing is the last.
        let rest = |end: usize| match end == at && max.is_none() && min <= 1 {
            true => then(end),
            false => self.repeats((body, group), left, is_lazy, end, then),
        };
        let more = || max != Some(0) && self.matches(body, group, at, &rest);
        match (min, is_lazy) {
            (1.., _) => more(),
            (0, true) => then(at) || more(),
            (0, false) => more() || then(at),
        }
    }
}

/// Of the body of a look-behind.
fn most_bytes(tree: &Tree) -> usize {
    match tree {
        Tree::Atom(_) => 4,
        Tree::Around(..) => 0,
        Tree::Repeat(body, (_, max), _) => most_bytes(body) * max.unwrap(),
        _ => tree.parts().iter().map(most_bytes).sum(),
    }
}

fn atom_ends(atom: String, haystack: &[u8]) -> Vec<Option<usize>> {
    ATOMS.with_borrow_mut(|atoms| {
        let regex =
            atoms.entry(atom).or_insert_with_key(|atom| regex::bytes::Regex::new(atom).unwrap());
        let (mut ends, mut at) = (vec![None; haystack.len() + 1], 0);
        while let Some(found) =
            (at <= haystack.len()).then(|| regex.find_at(haystack, at)).flatten()
        {
            (ends[found.start()], at) = (Some(found.end()), found.start() + 1);
        }
        ends
    })
}
