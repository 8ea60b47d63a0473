//! The pattern has a look-around that is worth more than a look at the next symbol.
//!
//! This is the general strategy with two differences. Its prefilter is for an *outline* of the pattern, which
//! has the text of look-arounds too, and so can start a *lead* before a match and end far behind it. And its engine
//! may have to ask questions, so wherever the prefilter leaves a long stretch, the lanes read that first.

use regular_dfa_format::search::strategies::look_around::{
    FIRST_BYTES, IS_ANCHORED, MAX_LEAD, MIN_LEAD, TRIES,
};

use crate::portable::image::{Image, has_bit};
use crate::portable::target::Fast;
use crate::questions::room::Room;
use crate::questions::{Memo, Oracle, Questions};
use crate::search::engines::asking::{by_pikevm, by_tables, by_tries};
use crate::search::engines::look_around_lanes::LookAroundLanes;
use crate::search::engines::{Engine, Job, Outcome, Span};
use crate::search::prefilter::{Misses, Prefilter, Progress, ReverseInner};
use crate::search::series::Memory;
use crate::simulation::pikevm::{AskingVm, asking_vm};

/// A hit that lies further behind a match than this is not looked for again.
const FAR_HIT: usize = 2;

// A search is compiled for one `ENGINE`: one of these, or else a table that asks, as the width of its cells.
/// The PikeVM.
const SIMULATED: u8 = u8::MAX;
/// An anchored table.
const TRIED: u8 = SIMULATED - 1;
/// Any engine that has no questions.
const PLAIN: u8 = TRIED - 1;

/// It stands apart from a program, so that other programs take no room for it.
pub struct LookAround {
    prefilter: Prefilter,
    pub(in crate::search) engine: Engine,
    lanes: Fast<Option<LookAroundLanes>>,
    lead: (usize, usize),
    is_anchored: bool,
    first_bytes: &'static [u8],
    questions: Option<&'static Questions>,
    pikevm: Option<AskingVm>,
    /// Only a program with this strategy links it.
    pub(in crate::search) find: Find,
}

/// As the `find` of any strategy. A search that is one of a series has the room of that.
type Find = fn(&LookAround, &[u8], usize, &mut Job, (&mut Memory, Option<&mut Room>)) -> Outcome;

impl LookAround {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>, inner: &'static Option<ReverseInner>) -> Self {
        Self {
            prefilter: Prefilter::new(image, inner.as_ref()),
            engine: Engine::new(image),
            lanes: Fast::new(LookAroundLanes::new(image)),
            lead: (image.number(MIN_LEAD) as usize, image.number(MAX_LEAD) as usize),
            is_anchored: image.flag(IS_ANCHORED),
            first_bytes: image.section(FIRST_BYTES),
            questions: None,
            pikevm: None,
            find: Self::find_by::<PLAIN>,
        }
    }

    /// The same, with the questions of that image.
    #[inline]
    pub const fn asking(self, image: &Image<'_>, questions: &'static Questions) -> Self {
        if questions.is_empty() {
            return self;
        }
        let (find, pikevm): (Find, _) = match &self.engine {
            Engine::Tables(_) if image.flag(TRIES) => (Self::find_by::<TRIED>, None),
            Engine::Tables(own) if own.width() == 1 => (Self::find_by::<1>, None),
            Engine::Tables(_) => (Self::find_by::<0>, None),
            Engine::Simulation(own) => (Self::find_by::<SIMULATED>, Some(asking_vm(&own.program))),
        };
        Self { questions: Some(questions), pikevm, find, ..self }
    }

    #[inline(never)]
    fn find_by<const ENGINE: u8>(
        &self,
        haystack: &[u8],
        at: usize,
        job: &mut Job,
        (memory, room): (&mut Memory, Option<&mut Room>),
    ) -> Outcome {
        let mut own = Room::Empty;
        let room = room.unwrap_or(&mut own);
        let search = |from, until| match self.lanes.get() {
            Some(Some(lanes))
                if !matches!(ENGINE, TRIED | SIMULATED)
                    && lanes.can_take(haystack, (from, until)) =>
            {
                self.by_lanes::<ENGINE>(lanes, haystack, (from, until), (job, room))
            }
            _ => {
                let memo = room.memo(ENGINE != PLAIN && self.has_endless());
                self.by_engine::<ENGINE>(haystack, memo, (from, until), job)
            }
        };
        Outcome::of(self.find_in_turns(haystack, at, &mut memory.prefilter, search))
    }

    /// As `Engine::search`. Apart, so that a prefilter's candidates do not pay for its room.
    #[inline(never)]
    fn by_lanes<const ENGINE: u8>(
        &self,
        lanes: &LookAroundLanes,
        haystack: &[u8],
        stretch: (usize, usize),
        (job, room): (&mut Job, &mut Room),
    ) -> Outcome {
        let Engine::Tables(tables) = &self.engine else { return Outcome::NO_MATCH };
        room.share(true, ENGINE != PLAIN && self.has_endless(), |room, mut memo| {
            lanes.search((tables.classes(), haystack), stretch, (job, room), |stretch, job| {
                self.by_engine::<ENGINE>(haystack, memo.as_deref_mut(), stretch, job)
            })
        })
    }

    /// The same without the lanes.
    #[cfg_attr(optimised, inline(always))]
    fn by_engine<const ENGINE: u8>(
        &self,
        haystack: &[u8],
        memo: Option<&mut Memo>,
        stretch: (usize, usize),
        job: &mut Job,
    ) -> Outcome {
        if ENGINE == PLAIN {
            return self.engine.search(haystack, stretch.0, stretch.1, job);
        }
        let Some(questions) = self.questions else { return Outcome::NO_MATCH };
        let text = (haystack, &Oracle::new(questions, haystack, memo));
        match (&self.engine, self.pikevm) {
            (Engine::Tables(tables), _) if ENGINE == TRIED => {
                by_tries(tables, text, stretch, job.goal)
            }
            (Engine::Tables(tables), _) if ENGINE != SIMULATED => {
                by_tables::<ENGINE>(tables, text, stretch, job)
            }
            (Engine::Simulation(own), Some(pikevm)) if ENGINE == SIMULATED => {
                by_pikevm((own, pikevm), text, stretch, job)
            }
            _ => Outcome::NO_MATCH,
        }
    }

    #[inline(always)]
    fn has_endless(&self) -> bool {
        self.questions.is_some_and(|own| own.has_endless)
    }

    /// `search` is as `Engine::search`.
    #[cfg_attr(optimised, inline(always))]
    fn find_in_turns(
        &self,
        haystack: &[u8],
        mut at: usize,
        progress: &mut Fast<Progress>,
        mut search: impl FnMut(usize, usize) -> Outcome,
    ) -> Option<Span> {
        let (mut misses, mut may_skip) =
            (Misses::new(at), self.prefilter.starts_by_skipping(progress));
        // What the last match saw ahead of it would be the first hit again.
        if !self.first_bytes.is_empty()
            && haystack.get(at).is_some_and(|&byte| !has_bit(self.first_bytes, byte.into()))
        {
            at += 1;
        }
        loop {
            let (first, hit, until) = match progress.get() {
                _ if self.is_anchored => (at == 0).then_some((0, 0, 0))?,
                Some(own) if at < own.paused_until => (at, at, own.paused_until),
                _ => self.stretch(haystack, at, may_skip, progress)?,
            };
            let outcome = search(first, until);
            if let Some(span) = outcome.span() {
                if let Some(own) = progress.get_mut().filter(|_| hit > span.1 + FAR_HIT) {
                    own.paused_until = own.paused_until.max(hit);
                }
                return Some(span);
            }
            (at, may_skip) = (outcome.next()?, true);
            if let Some(progress) = progress.get_mut() {
                self.prefilter.miss(progress, &mut misses, at);
            }
        }
    }

    /// Where the next match can start, the prefilter's hit, and how far the engine has to read.
    #[cfg_attr(optimised, inline(always))]
    fn stretch(
        &self,
        haystack: &[u8],
        at: usize,
        may_skip: bool,
        progress: &mut Fast<Progress>,
    ) -> Option<(usize, usize, usize)> {
        let from = at.saturating_sub(self.lead.1);
        let (candidate, mut until) =
            self.prefilter.skip_to_stretch(haystack, from, may_skip, progress)?;
        // Without lanes, a question that can read far costs more than the prefilter does, however little that skips.
        let is_dear = self.has_endless()
            && !self.prefilter.is_empty()
            && !matches!(self.lanes.get(), Some(Some(_)));
        if let Some(own) = progress.get_mut().filter(|_| is_dear) {
            (own.paused_until, until) = (0, candidate.hit);
        }
        let first = at.max(candidate.first.saturating_add(self.lead.0));
        let until = until.saturating_add(self.lead.1).max(first);
        (first <= haystack.len()).then_some((first, candidate.hit, until))
    }
}
