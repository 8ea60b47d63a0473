//! A field that takes every pass of its group.

#[cfg(feature = "alloc")]
extern crate alloc;

use super::fault::Reason;
use super::group::{ABSENT, Group};
use crate::captures::passes::PassProgram;

/// The type of such a field.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be filled with items of type `{T}`",
    note = "a list is `[T; N]`, `Vec<T>` or the `Vec<T, N>` of heapless 0.9",
    note = "the `with` of a list gives one item; for one that gives the whole list, put the repetition inside the group",
    note = "for `Vec<T>`, run `cargo add regular-dfa --features alloc`",
    note = "for `heapless::Vec<T, N>`, run `cargo add regular-dfa --features heapless`"
)]
pub trait List<T>: Sized {
    /// The items so far.
    type Room;

    /// No items.
    fn room() -> Self::Room;

    /// Whether there was room.
    fn push(room: &mut Self::Room, item: T) -> bool;

    /// `None` if the items are too few.
    fn finish(room: Self::Room) -> Option<Self>;
}

impl<T, const N: usize> List<T> for [T; N] {
    type Room = ([Option<T>; N], usize);

    #[inline(always)]
    fn room() -> Self::Room {
        ([const { None }; N], 0)
    }

    #[inline(always)]
    fn push((items, count): &mut Self::Room, item: T) -> bool {
        let Some(place) = items.get_mut(*count) else { return false };
        (*place, *count) = (Some(item), *count + 1);
        true
    }

    #[inline(always)]
    fn finish((items, count): Self::Room) -> Option<Self> {
        // No item is missing. An `unwrap` would link a panic all the same.
        let never = || loop {
            core::hint::spin_loop();
        };
        (count == N).then(|| items.map(|item| item.unwrap_or_else(never)))
    }
}

#[cfg(feature = "alloc")]
impl<T> List<T> for alloc::vec::Vec<T> {
    type Room = Self;

    #[inline(always)]
    fn room() -> Self {
        Self::new()
    }

    #[inline(always)]
    fn push(room: &mut Self, item: T) -> bool {
        room.push(item);
        true
    }

    #[inline(always)]
    fn finish(room: Self) -> Option<Self> {
        Some(room)
    }
}

#[cfg(feature = "heapless")]
impl<T, const N: usize, L: heapless::LenType> List<T> for heapless::Vec<T, N, L> {
    type Room = Self;

    #[inline(always)]
    fn room() -> Self {
        Self::new()
    }

    #[inline(always)]
    fn push(room: &mut Self, item: T) -> bool {
        room.push(item).is_ok()
    }

    #[inline(always)]
    fn finish(room: Self) -> Option<Self> {
        Some(room)
    }
}

/// The passes of a group.
#[derive(Clone, Copy)]
pub enum Passes {
    /// It cannot repeat, so it is its only pass, if it took part.
    Once,
    /// They lie inside the group, which is the whole match.
    Inside(&'static PassProgram),
}

impl Passes {
    /// Makes `group` each pass in turn, until `take` says to stop. Without any, it takes no part.
    #[cfg_attr(optimised, inline(always))]
    fn each<'a>(self, group: &mut Group<'a>, mut take: impl FnMut(Group<'a>) -> bool) {
        match self {
            Self::Once => drop(!group.is_absent() && take(*group)),
            Self::Inside(program) => {
                let whole = core::mem::replace(group, group.moved(ABSENT, ABSENT));
                program.each(whole.input, whole.start..whole.end, |start, end| {
                    *group = whole.moved(start, end);
                    take(*group)
                });
            }
        }
    }
}

/// Fills a field of type `L` with a function from a pass to a `T`, and leaves the last pass that it took in `group`. It
/// gives the error of an item; or else the list, or what is wrong with its count.
#[cfg_attr(optimised, inline(always))]
pub fn collect<'a, L: List<T>, T, E>(
    passes: Passes,
    group: &mut Group<'a>,
    convert: impl Fn(Group<'a>) -> Result<T, E>,
) -> Result<Result<L, Reason>, E> {
    let (mut room, mut has_room) = (L::room(), Ok(true));
    passes.each(group, |pass| {
        has_room = convert(pass).map(|item| L::push(&mut room, item));
        matches!(has_room, Ok(true))
    });
    Ok(if has_room? { L::finish(room).ok_or(Reason::TooFew) } else { Err(Reason::TooMany) })
}
