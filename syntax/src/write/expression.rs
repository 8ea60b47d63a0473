//! Terms as text that parses back to the same language.

use super::{Style, Syntax, class};
use crate::read::textbook::is_special;
use regular_dfa_automata::algebra::shortest_expression::shortest_expression;
use regular_dfa_automata::conversions::simplify::{EPSILON, Node, Notation, Term, Terms};
use regular_dfa_automata::models::nfa::Nfa;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error, Language, Result};

/// How tightly a piece of text holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Atom,
}

/// The shortest expression that is found for a language.
pub fn to_regex(language: &Language, style: Style<'_>, cx: &mut Context) -> Result<String> {
    shortest_expression(language, &style, cx)
}

impl Notation for Style<'_> {
    /// Textbook notation has no way to write a byte that is not a character.
    fn check(&self, nfa: &Nfa) -> Result<()> {
        if self.syntax == Syntax::Textbook && nfa.unit == Unit::Bytes && !nfa.reads_only_ascii() {
            return Err(Error::new("textbook notation cannot write bytes outside ASCII")
                .help("use the regex syntax"));
        }
        Ok(())
    }

    fn size(&self, unit: Unit, symbols: &SymbolSet) -> usize {
        match self.syntax {
            Syntax::Textbook => 2 * symbols.len() - 1,
            Syntax::Regex => class::regex(unit, symbols, self.names).len(),
        }
    }

    fn print(&self, terms: &Terms<'_>, term: Option<Term>) -> String {
        let (unit, syntax) = (terms.unit, self.syntax);
        let printer = Printer { terms, style: *self };
        let text = match term {
            Some(term) => printer.within(term, Binding::Union),
            None if syntax == Syntax::Textbook => "∅".into(),
            None => class::regex(unit, &SymbolSet::of([]), &[]),
        };
        // Only these spellings differ between a pattern over bytes and one over text.
        let needs_flag = unit == Unit::Bytes
            && syntax == Syntax::Regex
            && ["\\x", "[^", "."].iter().any(|s| text.contains(s));
        if needs_flag { format!("(?-u){text}") } else { text }
    }
}

struct Printer<'a> {
    terms: &'a Terms<'a>,
    style: Style<'a>,
}

fn wrap((text, binding): (String, Binding), needed: Binding) -> String {
    if binding < needed { format!("({text})") } else { text }
}

impl Printer<'_> {
    fn within(&self, term: Term, needed: Binding) -> String {
        wrap(self.term(term), needed)
    }

    fn term(&self, term: Term) -> (String, Binding) {
        let textbook = self.style.syntax == Syntax::Textbook;
        let joined = |parts: &[Term], binding: Binding, between: &str| {
            let parts: Vec<String> = parts.iter().map_vec(|&part| self.within(part, binding));
            (parts.join(between), binding)
        };
        match self.terms.node(term) {
            _ if term == EPSILON => (if textbook { "ε" } else { "()" }.into(), Binding::Atom),
            Node::Symbols(symbols) if textbook => textbook_symbols(symbols),
            Node::Symbols(symbols) => {
                (class::regex(self.terms.unit, symbols, self.style.names), Binding::Atom)
            }
            Node::Concat(parts) => joined(parts, Binding::Concat, ""),
            Node::Union(parts) => joined(parts, Binding::Union, if textbook { "+" } else { "|" }),
            &Node::Repeat(body, min, max) if textbook => textbook_repeat(self.term(body), min, max),
            &Node::Repeat(body, min, max) => {
                (regex_repeat(self.term(body), min, max), Binding::Concat)
            }
        }
    }
}

fn textbook_symbols(symbols: &SymbolSet) -> (String, Binding) {
    let symbol = |c: char| if is_special(c) { format!("\\{c}") } else { c.to_string() };
    let parts: Vec<String> = symbols.iter().filter_map(char::from_u32).map_vec(symbol);
    (parts.join("+"), if parts.len() == 1 { Binding::Atom } else { Binding::Union })
}

/// `count` copies, written out unless the `power` is shorter.
fn copies(body: &(String, Binding), count: usize, power: String) -> String {
    let (single, powered) =
        (wrap(body.clone(), Binding::Concat), wrap(body.clone(), Binding::Atom) + &power);
    if single.chars().count() * count <= powered.chars().count() {
        single.repeat(count)
    } else {
        powered
    }
}

fn regex_repeat(body: (String, Binding), min: usize, max: Option<usize>) -> String {
    let suffix = match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => return copies(&body, min, format!("{{{min}}}")),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    };
    wrap(body, Binding::Atom) + &suffix
}

fn textbook_repeat(body: (String, Binding), min: usize, max: Option<usize>) -> (String, Binding) {
    // The braces keep a digit that follows from joining the power.
    let power =
        |body: &(String, Binding), count: usize| copies(body, count, format!("^{{{count}}}"));
    let atom = wrap(body.clone(), Binding::Atom);
    let optional = (format!("ε+{}", body.0), Binding::Union);
    let text = match (min, max) {
        (0, Some(1)) => return optional,
        (1.., None) if atom.chars().count() > 1 => power(&body, min - 1) + &atom + "⁺",
        (_, None) => power(&body, min) + &atom + "*",
        (_, Some(max)) => power(&body, min) + &power(&optional, max - min),
    };
    (text, Binding::Concat)
}
