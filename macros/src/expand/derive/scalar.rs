//! The types of fields whose conversion is known here: numbers, `bool` and `char`.
//!
//! A macro sees only how a type is spelt, so an alias is none of these. `aliases` checks those.

use proc_macro2::{TokenStream, TokenTree};
use regular_dfa_automata::support::gather::Gather;

use super::reading::Reading;
use super::tokens::flattened;

pub struct Scalar {
    /// The primitive type.
    pub name: String,
    pub kind: Kind,
    pub is_nonzero: bool,
    pub radix: u32,
    /// The option `scale`.
    pub places: Option<u32>,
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
    /// `None` also where a function converts it. Under `radix` or `scale`, an alias is taken for the
    /// widest integer.
    pub fn of(kind: &TokenStream, reading: &Reading) -> Option<Self> {
        let (radix, places) = match *reading {
            Reading::With(_) => return None,
            Reading::Radix(radix) => (radix, None),
            Reading::Scale(places) => (10, Some(places)),
            _ => return Self::spelt(kind),
        };
        let (name, widest) =
            (last_segment(kind.clone()), Kind::Integer { bits: 128, is_signed: true });
        let alias = Self { name, kind: widest, is_nonzero: false, radix, places };
        Some(Self::spelt(kind).map_or(alias, |own| Self { radix, places, ..own }))
    }

    fn spelt(kind: &TokenStream) -> Option<Self> {
        let spelt = last_segment(kind.clone());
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
        Some(Self { name, kind, is_nonzero, radix: 10, places: None })
    }

    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Integer { .. } | Kind::Float { .. })
    }

    /// The bytes of a number, if they are the same on every target.
    pub fn width(&self) -> Option<u32> {
        match self.kind {
            _ if self.name.ends_with("size") => None,
            Kind::Integer { bits, .. } | Kind::Float { bits } => Some(bits / 8),
            _ => None,
        }
    }

    /// A regex for the texts that convert. It also has zero for any integer, and with places a few
    /// that are just too large.
    pub fn syntax(&self) -> String {
        match self.kind {
            Kind::Integer { bits, is_signed: false } => {
                format!(r"\+?{}", self.magnitudes(u128::MAX >> (128 - bits)))
            }
            Kind::Integer { bits, .. } => {
                let least = 1 << (bits - 1);
                format!(r"\+?{}|-{}", self.magnitudes(least - 1), self.magnitudes(least))
            }
            Kind::Float { .. } => {
                r"(?i-u)[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|inf|infinity|nan)"
                    .into()
            }
            Kind::Bool => "true|false|0|1".into(),
            Kind::Char => "(?s).".into(),
        }
    }

    /// A smaller regex that has all those texts, and for an integer those out of its range too.
    pub fn rough_syntax(&self) -> String {
        match self.kind {
            Kind::Integer { .. } if self.places.is_none() => {
                format!("[+-]?[{}]+", digits_below(self.radix))
            }
            _ => self.syntax(),
        }
    }

    fn magnitudes(&self, most: u128) -> String {
        match self.places {
            Some(places) => {
                format!(r"(?:{}(?:\.[0-9]*)?|\.[0-9]+)", up_to(most / 10_u128.pow(places), 10))
            }
            None => up_to(most, self.radix),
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
        let text = &self.places.map_or(Some(text.into()), |places| without_point(text, places))?;
        let value = match self.kind {
            // Adding 0 makes -0 equal to it.
            Kind::Float { .. } => return Some((text.parse::<f64>().ok()? + 0.0).to_string()),
            Kind::Integer { bits, is_signed: false } => u128::from_str_radix(text, self.radix)
                .ok()
                .filter(|value| value.leading_zeros() >= 128 - bits)?
                .to_string(),
            Kind::Integer { bits, .. } => i128::from_str_radix(text, self.radix)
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
    let tokens = flattened(kind).iter().map_vec(TokenTree::to_string);
    let open = tokens.iter().position(|token| token == "<").unwrap_or(tokens.len());
    let start = tokens[..open].iter().rposition(|token| token == ":").map_or(0, |colon| colon + 1);
    tokens[start..].concat()
}

/// A decimal number in units of its last place.
fn without_point(text: &str, places: u32) -> Option<String> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let is_number = text.contains(|c: char| c.is_ascii_digit())
        && fraction.bytes().all(|byte| byte.is_ascii_digit());
    let whole = if whole.ends_with(|c: char| c.is_ascii_digit()) {
        whole.into()
    } else {
        format!("{whole}0")
    };
    is_number.then(|| format!("{whole}{fraction:0<width$.width$}", width = places as usize))
}

/// The digits below a value, in either case.
pub fn digits_below(value: u32) -> String {
    let mut digits = String::new();
    for digit in (0..value).filter_map_vec(|digit| char::from_digit(digit, 36)) {
        digits.push(digit);
        digits.push(digit.to_ascii_uppercase());
    }
    digits
}

/// A regex for the numbers from 0 to `most`, with any leading zeros.
fn up_to(most: u128, radix: u32) -> String {
    let base = u128::from(radix);
    let rests =
        std::iter::successors(Some(most), |rest| Some(rest / base).filter(|&rest| rest > 0));
    let digits = rests.map_vec(|rest| (rest % base) as u32);
    let (any, mut same, mut choices) =
        (format!("[{}]", digits_below(radix)), String::new(), Vec::new());
    if digits.len() > 1 {
        choices.push(format!("{any}{{1,{}}}", digits.len() - 1));
    }
    // As long as `most`, and lower from some place on.
    for (rest, &digit) in digits.iter().enumerate().rev() {
        choices
            .extend((digit > 0).then(|| format!("{same}[{}]{any}{{{rest}}}", digits_below(digit))));
        same += &format!("[{}]", &digits_below(digit + 1)[2 * digit as usize..]);
    }
    choices.push(same);
    format!("0*(?:{})", choices.join("|"))
}
