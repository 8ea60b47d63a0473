//! The automata that find where a value or a frame ends.

use regular_dfa_format::lexer::scanner::BACKS_UP;
use regular_dfa_format::parse::prefix::LONGEST_WORD;
use regular_dfa_format::portable::table::TEXT;

use crate::algebra::product::Operator;
use crate::conversions::thompson::thompson;
use crate::conversions::utf8::dfa_to_bytes;
use crate::layout::{Image, Plan, choose_unit, table};
use crate::matchers::lexer::{Lexicon, Shape, accepts_empty, image_of};
use crate::matchers::rules::winners;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::expr::Expr;
use crate::models::look::{Kind, Look};
use crate::models::symbols::Unit;
use crate::support::gather::Gather;
use crate::support::limits::LOOK_BEHIND;
use crate::{Context, Error, Language, Result};

/// The image of a `LexerProgram` whose one rule is this DFA.
pub fn image(minimal: &Dfa, plan: Plan, cx: &mut Context) -> Result<Image> {
    let mut image = table(&choose_unit(minimal, cx)?, plan)?.1;
    image.set(TEXT, minimal.unit == Unit::Text);
    image.set(BACKS_UP, !minimal.has_bounded_failure());
    Ok(image)
}

/// For rules whose looks see the text after a prefix: the image of a lexer whose first token is the longest prefix, and
/// for each rule whether it is that of any.
pub fn looking(rules: &[Language], plan: Plan, cx: &mut Context) -> Result<(Image, Vec<bool>)> {
    let start = Expr::Look(Look::new(&|before, _| before == Kind::Edge, None));
    let (mut anchored, mut has_words) = (Vec::new(), Vec::new());
    for rule in rules {
        LOOK_BEHIND
            .check(rule.written(cx)?.reach(true).map_or(usize::MAX, |most| most as usize))?;
        let unit = rule.unit();
        let from_start =
            Language::concat(&[Language::from_nfa(thompson(&start, unit, cx)?), rule.clone()], cx)?;
        let rest = Language::all_words(unit.universe(), unit, cx)?;
        let inputs = Language::concat(&[from_start.clone(), rest], cx)?;
        has_words.push(!inputs.nfa(cx)?.trimmed().starts.is_empty());
        anchored.push(from_start);
    }
    let lexicon = Lexicon::new(&anchored, &vec![None; rules.len()], cx)?;
    let shape =
        Shape { variants: rules.len(), batches: None, long_errors: false, takes_text: false };
    let wins = winners(rules.len(), &lexicon.dfa).into_iter().zip(has_words);
    Ok((image_of(&lexicon, shape, plan, cx)?, wins.map_vec(|(wins, has_words)| wins && has_words)))
}

/// What ends the frames of a stream, as the runtime's `Form` has it.
#[derive(Debug)]
pub enum Terminator {
    /// One short word that cannot overlap itself. After a gap, only then does its next occurrence surely end a frame.
    Word(Vec<u8>),
    /// The image of any other language.
    Table(Image),
}

impl Terminator {
    /// It fails for a language that could not end a frame.
    pub fn new(language: &Language, plan: Plan, cx: &mut Context) -> Result<Self> {
        let lexicon = Lexicon::new(std::slice::from_ref(language), &[None], cx)?;
        if lexicon.dfa.start() == DEAD {
            return Err(Error::new("this terminator accepts nothing, so no frame would ever end")
                .help(r#"correct its language, as in `terminator = literal("\r\n")`"#));
        }
        if accepts_empty(&lexicon.languages[0], lexicon.is_framed, cx)? {
            return Err(Error::new(
                "this terminator accepts the empty word, so every frame would be empty",
            )
            .help(r#"subtract it: `… - literal("")`; in a regex, use `+` in place of `*`"#));
        }
        let overlaps = |word: &[u8]| (1..word.len()).any(|shift| word.starts_with(&word[shift..]));
        if !lexicon.is_framed
            && let Some(word) = only_word(&lexicon.dfa, cx)?
                .filter(|word| word.len() <= LONGEST_WORD && !overlaps(word))
        {
            return Ok(Self::Word(word));
        }
        let shape = Shape {
            variants: 1,
            batches: None,
            long_errors: false,
            takes_text: language.unit() == Unit::Text,
        };
        image_of(&lexicon, shape, plan, cx).map(Self::Table)
    }
}

/// The bytes of a minimal DFA's word, if it has just one.
fn only_word(dfa: &Dfa, cx: &mut Context) -> Result<Option<Vec<u8>>> {
    if dfa.classes.iter().any(|class| class.len() > 1) {
        return Ok(None);
    }
    let bytes = dfa_to_bytes(dfa, cx)?;
    let (mut state, mut word) = (bytes.start(), Vec::new());
    while let (0, 1, Some((class, to))) =
        (bytes.tag(state), bytes.edges(state).len(), bytes.edges(state).next())
    {
        let Some(byte) = bytes.classes[class as usize].only() else { return Ok(None) };
        word.push(byte as u8);
        state = to;
    }
    Ok((bytes.edges(state).len() == 0).then_some(word))
}

/// Whether every word of a language has a terminator in it, so that no frame can be one.
pub fn is_always_cut(language: &Language, terminator: &Language, cx: &mut Context) -> Result<bool> {
    if terminator.has_looks() {
        return Ok(false);
    }
    let (unit, both) = Language::all_alone(&[language.clone(), terminator.clone()], cx)?;
    let any = Language::all_words(unit.universe(), unit, cx)?;
    let cut = Language::concat(&[any.clone(), both[1].clone(), any], cx)?;
    Ok(both[0].witness(Operator::Difference, &cut, cx)?.is_none())
}
