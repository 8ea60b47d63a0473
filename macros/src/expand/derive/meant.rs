//! Fields that would get values, but not those that were meant. These fail the build.

use regular_dfa_automata::Result;
use regular_dfa_automata::algebra::shortest_word::Word;
use regular_dfa_automata::matchers::parse::{Looks, Samples};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};

use super::checker::{Case, Checker, Verdict, ascii};
use super::reading::Reading;
use super::scalar::{Kind, Scalar};
use super::shape::List;

type Check = fn(&mut Checker, &Case<'_>, &Scalar) -> Result<Option<String>>;

impl Checker {
    pub fn is_meant(&mut self, case: &Case<'_>) -> Result<Verdict> {
        let mistake = match case.list {
            Some(list) => {
                Self::list(case, list).map_or_else(|| self.split(case), |own| Ok(Some(own)))?
            }
            None => self.repeated(case)?,
        };
        let mistake = match (mistake, &case.scalar) {
            (None, Some(scalar)) => self.misread(case, scalar)?,
            (mistake, _) => mistake,
        };
        Ok(mistake.map_or(Verdict::Suits, Verdict::Mistake))
    }

    /// The mistake of a field of this type, if it has one.
    pub fn misread(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        let checks: &[Check] = match case.reading {
            Reading::Plain => &[
                Self::only_brackets,
                Self::prefixed,
                Self::unconvertible,
                Self::hexadecimal,
                Self::raw,
            ],
            Reading::Radix(_) => &[Self::only_brackets],
            Reading::Scale(_) => &[Self::only_brackets, Self::prefixed, Self::further_places],
            _ => &[],
        };
        for check in checks {
            if let Some(mistake) = check(self, case, scalar)? {
                return Ok(Some(mistake));
            }
        }
        Ok(None)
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
        let Some(input) = case.samples.word_with_lost_pass(case.winner, &mut self.cx)? else {
            return Ok(None);
        };
        let last = case.passes(&input).and_then(|mut passes| passes.pop());
        let shown =
            last.map(|last| format!(": {} gives {}", case.shown(&input), case.shown(&last)));
        Ok(Some(format!(
            "the group of the field `{}` is repeated, and the field would keep only its last pass{}\n\
             help: {fix}; for every pass, make the field a list: `Vec<T>`, `heapless::Vec<T, N>` or `[T; N]`",
            case.label,
            shown.unwrap_or_default()
        )))
    }

    /// `([0-9,]+)` into a `Vec<u8>`, and `(?:,([0-9]+)?)*` into a `Vec<Option<u8>>`.
    fn list(case: &Case<'_>, list: &List) -> Option<String> {
        let label = &case.label;
        if !case.all.can_repeat() && !list.is_array {
            return Some(format!(
                "the group of the list `{label}` is not repeated, so the list never has a second item\nhelp: put a group around \
                 one item and repeat that, as in `(?:([0-9]+),?)+`, or take the text as a `&str` or a `&[u8]`"
            ));
        }
        (list.has_optional_items && !case.all.can_pass_nothing()).then(|| format!(
            "no item of the list `{label}` is ever `None`: that stands for an empty pass, and a group that takes no part \
             gives no item\nhelp: let the group be empty, as in `([0-9]*)`"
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
        let whole = Samples::of_whole(case.language, Looks::Ignored, &mut self.cx)?;
        // Without the type's range, the first tries are not all spent on one digit.
        let numbers = scalar.rough_syntax();
        self.find(&whole, &[&numbers], &mut |input| {
            let meant = scalar.number(&input.text())?;
            let outcome = match case.passes(input)?.last().map(|group| scalar.number(&group.text())) {
                Some(Some(value)) if value == meant => return None,
                Some(Some(value)) => format!("gives {value}"),
                Some(None) => "is an error".into(),
                None => "gives `None`".into(),
            };
            Some(format!(
                "the field `{}` takes only the first group, so {} {outcome} although all of it is a number\nhelp: if the brackets \
                 only group, write `(?:…)` for each, and the field takes the whole match; if the part is meant, name it: `(?<name>…)`",
                case.label, case.shown(input)
            ))
        })
    }

    /// `0x[0-9]+`
    fn unconvertible(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        Ok(self.never_converts(case, scalar)?.map(|input| format!(
            "no text that the field `{}` can get converts to `{}`, so {input} is an error\nhelp: put a group around just the value, \
             give the field a type that holds it, or say how to read it with `radix`, `scale`, `le`, `be` or `with = function`",
            case.label, scalar.name
        )))
    }

    /// A shortest input for the field, if none of its texts converts.
    pub fn never_converts(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<Word>> {
        // Nearly always one of the first texts converts, or none has even its rough syntax. Both spare building the exact one.
        let alone = case.samples.alone();
        let mut converts = |word: &Word| scalar.converts(&word.text());
        // A character of several bytes is more than the one symbol that its syntax has.
        if scalar.kind == Kind::Char && !case.samples.symbols_inside().is_ascii()
            || self.search(&alone, &[], &mut converts)?
            || self.has_text(&alone, &scalar.rough_syntax())?
                && self.has_text(&alone, &scalar.syntax())?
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
            "the field `{}` is read in decimal, but its digits are hexadecimal: {harm}\nhelp: {narrow}{fix}",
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
            "the field `{}` is read as decimal text, but it can hold raw bytes: {harm}\nhelp: {bytes}{fix}; if digits are meant, write `[0-9]`",
            case.label
        )))
    }

    /// `0o([0-7]+)`
    fn prefixed(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Option<String>> {
        let follows =
            |letters: &str| scalar.is_number() && case.all.can_follow_prefix(&ascii(letters));
        let prefixes = [("xX", 16), ("oO", 8), ("bB", 2)];
        let help = match (prefixes.iter().find(|own| follows(own.0)), scalar.kind) {
            (None, _) if !follows("xXoObB") => return Ok(None),
            (Some((_, radix)), Kind::Integer { .. }) => {
                format!("read it with `#[regular(radix = {radix})]` on the field")
            }
            _ => "convert it with `#[regular(with = function)]`".into(),
        };
        Ok(Some(format!(
            "the field `{}` would be read in decimal, but its group stands after `0x`, `0o` or `0b`\nhelp: {help}; if decimal is meant, say so with `with = str::parse::<{}>`",
            case.label,
            case.kind.to_string().replace(' ', "")
        )))
    }

    /// `[0-9]+\.[0-9]+` with `scale = 2`.
    fn further_places(&mut self, case: &Case<'_>, _: &Scalar) -> Result<Option<String>> {
        let (&Reading::Scale(places), false) = (case.reading, case.has_excess) else {
            return Ok(None);
        };
        let texts = format!(r"[+-]?[0-9]*\.[0-9]{{{places}}}0*[1-9][0-9]*");
        let longer = self.language(&texts)?;
        let longer = longer.minimal(&mut self.cx)?;
        let is_longer = |pass: &Word| longer.accepts(pass.symbols.iter().copied());
        Ok(self.with_pass(case, case.samples, &texts, &is_longer)?.map(|(input, pass)| format!(
            "the field `{}` has `scale = {places}`, but from {input} it gets {pass}, which has more places\n\
             help: say what happens to those, with `#[regular(scale = {places}, round)]` or `#[regular(scale = {places}, truncate)]`; or let the group match no more",
            case.label
        )))
    }

    /// `(?:([0-9]+),?){4}`, which makes four items of `1,2,34` since three would be too few.
    fn split(&mut self, case: &Case<'_>) -> Result<Option<String>> {
        if !case.samples.can_adjoin() {
            return Ok(None);
        }
        let (item, counts) = (case.samples.alone(), case.all.counts(&mut self.cx)?);
        let mut judge = |input: &Word| {
            let (texts, ranges) = (case.passes(input)?, case.samples.passes(&input.symbols)?);
            if counts.accepts((1..ranges.len()).map(|_| 0)) {
                return None;
            }
            let first = ranges.windows(2).position(|pair| {
                let touches =
                    pair[0].end == pair[1].start && !pair[0].is_empty() && !pair[1].is_empty();
                touches && item.passes(&input.symbols[pair[0].start..pair[1].end]).is_some()
            })?;
            Some(format!(
                "the list `{}` can reach its count by splitting an item: {} gives {} and {}\n\
                 help: let nothing of an item follow it, as in `(?:([0-9]+)(?![0-9]),?){{4}}`; or repeat with `+`, and let an array `[T; N]` check the count",
                case.label,
                case.shown(input),
                case.shown(&texts[first]),
                case.shown(&texts[first + 1])
            ))
        };
        self.find(case.samples, &["(?s).+", "(?s).+"], &mut judge)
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
