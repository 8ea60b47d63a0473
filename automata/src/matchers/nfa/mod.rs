//! Tables for the bit-set simulation.

use regular_dfa_format::nfa::{JUMP_INDEX, JUMPS, MASKS};
use regular_dfa_format::portable::table::STATES;

use crate::conversions::remove_epsilon::remove_epsilon_sparsely;
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::classes::{ClassMap, fits_decoder};
use crate::layout::image::Image;
use crate::layout::image::integers;
use crate::models::nfa::{Nfa, State};
use crate::models::partition::partition;
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::grouped;
use crate::support::limits::{NFA_WIDTH, TABLE_SIZE};
use crate::{Context, Language, Result};

/// The image of an `Nfa`.
pub fn image(language: &Language, cx: &mut Context) -> Result<Image> {
    let mut nfa = narrowest(language, cx)?;
    let mut classes = partition(&nfa.letter_sets(), cx)?;
    if nfa.unit == Unit::Text
        && (classes.classes.iter().all(SymbolSet::is_ascii) || !fits_decoder(&classes.classes))
    {
        nfa = nfa_to_bytes(&nfa, cx)?.trimmed();
        check_width(&nfa)?;
        classes = partition(&nfa.letter_sets(), cx)?;
    }
    let words = nfa.states().div_ceil(32);
    let mut masks = vec![0_u32; words * (1 + 2 * classes.classes.len())];
    let mut set =
        |mask: usize, state: State| masks[mask * words + state as usize / 32] |= 1 << (state % 32);
    for state in nfa.accepting() {
        set(0, state);
    }
    let (mut index, mut jumps, mut letter) = (vec![0_u32], Vec::new(), 0);
    for from in 0..nfa.states() as State {
        let mut targets = Vec::new();
        for (_, to) in nfa.letter_moves(from) {
            cx.charge(30 * classes.classes_of(letter).len())?;
            for &class in classes.classes_of(letter) {
                set(2 * class as usize + if to == from + 1 { 1 } else { 2 }, from);
                if to != from + 1 {
                    targets.push((class << 8 | (to / 32), 1 << (to % 32)));
                }
            }
            letter += 1;
        }
        for (key, bits) in grouped::<u32>(&targets) {
            jumps.extend_from_slice(&(key as u16).to_be_bytes());
            jumps.extend_from_slice(&bits.iter().fold(0, |all, bit| all | bit).to_le_bytes());
        }
        index.push(jumps.len() as u32 / 6);
    }
    // States past the end of the index have no jumps.
    while index.len() > 1 && index[index.len() - 2] == index[index.len() - 1] {
        index.pop();
    }

    let mut image = Image::default();
    image.set(STATES, words as u32);
    image.put(MASKS, &integers(&masks, 4));
    image.put(JUMP_INDEX, &integers(&index, 4));
    image.put(JUMPS, &jumps);
    ClassMap::new(nfa.unit, &classes.classes).write(true, &mut image);
    TABLE_SIZE.check(image.table_bytes())?;
    Ok(image)
}

/// The NFA without ε-moves or, if that is too wide, the minimal DFA, which can be narrower.
fn narrowest(language: &Language, cx: &mut Context) -> Result<Nfa> {
    let written = language.nfa(cx)?;
    let sparse =
        remove_epsilon_sparsely(written, cx).and_then(|nfa| check_width(&nfa).map(|()| nfa));
    sparse.or_else(|error| {
        let minimal = cx.attempt(20 * NFA_WIDTH.most, |cx| language.minimal(cx)?.to_nfa(cx));
        minimal.filter(|nfa| nfa.states() <= NFA_WIDTH.most).map(|nfa| nfa.trimmed()).ok_or(error)
    })
}

fn check_width(nfa: &Nfa) -> Result<()> {
    NFA_WIDTH
        .check(nfa.states())
        .map_err(|error| error.within(format_args!("the NFA has {} states", nfa.states())))
}
