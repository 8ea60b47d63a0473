//! The program that stands in for a DFA which is too large.

mod compile;

use std::rc::Rc;

use regular_dfa_format::simulation::lazy::CLASS_COUNT;
use regular_dfa_format::simulation::program::*;

use crate::conversions::alphabet::Alphabet;
use crate::conversions::grouped::Grouped;
use crate::conversions::thompson::Detail;
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::classes::{ClassMap, fits_table, stepped_unit};
use crate::layout::image::{bits, integers};
use crate::layout::{Image, Plan};
use crate::matchers::questions::Questions;
use crate::models::look::{Kind, Look, Side, surroundings};
use crate::models::nfa::{Label, Nfa, Question};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::support::limits::SEARCH_CLASSES;
use crate::{Context, Language, Result};
use compile::{Code, compile};

/// The words of a lazy DFA's cache: at least so many, and so many for each state of the program.
const CACHE_WORDS: (usize, usize) = (1 << 19, 128);

/// A compiled simulation.
pub(crate) struct Program {
    /// All but the map of classes.
    image: Image,
    unit: Unit,
    classes: Vec<SymbolSet>,
    /// The characters of each kind, if it reads bytes and its looks need those.
    character_kinds: Option<Vec<SymbolSet>>,
    pub(crate) questions: Option<Rc<Questions>>,
}

impl Program {
    pub(crate) fn image(&self, plan: Plan) -> Result<Image> {
        let mut image = self.image.clone();
        ClassMap::new(stepped_unit(self.unit, &self.classes), &self.classes)
            .write(plan != Plan::Portable, &mut image);
        if let Some(kinds) = &self.character_kinds {
            let mut map = Image::default();
            ClassMap::new(Unit::Text, kinds).write(plan != Plan::Portable, &mut map);
            image.put_part(CHARACTER_KINDS, &map);
        }
        if let Some(questions) = &self.questions {
            questions.write(plan, &mut image)?;
        }
        // The lazy DFA cannot ask.
        if plan == Plan::Portable || self.questions.is_some() {
            image.cache_words = 0;
        }
        Ok(image)
    }
}

pub(crate) fn of_search(language: &Language, longest: bool, cx: &mut Context) -> Result<Program> {
    let mut program = match language.pattern() {
        Some(pattern) => of_pattern(Grouped::Regex(pattern), &[], cx)?,
        None => of_nfa(language.written(cx)?.clone(), cx)?,
    };
    program.image.set(LONGEST, longest);
    Ok(program)
}

/// The program of a regex, which records the slots that are true.
pub(crate) fn of_pattern(
    pattern: Grouped<'_>,
    slots: &[bool],
    cx: &mut Context,
) -> Result<Program> {
    let mut source = pattern.nfa(Detail { counts: true, ..Detail::of_slots(slots) }, cx)?;
    // Only whole characters can be counted.
    if !fits_table(source.unit, &Alphabet::new(&source, cx)?.partition.classes) {
        source = pattern.nfa(Detail::of_slots(slots), cx)?;
    }
    of_nfa(source, cx)
}

fn of_nfa(mut source: Nfa, cx: &mut Context) -> Result<Program> {
    // The kinds of characters tell nothing of the bytes that a look-around names.
    let decodes = source.decodes_for_looks();
    source.relabel(&|label| match label {
        Label::Look(Look::Beside(beside)) if decodes => {
            Some(Question::of_symbol(beside, Unit::Bytes))
        }
        _ => None,
    });
    let mut alphabet = Alphabet::new(&source, cx)?;
    if !fits_table(source.unit, &alphabet.partition.classes) {
        if source.unit == Unit::Bytes || source.has_unicode_look() {
            return Err(SEARCH_CLASSES.error());
        }
        source = nfa_to_bytes(&source, cx)?;
        alphabet = Alphabet::new(&source, cx)?;
    }
    cx.charge(100 * source.size())?;
    let compiled = compile(&source, &alphabet)?;
    let Code { entry, states, .. } = compiled;
    let classes = alphabet.partition.classes.clone();
    let (mut image, set_bytes) = (Image::default(), classes.len().div_ceil(8));
    let mut code = Vec::new();
    for this in &compiled.instructions {
        code.extend_from_slice(&[this.operation, this.endless.into()]);
        for value in &[this.argument, this.next, this.other, this.guard, this.min, this.max] {
            code.extend_from_slice(&value.to_le_bytes());
        }
    }
    let mut sets = Vec::new();
    for set in 0..compiled.sets.len() as u32 {
        sets.extend_from_slice(&integers(compiled.sets.get(set), 4)[..set_bytes]);
    }
    image.put(INSTRUCTIONS, &code);
    image.put(SETS, &sets);
    if !compiled.looks.is_empty() {
        write_looks(&compiled.looks, &alphabet, source.unit, &mut image, cx)?;
    }
    image.set(SET_BYTES, set_bytes as u32);
    image.set(STATES, states as u32);
    image.set(ENTRY, entry);
    image.set(CLASS_COUNT, classes.len() as u32 + 1);
    image.cache_words = CACHE_WORDS.0.max(CACHE_WORDS.1 * states);
    let character_kinds = source.decodes_for_looks().then(|| {
        let mut sets = vec![SymbolSet::union([]); Kind::ALL.len()];
        for (kind, symbols) in surroundings(Unit::Text, &compiled.looks) {
            sets[kind as usize] = symbols;
        }
        sets
    });
    let questions = Questions::new(&alphabet.questions, source.unit, cx)?;
    Ok(Program { image, unit: source.unit, classes, character_kinds, questions })
}

/// To a program, a kind is a side. The first side of each [`Kind`] has the number of that.
fn write_looks(
    looks: &[&Look],
    alphabet: &Alphabet,
    unit: Unit,
    image: &mut Image,
    cx: &mut Context,
) -> Result<()> {
    let (mut sides, mut is_taken) =
        (Kind::ALL.iter().map_vec(|&kind| Side { kind, symbol: 0 }), [false; Kind::ALL.len()]);
    let mut kinds = vec![0; alphabet.partition.classes.len()];
    for &(side, ref classes) in &alphabet.sides {
        let mut number = side.kind as usize;
        if std::mem::replace(&mut is_taken[number], true) {
            number = sides.len();
            sides.push(side);
        }
        sides[number] = side;
        let kind = if (side.kind, unit) == (Kind::UnicodeWord, Unit::Bytes) {
            BY_CHARACTER
        } else {
            number as u8
        };
        classes.iter().for_each(|&class| kinds[class as usize] = kind);
    }
    SEARCH_CLASSES.check(sides.len())?;
    cx.charge(4 * looks.len() * sides.len() * sides.len())?;
    let mut holds = Vec::new();
    for look in looks {
        for &before in &sides {
            sides.iter().map(|&after| look.holds(before, after)).push_to(&mut holds);
        }
    }
    image.put(KINDS, &kinds);
    image.put(LOOKS, &bits(holds.into_iter()));
    image.set(KIND_COUNT, sides.len() as u32);
    Ok(())
}
