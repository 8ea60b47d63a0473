//! JFLAP's `.jff` files of type `fa` and `re`, with the meaning that JFLAP gives them.

use std::collections::HashMap;

use roxmltree::{Document, Node};

use crate::read::textbook::is_special;
use regular_dfa_automata::models::machine::{Machine, Word};
use regular_dfa_automata::models::nfa::State;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::NESTING;
use regular_dfa_automata::{Context, Error, Language, Result};

/// Finding a line takes a pass over the file, and more would not be read anyway.
const MAX_DOUBTS: usize = 20;

/// As a comment after a label `λ` or `ε`, this says that the symbol is meant.
pub(crate) const SYMBOL: &str = "symbol";

pub(super) fn parse(text: &str, name: &str, cx: &mut Context) -> Result<Language> {
    // XML allows nothing before its declaration, but pasting often leaves a blank line there.
    let xml = text.trim_start();
    let skipped = text[..text.len() - xml.len()].matches('\n').count();
    cx.charge(parsing_work(xml)).map_err(|error| error.within(name))?;
    let document = Document::parse(xml).map_err(|error| {
        let line = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                xml.lines().count()
            }
            _ => error.pos().row as usize,
        };
        match error {
            roxmltree::Error::DtdDetected => {
                Error::new("the file has a DTD, and the limit on XML entity definitions is none")
                    .help("remove the `<!DOCTYPE …>`; JFLAP writes none")
            }
            _ => Error::new(format!("this is not well-formed XML: {error}"))
                .help("save it again from JFLAP"),
        }
        .within(format_args!("{name}:{}", skipped + line))
    })?;
    let mut reader = Reader { document: &document, name, skipped, cx };
    reader.check_depth()?;
    let root = document.root_element();
    let kind = child(root, "type").ok_or_else(|| {
        reader.error(
            root,
            Error::new("there is no `<type>`").help("save the machine from JFLAP 7 or earlier"),
        )
    })?;
    match text_of(kind).trim() {
        "fa" => reader.automaton(child(root, "automaton").unwrap_or(root)),
        "re" => reader.expression(child(root, "expression").unwrap_or(root)),
        other => {
            let cause = format!(
                "the type {} is not a finite automaton or a regular expression",
                quoted(other)
            );
            Err(reader
                .error(kind, Error::new(cause).help("only the types `fa` and `re` can be read")))
        }
    }
}

/// The parser compares each attribute of an element with all its others, and each namespace with
/// all those in scope. JFLAP writes two attributes and no namespace.
fn parsing_work(xml: &str) -> usize {
    let namespaces = xml.matches("xmlns").count();
    let work = xml.split('<').map(|tag| (tag.matches('=').count() + namespaces).saturating_pow(2));
    work.fold(0, usize::saturating_add)
}

fn children<'a>(node: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

fn child<'a>(node: Node<'a, 'a>, tag: &'a str) -> Option<Node<'a, 'a>> {
    children(node, tag).next()
}

/// The text of an element, which comments may have cut into pieces.
fn text_of(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|piece| piece.text()).collect()
}

struct Reader<'a> {
    document: &'a Document<'a>,
    name: &'a str,
    skipped: usize,
    cx: &'a mut Context,
}

impl<'a> Reader<'a> {
    fn place(&self, node: Node<'_, '_>) -> String {
        let row = self.document.text_pos_at(node.range().start).row as usize;
        format!("{}:{}", self.name, self.skipped + row)
    }

    fn error(&self, node: Node<'_, '_>, error: Error) -> Error {
        error.within(self.place(node))
    }

    /// The command reads a file as JFLAP does, and can show a warning. A macro cannot.
    fn doubt(&mut self, node: Node<'_, '_>, cause: &str, help: &str) {
        if self.cx.warnings.len() + self.cx.doubts.len() < MAX_DOUBTS {
            let doubt = self.error(node, Error::new(cause).help(help));
            match self.cx.caller {
                Caller::Command => self.cx.warnings.push(doubt.to_string()),
                _ => self.cx.doubts.push(doubt),
            }
        }
    }

    fn check_depth(&self) -> Result<()> {
        let mut open = Vec::new();
        for node in self.document.descendants().filter(Node::is_element) {
            while open.last().is_some_and(|&last| Some(last) != node.parent()) {
                open.pop();
            }
            open.push(node);
            NESTING.check(open.len()).map_err(|error| {
                self.error(node, error.help("JFLAP nests four deep: save the file again from it"))
            })?;
        }
        Ok(())
    }

    fn expression(&mut self, node: Node<'_, '_>) -> Result<Language> {
        let written = text_of(node);
        let mut pattern = String::new();
        for c in written.trim().chars() {
            match c {
                '!' | 'λ' | 'ε' => pattern.push('ε'),
                '+' | '*' | '(' | ')' | 'ø' => pattern.push(c),
                _ if is_special(c) => {
                    pattern.push('\\');
                    pattern.push(c);
                }
                _ => pattern.push(c),
            }
        }
        if written.trim().contains(char::is_whitespace) {
            self.doubt(
                node,
                "white space in an expression is a plain symbol in JFLAP, and so it is here",
                "remove it",
            );
        }
        crate::read::textbook::language(&pattern, self.cx).map_err(|error| self.error(node, error))
    }

    fn automaton(&mut self, automaton: Node<'a, 'a>) -> Result<Language> {
        if let Some(block) = child(automaton, "block") {
            let error =
                Error::new("building blocks are not supported").help("draw their states in place");
            return Err(self.error(block, error));
        }
        let mut machine = Machine::default();
        let states = self.states(automaton, &mut machine)?;
        for transition in children(automaton, "transition") {
            let end = |tag: &'static str| {
                let id = child(transition, tag).map(text_of).unwrap_or_default();
                states.get(id.trim()).copied().ok_or_else(|| {
                    let cause =
                        format!("`<{tag}>` has the id {}, which no state has", quoted(id.trim()));
                    self.error(
                        transition,
                        Error::new(cause).help("add that state, or remove the transition"),
                    )
                })
            };
            let (from, to) = (end("from")?, end("to")?);
            let read = child(transition, "read");
            let node = read.unwrap_or(transition);
            self.label(node, &read.map(text_of).unwrap_or_default())
                .and_then(|word| machine.add_move(from, &word, to, self.cx))
                .map_err(|error| self.error(node, error))?;
        }
        Ok(Language::from_nfa(machine.finish()))
    }

    /// Adds the states, and returns them by id. Names are only labels, and may repeat.
    fn states(
        &self,
        automaton: Node<'a, 'a>,
        machine: &mut Machine,
    ) -> Result<HashMap<String, State>> {
        let mut states = HashMap::new();
        for node in children(automaton, "state") {
            let id = node.attribute("id").unwrap_or_default().trim();
            if id.is_empty() || states.contains_key(id) {
                let error = Error::new(format!("the state id {} is missing or taken", quoted(id)));
                return Err(self.error(node, error.help("give each state an id of its own")));
            }
            let given = node.attribute("name").map(str::trim).filter(|name| !name.is_empty());
            let mut name = given.map_or_else(|| format!("q{id}"), str::to_owned);
            while machine.find(&name).is_some() {
                name = format!("{name}_{id}");
            }
            let state = machine.state(&name);
            states.insert(id.to_owned(), state);
            if child(node, "initial").is_some() {
                if machine.has_start() {
                    let error =
                        Error::new("this is a second initial state").help("JFLAP allows one");
                    return Err(self.error(node, error));
                }
                machine.start(state);
            }
            if child(node, "final").is_some() {
                machine.accept(state);
            }
        }
        if !machine.has_start() {
            let error = Error::new("there is no initial state")
                .help("in JFLAP, right-click a state and mark it");
            return Err(self.error(automaton, error));
        }
        Ok(states)
    }

    fn label(&mut self, node: Node<'_, '_>, label: &str) -> Result<Word> {
        let characters: Vec<char> = label.chars().gather();
        let shown = quoted(label);
        match characters[..] {
            ['[', first, '-', last, ']'] if first <= last => {
                return Ok(Word::symbols(Unit::Text, SymbolSet::characters(first, last)));
            }
            _ if label.contains('[') => {
                return Err(Error::new(format!("the label {shown} is not a range"))
                    .help("a label with `[` must be one ascending range, such as `[0-9]`"));
            }
            ['λ' | 'ε'] if node.next_sibling().and_then(|next| next.text()) == Some(SYMBOL) => {}
            ['λ' | 'ε'] => self.doubt(
                node,
                &format!("the label {shown} is a plain symbol"),
                "leave it empty for a move that reads nothing",
            ),
            [_, _, ..] if label.contains(',') => self.doubt(
                node,
                &format!("the label {shown} is one word, comma included"),
                "for a choice, draw one transition for each symbol",
            ),
            [_, _, ..] if label.trim() != label => {
                self.doubt(
                    node,
                    &format!("the white space in the label {shown} is part of the word"),
                    "remove it",
                );
            }
            _ => {}
        }
        Ok(Word::text(label))
    }
}
