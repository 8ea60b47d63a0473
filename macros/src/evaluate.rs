//! From languages as written to languages.

use std::collections::HashMap;
use std::path::PathBuf;

use proc_macro2::TokenStream;
use regular_dfa_automata::{Context, Language};
use regular_dfa_syntax::read::{files, regex};

use crate::emit;
use crate::failure::{Place, Result};
use crate::input::{Binding, Form, Source};

pub struct Evaluator {
    pub cx: Context,
    /// The `let` names in scope.
    pub names: HashMap<String, Language>,
    /// Items that go beside the expansion: warnings, and dependencies on files.
    pub items: TokenStream,
}

impl Evaluator {
    pub fn new(cx: Context) -> Self {
        Self { cx, names: HashMap::new(), items: TokenStream::new() }
    }

    pub fn bind(&mut self, bindings: &[Binding]) -> Result<()> {
        for (name, source) in bindings {
            let language = self.language(source)?;
            self.names.insert(name.clone(), language);
        }
        Ok(())
    }

    pub fn language(&mut self, source: &Source) -> Result<Language> {
        source.place.blame(match &source.form {
            Form::Textbook(pattern) => {
                regular_dfa_syntax::read::textbook::language(pattern, &mut self.cx)
            }
            Form::Regex(pattern, unit) => regex::language(pattern, *unit, &mut self.cx),
            Form::File(path) => self.file(path, source.place),
            Form::Automaton(automaton) => return automaton.build(&mut self.cx),
            Form::Name(name) => return self.named(name, source.place),
            Form::Chain(operator, operands) => {
                Language::combine(*operator, &self.all(operands)?, &mut self.cx)
            }
            Form::Complement(inner) => self.language(inner)?.complement(&mut self.cx),
            Form::Concat(parts) => Language::concat(&self.all(parts)?, &mut self.cx),
            Form::Star(inner) => self.language(inner)?.star(&mut self.cx),
            Form::Reverse(inner) => self.language(inner)?.reverse(&mut self.cx),
        })
    }

    fn all(&mut self, sources: &[Source]) -> Result<Vec<Language>> {
        let mut languages = Vec::new();
        for source in sources {
            languages.push(self.language(source)?);
        }
        Ok(languages)
    }

    fn named(&self, name: &str, place: Place) -> Result<Language> {
        self.names.get(name).cloned().ok_or_else(|| {
            place.fail(format_args!(
                "there is no language named `{name}`\n\
                 help: a macro cannot see constants or variables; put `let {name} = …;` before this, inside it"
            ))
        })
    }

    fn file(&mut self, name: &str, place: Place) -> regular_dfa_automata::Result<Language> {
        let path =
            PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(name);
        let language = files::read(&path, name, &mut self.cx)?;
        self.items.extend(emit::dependency(&std::path::absolute(&path).unwrap_or(path)));
        self.items.extend(self.cx.warnings.drain(..).map(|warning| emit::warning(&warning, place)));
        Ok(language)
    }
}
