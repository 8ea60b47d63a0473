//! Fields that cannot be what was meant.
//!
//! Each keeps its meaning and gets a warning, with a short input that shows the harm. That input is
//! one that the rule wins, and what the field gets from it is worked out as the matcher would.

use std::ops::Range;

use regular_dfa_automata::algebra::shortest_word::Word;
use regular_dfa_automata::matchers::parse::Samples;
use regular_dfa_automata::models::dfa::Dfa;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language, Result};
use regular_dfa_syntax::read::regex;

use super::reading::Reading;
use super::scalar::{Kind, Scalar};
use super::shape::List;

const IF_MEANT: &str = "If that is meant, put `#[allow(deprecated)]` on the field";

/// What the doubts of one derive share.
#[derive(Default)]
pub struct Doubter {
    /// A budget of work that is not the user's. Once it is spent, nothing more is doubted.
    pub cx: Context,
    /// The regexes that have been needed so far.
    known: Vec<(String, Language)>,
}

/// The DFA of all the rules and the tag of one, if a word alone decides which wins.
pub type Winner<'a> = Option<(&'a Dfa, u32)>;

/// One field of one rule.
pub struct Case<'a> {
    pub label: String,
    pub reading: &'a Reading,
    /// Its type or that of its items, if that is known and no `with` converts it.
    pub scalar: Option<Scalar>,
    pub is_optional: bool,
    /// If it takes every pass.
    pub list: Option<&'a List>,
    /// Of the rule.
    pub language: &'a Language,
    /// For its group, or for the whole input if it takes that.
    pub samples: &'a Samples,
    /// Whether it is a lone field, and its group has no name.
    pub is_bare: bool,
    pub winner: Winner<'a>,
}

impl Case<'_> {
    /// What the group matches in each of its passes, if the rule wins the input.
    pub fn passes(&self, input: &Word) -> Option<Vec<Word>> {
        let wins =
            self.winner.is_none_or(|(dfa, tag)| dfa.tag_of(input.over(dfa.unit).symbols) == tag);
        let part =
            |range: Range<usize>| Word { unit: input.unit, symbols: input.symbols[range].to_vec() };
        Some(self.samples.passes(&input.symbols).filter(|_| wins)?.into_iter().map_vec(part))
    }

    /// The text that the field converts, if the rule wins the input and the group takes part.
    fn text(&self, input: &Word) -> Option<String> {
        self.passes(input)?.last().map(Word::text)
    }

    pub fn shown(&self, word: &Word) -> Word {
        word.over(self.language.unit())
    }
}

pub fn ascii(symbols: &str) -> SymbolSet {
    SymbolSet::of(symbols.bytes().map(u32::from))
}

type Check = fn(&mut Doubter, &Case<'_>, &Scalar) -> Result<Option<String>>;

impl Doubter {
    /// The warning for a field, if it deserves one.
    pub fn doubt(&mut self, case: &Case<'_>) -> Result<Option<String>> {
        let doubt = match case.list {
            Some(list) => Self::list(case, list),
            None => self.repeated(case)?,
        };
        let (None, Some(scalar)) = (&doubt, &case.scalar) else { return Ok(doubt) };
        let checks: &[Check] = match case.reading {
            Reading::Plain => &[
                Self::only_brackets,
                Self::unconvertible,
                Self::hexadecimal,
                Self::raw,
                Self::empty,
            ],
            Reading::Radix(_) | Reading::Scale(_) => &[Self::only_brackets, Self::empty],
            _ => &[],
        };
        for check in checks {
            if let Some(doubt) = check(self, case, scalar)? {
                return Ok(Some(doubt));
            }
        }
        Ok(None)
    }

    /// Runs `work` on another budget.
    pub fn within<T>(&mut self, cx: &mut Context, work: impl FnOnce(&mut Self) -> T) -> T {
        // The regexes here are not the user's, so no alphabet cuts them down.
        let alphabet = cx.alphabet.take();
        std::mem::swap(&mut self.cx, cx);
        let result = work(self);
        std::mem::swap(&mut self.cx, cx);
        cx.alphabet = alphabet;
        result
    }

    fn language(&mut self, pattern: &str) -> Result<Language> {
        if let Some((_, language)) = self.known.iter().find(|(known, _)| known == pattern) {
            return Ok(language.clone());
        }
        let language = regex::language(pattern, Unit::Text, &mut self.cx)?;
        self.known.push((pattern.to_owned(), language.clone()));
        Ok(language)
    }

    /// The first verdict of `judge` on the inputs that [`Samples::find`] tries, with regexes for the passes.
    pub fn find<T>(
        &mut self,
        samples: &Samples,
        passes: &[&str],
        judge: &mut dyn FnMut(&Word) -> Option<T>,
    ) -> Result<Option<T>> {
        let mut found = None;
        self.search(samples, passes, &mut |input| {
            found = judge(input);
            found.is_some()
        })?;
        Ok(found)
    }

    fn search(
        &mut self,
        samples: &Samples,
        passes: &[&str],
        judge: &mut dyn FnMut(&Word) -> bool,
    ) -> Result<bool> {
        let languages = passes.iter().try_map_vec(|pattern| self.language(pattern))?;
        let mut wanted = Vec::new();
        for language in &languages {
            wanted.push(language.minimal(&mut self.cx)?);
        }
        samples.find(&wanted, &mut self.cx, judge)
    }

    /// `"([^"]|x)+"`
    fn repeated(&mut self, case: &Case<'_>) -> Result<Option<String>> {
        if !case.samples.can_repeat() {
            return Ok(None);
        }
        let fix = match case.language.pattern() {
            Some(_) => "put the repetition inside the group, as in `((?:…)+)`",
            None => {
                "write the repetition inside the group, as in `regex(\"(?<name>(?:…)+)\")`, and use each name once"
            }
        };
        self.find(case.samples, &["(?s).+", "(?s).*"], &mut |input| {
            let passes = case.passes(input)?;
            let (last, earlier) = passes.split_last()?;
            earlier.iter().any(|pass| !pass.symbols.is_empty()).then(|| format!(
                "the group of the field `{}` is repeated, and the field keeps only its last pass: {} gives {}; {fix}; for every pass, make the field a list: `Vec<T>`, `heapless::Vec<T, N>` or `[T; N]`. {IF_MEANT}",
                case.label, case.shown(input), case.shown(last)
            ))
        })
    }

    /// `([0-9,]+)` into a `Vec<u8>`, and `(?:,([0-9]+)?)*` into a `Vec<Option<u8>>`.
    fn list(case: &Case<'_>, list: &List) -> Option<String> {
        let label = &case.label;
        if !case.samples.can_repeat() && !list.is_array {
            return Some(format!(
                "the group of the list `{label}` is not repeated, so the list never has a second item; put a group around \
                 one item and repeat that, as in `(?:([0-9]+),?)+`, or take the text as a `&str` or a `&[u8]`. {IF_MEANT}"
            ));
        }
        (list.has_optional_items && case.samples.alone().passes(&[]).is_none()).then(|| format!(
            "no item of the list `{label}` is ever `None`: that stands for an empty pass, and a group that takes no part \
             gives no item; let the group be empty, as in `([0-9]*)`. {IF_MEANT}"
        ))
    }

    /// `-?(0|[1-9][0-9]*)`
    fn only_brackets(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        // Where other symbols can stand around the group, it is there to leave them out.
        let others = SymbolSet::range(0, 0x7F).subtract(&ascii("0123456789+-._eE"));
        if !case.is_bare
            || case.list.is_some()
            || !scalar.is_number()
            || !case.samples.symbols_outside().intersect(&others).is_empty()
        {
            return Ok(None);
        }
        let whole = Samples::of_whole(case.language, &mut self.cx)?;
        // Without the type's range, the first tries are not all spent on one digit.
        let numbers = if matches!(scalar.kind, Kind::Float { .. }) || case.reading.is_number() {
            scalar.syntax()
        } else {
            "[+-]?[0-9]+".into()
        };
        self.find(&whole, &[&numbers], &mut |input| {
            let meant = scalar.number(&input.text())?;
            let outcome = match case.passes(input)?.last().map(|group| scalar.number(&group.text())) {
                Some(Some(value)) if value == meant => return None,
                Some(Some(value)) => format!("gives {value}"),
                Some(None) => "is an error".into(),
                None => "gives `None`".into(),
            };
            Some(format!(
                "the field `{}` takes only the first group, so {} {outcome} although all of it is a number; if the brackets \
                 only group, write `(?:…)` for each, and the field takes the whole match. If the part is meant, name it: `(?<name>…)`",
                case.label, case.shown(input)
            ))
        })
    }

    /// `0x[0-9]+`
    fn unconvertible(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        Ok(self.never_converts(case, scalar)?.map(|input| format!(
            "no text that the field `{}` can get converts to `{}`, so {input} is an error; put a group around just the value, \
             give the field a type that holds it, or say how to read it with `radix`, `scale`, `le`, `be` or `with = function`",
            case.label, scalar.name
        )))
    }

    /// A shortest input for the field, if none of its texts converts.
    pub fn never_converts(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<Word>> {
        // Nearly always one of the first texts converts, which spares building the type's syntax.
        let alone = case.samples.alone();
        let mut converts = |word: &Word| scalar.converts(&word.text());
        // A character of several bytes is more than the one symbol that its syntax has.
        if scalar.kind == Kind::Char && !case.samples.symbols_inside().is_ascii()
            || self.search(&alone, &[], &mut converts)?
            || self.search(&alone, &[&scalar.syntax()], &mut |_| true)?
        {
            return Ok(None);
        }
        self.find(case.samples, &["(?s).*"], &mut |input| {
            case.text(input).map(|_| case.shown(input))
        })
    }

    /// `[0-9A-F]{4}`
    fn hexadecimal(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        let symbols = case.samples.symbols_inside().intersect(&SymbolSet::range(0, 0x7F));
        let letters = ["abcdef", "ABCDEF"]
            .into_iter()
            .find(|letters| ascii(letters).subtract(&symbols).is_empty());
        let signs = symbols.subtract(&ascii("0123456789abcdefABCDEF+-"));
        let Some(letters) =
            letters.filter(|_| scalar.is_number() && signs.subtract(&ascii("xX#_")).is_empty())
        else {
            return Ok(None);
        };
        let narrow = if signs.is_empty() { "" } else { "put a group around just the digits, and " };
        let fix = match scalar.kind {
            Kind::Integer { .. } => "put `#[regular(radix = 16)]` on the field",
            _ => "convert it with `#[regular(with = function)]`",
        };
        let misread = self.find(case.samples, &["0*[1-9][0-9]+"], &mut |input| {
            let (text, end) = (case.text(input)?, case.samples.passes(&input.symbols)?.last()?.end);
            // The digits are hexadecimal only if a letter could stand for the last.
            let mut other = input.symbols.clone();
            other[end.checked_sub(1)?] = letters.as_bytes()[0].into();
            case.samples.passes(&other)?;
            Some(format!("{} gives {}, not 0x{text}", case.shown(input), scalar.number(&text)?))
        })?;
        let harm = match misread {
            Some(harm) => Some(harm),
            None => self.refused(case, scalar, "(?s).*[a-dA-DfF].*")?,
        };
        Ok(harm.map(|harm| format!(
            "the field `{}` is read in decimal, but its digits are hexadecimal: {harm}; {narrow}{fix}. {IF_MEANT}",
            case.label
        )))
    }

    /// `(?s).`
    fn raw(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        let (symbols, over_bytes) =
            (case.samples.symbols_inside(), case.language.unit() == Unit::Bytes);
        // Text up to a delimiter has a gap in its symbols, and so has a line of text.
        let all =
            if over_bytes { SymbolSet::union([&symbols, &ascii("\n")]) } else { symbols.clone() };
        let is_any = matches!(all.ranges(), [[0 | 1, _]] | [[0 | 1, 0xD7FF], [0xE000, _]]);
        if !scalar.is_number() || !is_any {
            return Ok(None);
        }
        let (fewest, most) = case.samples.lengths(&mut self.cx)?;
        if most.is_none() && !(over_bytes && symbols.contains(b'\n'.into())) {
            return Ok(None);
        }
        let bytes = if over_bytes { "" } else { "make the pattern a byte string, and " };
        let fix = match scalar.width() {
            Some(width) if (fewest, most) == (width, Some(width)) => {
                "put `#[regular(be)]` on the field, or `#[regular(le)]` if its lowest byte comes first"
            }
            _ => {
                "make the field a `&[u8]`, or give it a `#[regular(with = function)]` that takes one"
            }
        };
        let misread = self.find(case.samples, &["[0-9]+"], &mut |input| {
            let value = scalar.number(&case.text(input)?)?;
            Some(format!(
                "{} gives {value}, and a byte that is no digit is an error",
                case.shown(input)
            ))
        })?;
        Ok(misread.map(|harm| format!(
            "the field `{}` is read as decimal text, but it can hold raw bytes: {harm}; {bytes}{fix}. If digits are meant, write `[0-9]`",
            case.label
        )))
    }

    /// `([0-9]*)` into an `Option`.
    fn empty(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        if !case.is_optional || case.list.is_some() || case.samples.alone().passes(&[]).is_none() {
            return Ok(None);
        }
        self.find(case.samples, &[""], &mut |input| {
            case.text(input)?.is_empty().then(|| format!(
                "the text of the field `{}` can be empty, which is no `{}`: {} is an error, and not `None`; make the group \
                 optional and not empty, as in `([0-9]+)?`. {IF_MEANT}",
                case.label, scalar.name, case.shown(input)
            ))
        })
    }

    /// Says of an input with a text of this regex in the group that it is an error.
    fn refused(&mut self, case: &Case<'_>, scalar: &Scalar, texts: &str) -> Result<Option<String>> {
        self.find(case.samples, &[texts], &mut |input| {
            scalar
                .number(&case.text(input)?)
                .is_none()
                .then(|| format!("{} is an error", case.shown(input)))
        })
    }
}
