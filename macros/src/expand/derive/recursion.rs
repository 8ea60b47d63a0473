//! Whether a parser may call itself through a user's function, and the code that then counts its levels.
//!
//! The runtime's `parse::depth` has the reason. A macro sees only how a field's type is spelt.

use proc_macro2::TokenStream;
use quote::quote;
use regular_dfa_automata::support::gather::Gather;

use super::Derive;
use super::reading::Reading;
use super::rules::Rule;
use super::scalar::Scalar;
use super::shape::split_path;
use super::tokens::mentions;
use super::values::Value;
use crate::parse::joined;

/// The usual types through which one can hold itself.
const CONTAINERS: &[&str] = &["Box", "Rc", "Arc", "Vec", "VecDeque", "HashMap", "BTreeMap"];

/// The code that counts a type's levels. Most types need none.
#[derive(Default)]
pub struct Counting {
    /// What all its functions share.
    pub items: TokenStream,
    /// Statements for the start of a function that reads a value. They replace `__levels`, or return a fault.
    pub enter: TokenStream,
}

impl Derive {
    pub(super) fn counting(&self, rules: &[Rule]) -> Counting {
        let values = self.all_values(rules);
        let holders = values.iter().filter_vec(|own| self.names_item(own));
        let has_std = if holders.iter().any(|own| fills_container(own)) {
            quote!(not(target_os = "none"))
        } else if !holders.is_empty() || values.iter().any(fills_container) {
            // It need not hold itself, so it must not bring `std` into a program. These have that anyway.
            quote!(all(any(unix, windows), panic = "unwind"))
        } else {
            return Counting::default();
        };
        let holders = holders.iter().map(|own| &own.kind);
        let root = &self.root;
        let module = quote!(#root::__private::parse::depth);
        Counting {
            items: quote!(const __COUNTER: ::core::option::Option<#module::Counter> = #root::__private::level_counter!(#has_std);),
            enter: quote! {
                const { #module::assert_countable::<(#(#holders,)*)>(__COUNTER) };
                let (__level, __levels) = #module::Level::enter(__COUNTER, __levels)?;
            },
        }
    }

    /// Whether the item may lie on a circle of types that hold each other. Numbers and slices hold nothing.
    pub(super) fn may_nest(&self, rules: &[Rule]) -> bool {
        self.all_values(rules).iter().any(|Value { kind, reading, .. }| {
            Scalar::of(kind, reading).is_none() && !split_path(kind).0.is_empty()
        })
    }

    /// Whether the item's own parser reads a value, and so is told its levels.
    pub(super) fn is_read_by_itself(&self, value: &Value<'_>) -> bool {
        let path = joined(&split_path(&value.kind).0).to_string().replace(' ', "");
        matches!(value.reading, Reading::Plain) && self.is_item(&path)
    }

    /// Whether the type of a value names the item, and something else reads it.
    fn names_item(&self, value: &Value<'_>) -> bool {
        let spelt = value.kind.to_string().replace(" :: ", "::");
        let mut paths = spelt.split(|own: char| !own.is_alphanumeric() && !"_:#".contains(own));
        paths.any(|path| self.is_item(path)) && !self.is_read_by_itself(value)
    }

    fn is_item(&self, path: &str) -> bool {
        path == "Self" || self.item.name == local_name(path)
    }
}

/// The last name of a path inside this crate, and any other path whole.
fn local_name(path: &str) -> &str {
    match (path.split_once("::"), path.rsplit_once("::")) {
        (Some(("crate" | "self" | "super", _)), Some((_, last))) => last,
        _ => path,
    }
}

/// Whether a function gives a value that goes into one of the [`CONTAINERS`], or gives that whole.
fn fills_container(value: &Value<'_>) -> bool {
    matches!(value.reading, Reading::With(_))
        && mentions(&value.field.kind, &|token| CONTAINERS.contains(&token))
}
