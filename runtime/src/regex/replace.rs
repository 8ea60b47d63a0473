//! Replacing matches.

use core::fmt;
use core::ops::Range;

use super::joiner::Joiner;
use super::template::{Piece, pieces};
use super::{Captures, Regex};
use crate::portable::haystack::{Cut, Haystack, Slice};
use crate::questions::room::Room;

#[cfg(feature = "alloc")]
#[path = "owned.rs"]
mod owned;
#[cfg(not(feature = "alloc"))]
#[path = "needs_alloc.rs"]
mod owned;

pub use owned::Replacer;

/// A replacement that is taken as it is, without looking for `$`.
#[derive(Debug)]
pub struct NoExpand<'s, H: ?Sized = str>(pub &'s H);

impl<H: ?Sized> Clone for NoExpand<'_, H> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<H: Slice + ?Sized, const GROUPS: usize> Captures<'_, H, GROUPS> {
    /// The parts of a template, with parts of the haystack for the names of groups. Those that took
    /// no part are left out.
    fn expansion<'a>(&'a self, template: &'a H) -> impl Iterator<Item = (&'a H, Range<usize>)> {
        pieces(template.as_ref()).filter_map(move |piece| match piece {
            Piece::Text(range) => Some((template, range)),
            Piece::Number(index) => self.get(index).map(|group| (self.haystack, group.range())),
            Piece::Name(name) => self.name(name).map(|group| (self.haystack, group.range())),
        })
    }
}

impl<const GROUPS: usize> Regex<GROUPS> {
    /// Writes the haystack with every match replaced by the template. It needs no heap.
    ///
    /// In the template, `$1`, `$name` and `${name}` stand for groups, and `$$` for `$`. A character
    /// that a pattern over bytes leaves broken becomes U+FFFD.
    ///
    /// # Errors
    ///
    /// Those of `out`.
    ///
    /// ```
    /// let mut out = String::new();
    /// regular_dfa::regex!("(.)=(.)").replace_all_to("a=b c=d", "$2=$1", &mut out).unwrap();
    /// assert_eq!(out, "b=a d=c");
    /// ```
    pub fn replace_all_to<H: Haystack<V, Slice = str> + ?Sized, V>(
        &self,
        haystack: &H,
        template: &str,
        out: &mut (impl fmt::Write + ?Sized),
    ) -> fmt::Result {
        let (haystack, mut from) = (haystack.as_haystack(), 0);
        let (is_plain, mut joiner) = (!template.contains('$'), Joiner::default());
        let room = &mut Room::Empty;
        for found in &mut self.find_iter(haystack) {
            joiner.write(haystack, from..found.start(), out)?;
            if is_plain {
                joiner.write(template, 0..template.len(), out)?;
            } else if let Some(captures) = Captures::<str, GROUPS>::of(
                self.groups,
                haystack,
                found.range(),
                (Cut::Keep, Some(room)),
            ) {
                captures
                    .expansion(template)
                    .try_for_each(|(text, part)| joiner.write(text, part, out))?;
            }
            from = found.end();
        }
        joiner.write(haystack, from..haystack.len(), out)?;
        joiner.finish(out)
    }
}
