//! The tables of a searcher.

use regular_dfa_runtime::kernels::filter::{MASKED, PROBES};
use regular_dfa_runtime::kernels::grams::{GRAM_LENGTH, GRAM_STRIDE, GRAMS};
use regular_dfa_runtime::portable::classes::MULTIBYTE;
use regular_dfa_runtime::portable::table::TEXT;
use regular_dfa_runtime::search::automaton::CONTEXT;
use regular_dfa_runtime::search::program::*;

use super::covered::covered;
use super::determinize::OVERFLOW as OVERFLOW_TAG;
use super::strategy::WEAK;
use super::{Probes, Search};
use crate::Result;
use crate::layout::{Image, Plan, runs, table};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::symbols::Unit;
use crate::support::gather::{Gather, sorted_by};

/// What tries may waste, in bytes of a guard: behind a weak filter if the guard is a sweep, and else.
const ALLOWANCES: (u32, u32) = (48, 256);

/// The image of a `Searcher`.
pub fn image(search: &Search, plan: Plan) -> Result<Image> {
    let dfa =
        search.without_sweep.as_ref().filter(|_| plan == Plan::Portable).or(search.dfa.as_ref());
    let mut image = match dfa {
        Some(dfa) => automata(search, dfa, plan)?,
        None => Image::default(),
    };
    image.set(STRATEGY, search.strategy);
    image.set(TEXT, search.text);
    image.set(EMPTY_INSIDE, search.empty_inside);
    image.set(MIN_LENGTH, search.lengths.0);
    image.set(MAX_LENGTH, search.lengths.1.unwrap_or(u32::MAX));
    image.put(PREFIX, &search.prefix);
    let has_sweep = dfa.is_some_and(|dfa| dfa.starts.len() > 1);
    if has_sweep || search.simulation.is_some() || search.strategy == LITERAL {
        image.set(
            ALLOWANCE,
            if has_sweep && search.cost >= WEAK { ALLOWANCES.0 } else { ALLOWANCES.1 },
        );
    }
    if let Some(simulation) = &search.simulation {
        image.put_part(SIMULATION, &simulation.image(plan));
    }
    if plan != Plan::Portable {
        add_aids(search, plan, &mut image)?;
        if search.without_sweep.is_some() {
            image.for_small_targets = Some(Box::new(self::image(search, Plan::Portable)?));
        }
    }
    Ok(image)
}

fn automata(search: &Search, dfa: &Dfa, plan: Plan) -> Result<Image> {
    let (dfa, context) = without_idle_context(dfa, search.context);
    let (grid, mut image) = table(&dfa, plan)?;
    image.set(CONTEXT, context);
    image.set(
        OVERFLOW,
        grid.tags.iter().position(|&tag| tag == OVERFLOW_TAG).map_or(0, |index| index as u32 + 1),
    );
    if let [_, sweep, reverse] = grid.starts[..] {
        image.set(SWEEP_START, sweep);
        image.set(REVERSE_START, reverse);
    }
    if plan != Plan::Portable {
        super::chain::write(&grid, context, &mut image);
        runs::write(&grid, &|_| true, search.strategy != ANCHORED, &mut image);
        if search.strategy == ANCHORED {
            let start =
                if context { grid.next(grid.starts[0], grid.classes.edge) } else { grid.starts[0] };
            let mut bits = [0; 32];
            for (byte, &class) in grid.classes.of_bytes.iter().enumerate() {
                bits[byte / 8] |=
                    u8::from(class == MULTIBYTE || grid.next(start, class) != 0) << (byte % 8);
            }
            image.put(MATCHED_BYTES, &bits);
        }
        let covered = if search.strategy == TRIES && !grid.tags.contains(&OVERFLOW_TAG) {
            covered(&dfa, context)
        } else {
            Vec::new()
        };
        if covered.iter().filter(|&&is_covered| is_covered).count() > 1 {
            let flags = grid.order.iter().map(|&state| u8::from(covered[state as usize]));
            image.put(COVERED, &[0].into_iter().chain(flags).gather());
        }
    }
    Ok(image)
}

/// Skips the step over the symbol before a match, if no start depends on it.
fn without_idle_context(dfa: &Dfa, context: bool) -> (Dfa, bool) {
    let mut dfa = dfa.clone();
    let entered = |&start: &u32| {
        let row = dfa.row(start);
        row.first().copied().filter(|&first| first != DEAD && row.iter().all(|&to| to == first))
    };
    // A symbol in no class would lead nowhere.
    let is_total = dfa.classes.iter().map(|class| class.len()).sum::<usize>()
        > dfa.unit.universe().len() + usize::from(dfa.unit == Unit::Text);
    let starts = dfa.starts.iter().filter_map(entered).gather();
    if context && is_total && starts.len() == dfa.starts.len() {
        dfa.starts = starts;
        return (dfa, false);
    }
    (dfa, context)
}

fn add_aids(search: &Search, plan: Plan, image: &mut Image) -> Result<()> {
    image.set(CANDIDATES, search.candidates);
    add_probes(&search.probes, image);
    if let Some(grams) = &search.grams {
        image.set(GRAM_LENGTH, grams.length as u32);
        image.set(GRAM_STRIDE, grams.stride as u32);
        image.put(GRAMS, grams.words.iter().map(|word| word.to_le_bytes()).gather().as_flattened());
    }
    let mut gate = Image::default();
    add_probes(&search.gate, &mut gate);
    image.put_part(GATE, &gate);
    if let Some((dfa, context)) = &search.helper {
        let (_, mut helper) = table(dfa, plan)?;
        helper.set(CONTEXT, *context);
        image.put_part(HELPER, &helper);
    }
    if let Some(dfa) = &search.confirmer {
        image.put_part(CONFIRMER, &table(dfa, plan)?.1);
    }
    if let Some(spans) = &search.spans {
        image.put_part(HELPER, &spans.image());
    }
    if search.candidates == SCOUTED {
        image.put(MATCHED_BYTES, &search.matched_bytes);
    }
    Ok(())
}

fn add_probes(probes: &Probes, image: &mut Image) {
    image.set(MASKED, probes.is_masked);
    let mut records = Vec::new();
    for (set, offset) in sorted_by(&probes.sets, &|probe| !u32::from(probe.1)) {
        records.extend_from_slice(&set);
        records.push(offset);
    }
    image.put(PROBES, &records);
}
