//! How a field's attributes say that its text is read.

use proc_macro2::{Span, TokenStream};
use syn::parse::ParseStream;
use syn::{Error, LitInt, Result, Token};

use crate::parse::options::code;
use crate::parse::{eat, option};

const OPTIONS: &[&str] = &["radix", "scale", "truncate", "round", "le", "be", "with"];
/// The most places, which is as many digits as a `u128` always holds.
const MOST_PLACES: u32 = 38;

#[derive(Clone, Default)]
pub enum Reading {
    /// As its type does.
    #[default]
    Plain,
    With(TokenStream),
    Radix(u32),
    Scale(u32),
    /// `be` if true, and else `le`.
    Bytes(bool),
}

/// A reading, and where it stands unless it is plain.
#[derive(Default)]
pub struct WrittenField {
    pub reading: Reading,
    pub span: Option<Span>,
    /// What happens to the places past a `scale`, and where that stands.
    pub excess: Option<(Excess, Span)>,
    /// Whether a mistake in its attributes has been reported, so that what was meant is unknown.
    pub is_mistaken: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Excess {
    Truncate,
    Round,
}

impl WrittenField {
    /// Takes in one attribute.
    pub fn parse(&mut self, input: ParseStream<'_>) -> Result<()> {
        loop {
            let given = [self.reading.name().to_owned()];
            let (name, span) = option(input, OPTIONS, &given)?;
            match name.as_str() {
                "truncate" => self.set_excess(Excess::Truncate, span)?,
                "round" => self.set_excess(Excess::Round, span)?,
                _ => self.set_reading(&name, span, input)?,
            }
            if !eat(input, ',') || input.is_empty() {
                return Ok(());
            }
        }
    }

    /// For when all its attributes have been read.
    pub fn check(&self) -> Result<()> {
        match self.excess {
            Some((_, span)) if !matches!(self.reading, Reading::Scale(_)) => Err(Error::new(
                span,
                "this says what happens to the places past a `scale`, and the field has none\nhelp: add one, as in `scale = 0`, or remove this",
            )),
            _ => Ok(()),
        }
    }

    fn set_excess(&mut self, excess: Excess, span: Span) -> Result<()> {
        match self.excess.replace((excess, span)) {
            Some(_) => Err(Error::new(
                span,
                "a field has only one of `truncate` and `round`\nhelp: remove one",
            )),
            None => Ok(()),
        }
    }

    fn set_reading(&mut self, name: &str, span: Span, input: ParseStream<'_>) -> Result<()> {
        if self.span.replace(span).is_some() {
            let earlier = self.reading.name();
            let message = format!(
                "a field is read in one way, and this one has `{earlier}` and `{name}`\nhelp: remove one"
            );
            return Err(Error::new(span, message));
        }
        if name != "le" && name != "be" {
            input.parse::<Token![=]>()?;
        }
        self.reading = match name {
            "radix" => Reading::Radix(number(input, 2, 36, "a base")?),
            "scale" => Reading::Scale(number(input, 0, MOST_PLACES, "a number of places")?),
            "with" => Reading::With(code(
                input,
                false,
                "a function without quotes, as in `with = from_hex`",
            )?),
            _ => Reading::Bytes(name == "be"),
        };
        Ok(())
    }
}

impl Reading {
    /// Of its attribute.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::With(_) => "with",
            Self::Radix(_) => "radix",
            Self::Scale(_) => "scale",
            Self::Bytes(true) => "be",
            Self::Bytes(false) => "le",
        }
    }

    pub fn radix(&self) -> u32 {
        if let Self::Radix(radix) = self { *radix } else { 10 }
    }

    /// Whether it says itself that the field is a number.
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Radix(_) | Self::Scale(_) | Self::Bytes(_))
    }
}

fn number(input: ParseStream<'_>, least: u32, most: u32, what: &str) -> Result<u32> {
    let error = Error::new(input.span(), format!("expected {what} from {least} to {most}"));
    let number = input.parse::<LitInt>().and_then(|number| number.base10_parse());
    number.ok().filter(|number| (least..=most).contains(number)).ok_or(error)
}
