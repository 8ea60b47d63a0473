//! The types of fields whose conversion is known here: numbers, `bool` and `char`.
//!
//! A macro sees only how a type is spelt, so an alias is none of these.

use proc_macro2::{TokenStream, TokenTree};
use regular_dfa_automata::support::gather::Gather;

use super::item::{Field, flattened};

pub struct Scalar {
    /// The primitive type.
    pub name: String,
    pub kind: Kind,
    pub is_nonzero: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The bits of a `usize` or an `isize` are the most that it has on any target.
    Integer {
        bits: u32,
        is_signed: bool,
    },
    Float {
        bits: u32,
    },
    Bool,
    Char,
}

impl Scalar {
    /// The type of a field, or that inside its `Option`.
    pub fn of(field: &Field) -> Option<Self> {
        let spelt = last_segment(field.optional().unwrap_or_else(|| field.kind.clone()));
        let nonzero =
            spelt.strip_prefix("NonZero").map(|rest| rest.trim_matches(['<', '>']).to_lowercase());
        let (is_nonzero, name) = (nonzero.is_some(), nonzero.unwrap_or(spelt));
        let kind = match name.split_at_checked(1)? {
            ("b", "ool") => Kind::Bool,
            ("c", "har") => Kind::Char,
            ("f", bits @ ("32" | "64")) => Kind::Float { bits: bits.parse().ok()? },
            (sign @ ("i" | "u"), bits @ ("8" | "16" | "32" | "64" | "128" | "size")) => {
                Kind::Integer { bits: bits.parse().unwrap_or(64), is_signed: sign == "i" }
            }
            _ => return None,
        };
        Some(Self { name, kind, is_nonzero })
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Integer { .. } | Kind::Float { .. })
    }

    /// The bytes of a plain number, if they are the same on every target.
    pub fn width(&self) -> Option<u32> {
        match self.kind {
            _ if self.is_nonzero || self.name.ends_with("size") => None,
            Kind::Integer { bits, .. } | Kind::Float { bits } => Some(bits / 8),
            _ => None,
        }
    }

    /// A regex for exactly the texts that convert, but that zero is among them for any integer.
    pub fn syntax(&self) -> String {
        match self.kind {
            Kind::Integer { bits, is_signed: false } => {
                format!(r"\+?{}", up_to(u128::MAX >> (128 - bits)))
            }
            Kind::Integer { bits, .. } => {
                let least = 1 << (bits - 1);
                format!(r"\+?{}|-{}", up_to(least - 1), up_to(least))
            }
            Kind::Float { .. } => {
                r"(?i-u)[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf|infinity|nan)"
                    .into()
            }
            Kind::Bool => "true|false|0|1".into(),
            Kind::Char => "(?s).".into(),
        }
    }

    pub fn converts(&self, text: &str) -> bool {
        match self.kind {
            Kind::Bool => matches!(text, "true" | "false" | "0" | "1"),
            Kind::Char => text.chars().count() == 1,
            _ => self.number(text).is_some(),
        }
    }

    /// The number that a text converts to, as it would be printed.
    pub fn number(&self, text: &str) -> Option<String> {
        let value = match self.kind {
            // Adding 0 makes -0 equal to it.
            Kind::Float { .. } => return Some((text.parse::<f64>().ok()? + 0.0).to_string()),
            Kind::Integer { bits, is_signed: false } => text
                .parse::<u128>()
                .ok()
                .filter(|value| value.leading_zeros() >= 128 - bits)?
                .to_string(),
            Kind::Integer { bits, .. } => text
                .parse::<i128>()
                .ok()
                .filter(|value| matches!(value >> (bits - 1), -1 | 0))?
                .to_string(),
            _ => return None,
        };
        Some(value).filter(|value| !self.is_nonzero || value != "0")
    }
}

/// A type without the modules before its name, and without spaces.
fn last_segment(kind: TokenStream) -> String {
    let tokens = flattened(kind).iter().map(TokenTree::to_string).gather();
    let open = tokens.iter().position(|token| token == "<").unwrap_or(tokens.len());
    let start = tokens[..open].iter().rposition(|token| token == ":").map_or(0, |colon| colon + 1);
    tokens[start..].concat()
}

/// A regex for the decimal numbers from 0 to `most`, with any leading zeros.
fn up_to(most: u128) -> String {
    let digits = most.to_string();
    let mut choices = vec![format!("[0-9]{{1,{}}}", digits.len() - 1)];
    // As long as `most`, and lower from some place on.
    for (place, digit) in digits.bytes().enumerate().filter(|(_, digit)| *digit > b'0') {
        let (same, lower, rest) =
            (&digits[..place], char::from(digit - 1), digits.len() - place - 1);
        choices.push(format!("{same}[0-{lower}][0-9]{{{rest}}}"));
    }
    format!("0*(?:{}|{digits})", choices.join("|"))
}
