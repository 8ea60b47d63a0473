//! The checks of a number, for a field whose type may be an alias of one.
//!
//! A macro sees only how a type is spelt. So the field is checked as each number would be, and an assertion in the
//! expansion fails if the type turns out to be one with a mistake.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use regular_dfa_automata::Result;

use super::checker::{Case, Checker, Verdict};
use super::reading::Reading;
use super::scalar::Scalar;
use super::shape::name;
use super::tokens::mentions;

/// Each from the narrowest to the widest.
const FAMILIES: [&[&str]; 3] =
    [&["u8", "u16", "u32", "u64", "u128"], &["i8", "i16", "i32", "i64", "i128"], &["f64"]];

impl Checker {
    pub fn is_meant_as_alias(&mut self, case: &Case<'_>) -> Result<Verdict> {
        let is_other = ["", "String"].contains(&name(case.kind).as_str())
            || mentions(case.kind, &|token| token == "'" || token == "&");
        if case.scalar.is_some() || !matches!(case.reading, Reading::Plain) || is_other {
            return Ok(Verdict::Suits);
        }
        let mut conditions = Vec::new();
        for family in FAMILIES {
            // What is wrong with a number is wrong with the narrower ones too, or else they are too narrow for the group.
            let widest = family
                .iter()
                .rev()
                .find_map(|number| Some((number, self.misread_as(case, number)?)));
            conditions.extend(
                widest.map(|(number, mistake)| (self.is_wider(case.kind, number), mistake)),
            );
        }
        Ok(Verdict::Depends(conditions))
    }

    /// A check that runs out of budget fails only a type that it is for.
    fn misread_as(&mut self, case: &Case<'_>, number: &str) -> Option<String> {
        let number = Ident::new(number, Span::call_site());
        let name = case.kind.to_string().replace(' ', "");
        let scalar = Scalar { name, ..Scalar::of(&quote!(#number), &Reading::Plain)? };
        let unchecked = |error| Some(format!("cannot check the field `{}`: {error}", case.label));
        self.misread(case, &scalar).unwrap_or_else(unchecked)
    }

    /// A constant expression for whether a type is wider than a number, or not of its family.
    fn is_wider(&self, kind: &TokenStream, number: &str) -> TokenStream {
        let (root, family) = (&self.root, number.as_bytes()[0]);
        let bytes = number[1..].parse().map_or(0, |bits: usize| bits / 8);
        quote!({
            use #root::__private::parse::alias::NoNumber as _;
            #root::__private::parse::alias::Alias::<#kind>::FAMILY != #family || ::core::mem::size_of::<#kind>() > #bytes
        })
    }
}
