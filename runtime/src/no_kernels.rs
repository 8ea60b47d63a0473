//! Stands in for `kernels` on targets without vectors. Every method declines its job, which
//! leaves it to the portable matcher, and nothing here takes space in the binary.

use crate::format::Image;
use crate::table::Table;

pub(crate) const VECTOR: bool = false;

pub(crate) struct Kernels;

impl Kernels {
    pub(crate) const fn new(_: &Image<'_>) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn accepts(&self, _: &Table, _: u32, _: &[u8]) -> Option<bool> {
        None
    }

    #[inline(always)]
    pub(crate) fn accepts_fixed(&self, _: &[u8]) -> Option<bool> {
        None
    }

    #[inline(always)]
    pub(crate) fn skim(&self, _: &Table, state: u32, _: &[u8]) -> (u32, usize) {
        (state, 0)
    }
}

pub(crate) struct Filter;

impl Filter {
    pub(crate) const fn new(_: &Image<'_>) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn candidates(
        &self,
        _: &[u8],
        _: usize,
        _: &mut Window,
    ) -> Option<Option<(usize, usize)>> {
        None
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Window;

impl Window {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self
    }
}
