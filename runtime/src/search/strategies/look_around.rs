//! The pattern has a look-around that is worth more than a look at the next symbol.
//!
//! This is the general strategy with two differences. Its prefilter is for an *outline* of the pattern, which
//! has the text of look-arounds too, and so can start a *lead* before a match and end far behind it. And its engine
//! may have to ask questions.

use crate::kernels::restarts::SHORT_BATCH;
use crate::portable::image::{Image, fields, has_bit};
use crate::portable::target::Fast;
use crate::questions::room::Room;
use crate::questions::{Oracle, Questions};
use crate::search::engines::asking::{by_pikevm, by_tries};
use crate::search::engines::asking_lanes::{AskingLanes, by_lanes};
use crate::search::engines::lanes::Lanes;
use crate::search::engines::{Engine, Job, Outcome, Span};
use crate::search::prefilter::{Misses, Prefilter, Progress, ReverseInner};
use crate::search::series::Memory;
use crate::simulation::pikevm::{AskingVm, asking_vm};

fields! {
    /// The fewest bytes of a lead.
    MIN_LEAD: number,
    /// The most.
    MAX_LEAD: number,
    /// 1 when a match can only start where the haystack does.
    IS_ANCHORED: number,
    /// 1 when its table is anchored, and tries each place in turn.
    TRIES: number,
    /// Unless a match can be empty: a bit for each byte that one can start with.
    FIRST_BYTES: fast,
}

/// A hit that lies further behind a match than this is not looked for again.
const FAR_HIT: usize = 16;

/// In place of the width of a table's cells: the PikeVM, and an anchored table.
const SIMULATED: u8 = u8::MAX;
const TRIED: u8 = SIMULATED - 1;

/// It stands apart from a program, so that other programs take no room for it.
pub struct LookAround {
    pub(in crate::search) prefilter: Prefilter,
    pub(in crate::search) engine: Engine,
    /// A series runs them, unless there are questions. They are then among the `asking_lanes`.
    pub(in crate::search) lanes: Fast<Option<Lanes>>,
    asking_lanes: Fast<Option<AskingLanes>>,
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
            lanes: Fast::new(Lanes::new(image)),
            asking_lanes: Fast::new(None),
            lead: (image.number(MIN_LEAD) as usize, image.number(MAX_LEAD) as usize),
            is_anchored: image.flag(IS_ANCHORED),
            first_bytes: image.section(FIRST_BYTES),
            questions: None,
            pikevm: None,
            find: Self::find_plainly,
        }
    }

    /// The same, with the questions of that image.
    #[inline]
    pub const fn asking(self, image: &Image<'_>, questions: &'static Questions) -> Self {
        if questions.is_empty() {
            return self;
        }
        let (find, pikevm): (Find, _) = match &self.engine {
            Engine::Tables(_) if image.flag(TRIES) => (Self::find_by_asking::<TRIED>, None),
            Engine::Tables(own) if own.width() == 1 => (Self::find_by_asking::<1>, None),
            Engine::Tables(_) => (Self::find_by_asking::<0>, None),
            Engine::Simulation(own) => {
                (Self::find_by_asking::<SIMULATED>, Some(asking_vm(&own.program)))
            }
        };
        let (lanes, asking_lanes) = (Fast::new(None), Fast::new(AskingLanes::new(image)));
        Self { questions: Some(questions), pikevm, find, lanes, asking_lanes, ..self }
    }

    #[inline]
    fn find_plainly(
        &self,
        haystack: &[u8],
        at: usize,
        job: &mut Job,
        (memory, _): (&mut Memory, Option<&mut Room>),
    ) -> Outcome {
        let search = |from, until| self.engine.search(haystack, from, until, job);
        Outcome::of(self.find_in_turns(haystack, at, &mut memory.prefilter, search))
    }

    #[inline]
    fn find_by_asking<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        at: usize,
        job: &mut Job,
        (memory, room): (&mut Memory, Option<&mut Room>),
    ) -> Outcome {
        let Some(questions) = self.questions else { return Outcome::NO_MATCH };
        let lanes = self.asking_lanes.get().and_then(Option::as_ref);
        let lanes = lanes.filter(|_| WIDTH < TRIED && at + SHORT_BATCH <= haystack.len());
        let mut own = Room::Empty;
        room.unwrap_or(&mut own).share(lanes.is_some(), questions.has_endless, |mut room, memo| {
            let text = (haystack, &Oracle::new(questions, haystack, memo));
            let search = |from, until| match (&self.engine, self.pikevm) {
                (Engine::Tables(tables), _) if WIDTH == TRIED => {
                    by_tries(tables, text, (from, until), job.goal)
                }
                (Engine::Tables(tables), _) if WIDTH != SIMULATED => {
                    let lanes = lanes.zip(room.as_deref_mut());
                    by_lanes::<WIDTH>((tables, lanes), text, (from, until), job)
                }
                (Engine::Simulation(own), Some(pikevm)) if WIDTH == SIMULATED => {
                    by_pikevm((own, pikevm), text, (from, until), job)
                }
                _ => Outcome::NO_MATCH,
            };
            Outcome::of(self.find_in_turns(haystack, at, &mut memory.prefilter, search))
        })
    }

    /// `search` is as `Engine::search`.
    #[inline(always)]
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
    #[inline(always)]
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
        // A question that can read far costs more than the prefilter does, however little that skips.
        let is_dear = self.questions.is_some_and(|own| own.has_endless)
            && !self.prefilter.is_empty()
            && !matches!(self.asking_lanes.get(), Some(Some(_)));
        if let Some(own) = progress.get_mut().filter(|_| is_dear) {
            (own.paused_until, until) = (0, candidate.hit);
        }
        let first = at.max(candidate.first.saturating_add(self.lead.0));
        let until = until.saturating_add(self.lead.1).max(first);
        (first <= haystack.len()).then_some((first, candidate.hit, until))
    }
}
