//! Compiles the searches here, for a dev profile that optimises only dependencies.
//!
//! A generic function is compiled in the crate that uses it, at that crate's level. Unoptimised, all that this crate
//! forces inline would make frames of hundreds of kilobytes. But the compiler reuses an `inline(never)` function that a
//! dependency has compiled already. So these functions mention each one. Nothing calls them, and the linker drops them.

use crate::portable::image::Image;
use crate::questions::Questions;
use crate::search::SearchProgram;
use crate::search::prefilter::ReverseInner;
use crate::stream::{Piece, Stream};

/// Mentions the entries of every strategy and filter.
#[inline(never)]
pub fn searches(
    image: &Image<'_>,
    inner: &'static Option<ReverseInner>,
    questions: Option<&'static Questions>,
) -> SearchProgram {
    SearchProgram::new(image, inner, questions)
}

/// Mentions the search of a stream.
#[inline(never)]
pub fn stream_search<'a>(
    stream: &'a mut Stream<[u8; 1]>,
    regex: &crate::regex::Regex,
) -> Option<Piece<'a>> {
    stream.search(regex)
}
