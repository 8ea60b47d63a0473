//! From languages as written to languages.

use std::mem::take;
use std::path::PathBuf;

use proc_macro2::{TokenStream, TokenTree};
use regular_dfa_automata::algebra::call::sealed;
use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language};
use regular_dfa_syntax::read::{anchors, calls, doubts, files, regex, textbook};

use crate::failure::{self, Failure, Place, Result};
use crate::items;
use crate::parse::definition::{Unpacked, unpack};
use crate::parse::include::manifest_folder;
use crate::parse::text::Text;
use crate::parse::{Binding, Definition, Form, Import, Source};

/// What the regexes in a language have that an operation or a lexer would ignore.
#[derive(Clone, Copy, Default)]
pub struct Seen {
    /// An anchor or a word boundary that can stand at an end of its operand.
    pub outer_look: bool,
    /// Such a look in a language that `(?&name)` calls, and that is not a lone regex.
    pub called_look: bool,
    pub lazy: bool,
}

/// What names mean.
#[derive(Clone, Default)]
struct Scope {
    /// From `let`. One whose language was a mistake has none.
    names: Vec<(String, Option<(Language, Seen)>)>,
    imports: Vec<(String, TokenTree)>,
    /// Where the path of a machine file starts.
    folder: PathBuf,
}

pub struct Evaluator {
    pub cx: Context,
    /// Since the caller last cleared it.
    pub seen: Seen,
    /// Items that make the build depend on files and variables.
    dependencies: TokenStream,
    /// Items that warn.
    pub warnings: TokenStream,
    /// The warning for the last anchor that can never hold, if there was one.
    pub dead_anchor: Option<&'static str>,
    /// The path of the user's `regular-dfa`.
    root: TokenStream,
    /// Whether doubtful spellings pass without a warning.
    pub is_quiet: bool,
    /// Whether the user has allowed all warnings on what a derive is reading.
    pub is_allowed: bool,
    said_spent: bool,
    scope: Scope,
}

impl Evaluator {
    /// `definitions` are those of `imports`, in order.
    pub fn new(
        root: &TokenStream,
        cx: Context,
        imports: &[Import],
        definitions: &[TokenTree],
    ) -> Self {
        let scope = Scope::new(imports, definitions, manifest_folder());
        Self {
            cx,
            seen: Seen::default(),
            dependencies: TokenStream::new(),
            warnings: TokenStream::new(),
            dead_anchor: None,
            root: root.clone(),
            is_quiet: false,
            is_allowed: false,
            said_spent: false,
            scope,
        }
    }

    /// The items that go beside the expansion.
    pub fn into_items(mut self) -> TokenStream {
        self.dependencies.extend(self.warnings);
        self.dependencies
    }

    pub fn warn(&mut self, message: &str, place: Place) {
        if !self.is_quiet && !self.is_allowed {
            self.warnings.extend(items::warning("DOUBTFUL_SPELLING", message, place));
        }
    }

    /// Takes in the option `alphabet`, if it is given.
    pub fn set_alphabet(&mut self, alphabet: Option<&Text>) {
        let Some(text) = alphabet else { return };
        self.cx.alphabet = Some(text.alphabet());
        let symbols = self.text(text);
        if let Some(doubt) = doubts::of_alphabet(&symbols, self.cx.caller)
            .filter(|_| text.bytes.is_ascii() || text.unit == Unit::Text)
        {
            self.warn(&doubt, text.place);
        }
    }

    pub fn bind(&mut self, bindings: &[Binding]) -> Result<()> {
        let bind = |(name, source): &Binding| {
            let outer = take(&mut self.seen);
            let language = self.language(source);
            let seen = std::mem::replace(&mut self.seen, outer);
            let known = language.as_ref().ok().map(|language| (language.clone(), seen));
            self.scope.names.push((name.clone(), known));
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
        self.set_alphabet(alphabet);
        let mut failure = Failure::default();
        let (bound, result) = (failure.keep(self.bind(bindings)), failure.keep(f(self)));
        self.scope.names.truncate(outer.0);
        self.cx.alphabet = outer.1;
        bound.and(result).ok_or(failure)
    }

    pub fn definition(&mut self, definition: &Definition) -> Result<Language> {
        let outer = std::mem::replace(&mut self.cx.possessive, definition.possessive);
        let language = self.body_of(definition);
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
            Form::Textbook(text) => self.textbook(text),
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
                let outer = (
                    self.seen.outer_look,
                    take(&mut self.cx.in_context),
                    take(&mut self.cx.has_surroundings),
                );
                let language = self.body_of(definition).map(|own| sealed(&own, &mut self.cx));
                (self.seen.outer_look, self.cx.in_context, self.cx.has_surroundings) = outer;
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
        self.blame(source.place, language)
    }

    /// Once the budget of work is spent everything fails, which is still one mistake.
    pub fn blame<T>(&mut self, place: Place, result: regular_dfa_automata::Result<T>) -> Result<T> {
        if result.is_err() && self.cx.is_spent() && std::mem::replace(&mut self.said_spent, true) {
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

    fn textbook(&mut self, text: &Text) -> regular_dfa_automata::Result<Language> {
        let pattern = self.text(text);
        let language = textbook::language(&pattern, &mut self.cx)?;
        // A file's last line end is layout in this notation, as its writer means it to be.
        let written = if text.files.is_empty() { &pattern } else { pattern.trim() };
        if let Some(doubt) = doubts::of_textbook(written, &self.cx) {
            self.warn(&doubt, text.place);
        }
        Ok(language)
    }

    pub fn regex(&mut self, text: &Text) -> Result<Language> {
        let pattern = self.text(text);
        let callees = self.callees(&pattern, text.place)?;
        let language = regex::language_calling(&pattern, text.unit, &callees, &mut self.cx);
        let language = self.blame(text.place, language)?;
        take(&mut self.cx.warnings).iter().for_each(|doubt| self.warn(doubt, text.place));
        if let Some(parsed) = language.pattern() {
            let doubt = anchors::dead_anchor(&pattern, &parsed.expr);
            let called = || callees.first().and_then(|_| anchors::dead_in_call(&parsed.expr));
            if let Some(doubt) = doubt.or_else(called) {
                self.dead_anchor = Some(doubt);
                self.warn(doubt, text.place);
            }
            // With a look-around, all the looks of a regex see the text around it.
            self.seen.outer_look |= parsed.expr.has_outer_look() && !parsed.expr.has_look_around();
            self.seen.lazy |= parsed.expr.contains(&|part| matches!(*part, Expr::Repeat { greedy: false, min, max, .. } if max != Some(min)));
        }
        if let Some(doubt) = doubts::of_included_regex(&pattern).filter(|_| !text.files.is_empty())
        {
            self.warn(doubt, text.place);
        }
        Ok(language)
    }

    /// The language of each `(?&name)` in a pattern.
    fn callees(&mut self, pattern: &str, place: Place) -> Result<Vec<Language>> {
        let (mut known, mut callees) = (Vec::<(String, Language)>::new(), Vec::new());
        for calls::Call { name, .. } in calls::calls(pattern) {
            if find(&known, name).is_none() {
                let outer = take(&mut self.seen);
                let language = match Import::called(name, place.first) {
                    Some(import) if !self.has_name(name) => self.imported(&import, place),
                    _ => self.named(name, place),
                };
                let (seen, language) = (std::mem::replace(&mut self.seen, outer), language?);
                self.seen.called_look |= seen.called_look
                    || seen.outer_look && language.pattern().is_none() && !self.cx.in_context;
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
        let (language, seen) = known.clone().ok_or_else(Failure::default)?;
        self.seen.outer_look |= seen.outer_look;
        self.seen.lazy |= seen.lazy;
        self.seen.called_look |= seen.called_look;
        Ok(language)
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
        let outer = (
            std::mem::replace(&mut self.scope, inner),
            std::mem::replace(&mut self.is_quiet, true),
        );
        let language = self.definition(&definition);
        (self.scope, self.is_quiet) = outer;
        language.map_err(through)
    }

    fn file(&mut self, text: &Text) -> regular_dfa_automata::Result<Language> {
        let name = self.text(text);
        let path = self.scope.folder.join(&name);
        let language = files::read(&path, &name, &mut self.cx)?;
        self.dependencies.extend(items::dependency(&std::path::absolute(&path).unwrap_or(path)));
        for warning in take(&mut self.cx.warnings) {
            if !self.is_allowed {
                self.warnings.extend(items::warning("MACHINE_FILE", &warning, text.place));
            }
        }
        Ok(language)
    }

    /// Warns of a look in a called language that would see the text around a match if it could.
    pub fn doubt_calls(&mut self, place: Place) {
        if take(&mut self.seen.called_look) {
            self.warn(doubts::LOOK_IN_CALL, place);
        }
    }

    /// Warns of what a language that is not a lone regex, or any rule of a lexer, would ignore.
    pub fn doubt_rule(&mut self, language: &Language, place: Place) {
        self.doubt_calls(place);
        let Seen { outer_look, lazy, .. } = take(&mut self.seen);
        let is_lexer = self.cx.caller == Caller::Lexer;
        if outer_look && !self.cx.in_context {
            self.warn(if is_lexer { doubts::LOOK_IN_RULE } else { doubts::LOOK_IN_SEARCH }, place);
        }
        // Where no word goes on into another, a lazy repetition does no harm.
        let goes_on = |cx: &mut Context| {
            let dfa = language.minimal(cx)?;
            Ok((0..dfa.states() as u32)
                .any(|state| dfa.tag(state) != 0 && dfa.edges(state).len() > 0))
        };
        if lazy && self.cx.attempt(2_000, goes_on).unwrap_or(true) {
            self.warn(if is_lexer { doubts::LAZY_IN_RULE } else { doubts::LAZY_IN_SEARCH }, place);
        }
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
