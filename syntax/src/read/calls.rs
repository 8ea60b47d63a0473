//! `(?&name)` and the openings of look-arounds, which regex-syntax does not parse.
//!
//! A group of the same length takes the place of each, so offsets in errors stay true. That text means
//! nothing in a class or a comment, and it is left to the parser to tell where those are.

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
    parse(pattern, true).map(|parsed| parsed.calls).unwrap_or_default()
}

/// Each has a stand-in that does not capture, and whose flags are then taken out of the tree.
const OPENINGS: [(&str, &str); 5] =
    [("(?=", "(?:"), ("(?!", "(?:"), ("(?<=", "(?s:"), ("(?<!", "(?s:"), ("(?>", "(?:")];

/// A pattern, as regex-syntax has parsed its stand-ins.
pub(super) struct Parsed<'a> {
    pub(super) ast: Ast,
    pub(super) calls: Vec<Call<'a>>,
    /// The offsets of the look-arounds and atomic groups, in order.
    pub(super) openings: Vec<usize>,
}

/// It has calls only if it `may_call`.
pub(super) fn parse(pattern: &str, may_call: bool) -> Result<Parsed<'_>, Box<ast::Error>> {
    let mut calls = if may_call { spelt_like_calls(pattern) } else { Vec::new() };
    let mut openings = pattern.match_indices("(?").map_vec(|found| found.0);
    openings.retain(|&start| stand_in(pattern, start).is_some());
    // Without its `?`, an opening parses wherever it stands.
    let mut ast =
        with_stand_ins(pattern, &calls, &openings.iter().map_vec(|&start| (start, "(_")))?;
    if calls.is_empty() && openings.is_empty() {
        return Ok(Parsed { ast, calls, openings });
    }
    let mut groups = groups_of(&ast);
    let index = |groups: &[(usize, u32)], start: usize| {
        groups.binary_search_by_key(&start, |group| group.0).ok().map(|found| groups[found].1)
    };
    if !openings.is_empty() || calls.iter().any(|call| index(&groups, call.start).is_none()) {
        calls.retain(|call| index(&groups, call.start).is_some());
        openings.retain(|&start| index(&groups, start).is_some());
        let texts = openings.iter().filter_map(|&start| Some((start, stand_in(pattern, start)?)));
        ast = with_stand_ins(pattern, &calls, &texts.gather())?;
        groups = groups_of(&ast);
    }
    calls.iter_mut().for_each(|call| call.group = index(&groups, call.start).unwrap_or(0));
    Ok(Parsed { ast, calls, openings })
}

fn stand_in(pattern: &str, start: usize) -> Option<&'static str> {
    OPENINGS.iter().find(|own| pattern[start..].starts_with(own.0)).map(|own| own.1)
}

fn spelt_like_calls(pattern: &str) -> Vec<Call<'_>> {
    let call = |(start, opening): (usize, &str)| {
        let rest = &pattern[start + opening.len()..];
        let (name, after) = rest.split_at(rest.find(|c: char| c != '_' && !c.is_alphanumeric())?);
        let is_name = name.starts_with(|c: char| !c.is_numeric());
        (is_name && after.starts_with(')')).then_some(Call { name, start, group: 0 })
    };
    pattern.match_indices("(?&").filter_map_vec(call)
}

/// That of a call can be empty or not, so that regex-syntax concludes nothing from its length.
fn with_stand_ins(
    pattern: &str,
    calls: &[Call<'_>],
    others: &[(usize, &str)],
) -> Result<Ast, Box<ast::Error>> {
    let mut text = pattern.as_bytes().to_vec();
    let mut put =
        |start: usize, own: &str| text[start..start + own.len()].copy_from_slice(own.as_bytes());
    calls.iter().for_each(|call| put(call.start, &format!("(|_{})", "_".repeat(call.name.len()))));
    others.iter().for_each(|&(start, own)| put(start, own));
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(NESTING.most as u32).build();
    parser.parse(&String::from_utf8_lossy(&text)).map_err(Box::new)
}

/// The offset and the index of each group that captures, in order.
fn groups_of(ast: &Ast) -> Vec<(usize, u32)> {
    let Ok(groups) = ast::visit(ast, Groups(Vec::new()));
    groups
}

struct Groups(Vec<(usize, u32)>);

impl ast::Visitor for Groups {
    type Output = Vec<(usize, u32)>;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self::Output, Self::Err> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        if let Ast::Group(own) = ast {
            self.0.extend(own.capture_index().map(|index| (own.span.start.offset, index)));
        }
        Ok(())
    }
}
