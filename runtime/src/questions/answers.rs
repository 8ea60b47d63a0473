//! Answering the questions at every place of a batch at once, so that the lanes of a search never stop to ask.
//!
//! Two transducers run over the batch before them, in lanes too. One reads forwards, and knows which look-behinds
//! end at each place. The other reads backwards, and knows which look-aheads start there. Each turns a symbol's
//! *code* into one that has its answers as well. That is a bimachine: its tables add up, where a product's multiply.
//!
//! An answer that depends on the text after the batch stays unknown. The lanes leave such a place to the engine.

use regular_dfa_format::kernels::decode::UniformLeads;
use regular_dfa_format::portable::classes::DECODER;
use regular_dfa_format::questions::answers::{
    AHEAD_PASS, ANSWERS, BEHIND_PASS, EDGE_ROW, LEADS, WARM_UP,
};

use crate::kernels::decode::decode;
use crate::kernels::restarts::{BATCH, Restarts, batch_length};
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::steps;

#[derive(Clone, Copy)]
pub(crate) struct Answers {
    classes: Classes,
    leads: &'static UniformLeads,
    warm_up: usize,
    behind: Restarts,
    ahead: Restarts,
    edge_row: usize,
}

impl Answers {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Option<Self> {
        let part = &image.part(ANSWERS);
        let Some(leads) = part.section(LEADS).first_chunk() else { return None };
        Some(Self {
            classes: Classes::new(part),
            leads,
            warm_up: part.number(WARM_UP) as usize,
            behind: Restarts::new(&image.part(BEHIND_PASS)),
            ahead: Restarts::new(&image.part(AHEAD_PASS)),
            edge_row: image.part(AHEAD_PASS).number(EDGE_ROW) as usize,
        })
    }

    /// The codes of a batch from `at` on, a byte for each byte. It overwrites `spare`.
    #[inline]
    pub(crate) fn codes<'a>(
        &self,
        haystack: &[u8],
        at: usize,
        codes: &'a mut [u8; BATCH],
        spare: &mut [u8; BATCH],
    ) -> Option<&'a [u8]> {
        let rest = haystack.get(at..).filter(|_| !self.classes.cuts(haystack, at))?;
        let input = rest.get(..batch_length(rest.len()))?;
        match self.classes.form == DECODER && !input.is_ascii() {
            true => decode((&self.classes, self.leads), rest, codes),
            false => codes.get_mut(..input.len())?.copy_from_slice(input),
        }
        let codes = codes.get_mut(..input.len())?;
        if !self.behind.is_empty() {
            translate(&self.behind, self.row_at(haystack, at)?, codes, spare)?;
        }
        if !self.ahead.is_empty() {
            codes.reverse();
            let row = if codes.len() == rest.len() { self.edge_row } else { 0 };
            translate(&self.ahead, row, codes, spare)?;
            codes.reverse();
        }
        Some(codes)
    }

    /// The row in which the forward transducer comes to an offset.
    #[cfg_attr(optimised, inline(always))]
    fn row_at(&self, haystack: &[u8], end: usize) -> Option<usize> {
        let mut at =
            (0..self.warm_up.min(end)).fold(end, |at, _| at - self.classes.before(haystack, at).1);
        let mut row = self.behind.cell(0, self.classes.before(haystack, at).0)?.0;
        steps::count(end - at);
        while at < end {
            let (class, length) = self.classes.after(haystack, at);
            (row, at) = (self.behind.cell(row, class)?.0, at + length);
        }
        Some(row)
    }
}

#[inline]
fn translate(pass: &Restarts, row: usize, codes: &mut [u8], spare: &mut [u8; BATCH]) -> Option<()> {
    steps::count(codes.len());
    pass.fill::<0>(row, codes, spare)?;
    codes.copy_from_slice(spare.get(..codes.len())?);
    Some(())
}
