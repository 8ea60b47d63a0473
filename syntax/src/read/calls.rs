//! `(?&name)`, which regex-syntax does not parse.
//!
//! A capturing group of the same length takes the place of each, so offsets in errors stay true. That
//! text is no call in a class or a comment, and it is left to the parser to tell where those are.

use regex_syntax::ast::{self, Ast};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::{NESTING, PATTERN_LENGTH};

/// One `(?&name)`.
pub struct Call<'a> {
    /// What it calls.
    pub name: &'a str,
    /// Its offset in the pattern.
    pub start: usize,
    /// The index of the group that stands in for it.
    pub(super) group: u32,
}

/// The calls of a pattern, in order. One that does not parse has none.
pub fn calls(pattern: &str) -> Vec<Call<'_>> {
    if !pattern.contains("(?&") || PATTERN_LENGTH.check(pattern.len()).is_err() {
        return Vec::new();
    }
    parse(pattern, true).map(|parsed| parsed.1).unwrap_or_default()
}

/// The syntax tree, and the calls if it `may_call`.
pub(super) fn parse(
    pattern: &str,
    may_call: bool,
) -> Result<(Ast, Vec<Call<'_>>), Box<ast::Error>> {
    let spelt = if may_call { spelt_like_calls(pattern) } else { Vec::new() };
    let ast = with_stand_ins(pattern, &spelt)?;
    if spelt.is_empty() {
        return Ok((ast, spelt));
    }
    let Ok(calls) = ast::visit(&ast, Groups { spelt: &spelt, calls: Vec::new() });
    Ok((if calls.len() < spelt.len() { with_stand_ins(pattern, &calls)? } else { ast }, calls))
}

fn spelt_like_calls(pattern: &str) -> Vec<Call<'_>> {
    let call = |(start, opening): (usize, &str)| {
        let rest = &pattern[start + opening.len()..];
        let (name, after) = rest.split_at(rest.find(|c: char| c != '_' && !c.is_alphanumeric())?);
        let is_name = name.starts_with(|c: char| !c.is_numeric());
        (is_name && after.starts_with(')')).then_some(Call { name, start, group: 0 })
    };
    pattern.match_indices("(?&").filter_map(call).gather()
}

/// A stand-in can be empty or not, so that regex-syntax concludes nothing from its length.
fn with_stand_ins(pattern: &str, calls: &[Call<'_>]) -> Result<Ast, Box<ast::Error>> {
    let mut text = String::new();
    for call in calls {
        text += &pattern[text.len()..call.start];
        text += &format!("(|_{})", "_".repeat(call.name.len()));
    }
    text += &pattern[text.len()..];
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(NESTING.most as u32).build();
    parser.parse(&text).map_err(Box::new)
}

/// Finds the stand-ins that became groups.
struct Groups<'a, 'p> {
    spelt: &'a [Call<'p>],
    calls: Vec<Call<'p>>,
}

impl<'p> ast::Visitor for Groups<'_, 'p> {
    type Output = Vec<Call<'p>>;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.calls)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        if let Ast::Group(own) = ast
            && let Some(group) = own.capture_index()
            && let Ok(at) =
                self.spelt.binary_search_by_key(&own.span.start.offset, |call| call.start)
        {
            self.calls.push(Call { group, ..self.spelt[at] });
        }
        Ok(())
    }
}
