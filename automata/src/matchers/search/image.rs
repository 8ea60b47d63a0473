//! The tables of a searcher.

use regular_dfa_runtime::kernels::filter::{LEAD_IN, PROBES, SINGLE_BYTES};
use regular_dfa_runtime::portable::table::TEXT;
use regular_dfa_runtime::search::engine::*;

use super::filter::Filter;
use super::{EDGE, INVALID, Search, is_anchored};
use crate::Result;
use crate::layout::{Image, Plan, table};
use crate::models::symbols::{SymbolSet, Unit};

/// The image of a `Searcher`.
pub fn image(search: &Search, plan: Plan) -> Result<Image> {
    let mut dfa = search.dfa.clone();
    // If characters outside ASCII do no more than invalid bytes, nothing needs decoding.
    let wide = Unit::Text.universe().subtract(&SymbolSet::range(0, 0x7F));
    let plain = |class: &SymbolSet| match class.intersect(&wide) {
        part if class.contains(INVALID) => part == wide,
        part => part.is_empty(),
    };
    if dfa.classes.iter().all(plain) {
        dfa.unit = Unit::Bytes;
    }
    let (grid, mut image) = table(&dfa, plan)?;
    let class = |symbol: u32| dfa.class_of(symbol).unwrap_or(dfa.classes.len() as u32);
    image.set(INVALID_CLASS, class(INVALID));
    image.set(EDGE_CLASS, class(EDGE));
    image.set(TEXT, search.text);
    image.set(CONTEXT, search.context);
    let anchored = search.context && is_anchored(&dfa);
    image.set(ANCHORED, anchored);
    if let [_, sweep, reverse] = grid.starts[..] {
        image.set(SWEEP_START, sweep);
        image.set(REVERSE_START, reverse);
    }
    if !anchored {
        image.set(LITERAL, search.filter.is_literal && !search.context);
        image.put(PREFIX, &search.filter.prefix);
        add_filter(&search.filter, plan, &mut image);
    }
    Ok(image)
}

fn add_filter(filter: &Filter, plan: Plan, image: &mut Image) {
    if plan != Plan::Best {
        return;
    }
    let is_single = |set: &[u8; 32]| set.iter().filter(|&&mask| mask != 0).count() == 2;
    image.set(SINGLE_BYTES, filter.probes.iter().all(|(set, _)| is_single(set)));
    let mut records = Vec::new();
    for (set, offset) in &filter.probes {
        let first = |masks: &[u8]| masks.iter().position(|&mask| mask != 0).unwrap_or(0) as u8;
        records.extend_from_slice(set);
        records.extend_from_slice(&[*offset, first(&set[16..]) << 4 | first(&set[..16])]);
    }
    image.put(PROBES, &records);
    if let Some(lead_in) = &filter.lead_in {
        let mut bits = [0; 32];
        for byte in lead_in.iter() {
            bits[byte as usize / 8] |= 1 << (byte % 8);
        }
        image.put(LEAD_IN, &bits);
    }
}
