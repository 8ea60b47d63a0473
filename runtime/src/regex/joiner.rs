//! Joining parts of texts, whose ends may cut characters.
//!
//! A pattern over bytes matches inside characters. The result of replacing is then what it would be
//! on the bytes, read as `String::from_utf8_lossy` reads them.

use core::fmt::{self, Write};
use core::ops::Range;

use crate::portable::haystack::Cut;

/// Holds the start of a character, which the next part may finish.
#[derive(Default)]
pub struct Joiner {
    held: [u8; 4],
    length: usize,
}

impl Joiner {
    /// Whether all that was written so far ends between characters.
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Writes a part of a text.
    #[inline]
    pub(super) fn write(
        &mut self,
        text: &str,
        part: Range<usize>,
        out: &mut (impl Write + ?Sized),
    ) -> fmt::Result {
        match text.get(part.clone()) {
            Some(whole) if self.is_empty() => out.write_str(whole),
            _ => self.write_cut(text, part, &mut &mut *out),
        }
    }

    /// Writes U+FFFD for a character that is left unfinished.
    #[inline]
    pub(super) fn finish(&mut self, out: &mut (impl Write + ?Sized)) -> fmt::Result {
        if core::mem::take(&mut self.length) == 0 { Ok(()) } else { out.write_str("\u{FFFD}") }
    }

    #[cold]
    fn write_cut(&mut self, text: &str, part: Range<usize>, out: &mut dyn Write) -> fmt::Result {
        let whole = Cut::Drop.round(text, part.start, part.end);
        self.push(text.as_bytes().get(part.start..whole.start.min(part.end)), out)?;
        if let Some(characters) = text.get(whole.clone()).filter(|text| !text.is_empty()) {
            self.finish(out)?;
            out.write_str(characters)?;
        }
        self.push(text.as_bytes().get(whole.end..part.end), out)
    }

    fn push(&mut self, bytes: Option<&[u8]>, out: &mut dyn Write) -> fmt::Result {
        let mut bytes = bytes.unwrap_or_default();
        while let [byte, rest @ ..] = bytes {
            self.held[self.length % 4] = *byte;
            self.length += 1;
            match core::str::from_utf8(self.held.get(..self.length).unwrap_or_default()) {
                Ok(character) => {
                    self.length = 0;
                    out.write_str(character)?;
                }
                Err(error) if error.error_len().is_none() => {}
                Err(_) if self.length == 1 => self.finish(out)?,
                // The byte does not go on with what was held, but may start another character.
                Err(_) => {
                    self.finish(out)?;
                    continue;
                }
            }
            bytes = rest;
        }
        Ok(())
    }
}
