//! Replacing matches.

use core::fmt;

use super::template::{Piece, pieces};
use super::{Captures, Regex};
use crate::portable::haystack::{Fits, Haystack, Slice};
use crate::scan::BatchOrMemo;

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
    fn expansion<'a>(&'a self, template: &'a H) -> impl Iterator<Item = &'a H> {
        pieces(template.as_ref()).filter_map(move |piece| match piece {
            Piece::Text(range) => Some(template.part(range.start, range.end)),
            Piece::Number(index) => self.get(index).map(|group| self.text(group)),
            Piece::Name(name) => self.name(name).map(|group| self.text(group)),
        })
    }
}

impl<const GROUPS: usize, const TEXT: bool> Regex<GROUPS, TEXT> {
    /// Writes the haystack with every match replaced by the template. It needs no heap.
    ///
    /// In the template, `$1`, `$name` and `${name}` stand for groups, and `$$` for `$`.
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
    ) -> fmt::Result
    where
        str: Fits<TEXT>,
    {
        let (haystack, mut from) = (haystack.as_haystack(), 0);
        let (is_plain, memory) = (!template.contains('$'), &mut BatchOrMemo::Neither);
        for found in &mut self.find_iter(haystack) {
            out.write_str(haystack.part(from, found.start()))?;
            if is_plain {
                out.write_str(template)?;
            } else if let Some(captures) =
                Captures::<str, GROUPS>::of(self.groups, haystack, found.range(), Some(memory))
            {
                captures.expansion(template).try_for_each(|part| out.write_str(part))?;
            }
            from = found.end();
        }
        out.write_str(haystack.part(from, haystack.len()))
    }
}
