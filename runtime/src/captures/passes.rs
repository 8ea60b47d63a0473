//! Every pass of one repeated group, in a text that is known to match.
//!
//! A transducer reads the text once. While several paths are open it keeps the offsets at which they
//! passed the group in registers, and it gives each out once all paths agree on it. Where no such
//! automaton is small, the simulation's two passes stand in.

use core::ops::Range;

use regular_dfa_format::captures::passes::{ACTION_WIDTH, ACTIONS, CONTEXT, END_CLASS, REGISTERS};
use regular_dfa_format::portable::table::START;

use super::extras::Extras;
use crate::portable::haystack::Matched;
use crate::portable::image::{Image, read};
use crate::portable::steps;
use crate::portable::table::{DEAD, Table};
use crate::questions::Oracle;
use crate::scan::{BatchOrMemo, Input};

/// The passes of one group.
pub struct PassProgram {
    table: Table,
    actions: &'static [u8],
    start: u32,
    action_width: u8,
    end_class: u8,
    context: bool,
    /// With the function that traces a match. Only a program that needs either links it.
    simulation: Option<(&'static Extras, Trace)>,
}

type Trace = fn(&Extras, Matched<'_>, &mut dyn FnMut(usize));

impl PassProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>, extras: &'static Extras) -> Self {
        Self {
            table: Table::new(image),
            actions: image.section(ACTIONS),
            start: image.number(START),
            action_width: image.number(ACTION_WIDTH) as u8,
            end_class: image.number(END_CLASS) as u8,
            context: image.flag(CONTEXT),
            simulation: match (&extras.simulation, extras.questions) {
                (None, _) => None,
                (_, None) => Some((extras, trace)),
                _ => Some((extras, trace_asking)),
            },
        }
    }

    /// Shows `take` the start and the end of each pass in a match, until it returns false.
    #[cfg_attr(optimised, inline(always))]
    pub fn each(
        &self,
        haystack: &[u8],
        Range { start, end }: Range<usize>,
        mut take: impl FnMut(usize, usize) -> bool,
    ) {
        let mut opened = None;
        let mut give = |at: usize| match opened.take() {
            Some(opened) => take(opened, at),
            None => opened.replace(at).is_none(),
        };
        let before_end = haystack.get(..end).unwrap_or_default();
        let Some((extras, trace)) = self.simulation else {
            return self.run(before_end, start, give);
        };
        let (haystack, base) = if self.context {
            (haystack, 0)
        } else {
            (before_end.get(start..).unwrap_or_default(), start)
        };
        let span = Matched { haystack, start: start - base, end: end.saturating_sub(base) };
        let mut goes_on = true;
        trace(extras, span, &mut |at| goes_on = goes_on && give(base + at));
    }

    #[cfg_attr(optimised, inline(always))]
    fn run(&self, text: &[u8], mut at: usize, mut give: impl FnMut(usize) -> bool) {
        let (table, mut registers, mut state) = (&self.table, [0; REGISTERS as usize], self.start);
        steps::count(text.len().saturating_sub(at));
        while state != DEAD && at <= text.len() {
            let (class, length) = table.classes.after(text, at);
            state =
                table.next(table.width, state, if length == 0 { self.end_class } else { class });
            let mut action = read(self.actions, self.action_width, state as usize);
            registers[(action % REGISTERS) as usize] = at;
            while action >= 16 {
                action /= 16;
                if !give(registers[(action % REGISTERS) as usize]) {
                    return;
                }
            }
            at += length.max(1);
        }
    }
}

#[inline]
fn trace(extras: &Extras, span: Matched<'_>, passed: &mut dyn FnMut(usize)) {
    extras.simulation.iter().for_each(|simulation| simulation.trace(span, &(), passed));
}

#[inline]
fn trace_asking(extras: &Extras, span: Matched<'_>, passed: &mut dyn FnMut(usize)) {
    if let (Some(simulation), Some(questions)) = (&extras.simulation, extras.questions) {
        BatchOrMemo::Neither.with_memo(questions.has_endless, |memo| {
            simulation.trace(
                span,
                &Oracle::new(questions, Input::whole(span.haystack), memo),
                passed,
            );
        });
    }
}
