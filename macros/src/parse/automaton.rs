//! The blocks `nfa { … }` and `dfa { … }`.

use proc_macro2::Span;
use regular_dfa_automata::models::machine::{Machine, Word};
use regular_dfa_automata::models::nfa::Nfa;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error as PipelineError, Language};
use syn::parse::ParseStream;
use syn::{Error, Lit, LitInt, Token, braced};

use crate::failure::{Place, Result};
use crate::parse::{eat, literal, name};

const EXPECTED_LABEL: &str =
    "expected a label: `'a'`, `b'\\xFF'`, `'0'..='9'`, `\"word\"` or `eps`";

pub struct Automaton {
    deterministic: bool,
    span: Span,
    /// The lines `states:`, `start:` and `accept:`.
    lists: [Option<Vec<Name>>; 3],
    moves: Vec<Move>,
}

const LISTS: [&str; 3] = ["states", "start", "accept"];

struct Name {
    text: String,
    place: Place,
}

struct Move {
    from: Name,
    labels: Vec<Label>,
    to: Vec<Name>,
}

struct Label {
    word: Word,
    text: String,
    place: Place,
}

impl Automaton {
    pub fn parse(input: ParseStream<'_>, deterministic: bool, span: Span) -> syn::Result<Self> {
        let body;
        braced!(body in input);
        let mut this = Self { deterministic, span, lists: Default::default(), moves: Vec::new() };
        while !body.is_empty() {
            let first = state(&body)?;
            if eat(&body, ':') {
                let Some(list) = LISTS.iter().position(|&list| list == first.text) else {
                    return Err(Error::new(
                        first.place.first,
                        "expected `start:`, `accept:` or `states:`",
                    ));
                };
                if this.lists[list].replace(states(&body)?).is_some() {
                    let message = format!(
                        "`{}:` is given twice\nhelp: list its states with commas",
                        first.text
                    );
                    return Err(Error::new(first.place.first, message));
                }
            } else {
                this.moves.push(parse_move(first, &body)?);
            }
            if !body.is_empty() {
                body.parse::<Token![;]>()?;
            }
        }
        Ok(this)
    }

    pub fn build(&self, cx: &mut Context) -> Result<Language> {
        let place = Place::from(self.span);
        let [declared, Some(starts), Some(accepting)] = &self.lists else {
            return Err(place.fail(match self.lists[1] {
                None => "the automaton has no start state\nhelp: add a line such as `start: p;`",
                _ => "the automaton has no `accept:` line\nhelp: add one such as `accept: q;`, or `accept: ;` for none",
            }));
        };
        if starts.is_empty() {
            return Err(
                place.fail("the automaton has no start state\nhelp: name one after `start:`")
            );
        }
        let mut mentioned = Vec::new();
        for m in &self.moves {
            mentioned.push(&m.from);
            m.to.iter().push_to(&mut mentioned);
        }
        let (starting, ending) = (starts.iter().gather(), accepting.iter().gather());
        let listed = declared.as_deref().unwrap_or_default().iter().gather();
        if declared.is_some() {
            check_known(&[&starting, &ending, &mentioned], &listed, "is not in `states:`")?;
        } else if !self.moves.is_empty() {
            check_known(&[&starting, &ending], &mentioned, "is in no move")?;
        }
        if self.deterministic {
            self.check_deterministic(starts, cx)?;
        }
        let mut machine = Machine::default();
        // The states are numbered in the order of their first mention.
        for name in listed {
            machine.state(&name.text);
        }
        for name in starts {
            let state = machine.state(&name.text);
            machine.start(state);
        }
        for name in mentioned {
            machine.state(&name.text);
        }
        for name in accepting {
            let state = machine.state(&name.text);
            machine.accept(state);
        }
        for m in &self.moves {
            let from = machine.state(&m.from.text);
            for label in &m.labels {
                for to in &m.to {
                    let to = machine.state(&to.text);
                    label.place.blame(machine.add_move(from, &label.word, to, cx))?;
                }
            }
        }
        let nfa = machine.finish();
        if declared.is_none() {
            self.check_reached(&nfa, cx)?;
        }
        Ok(Language::from_nfa(nfa))
    }

    /// A state that no path from a start leads to is mostly a misspelt name.
    fn check_reached(&self, nfa: &Nfa, cx: &mut Context) -> Result<()> {
        let is_reached = nfa.reached(nfa.starts.clone(), true);
        let mut is_target = vec![false; nfa.states()];
        nfa.all_moves().for_each(|(from, m)| is_target[m.to as usize] |= from != m.to);
        let lost = (0..nfa.names.len()).filter(|&state| !is_reached[state]);
        let Some(lost) = lost.least_by(|&state| is_target[state]) else { return Ok(()) };
        let name = &nfa.names[lost];
        let place = self.moves.iter().find(|m| m.from.text == *name).map(|m| m.from.place);
        let doubt = PipelineError::new(format!("nothing leads to the state `{name}` from a start"));
        cx.doubts
            .push(doubt.help(
                "correct the name, add a move to it, or list all states in a `states:` line",
            ));
        place.unwrap_or(self.span.into()).blame(cx.refuse_doubts())
    }

    fn check_deterministic(&self, starts: &[Name], cx: &mut Context) -> Result<()> {
        let refuse = |place: Place, cause: &str| {
            Err(place
                .fail(format_args!("{cause}\nhelp: correct it, or write `nfa` in place of `dfa`")))
        };
        if let [_, second, ..] = starts {
            return refuse(second.place, "a DFA has only one start state");
        }
        let (mut sources, mut earlier) = (Machine::default(), vec![Vec::new(); self.moves.len()]);
        for m in &self.moves {
            let to = match &m.to[..] {
                [] => continue,
                [to] => to,
                [_, second, ..] => {
                    return refuse(second.place, "a move of a DFA has only one target");
                }
            };
            let rivals: &mut Vec<(&Move, &Label)> =
                &mut earlier[sources.state(&m.from.text) as usize];
            for label in &m.labels {
                if label.word.places.is_empty() {
                    return refuse(label.place, "a DFA has no ε-moves");
                }
                label.place.blame(cx.charge(10 * rivals.len() * label.word.places.len()))?;
                // Labels of one move may overlap where they leave no choice.
                let conflicts = |(other, rival): &&(&Move, &Label)| {
                    let harmless = std::ptr::eq(*other, m)
                        && rival.word.places.len() == label.word.places.len();
                    !harmless && rival.word.overlaps(&label.word)
                };
                if let Some((other, rival)) = rivals.iter().find(conflicts) {
                    let from = &m.from.text;
                    let (first, second) =
                        ((&rival.text, &other.to[0].text), (&label.text, &to.text));
                    let cause = format!(
                        "the moves `{from}, {} => {}` and `{from}, {} => {}` overlap, which those of a DFA cannot",
                        first.0, first.1, second.0, second.1
                    );
                    return refuse(rival.place.to(label.place), &cause);
                }
                rivals.push((m, label));
            }
        }
        Ok(())
    }
}

fn check_known(lists: &[&[&Name]], known: &[&Name], fault: &str) -> Result<()> {
    let mut states = Machine::default();
    for name in known {
        states.state(&name.text);
    }
    for &names in lists {
        if let Some(name) = names.iter().find(|name| states.find(&name.text).is_none()) {
            let help = "correct the name, or list it in a `states:` line";
            return Err(name
                .place
                .fail(format_args!("the state `{}` {fault}\nhelp: {help}", name.text)));
        }
    }
    Ok(())
}

fn state(input: ParseStream<'_>) -> syn::Result<Name> {
    let (text, span) = if input.peek(LitInt) {
        let number: LitInt = input.parse()?;
        (format!("{}{}", number.base10_digits(), number.suffix()), number.span())
    } else {
        name(input, "expected a state: an identifier or an integer")?
    };
    Ok(Name { text, place: span.into() })
}

fn states(input: ParseStream<'_>) -> syn::Result<Vec<Name>> {
    let mut names = Vec::new();
    while !input.is_empty() && !input.peek(Token![;]) {
        names.push(state(input)?);
        if !input.is_empty() && !input.peek(Token![;]) && !eat(input, ',') {
            return Err(input.error("expected `,` or `;`"));
        }
    }
    Ok(names)
}

fn parse_move(from: Name, input: ParseStream<'_>) -> syn::Result<Move> {
    if !eat(input, ',') {
        return Err(input.error("expected `,`\nhelp: a move is written `from, 'a' => to;`"));
    }
    let mut labels = vec![label(input)?];
    while eat(input, '|') {
        labels.push(label(input)?);
    }
    input.parse::<Token![=>]>()?;
    if !input.peek(syn::token::Brace) {
        return Ok(Move { from, labels, to: vec![state(input)?] });
    }
    let set;
    braced!(set in input);
    Ok(Move { from, labels, to: states(&set)? })
}

fn label(input: ParseStream<'_>) -> syn::Result<Label> {
    let span = input.span();
    if !input.peek(Lit) {
        let (text, _) = name(input, EXPECTED_LABEL)?;
        return match text.as_str() {
            "eps" | "ε" | "λ" => Ok(Label { word: Word::text(""), text, place: span.into() }),
            _ => Err(Error::new(span, EXPECTED_LABEL)),
        };
    }
    let (first, mut text) = word(input)?;
    if input.parse::<Option<Token![..=]>>()?.is_none() {
        return Ok(Label { word: first, text, place: span.into() });
    }
    let place = Place { first: span, last: input.span() };
    let (last, last_text) = word(input)?;
    text = format!("{text}..={last_text}");
    let only = |word: &Word| if let [symbols] = &word.places[..] { symbols.only() } else { None };
    match (only(&first), only(&last)) {
        (Some(low), Some(high)) if low <= high && first.unit == last.unit => {
            let symbols = SymbolSet::range(low, high).intersect(&first.unit.universe());
            Ok(Label { word: Word::symbols(first.unit, symbols), text, place })
        }
        _ => Err(Error::new(
            span,
            format!(
                "`{text}` is not a range\nhelp: give two characters or two bytes, the lower first"
            ),
        )),
    }
}

/// A literal's symbols, and how it was written.
fn word(input: ParseStream<'_>) -> syn::Result<(Word, String)> {
    let bytes = |bytes: &[u8]| Word {
        unit: Unit::Bytes,
        places: bytes.iter().map_vec(|&b| SymbolSet::one(b)),
    };
    Ok(match literal(input, EXPECTED_LABEL)? {
        Lit::Char(c) => {
            (Word::symbols(Unit::Text, SymbolSet::one(c.value())), c.token().to_string())
        }
        Lit::Str(text) => (Word::text(&text.value()), text.token().to_string()),
        Lit::Byte(byte) => (bytes(&[byte.value()]), byte.token().to_string()),
        Lit::ByteStr(text) => (bytes(&text.value()), text.token().to_string()),
        other => return Err(Error::new(other.span(), EXPECTED_LABEL)),
    })
}
