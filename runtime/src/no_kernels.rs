//! Stands in for `kernels` on targets without vectors. Every method declines its job, which
//! leaves it to the portable matcher, and nothing here takes space in the binary.

use core::ops::Range;

use crate::format::Image;
use crate::table::Table;

pub(crate) const VECTOR: bool = false;

/// Drops the tables of the fast paths, which this target does not run.
#[doc(hidden)]
#[macro_export]
macro_rules! fast_tables {
    ($length:literal, $bytes:literal) => {
        &[]
    };
}

pub(crate) struct Direct;

impl Direct {
    pub(crate) const fn new(_: &Image<'_>) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) const fn of_byte(&self, _: u8) -> Option<u8> {
        None
    }

    #[inline(always)]
    pub(crate) fn of_two_bytes(&self, _: &[u8], _: usize, _: u8) -> Option<u8> {
        None
    }

    #[inline(always)]
    pub(crate) const fn of_code_point(&self, _: u32) -> Option<u8> {
        None
    }
}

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

pub(crate) struct Loops;

impl Loops {
    pub(crate) const fn new(_: &Image<'_>) -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn run_length(&self, _: u32, _: &[u8]) -> usize {
        0
    }
}

pub(crate) struct Restarts;

impl Restarts {
    pub(crate) const fn new(_: &Image<'_>) -> Self {
        Self
    }
}

#[derive(Clone)]
pub(crate) struct Batch;

impl Batch {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self
    }

    #[inline(always)]
    pub(crate) fn next(&mut self, _: &mut usize) -> Option<(u16, Range<usize>)> {
        None
    }

    #[inline(always)]
    pub(crate) fn resume(&mut self, _: &Restarts, _: &[u8], _: usize) -> bool {
        false
    }
}
