//! What only a stream needs to know of a regex.

use regular_dfa_format::portable::table::STATES;
use regular_dfa_format::search::partial::program::{
    DECODES, GROUPS_LOOK_AHEAD, IDENTITY, IS_ANCHORED, IS_TEXT, NEEDS_CONTEXT, SHARES_ENGINE,
    TRACKED,
};

use super::horizon::Bounds;
use super::landmark::Landmark;
use crate::portable::image::Image;
use crate::portable::target::Fast;
use crate::questions::Questions;
use crate::scan::ScanTable;
use crate::search::engines::{Engine, Simulation};
use crate::search::program::{SearchProgram, Strategy};
use crate::search::strategies::anchored::Anchored;
use crate::search::strategies::reverse_anchored::ReverseAnchored;
use crate::search::strategies::tries::Tries;
use crate::search::strategies::unanchored::Unanchored;

/// An engine that reads forwards.
#[derive(Clone, Copy)]
pub(crate) enum Forward<'a> {
    Table {
        dfa: &'a ScanTable,
        /// If it is unanchored: a bit for each state whose tracked threads can come to a later match, and a byte for each
        /// accepting state, which is 1 if its match is not theirs.
        tracked: &'a [u8],
        lost: &'a [u8],
    },
    Simulation(&'a Simulation),
    /// The pattern is too large for any. Nothing is then settled past the horizon.
    None,
}

/// The automata that only some regexes have. It is a constant of its own, so that the others take no room for it.
pub struct StreamAutomata {
    /// For a regex whose searcher has no engine that reads forwards, or one that asks.
    table: Option<ScanTable>,
    simulation: Option<Simulation>,
    landmark: Fast<Option<Landmark>>,
    questions: Option<&'static Questions>,
}

impl StreamAutomata {
    /// Reads an image, which has these questions.
    #[inline]
    pub const fn new(image: &Image<'_>, questions: Option<&'static Questions>) -> Self {
        Self {
            table: if image.flag(STATES) { Some(ScanTable::new(image)) } else { None },
            simulation: Simulation::new(image, None),
            landmark: Fast::new(Landmark::new(image)),
            questions,
        }
    }
}

/// What a `Regex` points to, beside its searcher and its groups.
pub struct StreamProgram {
    pub(crate) identity: &'static [u8],
    /// `None` if it is that of the searcher.
    engine: Option<Forward<'static>>,
    tracked: &'static [u8],
    pub(crate) questions: Option<&'static Questions>,
    pub(super) landmark: Fast<Option<&'static Landmark>>,
    pub(super) bounds: Fast<Bounds>,
    pub(crate) backs_up: bool,
    pub(crate) groups_look_ahead: bool,
    pub(crate) is_text: bool,
    pub(crate) decodes: bool,
    pub(crate) needs_context: bool,
    pub(crate) is_anchored: bool,
}

impl StreamProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>, automata: &'static StreamAutomata) -> Self {
        let bounds = Bounds::new(image);
        Self {
            identity: image.section(IDENTITY),
            engine: match (&automata.table, &automata.simulation) {
                _ if image.flag(SHARES_ENGINE) => None,
                (_, Some(simulation)) => Some(Forward::Simulation(simulation)),
                (Some(dfa), _) => Some(Forward::Table { dfa, tracked: &[], lost: &[] }),
                _ => Some(Forward::None),
            },
            tracked: image.section(TRACKED),
            questions: automata.questions,
            landmark: Fast::new(match automata.landmark.get() {
                Some(landmark) => landmark.as_ref(),
                None => None,
            }),
            bounds: Fast::new(bounds),
            backs_up: bounds.max_symbols == usize::MAX,
            groups_look_ahead: image.flag(GROUPS_LOOK_AHEAD),
            is_text: image.flag(IS_TEXT),
            decodes: image.flag(DECODES),
            needs_context: image.flag(NEEDS_CONTEXT),
            is_anchored: image.flag(IS_ANCHORED),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn engine<'a>(&'a self, search: &'a SearchProgram) -> Forward<'a> {
        use Strategy::{Anchored as AtStart, ReverseAnchored as AtEnd, Unanchored as Anywhere};
        if let Some(engine) = self.engine {
            return engine;
        }
        match &search.strategy {
            AtStart(Anchored { engine: Engine::Tables(tables), .. })
            | Anywhere(Unanchored { engine: Engine::Tables(tables), .. })
            | Strategy::Tries(Tries { tables, .. }) => {
                Forward::Table { dfa: &tables.forward, tracked: self.tracked, lost: tables.lost }
            }
            AtStart(Anchored { engine: Engine::Simulation(simulation), .. })
            | Anywhere(Unanchored { engine: Engine::Simulation(simulation), .. })
            | AtEnd(ReverseAnchored::Simulation(simulation)) => Forward::Simulation(simulation),
            _ => Forward::None,
        }
    }

    #[inline(always)]
    pub(super) fn bytes_behind(&self) -> usize {
        self.questions.map_or(0, Questions::bytes_behind)
    }
}
