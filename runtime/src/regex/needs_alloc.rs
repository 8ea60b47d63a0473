//! Without the feature `alloc`, the methods that need it exist only to say so.

use crate::regex::{Captures, Regex};

/// What can replace a match. It needs the feature `alloc`, without which nothing can.
#[diagnostic::on_unimplemented(
    message = "replacing into a new string needs the feature `alloc` of regular-dfa",
    label = "this needs a heap",
    note = "run `cargo add regular-dfa --features alloc`, or write to any `fmt::Write` with `replace_all_to`"
)]
pub trait Replacer {
    /// Lets the caller's use of the result pass, so that the missing feature is the only error.
    #[doc(hidden)]
    type Output;

    #[doc(hidden)]
    fn unreachable(self) -> Self::Output;
}

#[doc(hidden)]
impl<const GROUPS: usize, const TEXT: bool> Regex<GROUPS, TEXT> {
    pub fn replace<H: ?Sized, R: Replacer>(&self, _: &H, with: R) -> R::Output {
        with.unreachable()
    }

    pub fn replace_all<H: ?Sized, R: Replacer>(&self, _: &H, with: R) -> R::Output {
        with.unreachable()
    }

    pub fn replacen<H: ?Sized, R: Replacer>(&self, _: &H, _: usize, with: R) -> R::Output {
        with.unreachable()
    }
}

#[doc(hidden)]
impl<H: ?Sized, const GROUPS: usize> Captures<'_, H, GROUPS> {
    pub fn expand<R: Replacer, O>(&self, _: R, _: &mut O) {}
}
