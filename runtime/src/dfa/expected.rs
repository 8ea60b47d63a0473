//! The symbols that can come next, and how to tell them to a person.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::RangeInclusive;

use regular_dfa_format::dfa::expected::LISTED;
use regular_dfa_format::portable::classes::DECODER;

use super::Run;
use crate::portable::table::DEAD;

/// The iterator of [`Run::expected`]: ascending ranges that neither overlap nor touch.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Expected {
    run: Run,
    /// The first symbol that has not been looked at.
    next: u32,
    /// The last block of 64 symbols that was looked at, its key, and a bit for each that is live.
    block: (u32, u32, u64),
}

impl Expected {
    #[inline]
    pub(super) const fn new(run: Run) -> Self {
        Self { run, next: 0, block: (u32::MAX - 1, u32::MAX, 0) }
    }

    /// The state after all but the last byte of a symbol, and that byte. A decoder takes it whole.
    #[inline]
    fn before_last_byte(&self, symbol: u32) -> (u32, u8) {
        let (program, mut bytes) = (self.run.program, [symbol as u8, 0, 0, 0]);
        let length = if program.text {
            char::from_u32(symbol).map_or(0, |c| c.encode_utf8(&mut bytes).len())
        } else {
            1
        };
        match bytes.get(..length) {
            Some([first @ .., last]) => (program.walk(self.run.cursor, first).state, *last),
            _ => (DEAD, 0),
        }
    }

    #[inline]
    fn is_live(&mut self, symbol: u32) -> bool {
        let (table, block) = (&self.run.program.table, symbol / 64);
        if block != self.block.0 {
            let decodes = table.classes.form == DECODER;
            let (state, first) = if decodes {
                (self.run.cursor.state, 0)
            } else {
                self.before_last_byte(64 * block)
            };
            let key = state << 8 | u32::from(first);
            let repeats = key == self.block.1
                && (!decodes || block == self.block.0 + 1 && table.classes.repeats(block));
            let live = |offset: u8| {
                let class = match decodes {
                    true => table.classes.of_code_point(64 * block + u32::from(offset)),
                    false => table.classes.after(&[first + offset], 0).0,
                };
                u64::from(table.next(table.width, state, class) != DEAD) << offset
            };
            self.block = (block, key, if repeats { self.block.2 } else { (0..64).map(live).sum() });
        }
        self.block.2 >> (symbol % 64) & 1 != 0
    }

    /// Moves on to the first symbol that is live, or that is not.
    #[inline]
    fn seek(&mut self, live: bool) {
        let end = if self.run.program.text { 0x11_0000 } else { 0x100 };
        while self.next < end && self.is_live(self.next) != live {
            let others = if live { self.block.2 } else { !self.block.2 } >> (self.next % 64);
            self.next += others.trailing_zeros().min(64 - self.next % 64);
            // The surrogates are no gap between characters.
            if self.next == 0xD800 {
                self.next = 0xE000;
            }
        }
    }
}

impl Iterator for Expected {
    type Item = RangeInclusive<char>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        if !self.run.cursor.partial.is_none() {
            return None;
        }
        self.seek(true);
        let first = self.next;
        self.seek(false);
        let last = if self.next == 0xE000 { 0xD7FF } else { self.next.checked_sub(1)? };
        Some(char::from_u32(first)?..=char::from_u32(last)?).filter(|range| !range.is_empty())
    }
}

impl FusedIterator for Expected {}

/// Sets that have a name, the larger first.
const NAMES: [(u128, &str); 5] = [
    (LOWER | UPPER, "a letter"),
    (LOWER, "a lowercase letter"),
    (UPPER, "an uppercase letter"),
    (DIGITS | 0x3F << b'a' | 0x3F << b'A', "a hexadecimal digit"),
    (DIGITS, "a digit"),
];
const DIGITS: u128 = 0x3FF << b'0';
const LOWER: u128 = 0x3FF_FFFF << b'a';
const UPPER: u128 = 0x3FF_FFFF << b'A';

/// Says in words what could have come: "`.` or a digit".
#[inline]
pub(crate) fn describe(
    f: &mut fmt::Formatter<'_>,
    ranges: impl Iterator<Item = RangeInclusive<char>>,
    may_end: bool,
    text: bool,
) -> fmt::Result {
    let (mut ascii, mut wide, mut wide_count) = (0_u128, [('\0', '\0'); LISTED], 0);
    for range in ranges {
        ascii |= (u32::from(*range.start())..=u32::from(*range.end()).min(0x7F))
            .map(|code| 1 << code)
            .sum::<u128>();
        if !range.end().is_ascii() {
            wide[wide_count % LISTED] = ((*range.start()).max('\u{80}'), *range.end());
            wide_count += 1;
        }
        if wide_count > LISTED {
            break;
        }
    }
    let (unit, end) = (
        if text { "character" } else { "byte" },
        may_end.then_some(Item::Words("the end of the input")),
    );
    if ascii.count_ones() > 100 && wide_count > 0 {
        f.write_str(if may_end { "the end of the input or " } else { "" })?;
        write!(f, "any {unit}{}", if ascii == u128::MAX { "" } else { " except " })?;
        return list(f, items(!ascii), text);
    }
    let names_letters = ascii & (LOWER | UPPER | DIGITS) != 0 && wide_count > LISTED;
    let wide = wide
        .iter()
        .take(if wide_count > LISTED { 0 } else { wide_count })
        .map(|&(first, last)| Item::Range(first, last));
    let more = (wide_count > LISTED && !names_letters)
        .then_some(Item::Words("one of many symbols outside ASCII"));
    let mut all = items(ascii).chain(wide).chain(more).chain(end).peekable();
    if all.peek().is_none() { f.write_str("nothing") } else { list(f, all, text) }
}

#[derive(Clone, Copy)]
enum Item {
    Range(char, char),
    Words(&'static str),
}

/// The symbols that have no name, and then the names.
#[inline]
fn items(mut ascii: u128) -> impl Iterator<Item = Item> {
    let names = NAMES.map(|(set, name)| {
        let is_named = ascii & set == set;
        ascii &= if is_named { !set } else { u128::MAX };
        is_named.then_some(Item::Words(name))
    });
    let ranges = core::iter::from_fn(move || {
        let first = Some(ascii.trailing_zeros()).filter(|&first| first < 128)?;
        let length =
            Some((ascii >> first).trailing_ones()).filter(|&length| length > 3).unwrap_or(1);
        ascii &= !(u128::MAX >> (128 - length) << first);
        Some(Item::Range((first as u8).into(), ((first + length - 1) as u8).into()))
    });
    ranges.chain(names.into_iter().flatten())
}

#[inline]
fn list(f: &mut fmt::Formatter<'_>, items: impl Iterator<Item = Item>, text: bool) -> fmt::Result {
    let mut items = items.enumerate().peekable();
    while let Some((index, item)) = items.next() {
        f.write_str(match (index, items.peek()) {
            (0, _) => "",
            (_, None) => " or ",
            _ => ", ",
        })?;
        match item {
            Item::Words(words) => f.write_str(words)?,
            Item::Range(first, last) if first == last => symbol(f, first, text)?,
            Item::Range(first, last) => symbol(f, first, text)
                .and_then(|()| f.write_str(" to "))
                .and_then(|()| symbol(f, last, text))?,
        }
    }
    Ok(())
}

/// A symbol in backticks, or by its name or number if it would not show.
#[inline]
pub(crate) fn symbol(f: &mut fmt::Formatter<'_>, c: char, text: bool) -> fmt::Result {
    match c {
        ' ' => f.write_str("a space"),
        '\t' => f.write_str("a tab"),
        '\n' => f.write_str("a line feed"),
        '\r' => f.write_str("a carriage return"),
        _ if c.is_ascii_graphic() || text && c.escape_debug().len() == 1 => write!(f, "`{c}`"),
        _ if text => write!(f, "U+{:04X}", u32::from(c)),
        _ => write!(f, "0x{:02X}", u32::from(c)),
    }
}
