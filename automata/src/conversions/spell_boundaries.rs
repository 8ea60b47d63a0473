//! Unicode word boundaries as look-arounds, which unlike them can be lowered to bytes.
//!
//! `\b` is `(?<=\w)(?!\w)|(?<!\w)(?=\w)`. Any other look is spelt likewise: a branch for the symbols before it that it
//! treats alike, and then those that may follow them.

use crate::conversions::frame_look_around::add_side;
use crate::models::look::{Kind, Look, Sense, surroundings};
use crate::models::nfa::{Label, Nfa, Question, State};
use crate::models::symbols::SymbolSet;
use crate::support::gather::{Gather, grouped};
use crate::{Context, Result};

/// The same automaton over text, without a Unicode word boundary.
pub fn spell_boundaries(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let mut spelt = nfa.without_moves();
    spelt.ranks = nfa.ranks.clone();
    for (from, m) in nfa.all_moves() {
        match &m.label {
            Label::Look(look) if look.is_unicode() => {
                cx.charge(10_000)?;
                add_branches(&mut spelt, (from, m.to), look);
            }
            Label::Question(own) if own.body.has_unicode_look() => {
                let label =
                    Question::label(own.sense, spell_boundaries(&own.body, cx)?, own.length);
                spelt.add_move(from, label, m.to);
            }
            label => spelt.add_move(from, label.clone(), m.to),
        }
    }
    Ok(spelt)
}

fn add_branches(nfa: &mut Nfa, (from, to): (State, State), look: &Look) {
    let sides = surroundings(nfa.unit, &[look]);
    let symbols = |has: &dyn Fn(Kind) -> bool| {
        SymbolSet::union(sides.iter().filter(|side| has(side.0)).map(|side| &side.1))
    };
    for (passing, kinds) in grouped(&sides.iter().map_vec(|side| (look.passing(side.0), side.0))) {
        if passing != 0 {
            let [entry, between] = [(); 2].map(|()| nfa.add_state());
            nfa.add_move(from, Label::Epsilon, entry);
            add_side(
                nfa,
                (entry, between),
                Sense::AHEAD.mirrored(),
                &symbols(&|own| kinds.contains(&own)),
            );
            add_side(
                nfa,
                (between, to),
                Sense::AHEAD,
                &symbols(&|own| look.may_hold(kinds[0], own)),
            );
        }
    }
}
