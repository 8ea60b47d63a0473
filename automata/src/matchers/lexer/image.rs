//! The tables of a lexer.

use regular_dfa_format::lexer::scanner::{BACKS_UP, LONG_ERRORS, SKIP, TAGS};
use regular_dfa_format::portable::table::{CONTEXT, TEXT};

use super::Lexicon;
use super::restarts::Lowered;
use super::unframed::Unframed;
use crate::layout::classes::fits_table;
use crate::layout::image::integers;
use crate::layout::{Image, Plan, choose_unit, runs, table};
use crate::models::dfa::Dfa;
use crate::models::symbols::Unit;
use crate::support::gather::Gather;
use crate::support::limits::SEARCH_CLASSES;
use crate::{Context, Result};

/// The least work allowed for lowering a lexer, as states for `Context::attempt`.
const LOWERING_EFFORT: usize = 250;

/// What a lexer's table is for.
#[derive(Clone, Copy)]
pub struct Shape<'a> {
    /// Rules from this index on are skipped.
    pub variants: usize,
    /// The automaton for batches, if it may lex in those.
    pub batches: Option<&'a Unframed>,
    /// The option `long_errors`.
    pub long_errors: bool,
    /// Whether its input may be text, so that an error has to cover whole characters.
    pub takes_text: bool,
}

/// The image of a plain lexer, from the DFA that `combine` made.
pub fn image(minimal: &Dfa, variants: usize, plan: Plan, cx: &mut Context) -> Result<Image> {
    let (unframed, takes_text) = (Unframed::new(minimal, false, cx)?, minimal.unit == Unit::Text);
    let lexicon = Lexicon::of(minimal.clone(), false, Vec::new());
    image_of(
        &lexicon,
        Shape { variants, batches: Some(&unframed), long_errors: false, takes_text },
        plan,
        cx,
    )
}

/// The image of any lexer.
pub fn image_of(
    lexicon: &Lexicon,
    shape: Shape<'_>,
    plan: Plan,
    cx: &mut Context,
) -> Result<Image> {
    let &Lexicon { dfa: ref minimal, is_framed, ref questions, .. } = lexicon;
    if is_framed && !fits_table(minimal.unit, minimal.symbol_classes()) {
        return Err(SEARCH_CLASSES.error().help(
            "lex words as one variant, or do without anchors, word boundaries, look-around and `followed_by`",
        ));
    }
    let stepped = if is_framed { minimal.clone() } else { choose_unit(minimal, cx)? };
    let (grid, mut image) = table(&stepped, plan)?;
    image.set(TEXT, shape.takes_text);
    image.set(CONTEXT, is_framed);
    image.set(LONG_ERRORS, shape.long_errors);
    image.set(BACKS_UP, !minimal.has_bounded_failure());
    let rule = |&tag: &u32| if tag as usize > shape.variants { SKIP } else { tag as u16 - 1 };
    image.put(TAGS, &integers(&grid.tags.iter().map_vec(|tag| rule(tag).into()), 2));
    image.for_streams = Some(grid.states_before(&|tag| tag != 0 && rule(&tag) != SKIP, 0));
    if plan == Plan::Best {
        runs::write(&grid, &|_| true, &mut image);
    }
    if let Some(questions) = questions {
        questions.write(plan, &mut image)?;
    }
    // A memo takes the room of a batch.
    let has_room = !questions.as_ref().is_some_and(|questions| questions.has_endless());
    if let Some(unframed) = shape.batches.filter(|_| plan == Plan::Best && has_room) {
        add_batches(unframed, shape.variants, &mut image, cx);
    }
    Ok(image)
}

fn add_batches(unframed: &Unframed, variants: usize, image: &mut Image, cx: &mut Context) {
    // Batches step through bytes. They take the longest characters that add few states: all of
    // them, those of two bytes, or only ASCII.
    let states = unframed.dfa.states();
    for (bytes, most) in [(4, 2 * states + 16), (2, states + 200), (1, states)] {
        let lowered = cx.attempt(most.max(LOWERING_EFFORT), |cx| Lowered::new(unframed, bytes, cx));
        if lowered.is_some_and(|restarts| {
            restarts.has_at_most(most) && restarts.write(variants, image).is_some()
        }) {
            break;
        }
    }
}
