//! What a searcher is made of. The compiler's `matchers::search::strategy` says which parts a
//! pattern gets, and why.

use super::Searcher;
use super::automaton::Automaton;
use super::engine::{self, Find};
use super::helper::{Helper, Helping};
use super::hurry::{self, Hurry};
use crate::kernels::chain::Chain;
use crate::kernels::filter::Filter;
use crate::kernels::runs::Runs;
use crate::portable::image::{Image, fields};
use crate::portable::table::{START, TEXT};
use crate::portable::target::Fast;
use crate::simulation::Simulation;

fields! {
    /// [`TRIES`], [`LITERAL`], [`ANCHORED`], [`FROM_END`] or [`SPANS`].
    STRATEGY: number,
    /// No match has fewer bytes.
    MIN_LENGTH: number,
    /// No match has more bytes; `u32::MAX` for no bound.
    MAX_LENGTH: number,
    /// 1 when the empty word matches inside a character too. That is so only for a pattern over
    /// bytes whose automata read characters, and those are never asked about such a place.
    EMPTY_INSIDE: number,
    /// A literal that every match starts with.
    PREFIX: portable,
    /// The start of the automaton that finds where the first match ends, if any.
    SWEEP_START: number,
    /// The start of the automaton that reads that match backwards.
    REVERSE_START: number,
    /// The accepting state without moves that stands for all those left out of the table, if any.
    OVERFLOW: number,
    /// The bytes' worth of work that tries may waste before the guard takes over; 0 without one.
    ALLOWANCE: number,
    /// The image of the simulation, if any.
    SIMULATION: portable,
    /// [`AT_START`], [`BEHIND`], [`INSIDE`] or [`SCOUTED`].
    CANDIDATES: number,
    /// The image of the automaton that [`FROM_END`], [`INSIDE`] or [`SCOUTED`] runs, or of the
    /// kernel of [`SPANS`].
    HELPER: fast,
    /// The image of a second filter, without a hit of which there is no match.
    GATE: fast,
    /// The image of an automaton that accepts, soon after it, each hit that [`INSIDE`] needs.
    CONFIRMER: fast,
    /// 256 bits, set for the bytes that a match can hold under [`SCOUTED`], and for those that a
    /// haystack with a match can start with under [`ANCHORED`].
    MATCHED_BYTES: fast,
    /// For each state, 1 if a try that fails from it rules out every start that it has passed.
    COVERED: fast,
}

/// Each candidate is tried in turn.
pub const TRIES: u8 = 0;
/// [`PREFIX`] is the only match.
pub const LITERAL: u8 = 1;
/// A match can only start at offset 0.
pub const ANCHORED: u8 = 2;
/// A match can only end where the haystack does, and the helper reads it backwards.
pub const FROM_END: u8 = 3;
/// A match repeats one class.
pub const SPANS: u8 = 4;

/// The filter's hits are where a match may start.
pub const AT_START: u8 = 0;
/// They are one byte before that.
pub const BEHIND: u8 = 1;
/// They are inside a match, and the helper reads back to the first place where it may start.
pub const INSIDE: u8 = 2;
/// There is no filter. The helper reads forwards to the first place where a match ends.
pub const SCOUTED: u8 = 3;

/// What a [`Searcher`] points to.
pub struct SearchProgram {
    pub(super) main: Automaton,
    pub(super) start: u32,
    pub(super) sweep_start: u32,
    pub(super) reverse_start: u32,
    pub(super) overflow: u32,
    pub(super) allowance: usize,
    pub(super) min_length: usize,
    pub(super) strategy: u8,
    pub(super) text: bool,
    pub(super) empty_inside: bool,
    pub(super) prefix: &'static [u8],
    /// Absent without a prefix, so that only a pattern which has one links the substring search.
    pub(super) find_prefix: Option<FindPrefix>,
    pub(super) simulation: Option<&'static Simulation>,
    pub(super) aids: Fast<Aids>,
}

type FindPrefix = fn(&[u8], &[u8]) -> Option<usize>;

/// What only makes a search faster.
#[derive(Clone, Copy)]
pub(super) struct Aids {
    /// Chosen during const evaluation, so that a program links only the loops that it runs.
    pub(super) find: Find,
    pub(super) hurry: Hurry,
    pub(super) chain: Chain,
    pub(super) filter: Filter,
    pub(super) gate: Option<&'static Filter>,
    pub(super) runs: Runs,
    pub(super) candidates: u8,
    pub(super) helper: Option<&'static Helping>,
    pub(super) confirmer: Option<&'static (Automaton, u32)>,
    pub(super) matched_bytes: Option<&'static [u8; 32]>,
    pub(super) covered: &'static [u8],
}

/// The large parts that few programs have. It is in a binary only if its program has any.
pub struct Annex {
    simulation: Option<Simulation>,
    gate: Fast<Filter>,
    /// With its start.
    confirmer: Fast<Option<(Automaton, u32)>>,
}

impl Annex {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        let part = &image.part(CONFIRMER);
        let confirmer = if image.has_part(CONFIRMER) {
            Some((Automaton::new(part), part.number(START)))
        } else {
            None
        };
        Self {
            simulation: Simulation::at(image, SIMULATION),
            gate: Fast::new(Filter::new(&image.part(GATE))),
            confirmer: Fast::new(confirmer),
        }
    }
}

impl SearchProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>, annex: &'static Annex, helper: &'static Helper) -> Self {
        let (main, prefix) = (Automaton::new(image), image.section(PREFIX));
        let strategy = image.number(STRATEGY) as u8;
        Self {
            start: image.number(START),
            sweep_start: image.number(SWEEP_START),
            reverse_start: image.number(REVERSE_START),
            overflow: image.number(OVERFLOW),
            allowance: image.number(ALLOWANCE) as usize,
            min_length: image.number(MIN_LENGTH) as usize,
            strategy,
            text: image.flag(TEXT),
            empty_inside: image.flag(EMPTY_INSIDE),
            prefix,
            find_prefix: if prefix.is_empty() { None } else { Some(memchr::memmem::find) },
            simulation: annex.simulation.as_ref(),
            aids: Fast::new(Aids {
                find: engine::choose(strategy),
                hurry: hurry::choose(main.table.width),
                chain: Chain::new(image),
                filter: Filter::new(image),
                gate: match annex.gate.get() {
                    Some(gate) if !gate.is_empty() => Some(gate),
                    _ => None,
                },
                runs: Runs::new(image),
                candidates: image.number(CANDIDATES) as u8,
                helper: if image.has_part(HELPER) { helper.0.get() } else { None },
                confirmer: match annex.confirmer.get() {
                    Some(confirmer) => confirmer.as_ref(),
                    None => None,
                },
                matched_bytes: image.section(MATCHED_BYTES).first_chunk(),
                covered: image.section(COVERED),
            }),
            main,
        }
    }

    /// The user's handle on this program.
    #[inline]
    pub const fn handle(&'static self) -> Searcher {
        Searcher(self)
    }
}
