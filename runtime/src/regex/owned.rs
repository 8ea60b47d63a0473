//! Replacing into a `String` or a `Vec`, under the feature `alloc`.

extern crate alloc;

use alloc::borrow::{Cow, ToOwned};
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::replace;

use super::NoExpand;
use crate::portable::haystack::{Fits, Haystack, Slice};
use crate::regex::{Captures, Regex};
use crate::scan::BatchOrMemo;

/// A [`Slice`] that can be appended to its owned form.
pub trait Growing: Slice + ToOwned {
    #[doc(hidden)]
    fn with_capacity(capacity: usize) -> Self::Owned;

    #[doc(hidden)]
    fn append_to(&self, owned: &mut Self::Owned);
}

impl Growing for str {
    #[inline]
    fn with_capacity(capacity: usize) -> String {
        String::with_capacity(capacity)
    }

    #[inline]
    fn append_to(&self, owned: &mut String) {
        owned.push_str(self);
    }
}

impl Growing for [u8] {
    #[inline]
    fn with_capacity(capacity: usize) -> Vec<u8> {
        Vec::with_capacity(capacity)
    }

    #[inline]
    fn append_to(&self, owned: &mut Vec<u8>) {
        owned.extend_from_slice(self);
    }
}

/// What can replace a match: a template, [`NoExpand`], or a closure from `&Captures` to text.
pub trait Replacer<H: Growing + ?Sized = str, const GROUPS: usize = 32> {
    /// Appends the replacement for one match.
    fn replace_append(&mut self, captures: &Captures<'_, H, GROUPS>, out: &mut H::Owned);

    /// The replacement, if it is the same for every match. Groups are then not looked for.
    fn no_expansion(&mut self) -> Option<Cow<'_, H>> {
        None
    }
}

macro_rules! templates {
    ($slice:ty: $($template:ty $(where $length:ident)?),*) => {$(
        impl<const GROUPS: usize $(, const $length: usize)?> Replacer<$slice, GROUPS> for $template {
            #[inline]
            fn replace_append(&mut self, captures: &Captures<'_, $slice, GROUPS>, out: &mut <$slice as ToOwned>::Owned) {
                captures.expand(&self[..], out);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<Cow<'_, $slice>> {
                let template: &$slice = &self[..];
                (!AsRef::<[u8]>::as_ref(template).contains(&b'$')).then_some(Cow::Borrowed(template))
            }
        }
    )*};
}

templates!(str: &str, String, &String, Cow<'_, str>, &Cow<'_, str>);
templates!([u8]: &[u8], [u8; N] where N, &[u8; N] where N, Vec<u8>, &Vec<u8>, Cow<'_, [u8]>, &Cow<'_, [u8]>);

impl<H: Growing + ?Sized, T: AsRef<H> + ?Sized, const GROUPS: usize> Replacer<H, GROUPS>
    for NoExpand<'_, T>
{
    #[inline]
    fn replace_append(&mut self, _: &Captures<'_, H, GROUPS>, out: &mut H::Owned) {
        self.0.as_ref().append_to(out);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, H>> {
        Some(Cow::Borrowed(self.0.as_ref()))
    }
}

impl<H, F, T, const GROUPS: usize> Replacer<H, GROUPS> for F
where
    H: Growing + ?Sized,
    F: FnMut(&Captures<'_, H, GROUPS>) -> T,
    T: AsRef<H>,
{
    #[inline]
    fn replace_append(&mut self, captures: &Captures<'_, H, GROUPS>, out: &mut H::Owned) {
        self(captures).as_ref().append_to(out);
    }
}

impl<H: Growing + ?Sized, const GROUPS: usize> Captures<'_, H, GROUPS> {
    /// Appends a template, with groups in place of `$1`, `$name` and `${name}`, and `$` for `$$`.
    ///
    /// ```
    /// let mut out = String::new();
    /// regular_dfa::regex!("(.)=(.)").captures("a=b").unwrap().expand("${2}x$1", &mut out);
    /// assert_eq!(out, "bxa");
    /// ```
    pub fn expand(&self, template: &H, out: &mut H::Owned) {
        self.expansion(template).for_each(|part| part.append_to(out));
    }
}

impl<const GROUPS: usize, const TEXT: bool> Regex<GROUPS, TEXT> {
    /// The haystack with its first match replaced. It is borrowed if nothing matched.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("o").replace("book", "0"), "b0ok");
    /// ```
    #[inline]
    #[must_use]
    pub fn replace<'h, H: Haystack<V, Slice: Growing + Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
        with: impl Replacer<H::Slice, GROUPS>,
    ) -> Cow<'h, H::Slice> {
        self.replacen(haystack, 1, with)
    }

    /// The haystack with every match replaced. It is borrowed if nothing matched.
    ///
    /// ```
    /// use regular_dfa::{Captures, regex};
    ///
    /// assert_eq!(regex!("(.)=(.)").replace_all("a=b c=d", "$2=$1"), "b=a d=c");
    /// assert_eq!(regex!("o").replace_all("book", |found: &Captures| found[0].to_uppercase()), "bOOk");
    /// ```
    #[inline]
    #[must_use]
    pub fn replace_all<'h, H: Haystack<V, Slice: Growing + Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
        with: impl Replacer<H::Slice, GROUPS>,
    ) -> Cow<'h, H::Slice> {
        self.replacen(haystack, 0, with)
    }

    /// The haystack with its first `limit` matches replaced, or all if that is 0.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("a").replacen("banana", 2, "o"), "bonona");
    /// ```
    #[must_use]
    pub fn replacen<'h, H: Haystack<V, Slice: Growing + Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
        limit: usize,
        mut with: impl Replacer<H::Slice, GROUPS>,
    ) -> Cow<'h, H::Slice> {
        // Unoptimised, each adapter would have a copy of the iterator on the stack, unless it is lent.
        let (all, haystack) = (&mut self.find_iter(haystack), haystack.as_haystack());
        let mut matches = all.take(if limit == 0 { usize::MAX } else { limit });
        let Some(first) = matches.next() else { return Cow::Borrowed(haystack) };
        let (length, mut from) = (haystack.as_ref().len(), 0);
        let mut out = H::Slice::with_capacity(length);
        let spans = core::iter::once(first).chain(matches).map(|found| found.range());
        if let Some(text) = with.no_expansion() {
            for span in spans {
                haystack.part(replace(&mut from, span.end), span.start).append_to(&mut out);
                text.append_to(&mut out);
            }
        } else {
            let memory = &mut BatchOrMemo::Neither;
            for span in spans {
                haystack.part(replace(&mut from, span.end), span.start).append_to(&mut out);
                if let Some(captures) = &Captures::of(self.groups, haystack, span, Some(memory)) {
                    with.replace_append(captures, &mut out);
                }
            }
        }
        haystack.part(from, length).append_to(&mut out);
        Cow::Owned(out)
    }
}
