//! From languages as written to languages.

use std::mem::{replace, take};
use std::path::PathBuf;

use proc_macro2::{TokenStream, TokenTree};
use regular_dfa_automata::algebra::call::sealed;
use regular_dfa_automata::algebra::compose::equal_regex;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language};
use regular_dfa_syntax::read::{anchors, calls, doubts, files, habits, regex, textbook};

use crate::failure::{self, Failure, Place, Result};
use crate::items;
use crate::parse::definition::{Unpacked, unpack};
use crate::parse::include::manifest_folder;
use crate::parse::text::Text;
use crate::parse::{Binding, Definition, Form, Import, Source};

/// What a string alone stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bare {
    /// Textbook notation, unless it looks like plain text.
    Textbook,
    /// Its own text. It is refused if textbook notation would make anything else of it.
    PlainText,
}

/// What names mean.
#[derive(Clone, Default)]
struct Scope {
    /// From `let`. One whose language was a mistake has none.
    names: Vec<(String, Option<Language>)>,
    imports: Vec<(String, TokenTree)>,
    /// Where the path of a machine file starts.
    folder: PathBuf,
}

pub struct Evaluator {
    pub cx: Context,
    /// Items that make the build depend on files and variables.
    pub dependencies: TokenStream,
    /// The path of the user's `regular-dfa`.
    root: TokenStream,
    bare: Bare,
    said_spent: bool,
    scope: Scope,
}

impl Evaluator {
    /// `definitions` are those of `imports`, in order.
    pub fn new(
        root: &TokenStream,
        cx: Context,
        bare: Bare,
        imports: &[Import],
        definitions: &[TokenTree],
    ) -> Self {
        let scope = Scope::new(imports, definitions, manifest_folder());
        Self {
            cx,
            dependencies: TokenStream::new(),
            root: root.clone(),
            bare,
            said_spent: false,
            scope,
        }
    }

    /// Takes in the option `alphabet`, if it is given.
    pub fn set_alphabet(&mut self, alphabet: Option<&Text>) -> Result<()> {
        let Some(text) = alphabet else { return Ok(()) };
        self.cx.alphabet = Some(text.alphabet());
        let symbols = self.text(text);
        if text.bytes.is_ascii() || text.unit == Unit::Text {
            self.cx.doubts.extend(doubts::of_alphabet(&symbols, self.cx.caller));
        }
        text.place.blame(self.cx.refuse_doubts())
    }

    pub fn bind(&mut self, bindings: &[Binding]) -> Result<()> {
        let bind = |(name, source): &Binding| {
            let language = self.language(source);
            self.scope.names.push((name.clone(), language.as_ref().ok().cloned()));
            language.map(drop)
        };
        failure::all(bindings.iter().map(bind)).map(drop)
    }

    fn has_name(&self, name: &str) -> bool {
        find(&self.scope.names, name).is_some()
    }

    /// Runs `f` with names and an alphabet that are its own.
    pub fn within<T>(
        &mut self,
        bindings: &[Binding],
        alphabet: Option<&Text>,
        f: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = (self.scope.names.len(), self.cx.alphabet.clone());
        let mut failure = Failure::default();
        let is_ready =
            failure.keep(self.set_alphabet(alphabet)).and(failure.keep(self.bind(bindings)));
        let result = failure.keep(f(self));
        self.scope.names.truncate(outer.0);
        self.cx.alphabet = outer.1;
        is_ready.and(result).ok_or(failure)
    }

    /// Runs `f` under the option `as_written`, if that is given.
    pub fn as_written<T>(&mut self, is_given: bool, f: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.cx.as_written;
        self.cx.as_written |= is_given;
        let result = f(self);
        self.cx.as_written = outer;
        result
    }

    pub fn definition(&mut self, definition: &Definition) -> Result<Language> {
        let outer = replace(&mut self.cx.possessive, definition.possessive);
        let language = self.as_written(definition.as_written, |this| this.body_of(definition));
        self.cx.possessive = outer;
        language
    }

    fn body_of(
        &mut self,
        Definition { bindings, source, alphabet, .. }: &Definition,
    ) -> Result<Language> {
        self.within(bindings, alphabet.as_ref(), |this| this.language(source))
    }

    pub fn language(&mut self, source: &Source) -> Result<Language> {
        let language = match &source.form {
            Form::Bare(text) => self.bare(text),
            Form::Textbook(text) => textbook::language(&self.text(text), &mut self.cx),
            Form::Regex(text) => return self.regex(text),
            Form::Literal(text) => {
                let word: Vec<u32> = match text.unit {
                    Unit::Text => self.text(text).chars().map_vec(u32::from),
                    Unit::Bytes => text.bytes.iter().map_vec(|&byte| byte.into()),
                };
                Language::literal(text.unit, &word, &mut self.cx)
            }
            Form::File(path) => self.file(path),
            Form::Automaton(automaton) => return automaton.build(&mut self.cx),
            Form::Name(name) => return self.named(name, source.place),
            Form::Import(import) => return self.imported(import, source.place),
            Form::Type(definition) => {
                let outer = take(&mut self.cx.has_surroundings);
                let language = self.body_of(definition).map(|own| sealed(&own, &mut self.cx));
                self.cx.has_surroundings = outer;
                language?
            }
            Form::Chain(operator, operands) => {
                Language::combine(*operator, &self.all(operands)?, &mut self.cx)
            }
            Form::Complement(inner) => self.language(inner)?.complement(&mut self.cx),
            Form::Concat(parts) => Language::concat(&self.all(parts)?, &mut self.cx),
            Form::Star(inner) => self.language(inner)?.star(&mut self.cx),
            Form::Reverse(inner) => self.language(inner)?.reverse(&mut self.cx),
            &Form::Repeat(ref inner, (min, max)) => {
                self.language(inner)?.repeat(min, max, &mut self.cx)
            }
        };
        let joins = matches!(source.form, Form::Concat(_) | Form::Star(_) | Form::Repeat(..));
        let language =
            language.and_then(|own| if joins { self.doubt_anchors(own) } else { Ok(own) });
        self.accept(source.place, language)
    }

    /// For the result of a concatenation or a repetition.
    fn doubt_anchors(&mut self, language: Language) -> regular_dfa_automata::Result<Language> {
        if language.has_looks() && !self.cx.as_written {
            let equal = equal_regex(&language, &mut self.cx)?;
            self.cx.doubts.extend(anchors::between_operands(&equal.expr));
        }
        Ok(language)
    }

    /// A language that has just been read, unless it has a mistake or a doubt.
    fn accept(
        &mut self,
        place: Place,
        language: regular_dfa_automata::Result<Language>,
    ) -> Result<Language> {
        let doubted = self.cx.refuse_doubts();
        self.blame(place, language.and_then(|own| doubted.map(|()| own)))
    }

    /// Once the budget of work is spent everything fails, which is still one mistake.
    pub fn blame<T>(&mut self, place: Place, result: regular_dfa_automata::Result<T>) -> Result<T> {
        if result.is_err() && self.cx.is_spent() && replace(&mut self.said_spent, true) {
            return Err(Failure::default());
        }
        place.blame(result)
    }

    fn all(&mut self, sources: &[Source]) -> Result<Vec<Language>> {
        failure::all(sources.iter().map(|source| self.language(source)))
    }

    /// Makes the build depend on what a string was read from.
    fn text(&mut self, text: &Text) -> String {
        self.dependencies.extend(items::sources(&self.root, text));
        text.pattern()
    }

    fn bare(&mut self, text: &Text) -> regular_dfa_automata::Result<Language> {
        let pattern = self.text(text);
        if self.bare == Bare::PlainText
            && let Some(mistake) = doubts::of_plain_text(&pattern, &mut self.cx)
        {
            return Err(mistake);
        }
        let language = textbook::language(&pattern, &mut self.cx)?;
        doubts::of_textbook(&pattern, &self.cx).map_or(Ok(language), Err)
    }

    pub fn regex(&mut self, text: &Text) -> Result<Language> {
        let (pattern, escapes) = (self.text(text), text.pattern_with_escapes().1);
        text.place.blame(habits::check_raw_bytes(&pattern, &escapes))?;
        let callees = self.callees(&pattern, text.place)?;
        self.cx
            .doubts
            .extend(doubts::of_included_regex(&pattern).filter(|_| !text.files.is_empty()));
        let language = regex::language_calling(&pattern, text.unit, &callees, &mut self.cx);
        self.accept(text.place, language)
    }

    /// The language of each `(?&name)` in a pattern.
    fn callees(&mut self, pattern: &str, place: Place) -> Result<Vec<Language>> {
        let (mut known, mut callees) = (Vec::<(String, Language)>::new(), Vec::new());
        for calls::Call { name, .. } in calls::calls(pattern) {
            if find(&known, name).is_none() {
                let language = match Import::called(name, place.first) {
                    Some(import) if !self.has_name(name) => self.imported(&import, place)?,
                    _ => self.named(name, place)?,
                };
                known.push((name.to_owned(), language));
            }
            if let Some(language) = find(&known, name) {
                callees.push(language.clone());
            }
        }
        Ok(callees)
    }

    fn named(&mut self, name: &str, place: Place) -> Result<Language> {
        let Some(known) = find(&self.scope.names, name) else {
            return Err(place.fail(format_args!(
                "there is no language named `{name}`\n\
                 help: a macro cannot see constants or variables; put `let {name} = …;` before this, inside it, \
                 or name the language with `language!` and write `{name}!()`"
            )));
        };
        known.clone().ok_or_else(Failure::default)
    }

    /// Doubts about the spelling of a named language were raised where it was defined. It was right
    /// there, so what fails here is a mistake of this use.
    fn imported(&mut self, import: &Import, place: Place) -> Result<Language> {
        let through = |failure: Failure| failure.through(&import.name, place);
        let Some(unpacked) = find(&self.scope.imports, &import.name).and_then(unpack) else {
            return Err(
                place.fail(format_args!("`{}` is not a name from `language!`", import.name))
            );
        };
        let Unpacked { definition, definitions, folder } = unpacked.map_err(through)?;
        let inner = Scope::new(&definition.imports(), &definitions, folder);
        let outer = replace(&mut self.scope, inner);
        let language = self.as_written(true, |this| this.definition(&definition));
        self.scope = outer;
        language.map_err(through)
    }

    fn file(&mut self, text: &Text) -> regular_dfa_automata::Result<Language> {
        let name = self.text(text);
        let path = self.scope.folder.join(&name);
        let language = files::read(&path, &name, &mut self.cx)?;
        self.dependencies.extend(items::dependency(&std::path::absolute(&path).unwrap_or(path)));
        Ok(language)
    }
}

/// The latest entry for a name. There are few, and a map would add to every user's build.
fn find<'a, T>(entries: &'a [(String, T)], name: &str) -> Option<&'a T> {
    entries.iter().rfind(|entry| entry.0 == name).map(|entry| &entry.1)
}

impl Scope {
    fn new(imports: &[Import], definitions: &[TokenTree], folder: PathBuf) -> Self {
        let imports = imports
            .iter()
            .zip(definitions)
            .map_vec(|(import, packed)| (import.name.clone(), packed.clone()));
        Self { names: Vec::new(), imports, folder }
    }
}
