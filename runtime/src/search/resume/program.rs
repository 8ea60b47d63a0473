//! What only a stream needs to know of a regex.

use regular_dfa_format::portable::table::STATES;
use regular_dfa_format::search::resume::program::{
    DECODES, FIRST_BYTES, GROUPS_LOOK_AHEAD, IDENTITY, IS_ANCHORED, IS_TEXT, NEEDS_CONTEXT,
    SHARES_ENGINE, TRACKED,
};

use super::asking::AskingAttempts;
use super::horizon::Bounds;
use super::inside::Landmark;
use crate::portable::image::{Image, has_bit};
use crate::portable::steps;
use crate::portable::target::Fast;
use crate::questions::Questions;
use crate::search::engines::table::SearchTable;
use crate::search::engines::{Forward, Shape};
use crate::simulation::program::Program;

/// The engine of a regex whose searcher has none that reads forwards.
#[allow(clippy::large_enum_variant, reason = "it is a constant, and is never moved")]
pub(super) enum OwnEngine {
    Table(SearchTable),
    Simulation(Program),
}

impl OwnEngine {
    #[inline(always)]
    pub(super) const fn forward(&self) -> Forward<'_> {
        match self {
            Self::Table(table) => Forward::Table(table, None, &[]),
            Self::Simulation(program) => Forward::Simulation(program, &None),
        }
    }
}

/// The automata that only some regexes have. It is a constant of its own, so that the others take no room for it.
pub struct StreamEngine {
    own: Option<OwnEngine>,
    landmark: Fast<Option<Landmark>>,
    asking: Option<AskingAttempts>,
}

impl StreamEngine {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        let own = match Program::new(image) {
            Some(program) => Some(OwnEngine::Simulation(program)),
            None if image.flag(STATES) => Some(OwnEngine::Table(SearchTable::new(image))),
            None => None,
        };
        Self { own, landmark: Fast::new(Landmark::new(image)), asking: None }
    }

    /// The same, with the questions of that image.
    #[inline]
    pub const fn asking(self, _: &Image<'_>, questions: &'static Questions) -> Self {
        match &self.own {
            Some(own) if !questions.is_empty() => {
                Self { asking: Some(AskingAttempts::new(own.forward(), questions)), ..self }
            }
            _ => self,
        }
    }
}

/// What a `Regex` points to, beside its searcher and its groups.
pub struct StreamProgram {
    pub(crate) identity: &'static [u8],
    pub(super) shares_engine: bool,
    pub(super) engine: Option<&'static OwnEngine>,
    pub(super) landmark: Fast<Option<&'static Landmark>>,
    pub(super) asking: Option<&'static AskingAttempts>,
    pub(super) tracked: &'static [u8],
    pub(super) bounds: Fast<Bounds>,
    first_bytes: Fast<&'static [u8]>,
    pub(super) shape: Shape,
    pub(super) is_text: bool,
    pub(crate) decodes: bool,
    pub(crate) needs_context: bool,
    pub(super) is_anchored: bool,
}

impl StreamProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>, engine: &'static StreamEngine) -> Self {
        let bounds = Bounds::new(image);
        Self {
            identity: image.section(IDENTITY),
            shares_engine: image.flag(SHARES_ENGINE),
            engine: engine.own.as_ref(),
            landmark: Fast::new(match engine.landmark.get() {
                Some(landmark) => landmark.as_ref(),
                None => None,
            }),
            asking: engine.asking.as_ref(),
            tracked: image.section(TRACKED),
            bounds: Fast::new(bounds),
            first_bytes: Fast::new(image.section(FIRST_BYTES)),
            shape: Shape {
                backs_up: bounds.max_symbols == usize::MAX,
                groups_look_ahead: image.flag(GROUPS_LOOK_AHEAD),
            },
            is_text: image.flag(IS_TEXT),
            decodes: image.flag(DECODES),
            needs_context: image.flag(NEEDS_CONTEXT),
            is_anchored: image.flag(IS_ANCHORED),
        }
    }

    /// The questions that its attempts ask.
    #[inline(always)]
    pub(crate) fn questions(&self) -> Option<&'static Questions> {
        self.asking.map(|own| own.questions)
    }

    /// The first offset from `at` on whose byte a match can start with, or the end of the bytes.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn skip_to_first_byte(&self, bytes: &[u8], at: usize) -> usize {
        let Some(set @ [_, ..]) = self.first_bytes.get() else { return at };
        let rest = bytes.get(at..).unwrap_or_default();
        let skipped = rest.iter().take_while(|&&byte| !has_bit(set, byte.into())).count();
        steps::count(skipped);
        at + skipped
    }
}
