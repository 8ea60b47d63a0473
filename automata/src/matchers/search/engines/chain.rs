//! The chain of states that a match starts with.

use regular_dfa_runtime::kernels::chain::{CHAIN, STEPS};

use crate::layout::Image;
use crate::layout::grid::Grid;
use crate::matchers::search::determinize::RESTART;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::symbols::{EDGE, SymbolSet};
use crate::support::gather::Gather;

/// A shorter chain is no faster than its steps.
const SHORTEST: usize = 3;

pub(super) fn write(grid: &Grid<'_>, context: bool, image: &mut Image) {
    let (dfa, mut state) = (grid.dfa, grid.dfa.start());
    if context && state != DEAD {
        let edge = dfa.edges(state).find(|edge| dfa.classes[edge.0 as usize].contains(EDGE));
        state = edge.map_or(DEAD, |edge| edge.1);
    }
    // Past the chain, every byte becomes 0xFF, and that with its bias exceeds the limit.
    let (mut tests, mut states) = ([[0xFF; STEPS], [2; STEPS], [0; STEPS]], vec![state]);
    while states.len() <= STEPS
        && let Some(((bits, first, last), next)) = only_step(dfa, &states)
    {
        let place = states.len() - 1;
        (tests[0][place], tests[1][place]) = (bits, 0x80_u8.wrapping_sub(first));
        tests[2][place] = 0x80 + (last - first);
        states.push(next);
        state = next;
    }
    if states.len() > SHORTEST && dfa.states() < usize::from(u16::MAX) {
        states.resize(STEPS + 1, state);
        let number = |state: &State| {
            grid.order.iter().position(|own| own == state).map_or(0, |index| index as u16 + 1)
        };
        let numbers = states.iter().map(|state| number(state).to_le_bytes()).gather();
        image.put(CHAIN, &[tests.as_flattened(), numbers.as_flattened()].concat());
    }
}

/// The one move over ASCII that goes on from some states, if it reports no match and its bytes are a
/// range once some bits are set: those bits and that range, and its target.
fn only_step(dfa: &Dfa, states: &[State]) -> Option<((u8, u8, u8), State)> {
    let ascii = SymbolSet::range(0, 0x7F);
    let goes_on = |&(class, to): &(u32, State)| {
        let has_threads = || dfa.edges(to).any(|edge| dfa.tag(edge.1) != RESTART);
        dfa.classes[class as usize].first() < Some(0x80)
            && !states.contains(&to)
            && (dfa.tag(to) != RESTART || states.len() == 1 && has_threads())
    };
    let edges = dfa.edges(*states.last()?).filter(goes_on).gather();
    let next = edges.first()?.1;
    if dfa.tag(next) & !RESTART != 0 || edges.iter().any(|edge| edge.1 != next) {
        return None;
    }
    let bytes = dfa.symbols(&edges.iter().map(|edge| edge.0).gather()).intersect(&ascii);
    let test = match *bytes.ranges() {
        [[first, last]] => (0, first as u8, last as u8),
        [[a, b], [first, last]] if (a ^ first, b ^ last) == (0x20, 0x20) && first >= 0x60 => {
            (0x20, first as u8, last as u8)
        }
        _ => return None,
    };
    Some((test, next))
}
