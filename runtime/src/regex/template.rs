//! Templates of replacements, by the regex crate's rules.
//!
//! `$name` takes the longest run of ASCII letters, digits and `_`, so `$1x` names `1x`; `${1}x`
//! ends the name sooner. `$$` is a `$`, and so is one that starts no name.

use core::ops::Range;

/// A part of a template.
#[derive(Debug, PartialEq, Eq)]
pub enum Piece<'t> {
    /// These bytes of the template.
    Text(Range<usize>),
    /// The group with this number.
    Number(usize),
    /// The group with this name.
    Name(&'t str),
}

/// The parts of a template in turn.
#[inline]
pub fn pieces(template: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    // Looking for `}` once keeps a template full of `${` linear.
    let (mut at, last_brace) = (0, template.iter().rposition(|&byte| byte == b'}'));
    core::iter::from_fn(move || {
        let (start, rest) = (at, template.get(at..).filter(|rest| !rest.is_empty())?);
        let is_closed = last_brace.is_some_and(|brace| brace > start);
        let (piece, length) = match rest {
            [b'$', b'$', ..] => (Piece::Text(start..start + 1), 2),
            [b'$', after @ ..] => {
                reference(after, is_closed).unwrap_or((Piece::Text(start..start + 1), 1))
            }
            _ => {
                let length = rest.iter().position(|&byte| byte == b'$').unwrap_or(rest.len());
                (Piece::Text(start..start + length), length)
            }
        };
        at += length;
        Some(piece)
    })
}

/// The group that is named after a `$`, and the length of that with the `$`.
#[inline]
fn reference(after: &[u8], is_closed: bool) -> Option<(Piece<'_>, usize)> {
    let (name, length) = match after {
        [b'{', inside @ ..] if is_closed => {
            let name = inside.split(|&byte| byte == b'}').next()?;
            (name, name.len() + 3)
        }
        _ => {
            let name = after.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_').next()?;
            (Some(name).filter(|name| !name.is_empty())?, name.len() + 1)
        }
    };
    let name = core::str::from_utf8(name).ok()?;
    Some((name.parse().map_or(Piece::Name(name), Piece::Number), length))
}
