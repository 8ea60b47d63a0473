//! The engine for a pattern without small tables: the lazy DFA, and the PikeVM where that gives up.

use super::outcome::{Goal, Memory, Outcome, Span, Stretch, forward};
use crate::portable::image::Image;
use crate::questions::{Oracle, Questions};
use crate::scan::{Asks, Automaton, BatchOrMemo, Input, Scan, SharedMemo, Start, backward};
use crate::simulation::lazy::{GAVE_UP, LazyDfa, LazyParts};
use crate::simulation::pikevm::{PIKEVM, PikeVm, Request, pikevm};
use crate::simulation::program::Program;

#[derive(Clone, Copy)]
pub(crate) struct Simulation {
    pub(crate) program: Program,
    pub(crate) lazy: Option<LazyParts>,
    pub(crate) pikevm: PikeVm,
    pub(in crate::search) questions: Option<&'static Questions>,
    /// Only a program that simulates links these two. The second is for a pattern that ends with the haystack.
    pub(in crate::search) find: fn(&Self, &[u8], Stretch, Goal, &mut Memory) -> Outcome,
    pub(in crate::search) find_at_the_end: fn(&Self, &[u8], usize, Goal) -> Outcome,
}

impl Simulation {
    /// `None` if the image has no program.
    #[inline]
    pub(in crate::search) const fn new(
        image: &Image<'_>,
        questions: Option<&'static Questions>,
    ) -> Option<Self> {
        let Some(program) = Program::new(image) else { return None };
        Some(Self {
            program,
            lazy: LazyParts::new(image, &program),
            pikevm: pikevm(&program),
            questions,
            find: if questions.is_some() { Self::by_asking } else { Self::find },
            find_at_the_end: Self::find_at_the_end,
        })
    }

    #[inline]
    fn find_at_the_end(&self, haystack: &[u8], start: usize, goal: Goal) -> Outcome {
        let (end, is_earliest) = (haystack.len(), goal == Goal::Earliest);
        match LazyDfa::with_a_cache(&self.program, &self.lazy, None, |dfa| {
            start_of(dfa, haystack, Span { start, end }, is_earliest)
        }) {
            Some(found) => Outcome::of(found.offset().map(|start| Span { start, end })),
            None => (self.find)(
                self,
                haystack,
                Stretch { from: start, until: end },
                goal,
                &mut Memory::new(),
            ),
        }
    }

    /// The first match in a stretch, or where to search on.
    #[inline]
    fn find(
        &self,
        haystack: &[u8],
        mut stretch: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Outcome {
        loop {
            let lazily =
                LazyDfa::with_a_cache(&self.program, &self.lazy, memory.ahead.any_owner(), |dfa| {
                    hand_to(dfa.identity(), &mut memory.ahead);
                    let mut scan = forward(&dfa, haystack, stretch, goal, memory.ahead.memo());
                    // The next engine goes on from the last restart.
                    stretch.from = scan.start;
                    if scan.accepted == GAVE_UP {
                        return None;
                    } else if scan.has_match()
                        && goal != Goal::Earliest
                        && dfa.has_lost_start(scan.accepted)
                    {
                        scan.start = start_of(
                            dfa,
                            haystack,
                            Span { start: scan.start, end: scan.end },
                            false,
                        )?
                        .at;
                    }
                    memory.learn(goal, &dfa, haystack, &scan);
                    Some(Outcome::of_scan(&scan))
                });
            let outcome = lazily.unwrap_or_else(|| {
                hand_to(PIKEVM, &mut memory.ahead);
                memory.ahead.with_memo(goal == Goal::Next, |memo| {
                    self.by_pikevm(haystack, stretch.from, goal, &(), memo)
                })
            });
            match outcome.next() {
                Some(next) if next <= stretch.until && lazily.is_none() => stretch.from = next,
                _ => return outcome,
            }
        }
    }

    /// The search of a program with questions, which no lazy DFA can ask.
    #[inline]
    fn by_asking(
        &self,
        haystack: &[u8],
        Stretch { mut from, until }: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Outcome {
        let Some(questions) = self.questions else {
            return Outcome::NO_MATCH;
        };
        memory.ahead.with_memo(true, |memo| {
            let oracle = &Oracle::new(questions, Input::whole(haystack), memo);
            loop {
                let outcome = self.by_pikevm(
                    haystack,
                    from,
                    goal,
                    oracle,
                    memo.filter(|_| goal == Goal::Next),
                );
                let Some(next) = outcome.next().filter(|&next| next <= until) else {
                    return outcome;
                };
                from = next;
            }
        })
    }

    #[cfg_attr(optimised, inline(always))]
    fn by_pikevm(
        &self,
        haystack: &[u8],
        from: usize,
        goal: Goal,
        oracle: &dyn Asks,
        memo: Option<SharedMemo<'_>>,
    ) -> Outcome {
        let request = Request {
            input: Input::whole(haystack),
            is_earliest: goal == Goal::Earliest,
            oracle,
            memo,
            waiting: None,
        };
        Outcome::of_scan(&(self.pikevm)(&self.program, request, Scan::at(from)))
    }
}

/// Forgets the states of any other engine.
#[cfg_attr(optimised, inline(always))]
fn hand_to(owner: u32, memory: &mut BatchOrMemo) {
    if memory.any_owner().is_some_and(|last| last != owner) {
        *memory = BatchOrMemo::Neither;
    }
}

/// The first start within a span of a match that ends with it, or if it `is_earliest` any. `None` if it gives up.
#[inline]
fn start_of(
    dfa: LazyDfa<'_>,
    haystack: &[u8],
    Span { start, end }: Span,
    is_earliest: bool,
) -> Option<Start> {
    let dfa = &dfa.backwards();
    let state = dfa.enter(|| dfa.classes().after(haystack, end).0);
    Some(backward(dfa, haystack, state, start, end, is_earliest))
        .filter(|found| found.accepted != GAVE_UP)
}
