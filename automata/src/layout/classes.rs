//! The map from symbols to classes, in the smallest of the runtime's forms.

use regular_dfa_format::portable::classes::{
    CLASS_FORM, CLASSES, DECODER, EDGE_CLASS, INVALID_CLASS, LAST_CLASS, MULTIBYTE, OFFSET, PAGES,
    RANGES, WINDOW, WINDOW_START,
};
use regular_dfa_format::portable::direct::BYTE_CLASSES;

use super::atoms;
use super::image::Image;
use crate::layout::image::integers;
use crate::models::symbols::{EDGE, INVALID, SymbolSet, Unit};
use crate::support::gather::{Gather, sorted_by};

/// A decoder needs one more class number for symbols without moves, and [`MULTIBYTE`].
const MAX_DECODED_CLASSES: usize = 254;
/// Ranges are tried one by one, so there must be few.
const MAX_RANGES: usize = 9;
/// The flash that the loop over ranges takes, beyond the code of a window.
const RANGES_CODE: usize = 12;
const CODE_POINTS: u32 = 0x11_0000;

pub(crate) struct ClassMap {
    /// The class of each byte; under a decoder, [`MULTIBYTE`] outside ASCII.
    pub(crate) of_bytes: [u8; 256],
    /// The first symbol and the class of each run of symbols, from symbol 0 on.
    runs: Vec<(u32, u8)>,
    /// The classes of symbols in no class, of a stray byte, and of the edge.
    none: u8,
    invalid: u8,
    pub(crate) edge: u8,
    /// The last class that any of those has.
    last: u8,
    form: u8,
    window_start: u8,
    map: Vec<u8>,
    pages: Vec<u8>,
}

impl ClassMap {
    /// Symbols in no class get the number after the last class.
    pub(crate) fn new(unit: Unit, classes: &[SymbolSet]) -> Self {
        let end = if unit == Unit::Bytes { 256 } else { CODE_POINTS };
        let runs = runs(classes, end);
        let mut of_bytes = [0; 256];
        for &(first, class) in runs.iter().take_while(|run| run.0 < 256) {
            of_bytes[first as usize..].fill(class);
        }
        let (map, pages) = (Vec::new(), Vec::new());
        let class_of = |symbol: u32| {
            classes.iter().position(|class| class.contains(symbol)).unwrap_or(classes.len()) as u8
        };
        let (none, invalid, edge) = (classes.len() as u8, class_of(INVALID), class_of(EDGE));
        let has_all = match unit {
            Unit::Bytes => edge != none && !of_bytes.contains(&none),
            Unit::Text => classes.iter().map_sum(SymbolSet::len) == unit.universe().len() + 2,
        };
        let (last, form, window_start) = (none - u8::from(has_all), WINDOW, 0);
        let mut this =
            Self { of_bytes, runs, none, invalid, edge, last, form, window_start, map, pages };
        match unit {
            Unit::Bytes => this.smallest_form(classes.len()),
            Unit::Text => this.decoder(),
        }
        this
    }

    /// The same in a form that gives no class past that of the symbols in none.
    pub(crate) fn without_offset(mut self) -> Self {
        if self.form == OFFSET {
            (self.form, self.map) = (WINDOW, (0..=self.none).gather());
        }
        self
    }

    pub(crate) fn size(&self) -> usize {
        self.map.len() + self.pages.len()
    }

    /// The classes of the bytes below `end`, in the order of their first bytes.
    pub(crate) fn below(&self, end: usize) -> Vec<u8> {
        let mut seen = [false; 256];
        self.of_bytes[..end]
            .iter()
            .copied()
            .filter_vec(|&class| !std::mem::replace(&mut seen[usize::from(class)], true))
    }

    /// The classes of a block of 64 code points.
    pub(crate) fn of_block(&self, block: u32) -> [u8; 64] {
        let (first, mut classes) = (64 * block, [self.none; 64]);
        let from = self.runs.partition_point(|run| run.0 <= first) - 1;
        for &(start, class) in self.runs[from..].iter().take_while(|run| run.0 < first + 64) {
            classes[start.saturating_sub(first) as usize..].fill(class);
        }
        classes
    }

    /// The bytes of each class.
    pub(crate) fn sizes(&self) -> [usize; 256] {
        let mut sizes = [0; 256];
        for &class in &self.of_bytes {
            sizes[usize::from(class)] += 1;
        }
        sizes
    }

    pub(crate) fn is_decoder(&self) -> bool {
        self.form == DECODER
    }

    /// The window leaves out the longest run of one class, which may wrap round.
    fn smallest_form(&mut self, classes: usize) {
        let class = |byte: usize| self.of_bytes[byte % 256];
        let length = |first: usize| (first..first + 256).count_while(|&b| class(b) == class(first));
        let (length, first) = self
            .runs
            .iter()
            .map_max(|run| (length(run.0 as usize), run.0 as usize))
            .unwrap_or_default();
        let window: Vec<u8> = (first + length..=first + 256).map_vec(class);
        self.window_start = (first + length) as u8;
        if window.len() == classes + 1 && (0..window.len()).all(|at| usize::from(window[at]) == at)
        {
            self.form = OFFSET;
        } else if self.runs.len() <= MAX_RANGES && 2 * self.runs.len() + RANGES_CODE < window.len()
        {
            self.map.clear();
            for (index, &(_, class)) in self.runs.iter().enumerate() {
                let last = self.runs.get(index + 1).map_or(u8::MAX, |next| (next.0 - 1) as u8);
                self.map.extend_from_slice(&[last, class]);
            }
            self.form = RANGES;
        } else {
            self.map = window;
        }
    }

    fn decoder(&mut self) {
        self.form = DECODER;
        self.of_bytes[0x80..].fill(MULTIBYTE);
        let mut last_page = None;
        for (entry, &(first, class)) in self.runs.iter().enumerate() {
            if last_page.replace(first >> 8) != Some(first >> 8) {
                self.pages.append(&mut integers(&[first >> 8, entry as u32], 2));
            }
            self.map.extend_from_slice(&[first as u8, class]);
        }
        self.pages.append(&mut integers(&[u16::MAX.into(), self.runs.len() as u32], 2));
    }

    pub(crate) fn write(&self, fast: bool, image: &mut Image) {
        image.set(CLASS_FORM, self.form);
        image.set(WINDOW_START, self.window_start);
        image.set(INVALID_CLASS, self.invalid);
        image.set(EDGE_CLASS, self.edge);
        image.set(LAST_CLASS, self.last);
        image.put(CLASSES, &self.map);
        image.put(PAGES, &self.pages);
        if fast {
            image.put(BYTE_CLASSES, &self.of_bytes);
        }
        if fast && self.is_decoder() {
            atoms::write(&self.runs, self.none, image);
        }
    }
}

/// Whether a decoder for these classes fits the format.
pub(crate) fn fits_decoder(classes: &[SymbolSet]) -> bool {
    let ranges: usize = classes.iter().map_sum(|class| class.ranges().len());
    classes.len() <= MAX_DECODED_CLASSES && 2 * ranges + 2 <= usize::from(u16::MAX)
}

/// The runs below `end`. After the characters comes one without a class, since the runtime
/// decodes a little past them.
fn runs(classes: &[SymbolSet], end: u32) -> Vec<(u32, u8)> {
    let mut ranges = Vec::new();
    for (number, class) in classes.iter().enumerate() {
        let inside = class.ranges().iter().filter(|range| range[0] < end);
        inside.map(|&[first, last]| (first, last.min(end - 1), number as u8)).push_to(&mut ranges);
    }
    let (mut runs, mut next) = (Vec::new(), 0);
    for (first, last, class) in sorted_by(&ranges, &|range| range.0) {
        if next < first {
            runs.push((next, classes.len() as u8));
        }
        runs.push((first, class));
        next = last + 1;
    }
    if next < end || end == CODE_POINTS {
        runs.push((next, classes.len() as u8));
    }
    runs
}

/// What a table over these classes steps through. If characters outside ASCII do no more than
/// stray bytes, nothing needs decoding.
pub(crate) fn stepped_unit(unit: Unit, classes: &[SymbolSet]) -> Unit {
    let wide = Unit::Text.universe().subtract(&SymbolSet::range(0, 0x7F));
    let plain = |class: &SymbolSet| match class.intersect(&wide) {
        part if class.contains(INVALID) => part == wide,
        part => part.is_empty(),
    };
    if classes.iter().all(plain) { Unit::Bytes } else { unit }
}

/// Whether a table can hold these classes, and one more for symbols in none.
pub(crate) fn fits_table(unit: Unit, classes: &[SymbolSet]) -> bool {
    classes.len() <= MAX_DECODED_CLASSES && (unit == Unit::Bytes || fits_decoder(classes))
}
