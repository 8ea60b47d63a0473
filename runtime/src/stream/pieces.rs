//! Cutting a stream into the matches of a regex and what lies between them.

use core::ops::Range;

use super::attempts::{Attempt, Scene, Step};
use super::matcher::Matcher;
use super::reading::{Reading, Scanning, State};
use super::window::Window;
use crate::portable::target::VECTOR;
use crate::portable::utf8::splits_character;
use crate::scan::{Input, Limits, Scan, SharedMemo, Status, longest};
use crate::search::SearchProgram;
use crate::search::engines::{Span, Stretch};
use crate::search::partial::{Forward, StreamProgram};

/// How far before the end of the input a horizon is tried.
const TRIAL: usize = 128;
/// Trying it for one state takes about as long as attempts on so many bytes do.
const BYTES_A_STATE: usize = 16;

/// A piece, as it lies in the buffer.
pub(super) enum Part {
    Between(Range<usize>),
    Match(Range<usize>),
    Overflow(Range<usize>),
}

impl Reading {
    /// Gives out the next piece. `USER` only leaves compiling this to the programs that call it.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn piece<const USER: usize>(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<Part> {
        if VECTOR
            && self.reader == identity(program)
            && let State::Scanning(scanning) = &mut self.state
            && !scanning.has_moved(&self.window)
            && let Some(span) = scanning.finder.take(search, buffer)
        {
            if span.end > self.window.start {
                return Some(give_up_to_match(&mut self.window, scanning, span));
            }
            scanning.finder.found = Some(span);
        }
        // A small target has it inlined, and so links only what its pattern needs.
        if VECTOR {
            self.piece_apart::<USER>(search, program, buffer)
        } else {
            self.piece_by_attempts(search, program, buffer)
        }
    }

    #[inline(never)]
    fn piece_apart<const USER: usize>(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<Part> {
        self.piece_by_attempts(search, program, buffer)
    }

    #[cfg_attr(optimised, inline(always))]
    fn piece_by_attempts(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<Part> {
        let matcher = &Matcher {
            identity: identity(program),
            engine: program.engine(search),
            questions: program.questions,
            is_late: true,
            decodes: program.decodes,
            needs_context: program.needs_context,
            backs_up: program.backs_up,
            groups_look_ahead: program.groups_look_ahead,
            failures_consume: false,
            may_match_empty: search.may_match_empty(),
        };
        let (ref mut scene, scanning) = self.turn(matcher, buffer)?;
        let bytes = scene.input.bytes;
        loop {
            if let Some(span) = scanning.finder.take(search, bytes) {
                if span.end == scene.window.start
                    && scanning.match_end == Some(scene.window.offset())
                {
                    continue;
                }
                return Some(give_up_to_match(scene.window, scanning, span));
            }
            let Some(until) = skip(scene, scanning, search, program) else { continue };
            let Attempt { step, scan: Scan { start, end, status, .. } } =
                scanning.attempts.run(scene, until);
            let (window, attempts) = (&mut *scene.window, &mut scanning.attempts);
            match step {
                Step::Matched => {
                    // An automaton that steps through the bytes of text can match the empty word inside a character.
                    let is_inside =
                        end == start && program.is_text && splits_character(bytes, start);
                    scanning.finder.found = (!is_inside || search.matches_inside_characters())
                        .then_some(Span { start, end });
                    attempts.move_to(end.max(start + 1));
                    continue;
                }
                Step::Failed => {
                    attempts.move_to(match status {
                        Status::Fresh => start,
                        _ => matcher.next_start(bytes, start + 1),
                    });
                    continue;
                }
                Step::Open { .. } => {
                    return Some(Part::Between(window.give(start.min(bytes.len()))));
                }
                // What waits before a gap will never be settled.
                Step::Waits if window.has_gap && window.waiting() > 0 => {
                    attempts.move_to(window.end + 1)
                }
                Step::Waits => return None,
                Step::Released | Step::Dropped | Step::Finished => {}
            }
            let end = attempts.scan.start.min(window.end);
            let range = (end > window.start || !window.is_inside_item).then(|| window.give(end));
            (window.is_inside_item, scanning.match_end) =
                (!attempts.rivals.is_in_step(), Some(window.offset()));
            if let Some(range) = range {
                return Some(Part::Overflow(range));
            }
        }
    }

    /// For the questions of the groups of a match. Those take the end of the bytes for that of the input.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn memo_for_groups(&mut self) -> Option<SharedMemo<'_>> {
        let State::Scanning(scanning) = &mut self.state else { return None };
        if core::mem::replace(&mut scanning.guessed_end, self.window.end) != self.window.end {
            scanning.attempts.memo.clear();
        }
        Some(scanning.attempts.memo.share())
    }
}

/// Moves an attempt that has not begun to where one is needed, and tells how far it may go on by itself. `None` if the
/// finder has matches to give first.
#[cfg_attr(optimised, inline(always))]
fn skip(
    scene: &Scene<'_, '_>,
    scanning: &mut Scanning,
    search: &SearchProgram,
    program: &StreamProgram,
) -> Option<usize> {
    let (Scanning { attempts, finder, .. }, input) = (scanning, scene.input);
    let (mut at, mut until) = (attempts.scan.start.max(scene.window.start), usize::MAX);
    if attempts.scan.status != Status::Fresh
        || !attempts.rivals.is_in_step()
        || at > input.bytes.len()
    {
        return Some(if VECTOR { attempts.scan.at } else { until });
    }
    if program.is_anchored && (at > 0 || input.floor > 0) {
        at = input.bytes.len() + 1;
    } else if let Some(horizon) =
        finder.start(program, input, at, |least| horizon_by_trial(scene.matcher, input, least))
    {
        attempts.move_to(horizon);
        return None;
    } else if VECTOR && !program.is_anchored {
        Stretch { from: at, until } = finder.skip(search, program, input.bytes, at);
    }
    let is_inside = program.is_text && splits_character(input.bytes, at);
    attempts.move_to(at + usize::from(is_inside));
    finder.found =
        (is_inside && search.matches_inside_characters()).then_some(Span { start: at, end: at });
    (!is_inside).then_some(if search.matches_inside_characters() { at } else { until })
}

#[inline(always)]
fn identity(program: &StreamProgram) -> u32 {
    program.identity.as_ptr().addr() as u32
}

#[cfg_attr(optimised, inline(always))]
fn give_up_to_match(window: &mut Window, scanning: &mut Scanning, span: Span) -> Part {
    if span.start > window.start {
        scanning.finder.found = Some(span);
        return Part::Between(window.give(span.start));
    }
    let range = window.give(span.end);
    scanning.match_end = Some(window.offset());
    Part::Match(range)
}

/// A place near the end of the input and after `least`, if every attempt that is under way there is settled by the end,
/// whatever its state.
#[inline]
fn horizon_by_trial(matcher: &Matcher<'_>, input: Input<'_>, least: usize) -> Option<usize> {
    let (Forward::Table { dfa, .. }, None) = (matcher.engine, matcher.questions) else {
        return None;
    };
    let (tracked, states) = (&matcher.table(&(), false)?, dfa.table.states);
    let at =
        (input.bytes.len().checked_sub(TRIAL)?..).find(|&at| !splits_character(input.bytes, at))?;
    let is_settled = |state: u32| {
        longest(tracked, input, Scan::in_state(state, at), Limits::NONE).status == Status::Settled
    };
    (at.checked_sub(least)? / BYTES_A_STATE >= states as usize && (1..states).all(is_settled))
        .then_some(at)
}
