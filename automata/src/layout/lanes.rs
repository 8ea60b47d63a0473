//! The tables that a search's lanes run, in the format of the runtime's `Restarts`.

use regular_dfa_format::kernels::decode::{CONTINUED, DECODED, UniformLeads};
use regular_dfa_format::kernels::restarts::{RESTART_COLUMNS, RESTARTS};

use super::Image;
use super::classes::ClassMap;
use crate::models::symbols::SymbolSet;

/// The column of each byte.
pub(crate) type Columns = [u8; 256];

/// Each row has one more column, for the later bytes of a character, on which it stays as it is.
pub(crate) struct Table {
    columns: usize,
    most_cells: usize,
    cells: Vec<[u8; 4]>,
}

impl Table {
    pub(crate) fn new(columns: usize, most_cells: usize) -> Self {
        Self {
            columns: columns + 1,
            most_cells: most_cells.min(u16::MAX.into()),
            cells: Vec::new(),
        }
    }

    /// Those that have been ended.
    pub(crate) fn rows(&self) -> usize {
        self.cells.len() / self.columns
    }

    pub(crate) fn holds(&self, rows: usize) -> bool {
        rows * self.columns <= self.most_cells
    }

    pub(crate) fn offset(&self, row: u32) -> [u8; 2] {
        ((row as usize * self.columns) as u16).to_le_bytes()
    }

    /// A cell has the event before its symbol, and the one after it if the input ends there.
    pub(crate) fn push(&mut self, [event, at_the_end]: [u8; 2], row: u32) {
        let [low, high] = self.offset(row);
        self.cells.push([event, at_the_end, low, high]);
    }

    /// Adds the last column.
    pub(crate) fn end_row(&mut self, events: [u8; 2]) {
        self.push(events, self.rows() as u32);
    }

    pub(crate) fn write(&self, columns: &Columns, image: &mut Image) {
        image.put(RESTART_COLUMNS, columns);
        image.put(RESTARTS, self.cells.as_flattened());
    }
}

/// Whether decoded text has a byte for each of these classes.
pub(crate) fn fits_lanes(classes: &[SymbolSet]) -> bool {
    classes.len() < usize::from(CONTINUED - DECODED)
}

/// For a table with a column for each of so many classes.
pub(crate) fn columns_of_classes(map: &ClassMap, classes: usize) -> Columns {
    std::array::from_fn(|byte| match (byte as u8).checked_sub(DECODED) {
        Some(class) if map.is_decoder() => class.min(classes as u8),
        _ => map.of_bytes[byte],
    })
}

/// For one with so many columns, from that of each code.
pub(crate) fn columns_of_codes(of_codes: &[u32], columns: usize) -> Columns {
    std::array::from_fn(|code| of_codes.get(code).map_or(columns as u8, |&own| own as u8))
}

pub(crate) fn uniform_leads(classes: &[SymbolSet]) -> UniformLeads {
    // After `E0` and `ED`, some bytes make no character.
    let of_lead = |lead: u32| {
        let holds = |&[first, last]: &[u32; 2]| first <= lead << 12 && lead << 12 | 0xFFF <= last;
        let class = classes.iter().position(|own| own.ranges().iter().any(holds));
        class.filter(|_| !matches!(lead, 0 | 0xD)).map_or(0, |class| DECODED + class as u8)
    };
    std::array::from_fn(|lead| of_lead(lead as u32))
}
