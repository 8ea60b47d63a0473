//! Restart tables: automata that never stop, and write an event for each byte. The runtime's `Restarts` runs them in
//! lanes, for a lexer, for a search with many matches, and to answer questions.

use regular_dfa_format::kernels::decode::{CONTINUED, DECODED, UniformLeads};
use regular_dfa_format::kernels::restarts::{RESTART_COLUMNS, RESTARTS};

use super::Image;
use super::classes::ClassMap;
use crate::models::symbols::SymbolSet;
use crate::support::flat::Interner;

/// The column of each byte.
pub(crate) type Columns = [u8; 256];

/// A table in the making. Its rows are named by keys, whose meaning is up to the caller.
pub(crate) struct RestartTable {
    columns: usize,
    keys: Interner,
    cells: Vec<[u8; 4]>,
}

impl RestartTable {
    pub(crate) fn new(columns: usize) -> Self {
        Self { columns, keys: Interner::new(), cells: Vec::new() }
    }

    /// The offset of the row with a key. That row is added if it is new.
    pub(crate) fn row(&mut self, key: &[u32]) -> [u8; 2] {
        ((self.keys.sequence(key) as usize * self.columns) as u16).to_le_bytes()
    }

    /// Adds a cell, with the event before its symbol, the one after it if the input ends there, and the next row.
    pub(crate) fn push(&mut self, event: u8, at_the_end: u8, next: &[u32]) {
        let [low, high] = self.row(next);
        self.cells.push([event, at_the_end, low, high]);
    }

    /// Has `add_cells` push the cells of each row that can be reached, and writes the table. `None` if that fails, or
    /// if there are more than so many cells.
    pub(crate) fn write(
        &mut self,
        most_cells: usize,
        add_cells: &mut dyn FnMut(&[u32], &mut Self) -> Option<()>,
        columns: &Columns,
        image: &mut Image,
    ) -> Option<()> {
        let mut done = 0;
        while done < self.keys.len() {
            if self.keys.len() * self.columns > most_cells.min(u16::MAX.into()) {
                return None;
            }
            let key = self.keys.get(done as u32).to_vec();
            add_cells(&key, self)?;
            done += 1;
            debug_assert_eq!(self.cells.len(), done * self.columns);
        }
        image.put(RESTART_COLUMNS, columns);
        image.put(RESTARTS, self.cells.as_flattened());
        Some(())
    }
}

/// Whether decoded text has a byte for each of these classes.
pub(crate) fn fits_lanes(classes: &[SymbolSet]) -> bool {
    classes.len() < usize::from(CONTINUED - DECODED)
}

/// For a table with a column for each of so many classes, and one more for the later bytes of a character.
pub(crate) fn columns_of_classes(map: &ClassMap, classes: usize) -> Columns {
    std::array::from_fn(|byte| match (byte as u8).checked_sub(DECODED) {
        Some(class) if map.is_decoder() => class.min(classes as u8),
        _ => map.of_bytes[byte],
    })
}

/// For one with so many columns, from that of each code.
pub(crate) fn columns_of_codes(of_codes: &[u32], columns: usize) -> Columns {
    std::array::from_fn(|code| of_codes.get(code).map_or(columns as u8, |&column| column as u8))
}

pub(crate) fn uniform_leads(classes: &[SymbolSet]) -> UniformLeads {
    // After `E0` and `ED`, some bytes make no character.
    let of_lead = |lead: u32| {
        let holds = |&[first, last]: &[u32; 2]| first <= lead << 12 && lead << 12 | 0xFFF <= last;
        let class = classes.iter().position(|class| class.ranges().iter().any(holds));
        class.filter(|_| !matches!(lead, 0 | 0xD)).map_or(0, |class| DECODED + class as u8)
    };
    std::array::from_fn(|lead| of_lead(lead as u32))
}
