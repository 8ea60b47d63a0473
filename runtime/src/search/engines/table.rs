//! The engine whose DFAs are tables.

use regular_dfa_format::search::engines::table::{BACKWARD, LOST_STARTS};

use super::lanes::Lanes;
use super::outcome::{Goal, Memory, Outcome, Span, Stretch, forward};
use crate::portable::image::Image;
use crate::portable::target::{Fast, VECTOR};
use crate::questions::{Oracle, Questions};
use crate::scan::{
    Asks, Automaton, Input, Scan, ScanTable, SharedMemo, Start, Stepper, backward, verdict,
};

type Find = fn(&Tables, &[u8], Stretch, Goal, &mut Memory) -> Outcome;

#[derive(Clone, Copy)]
pub(in crate::search) struct Tables {
    pub(in crate::search) forward: ScanTable,
    /// For each accepting state, 1 if its match is not from the last restart.
    pub(in crate::search) lost: &'static [u8],
    backward: ScanTable,
    pub(in crate::search) questions: Option<&'static Questions>,
    /// These are chosen during const evaluation, so that a program links only what it runs. A small target has the
    /// scan inlined, unless that asks.
    by_scan: Option<Find>,
    lanes: Fast<Option<(Lanes, Find)>>,
}

impl Tables {
    #[inline]
    pub(in crate::search) const fn new(
        image: &Image<'_>,
        questions: Option<&'static Questions>,
    ) -> Self {
        let forward = ScanTable::new(image);
        Self {
            lost: image.section(LOST_STARTS),
            backward: ScanTable::new(&image.part(BACKWARD)),
            questions,
            by_scan: match (questions, forward.table.width) {
                (Some(_), 1) if VECTOR => Some(Self::by_asking::<1>),
                (Some(_), _) => Some(Self::by_asking::<0>),
                _ if !VECTOR => None,
                (_, 1) => Some(Self::by_scan::<1>),
                (_, 2) => Some(Self::by_scan::<2>),
                _ => Some(Self::by_scan::<4>),
            },
            lanes: Fast::new(match Lanes::new(image, questions) {
                Some(lanes) => Some((lanes, Self::by_lanes)),
                None => None,
            }),
            forward,
        }
    }

    /// The first match in a stretch, or where to search on.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        stretch: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Outcome {
        match (self.lanes.get(), self.by_scan) {
            (Some(Some((lanes, by_lanes))), _) if lanes.can_take(haystack, stretch, goal) => {
                by_lanes(self, haystack, stretch, goal, memory)
            }
            (_, Some(by_scan)) => by_scan(self, haystack, stretch, goal, memory),
            _ if VECTOR => Outcome::NO_MATCH,
            _ => self.by_scan::<0>(haystack, stretch, goal, memory),
        }
    }

    /// Of an anchored automaton on which no try reads far and fails: the match that starts at `at`.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn try_at(
        &self,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        memory: &mut Memory,
    ) -> Option<Span> {
        let (dfa, stretch) =
            (&self.forward.stepper::<0, _>(&()), Stretch { from: at, until: usize::MAX });
        let Some(by_scan) = self.by_scan else {
            return Outcome::of_scan(&forward(dfa, haystack, stretch, goal, None)).span();
        };
        // Most tries fail soon, and to start a scan takes longer.
        let (table, context) = (&self.forward.table, || dfa.classes().before(haystack, at).0);
        if VECTOR
            && verdict::<false>(table, table.width, haystack, dfa.enter(context), at, usize::MAX)
                == Some(false)
        {
            return None;
        }
        by_scan(self, haystack, stretch, goal, memory).span()
    }

    #[inline(never)]
    fn by_lanes(
        &self,
        haystack: &[u8],
        stretch: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Outcome {
        let (Some(Some((lanes, _))), Some(by_scan)) = (self.lanes.get(), self.by_scan) else {
            return Outcome::NO_MATCH;
        };
        lanes.find(&self.forward, haystack, stretch, goal, memory, |stretch, memory| {
            by_scan(self, haystack, stretch, goal, memory)
        })
    }

    #[cfg_attr(optimised, inline(always))]
    fn by_scan<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        stretch: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Outcome {
        let scan = self.scan::<WIDTH>(haystack, stretch, goal, &(), memory.ahead.memo());
        memory.learn(goal, &self.forward.stepper::<WIDTH, _>(&()), haystack, &scan);
        Outcome::of_scan(&scan)
    }

    #[inline(never)]
    fn by_asking<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        stretch: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Outcome {
        let Some(questions) = self.questions else {
            return Outcome::NO_MATCH;
        };
        let scan = memory.ahead.with_memo(questions.has_endless, |memo| {
            self.scan::<WIDTH>(
                haystack,
                stretch,
                goal,
                &Oracle::new(questions, Input::whole(haystack), memo),
                memo,
            )
        });
        memory.learn(goal, &self.forward.stepper::<WIDTH, _>(&()), haystack, &scan);
        Outcome::of_scan(&scan)
    }

    /// The forward scan, with a start that it has lost found again.
    #[cfg_attr(optimised, inline(always))]
    fn scan<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        stretch: Stretch,
        goal: Goal,
        oracle: &impl Asks,
        memo: Option<SharedMemo<'_>>,
    ) -> Scan {
        let dfa = &Stepper { is_unanchored: true, ..self.forward.stepper::<WIDTH, _>(oracle) };
        let mut scan = forward(dfa, haystack, stretch, goal, memo);
        if scan.has_match()
            && goal != Goal::Earliest
            && self.lost.get(scan.accepted as usize) == Some(&1)
        {
            scan.start = start_of(
                &self.backward,
                oracle,
                haystack,
                Span { start: scan.start, end: scan.end },
                false,
            )
            .at;
        }
        scan
    }
}

/// The first start within a span of a match that ends with it, or if it `is_earliest` any, by a backward automaton.
#[cfg_attr(optimised, inline(always))]
pub(in crate::search) fn start_of(
    table: &ScanTable,
    oracle: &impl Asks,
    haystack: &[u8],
    Span { start, end }: Span,
    is_earliest: bool,
) -> Start {
    let state = table.enter(table.table.width, || table.table.classes.after(haystack, end).0);
    match table.table.width {
        1 if VECTOR => {
            backward(&table.stepper::<1, _>(oracle), haystack, state, start, end, is_earliest)
        }
        _ => backward(&table.stepper::<0, _>(oracle), haystack, state, start, end, is_earliest),
    }
}
