//! The DFAs of a searcher as tables.

use std::rc::Rc;

use regular_dfa_format::portable::table::{CONTEXT, FIRST_RESTART, RESTARTS};
use regular_dfa_format::search::engines::table::{BACKWARD, LOST_STARTS};

use super::lanes::{self, Lanes};
use crate::conversions::determinize_threads::{LOST, MATCH, RESTART};
use crate::conversions::minimize::minimize;
use crate::layout::classes::{ClassMap, fits_table, stepped_unit};
use crate::layout::grid::{Grid, cell_bytes};
use crate::layout::{Image, Plan, runs};
use crate::matchers::budget::Budget;
use crate::matchers::questions::{Answers, Questions};
use crate::matchers::search::source::{Source, kept};
use crate::models::dfa::Dfa;
use crate::models::partition::partition_both;
use crate::models::symbols::EDGE;
use crate::support::gather::Gather;
use crate::{Context, Result};

#[derive(Clone)]
pub(in crate::matchers::search) struct Tables {
    dfa: Dfa,
    /// Whether it starts with a step over the symbol next to it.
    has_context: bool,
    kind: Kind,
    questions: Option<Rc<Questions>>,
    /// For its lanes.
    answers: Option<Rc<Answers>>,
}

#[derive(Clone)]
enum Kind {
    Backward,
    Anchored,
    Unanchored { backward: Option<Box<Tables>>, tracks_starts: bool, lanes: Option<Lanes> },
}

impl Tables {
    fn new(mut dfa: Dfa, has_context: bool, kind: Kind) -> Self {
        let has_context = has_context && !dfa.skip_context();
        Self { dfa, has_context, kind, questions: None, answers: None }
    }

    /// One that reads forwards. It has the questions of the backward one too.
    fn of(source: &Source<'_>, dfa: Dfa, has_context: bool, kind: Kind) -> Self {
        Self { questions: source.questions.clone(), ..Self::new(dfa, has_context, kind) }
    }

    pub(in crate::matchers::search) fn backward(dfa: Dfa, has_context: bool) -> Self {
        Self::new(dfa, has_context, Kind::Backward)
    }

    pub(in crate::matchers::search) fn anchored(
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let dfa = kept(source.anchored(cx)?, source.budget, cx)?;
        Ok(dfa.map(|dfa| Self::of(source, dfa, source.has_context(), Kind::Anchored)))
    }

    pub(in crate::matchers::search) fn at_the_edge(
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let Some(mut dfa) = kept(source.anchored(cx)?, source.budget, cx)? else { return Ok(None) };
        dfa.starts[0] = dfa.step(dfa.start(), EDGE);
        Ok(Some(Self::of(source, minimize(&dfa, cx)?, false, Kind::Anchored)))
    }

    /// The forward automaton, and the backward one if a start can be lost. They have twice the
    /// budget between them.
    pub(in crate::matchers::search) fn unanchored(
        source: &Source<'_>,
        tracks_starts: bool,
        lanes: Option<Lanes>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let (Budget(one), has_context) = (source.budget, source.has_context());
        let Some(mut forward) = source.unanchored(tracks_starts, cx)? else { return Ok(None) };
        let mut backward = None;
        if forward.tags.as_slice().iter().any(|tag| tag & LOST != 0) {
            let fits = |dfa: &Dfa| cell_bytes(&forward) + cell_bytes(dfa) <= 2 * one;
            let Some(mut dfa) = source.backward(cx)?.filter(fits) else { return Ok(None) };
            share_classes(&mut forward, &mut dfa, cx)?;
            backward = Some(Box::new(Self::backward(dfa, has_context)));
        }
        let answers = lanes.and_then(|_| source.answers(&forward, cx)).map(Rc::new);
        // Without them, a question that can read far would keep the lanes from most of the text.
        let lanes = lanes.filter(|_| answers.is_some() || !source.has_endless());
        let kind = Kind::Unanchored { backward, tracks_starts, lanes };
        Ok(Some(Self { answers, ..Self::of(source, forward, has_context, kind) }))
    }

    /// Whether it asks a question that can read far, and has no lanes to answer that.
    pub(super) fn asks_far(&self) -> bool {
        self.answers.is_none()
            && self.questions.as_ref().is_some_and(|questions| questions.has_endless())
    }

    /// Whether there is a bound on the symbols that a try can read without reaching a match.
    pub(in crate::matchers::search) fn has_bounded_failure(&self) -> bool {
        self.dfa.has_bounded_failure()
    }

    pub(in crate::matchers::search) fn image(&self, plan: Plan) -> Result<Image> {
        let (grid, mut image) = (Grid::with_marks(&self.dfa, RESTART)?, Image::default());
        grid.write(plan != Plan::Portable, &mut image);
        image.set(CONTEXT, self.has_context);
        image.set(FIRST_RESTART, grid.marked.start);
        image.set(RESTARTS, grid.marked.len() as u32);
        image.for_streams = match self.kind {
            Kind::Anchored => Some(Vec::new()),
            Kind::Unanchored { tracks_starts: true, .. } => {
                Some(grid.states_before(&|tag| tag & (MATCH | LOST) == MATCH, RESTART))
            }
            _ => None,
        };
        if let Kind::Unanchored { backward, lanes, .. } = &self.kind {
            if let Some(backward) = backward {
                let lost = [MATCH].iter().chain(&grid.tags).map(|tag| u8::from(tag & LOST != 0));
                image.put(LOST_STARTS, &lost.gather());
                image.put_part(BACKWARD, &backward.image(plan)?);
            }
            if let Some(kind) = lanes.filter(|_| plan != Plan::Portable) {
                lanes::write(&grid, self.has_context, kind, self.answers.as_deref(), &mut image);
            }
        }
        if plan != Plan::Portable && !matches!(self.kind, Kind::Backward) {
            runs::write(&grid, &|_| true, &mut image);
        }
        if let Some(questions) = &self.questions {
            questions.write(plan, &mut image)?;
        }
        Ok(image)
    }
}

/// Gives two automata the same classes, if one map of them saves more than the wider tables take.
fn share_classes(first: &mut Dfa, second: &mut Dfa, cx: &mut Context) -> Result<()> {
    let classes = partition_both(&first.classes, &second.classes, cx)?.classes;
    let unit = stepped_unit(first.unit, &classes);
    if !fits_table(first.unit, &classes) || unit != stepped_unit(first.unit, &first.classes) {
        return Ok(());
    }
    let map = |dfa: &Dfa| ClassMap::new(stepped_unit(dfa.unit, &dfa.classes), &dfa.classes).size();
    let shared = [first.with_classes(&classes), second.with_classes(&classes)];
    if cell_bytes(&shared[0]) + cell_bytes(&shared[1]) + map(&shared[0])
        < cell_bytes(first) + cell_bytes(second) + map(first) + map(second)
    {
        [*first, *second] = shared;
    }
    Ok(())
}
