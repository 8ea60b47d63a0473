//! Spellings that the regex crate takes, and that mean something else to most who write them.

use regex_syntax::ast::{Ast, ClassSet, ClassSetItem, Flag, Flags, Span};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Error, Result};

use super::calls;

/// The first `[0-255]` or `(?R)` of a pattern.
pub(super) fn doubt(pattern: &str, ast: &Ast) -> Option<Error> {
    let mut found = None;
    each_leaf(ast, &mut false, &mut |leaf, _| {
        found = found.take().or_else(|| match leaf {
            Ast::Flags(own) if spelling(pattern, &own.span) == "(?R)" => Some(
                Error::new("`(?R)` is the flag for CRLF line ends here, and does not call the pattern again")
                    .at(pattern, own.span.start.offset)
                    .help("no finite automaton can nest without a bound, so write out the levels that you need; for the flag, write `(?R:…)` or `(?mR)`"),
            ),
            Ast::ClassBracketed(own) => range_of_numbers(pattern, &own.kind),
            _ => None,
        });
    });
    found
}

/// Refuses a byte outside ASCII where Unicode is on. Each has been written into the pattern as an escape at one of
/// `offsets`, and there that escape would be a character.
pub fn check_raw_bytes(pattern: &str, offsets: &[usize]) -> Result<()> {
    let mut found = None;
    if let Some(Ok(parsed)) = offsets.first().map(|_| calls::parse(pattern, true)) {
        each_leaf(&parsed.ast, &mut false, &mut |leaf, is_unicode| {
            let Span { start, end } = leaf.span();
            let first = offsets.get(offsets.partition_point(|&at| at < start.offset));
            found = found.or(first.filter(|&&at| is_unicode && at < end.offset));
        });
    }
    found.map_or(Ok(()), |&at| {
        Err(Error::new("under `(?u)` this byte would stand for the character of its number")
            .at(pattern, at)
            .help(r"for the byte, put it in `(?-u:…)`; for a character, write its number in a raw string, as in `\x{E9}`"))
    })
}

/// Shows `see` each part that has no other inside it, and whether Unicode is on there.
fn each_leaf(ast: &Ast, is_unicode: &mut bool, see: &mut dyn FnMut(&Ast, bool)) {
    let under = |flags: &Flags, outer: bool| flags.flag_state(Flag::Unicode).unwrap_or(outer);
    match ast {
        Ast::Group(own) => {
            let mut inner = own.flags().map_or(*is_unicode, |flags| under(flags, *is_unicode));
            each_leaf(&own.ast, &mut inner, see);
        }
        Ast::Repetition(own) => each_leaf(&own.ast, is_unicode, see),
        Ast::Alternation(own) => own.asts.iter().for_each(|part| each_leaf(part, is_unicode, see)),
        Ast::Concat(own) => own.asts.iter().for_each(|part| each_leaf(part, is_unicode, see)),
        Ast::Flags(own) => {
            *is_unicode = under(&own.flags, *is_unicode);
            see(ast, *is_unicode);
        }
        _ => see(ast, *is_unicode),
    }
}

fn spelling<'a>(pattern: &'a str, span: &Span) -> &'a str {
    &pattern[span.start.offset..span.end.offset]
}

/// A range of digits in a class, which reads as one of numbers together with the digits beside it.
fn range_of_numbers(pattern: &str, class: &ClassSet) -> Option<Error> {
    let ClassSet::Item(ClassSetItem::Union(union)) = class else { return None };
    let items = union.items.iter().map_vec(|item| spelling(pattern, item.span()));
    let is_digit = |item: &&&str| matches!(item.as_bytes(), [b'0'..=b'9']);
    for (index, item) in items.iter().enumerate() {
        let [first @ b'0'..=b'9', b'-', last @ b'0'..=b'9'] = *item.as_bytes() else { continue };
        let before = &items[index - items[..index].iter().rev().count_while(is_digit)..index];
        let after = &items[index + 1..][..items[index + 1..].iter().count_while(is_digit)];
        let (low, high) = (before.concat() + &item[..1], item[2..].to_owned() + &after.concat());
        let is_range = (low.len(), &low) < (high.len(), &high) && high.len() > 1;
        // Who means digits names each once and in order, and takes a range only where that is shorter.
        let is_tidy = (low.clone() + &high).as_bytes().is_sorted_by(|a, b| a < b)
            && last - first > 1
            && high.as_bytes().get(1).is_none_or(|&next| next > last + 1)
            && high != "59";
        if is_range && !is_tidy {
            let start = union.items[index - before.len()].span().start.offset;
            let cause = format!(
                "a class matches one character, so this is not the numbers from {low} to {high}"
            );
            return Some(Error::new(cause).at(pattern, start).help(format!(
                "match the digits, as in `[0-9]{{{},{}}}`, and check their value in your own code",
                low.len(),
                high.len()
            )));
        }
    }
    None
}
