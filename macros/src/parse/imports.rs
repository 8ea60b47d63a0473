//! The names that a macro call has to fetch: each `name!()`, and each `(?&name)` that no `let` binds.

use proc_macro2::{Ident, Span};
use quote::quote;
use regular_dfa_syntax::read::calls::calls;

use super::text::Text;
use super::{Binding, Definition, Form, Import, Source};

#[derive(Default)]
pub struct Imports {
    /// Distinct, and in the same order in both rounds of a call.
    pub found: Vec<Import>,
    /// The names from `let` that are in scope.
    bound: Vec<String>,
}

impl Import {
    /// For `(?&name)`. `None` if no macro could have that name.
    pub fn called(name: &str, span: Span) -> Option<Self> {
        let raw = |_| syn::parse_str::<Ident>(&format!("r#{name}"));
        let mut path = syn::parse_str::<Ident>(name).or_else(raw).ok()?;
        path.set_span(span);
        Some(Self { name: path.to_string(), path: quote!(#path) })
    }
}

impl Imports {
    /// Of some languages after their `let` lines.
    pub fn of(bindings: &[Binding], sources: &[&Source]) -> Vec<Import> {
        let mut this = Self::default();
        this.within(bindings, sources);
        this.found
    }

    /// Takes in `let` lines that hold for all that follows.
    pub fn bind(&mut self, bindings: &[Binding]) {
        for (name, source) in bindings {
            self.source(source);
            self.bound.push(name.clone());
        }
    }

    /// Takes in some languages, with `let` lines of their own.
    pub fn within(&mut self, bindings: &[Binding], sources: &[&Source]) {
        let outer = self.bound.len();
        self.bind(bindings);
        for source in sources {
            self.source(source);
        }
        self.bound.truncate(outer);
    }

    pub fn regex(&mut self, text: &Text) {
        for call in calls(&text.pattern()) {
            if !self.bound.iter().any(|name| name == call.name) {
                Import::called(call.name, text.place.first).iter().for_each(|own| self.add(own));
            }
        }
    }

    fn source(&mut self, source: &Source) {
        match &source.form {
            Form::Import(import) => self.add(import),
            Form::Regex(text) => self.regex(text),
            Form::Type(own) => self.within(&own.bindings, &[&own.source]),
            Form::Chain(_, parts) | Form::Concat(parts) => {
                for part in parts {
                    self.source(part);
                }
            }
            Form::Complement(inner)
            | Form::Star(inner)
            | Form::Reverse(inner)
            | Form::Repeat(inner, _) => self.source(inner),
            _ => {}
        }
    }

    fn add(&mut self, import: &Import) {
        if self.found.iter().all(|known| known.name != import.name) {
            self.found.push(import.clone());
        }
    }
}

impl Definition {
    pub fn imports(&self) -> Vec<Import> {
        Imports::of(&self.bindings, &[&self.source])
    }
}
