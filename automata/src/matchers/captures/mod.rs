//! What finds the groups of a match: nothing where they lie at fixed distances, else a tagged DFA,
//! else the simulation.

pub(crate) mod determinize;
pub(crate) mod fixed;
pub mod passes;
mod registers;

use regular_dfa_format::captures::*;

use crate::conversions::alphabet::Alphabet;
use crate::conversions::grouped::Grouped;
use crate::conversions::thompson::Detail;
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::classes::fits_table;
use crate::layout::image::integers;
use crate::layout::{Image, Plan, runs, table};
use crate::matchers::budget::Budget;
use crate::matchers::questions::Questions;
use crate::matchers::search::Engine;
use crate::matchers::simulation;
use crate::models::expr::{Expr, Pattern};
use crate::models::look::Look;
use crate::models::nfa::Nfa;
use crate::models::symbols::END;
use crate::support::gather::Gather;
use crate::{Context, Result};
use determinize::{Span, Tagged, determinize};
use fixed::{Base, Distances};

/// The image of the groups of a match that a search has found, and whether it can tell by itself
/// that a span is no match.
pub fn of_search(
    pattern: &Pattern,
    engine: Engine,
    plan: Plan,
    cx: &mut Context,
) -> Result<(Image, bool)> {
    let wanted = &vec![true; pattern.groups.len()];
    match without_outer_questions(pattern) {
        Some(inner) => {
            Ok((image(Grouped::Regex(&inner), wanted, Span::Token, engine, plan, cx)?.0, false))
        }
        None => image(Grouped::Regex(pattern), wanted, Span::Found, engine, plan, cx),
    }
}

/// The image of some groups of a word that is known to match.
pub fn of_word(
    pattern: Grouped<'_>,
    wanted: &[bool],
    engine: Engine,
    plan: Plan,
    cx: &mut Context,
) -> Result<Image> {
    let (span, inner) = match pattern {
        _ if !pattern.sees_context(cx) => (Span::Whole, None),
        Grouped::Regex(own) => (Span::Token, without_outer_questions(own)),
        Grouped::Composed(_) => (Span::Token, None),
    };
    Ok(image(inner.as_ref().map_or(pattern, Grouped::Regex), wanted, span, engine, plan, cx)?.0)
}

/// A question at either end of a pattern holds for every path through a known match. `None` if there is none.
fn without_outer_questions(pattern: &Pattern) -> Option<Pattern> {
    fn strip(expr: &mut Expr, at_end: bool, has_changed: &mut bool) -> bool {
        let is_more_than_looks =
            expr.contains(&|own| matches!(own, Expr::Symbols(_) | Expr::Group(..)));
        match expr {
            Expr::Concat(parts) if at_end => {
                parts.iter_mut().rev().all(|own| strip(own, at_end, has_changed))
            }
            Expr::Concat(parts) => parts.iter_mut().all(|own| strip(own, at_end, has_changed)),
            Expr::Group(_, body) => strip(body, at_end, has_changed),
            _ if is_more_than_looks => false,
            _ => {
                if expr.contains(&|own| matches!(own, Expr::Question(..))) {
                    (*expr, *has_changed) = (Expr::Look(Look::always()), true);
                }
                true
            }
        }
    }
    let mut expr = Some(&pattern.expr).filter(|own| own.has_look_around())?.clone();
    let mut has_changed = false;
    for at_end in [false, true] {
        strip(&mut expr, at_end, &mut has_changed);
    }
    has_changed
        .then(|| Pattern { groups: pattern.groups.clone(), ..Pattern::new(expr, pattern.unit) })
}

fn image(
    pattern: Grouped<'_>,
    wanted: &[bool],
    span: Span,
    engine: Engine,
    plan: Plan,
    cx: &mut Context,
) -> Result<(Image, bool)> {
    let distances = Distances::new(pattern, wanted);
    let mut image = Image::default();
    if engine == Engine::Best {
        let by_characters =
            distances.needs_table().then(|| Distances::in_characters(pattern, wanted)).flatten();
        if by_characters.is_some() || !distances.needs_table() {
            let (distances, characters) = by_characters.unwrap_or((distances, 0));
            image.set(CHARACTERS, characters);
            put_slots(&distances, &|_| NEVER, &mut image);
            return Ok((image, false));
        }
    }
    let tabulate = |budget: Budget, cx: &mut Context| {
        let source = source(pattern, &distances, cx)?;
        if source.decodes_for_looks() {
            return Ok(None);
        }
        let tagged =
            determinize(&source, span, budget, cx)?.filter(|tagged| budget.holds(&tagged.dfa));
        let Some((tagged, mut image)) =
            tagged.and_then(|own| write(&own, &distances, plan).map(|image| (own, image)))
        else {
            return Ok(None);
        };
        if let Some(questions) = Questions::new(&tagged.questions, source.unit, cx)? {
            questions.write(plan, &mut image)?;
        }
        Ok(Some(image))
    };
    let budget =
        if engine == Engine::Best { Budget::for_size(pattern.size(), cx) } else { Budget::ALL };
    if !matches!(engine, Engine::Simulation | Engine::SmallCache)
        && let Some(image) = tabulate(budget, cx)?
    {
        return Ok((image, true));
    }
    let slots = (0..2 * wanted.len()).map_vec(|slot| wanted[slot / 2]);
    match simulation::of_pattern(pattern, &slots, cx) {
        Ok(program) => image = program.image(plan)?,
        // What is too large to simulate can still have a table within the limits.
        Err(error) => image = tabulate(Budget::ALL, cx)?.ok_or(error)?,
    }
    engine.limit_cache(&mut image);
    Ok((image, true))
}

/// The automaton that marks the slots which lie at no fixed distance.
fn source(pattern: Grouped<'_>, distances: &Distances, cx: &mut Context) -> Result<Nfa> {
    let mut source = pattern.nfa(Detail::of_slots(&distances.marked()), cx)?;
    let is_lowered = !fits_table(source.unit, &Alphabet::new(&source, cx)?.partition.classes);
    if is_lowered && !source.has_unicode_look() {
        source = nfa_to_bytes(&source, cx)?;
    }
    Ok(source)
}

fn put_slots(distances: &Distances, register: &dyn Fn(u32) -> u8, image: &mut Image) {
    let rules = distances.slots.iter().map(|&(base, distance)| {
        let register = match base {
            Base::Start => MATCH_START,
            Base::End => MATCH_END,
            Base::Never => NEVER,
            Base::Slot(slot) => register(slot),
        };
        (distance << 8 | i32::from(register)).to_le_bytes()
    });
    image.put(SLOTS, rules.gather().as_flattened());
}

/// `None` if the copies are too many for the format.
fn write(tagged: &Tagged, distances: &Distances, plan: Plan) -> Option<Image> {
    let (grid, mut image) = table(&tagged.dfa, plan).ok()?;
    let (mut entries, mut copies) = (Vec::new(), Vec::new());
    for action in &tagged.actions {
        entries.push(match action.copies[..] {
            [] => (UNUSED, 0),
            [[register, HERE]] => (register, 0),
            _ => {
                let first = u16::try_from(copies.len()).ok()?;
                copies.extend_from_slice(&action.copies);
                copies.push([MATCH_START; 2]);
                (HERE, first)
            }
        });
    }
    let mut states = vec![(UNUSED, 0)];
    for &tag in &grid.tags {
        states.push(entries[tag as usize - 1]);
    }
    image.put(SETS, &states.iter().map_vec(|state| state.0));
    if !copies.is_empty() {
        image.put(FIRST_COPY, &integers(&states.iter().map_vec(|state| state.1.into()), 2));
        image.put(COPIES, copies.as_flattened());
    }
    image.set(REGISTERS, tagged.registers as u32);
    image.set(
        END_CLASS,
        tagged.dfa.class_of(END).unwrap_or(tagged.dfa.symbol_classes().len() as u32),
    );
    image.set(CONTEXT, tagged.context);
    put_slots(distances, &|slot| tagged.register_of(slot), &mut image);
    if plan != Plan::Portable {
        runs::write(&grid, &|state| tagged.action(state).copies.is_empty(), &mut image);
    }
    Some(image)
}
