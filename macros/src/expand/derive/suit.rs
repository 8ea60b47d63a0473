//! Attributes and lists that do not suit their type or their group. These fail the build.
//!
//! Where only the compiler knows a width or a length, an assertion in the expansion compares it.

use proc_macro2::TokenStream;
use quote::quote;
use regular_dfa_automata::Result;
use regular_dfa_automata::algebra::shortest_word::Word;
use regular_dfa_automata::matchers::parse::Samples;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::NFA_SIZE;

use super::checker::{Case, Checker, Verdict, ascii};
use super::reading::Reading;
use super::scalar::{Kind, Scalar, digits_below};
use super::shape::{List, name};
use super::tokens::flattened;

/// A longer array is only compared with the bounds on its passes. No bounded pattern has so many.
const MOST_COUNTED: u32 = NFA_SIZE.most as u32;

/// The mistake, if a reading is not for this type. For an alias the compiler tells.
pub fn of_type(reading: &Reading, kind: &TokenStream) -> Option<String> {
    let scalar = Scalar::of(kind, &Reading::Plain).map(|scalar| scalar.kind);
    let is_other = ["", "String"].contains(&name(kind).as_str());
    let (reads, way_out) = match (reading, scalar) {
        (Reading::Plain | Reading::With(_), _) | (_, Some(Kind::Integer { .. })) => return None,
        (Reading::Bytes(_), Some(Kind::Float { .. })) => return None,
        (_, None) if !is_other => return None,
        (Reading::Bytes(_), _) => ("an integer or a float", "such a type"),
        _ => ("an integer", "a type such as `i32`"),
    };
    let (name, kind) = (reading.name(), kind.to_string().replace("& ", "&"));
    Some(format!(
        "`{name}` reads {reads}, and `{kind}` is none\nhelp: give the field {way_out}, or remove `{name}`"
    ))
}

impl Checker {
    /// Whether a field's reading suits its group.
    pub fn suits(&mut self, case: &Case<'_>) -> Result<Verdict> {
        match (case.reading, &case.scalar) {
            (Reading::Radix(_) | Reading::Scale(_), Some(scalar)) => self.digits(case, scalar),
            (Reading::Bytes(_), _) => self.width(case, case.kind),
            _ => Ok(Verdict::Suits),
        }
    }

    /// A group that spells out its digits must have the right ones. One such as `[^,]+` leaves them to
    /// the conversion, and only has to have some text that converts.
    fn digits(&mut self, case: &Case<'_>, scalar: &Scalar) -> Result<Verdict> {
        let (label, radix) = (&case.label, case.reading.radix());
        let (attribute, point, number) = match case.reading {
            Reading::Scale(places) => (format!("scale = {places}"), ".", "a decimal number".into()),
            _ => (format!("radix = {radix}"), "", format!("an integer in base {radix}")),
        };
        let symbols = case.samples.symbols_inside().intersect(&SymbolSet::range(0, 0x7F));
        let foreign = symbols.subtract(&ascii(&format!("{}+-{point}", digits_below(radix))));
        let mut shown = None;
        if !foreign.is_empty()
            && foreign.subtract(&ascii(&format!("{}.", digits_below(36)))).is_empty()
        {
            let class = foreign.iter().filter_map(char::from_u32).spell();
            let is_foreign = |pass: &Word| pass.symbols.iter().any(|&own| foreign.contains(own));
            shown =
                self.with_pass(case, case.samples, &format!("(?s).*[{class}].*"), &is_foreign)?;
        }
        Ok(match (shown, self.never_converts(case, scalar)?) {
            (Some((input, pass)), _) => Verdict::Mistake(format!(
                "the field `{label}` has `{attribute}`, but from {input} it gets {pass}, which is not {number}\n\
                 help: let the group take just the sign and the digits, or correct the attribute"
            )),
            (None, Some(input)) => Verdict::Mistake(format!(
                "no text that the field `{label}` can get is {number} that fits `{}` under `{attribute}`, so {input} is an error\n\
                 help: put a group around just the number, give the field a wider type, or correct the attribute",
                scalar.name
            )),
            (None, None) => Verdict::Suits,
        })
    }

    /// The width of an alias is taken from the group. An item that is an `Option` may also be empty.
    fn width(&mut self, case: &Case<'_>, kind: &TokenStream) -> Result<Verdict> {
        let bytes = case.all.over_bytes(&mut self.cx)?;
        let (fewest, most) = bytes.lengths(&mut self.cx)?;
        let may_be_empty = case.list.is_some_and(|list| list.has_optional_items);
        let known = case.scalar.as_ref().and_then(Scalar::width);
        let width = known.or(most.filter(|_| may_be_empty)).unwrap_or(fewest) as usize;
        let wrong = (usize::from(may_be_empty)..width)
            .last()
            .map(|short| format!(".{{{},{short}}}|", u8::from(may_be_empty)));
        let wrong = format!("(?s){}.{{{},}}", wrong.unwrap_or_default(), width + 1);
        let is_wrong =
            |pass: &Word| pass.symbols.len() != width && !(may_be_empty && pass.symbols.is_empty());
        let (label, name, type_name) =
            (&case.label, case.reading.name(), kind.to_string().replace(' ', ""));
        let Some((input, pass)) = self.with_pass(case, &bytes, &wrong, &is_wrong)? else {
            let condition = quote!(::core::mem::size_of::<#kind>() == #width);
            let message = format!(
                "the group of the field `{label}` has {}, and `{name}` needs as many as `{type_name}` has; change the group or the type",
                count(width, "byte")
            );
            return Ok(if known.is_some() {
                Verdict::Suits
            } else {
                Verdict::Depends(vec![(condition, message)])
            });
        };
        let (needs, group) = match known {
            Some(_) => (
                format!("{} for `{type_name}`", count(width, "byte")),
                format!("`((?s-u:.{{{width}}}))`"),
            ),
            None => (
                "a group of one width".into(),
                "`((?s-u:.{N}))`, where N is the size of the type".into(),
            ),
        };
        let is_text = case.language.unit() == Unit::Text;
        Ok(Verdict::Mistake(format!(
            "`{name}` needs {needs}, but from {input} the field `{label}` gets {}\nhelp: {}write the group as {group}, or change the type",
            count(pass.symbols.len(), "byte"),
            if is_text { "make the pattern a byte string, and " } else { "" }
        )))
    }

    /// A shortest input with a pass that `is_wrong`, and that pass. `texts` is a regex for those.
    /// Where no short input prefers such a path, the group's text stands for the input.
    pub fn with_pass(
        &mut self,
        case: &Case<'_>,
        samples: &Samples,
        texts: &str,
        is_wrong: &dyn Fn(&Word) -> bool,
    ) -> Result<Option<(Word, Word)>> {
        let case = Case { samples, scalar: None, label: String::new(), winner: None, ..*case };
        let mut judge = |input: &Word| {
            let pass = case.passes(input)?.into_iter().find(is_wrong)?;
            Some((case.shown(input), case.shown(&pass)))
        };
        for passes in [&[texts][..], &["(?s).*", texts]] {
            if let Some(found) = self.find(samples, passes, &mut judge)? {
                return Ok(Some(found));
            }
        }
        self.find(&samples.alone(), &[texts], &mut |text| {
            Some((case.shown(text), case.shown(text)))
        })
    }

    /// Whether the group can be passed as often as a list needs. A function may give the whole list.
    pub fn holds(&mut self, case: &Case<'_>) -> Result<Verdict> {
        let (list, label) =
            (case.list.filter(|_| !matches!(case.reading, Reading::With(_))), &case.label);
        let Some(list @ List { length: Some(length), .. }) = list else {
            return Ok(Verdict::Suits);
        };
        let counts = case.all.counts(&mut self.cx)?;
        let (fewest, most) = counts.lengths();
        let literal = match &flattened(length.clone())[..] {
            [only] => syn::parse2::<syn::LitInt>(quote!(#only))
                .and_then(|own| own.base10_parse::<u32>())
                .ok(),
            _ => None,
        };
        let help = match case.all.can_repeat() {
            true => "change the counts of the pattern, or the length of the list",
            false => {
                "a list takes an item from each pass of its group, so repeat the group, as in `(?:([0-9]+),?)+`; for raw bytes, make the field a `&[u8]`"
            }
        };
        let Some(room) = literal else {
            let most = most.filter(|_| list.is_array).map(|most| most as usize);
            let (fewest, range) =
                (fewest as usize, most.map_or(quote!(..), |most| quote!(..=#most)));
            let message = format!(
                "the pattern never gives the list `{label}` a number of items that fits it; {help}"
            );
            return Ok(Verdict::Depends(vec![(
                quote!(::core::matches!(#length, #fewest #range)),
                message,
            )]));
        };
        let is_possible = || match room {
            ..=MOST_COUNTED => counts.accepts((0..room).map(|_| 0)),
            _ => most.is_none(),
        };
        if fewest <= room && (!list.is_array || is_possible()) {
            return Ok(Verdict::Suits);
        }
        let shown = self.find(case.samples, &[], &mut |input| {
            Some(format!(
                ": {} gives {}",
                case.shown(input),
                case.samples.passes(&input.symbols)?.len()
            ))
        })?;
        let needs = if list.is_array { "needs exactly" } else { "holds at most" };
        Ok(Verdict::Mistake(format!(
            "the list `{label}` {needs} {}, and no input fits that{}\nhelp: {help}",
            count(room as usize, "item"),
            shown.unwrap_or_default()
        )))
    }
}

fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
