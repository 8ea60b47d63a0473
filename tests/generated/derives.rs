//! The code that the derives generate.

use std::fmt::Write;

use crate::{Dice, run, scale};

const CHECKS: &str = r#"
/// Every word of up to five pieces.
fn words() -> Vec<String> {
    let pieces = ["a", "b", "é", " ", "aaaaaaaaaaaaaaaaaaa"];
    let mut words = vec![String::new()];
    for index in 0..781 {
        words.extend(pieces.map(|piece| words[index].clone() + piece));
    }
    words
}

fn whole(pattern: &str) -> regex::Regex {
    regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap()
}

fn parses(pattern: &str, parse: fn(&str) -> Option<Vec<Option<&str>>>) {
    let oracle = whole(pattern);
    for word in words() {
        let expected = oracle.captures(&word).map(|found| found.iter().skip(1).map(|group| group.map(|m| m.range())).collect());
        let place = |text: &str| text.as_ptr().addr() - word.as_ptr().addr();
        let found = parse(&word).map(|groups| groups.iter().map(|group| group.map(|text| place(text)..place(text) + text.len())).collect::<Vec<_>>());
        assert_eq!(found, expected, "{pattern} on {word:?}");
    }
}

/// The error and the longest prefix are those of a `Dfa`, on bytes that may be no text.
fn fails_alike<T: for<'a> regular_dfa::Parse<'a>>(dfa: regular_dfa::Dfa, pattern: &str) {
    let before = [0, 1].map(|after| regex::bytes::Regex::new(&format!(r"\A(?:{pattern})(?s:.){{{after}}}\z")).unwrap());
    let faults: [&[u8]; 8] = [b"", b"\xC3", b"\xC3a", b"\xD0", b"\xE2\x98", b"\xED\xA0", b"\xF4\x8F", b"\xFF"];
    for word in &words()[..156] {
        for input in faults.map(|fault| [word.as_bytes(), fault].concat()) {
            let error = T::parse(&input).err().map(|error| (error.offset(), error.ended_early()));
            assert_eq!(error, dfa.check(&input).err().map(|error| (error.offset(), error.ended_early())), "{input:?}");
            // A prefix is tried with the character after it, and a stray byte is like a space.
            let text = String::from_utf8_lossy(&input).replace('\u{FFFD}', " ");
            let is_prefix = |&end: &usize| text.get(end..).is_some_and(|rest| {
                let next = rest.chars().next().map_or(0, char::len_utf8);
                before[next.min(1)].is_match(text[..end + next].as_bytes())
            });
            assert_eq!(T::parse_prefix(&input).ok().map(|(_, rest)| input.len() - rest.len()), (0..=word.len()).rfind(is_prefix), "{pattern} on {input:?}");
        }
    }
}

/// The rule and the end of each token. A stream that gets a byte at a time has the same, and `lex_partial` those
/// that the stream has before it is closed.
macro_rules! tokens {
    ($token:ty) => {
        |word| {
            let whole = Vec::from_iter(<$token>::lex(word).map(|(token, range)| (token.ok().map(|token| token as usize), range.end)));
            let (mut stream, mut streamed) = (regular_dfa::Stream::new(vec![0; word.len() + 5]), Vec::new());
            for byte in word.bytes().map(Some).chain([None]) {
                match byte {
                    Some(byte) => assert_eq!(stream.feed_some(&[byte]), 1),
                    None => {
                        assert_eq!(<$token as regular_dfa::Lexer>::lex_partial(word).count(), streamed.len(), "{word:?}");
                        stream.close();
                    }
                }
                while let Some(token) = stream.token::<$token>() {
                    streamed.push((token.ok().map(|token| token as usize), stream.span().end as usize));
                }
            }
            assert_eq!(streamed, whole, "{word:?}");
            whole
        }
    };
}

fn lexes(rules: [&str; 2], lex: fn(&str) -> Vec<(Option<usize>, usize)>) {
    let rules = rules.map(whole);
    for word in words().iter().step_by(29) {
        let (mut expected, mut at) = (Vec::new(), 0);
        while let Some(next) = word[at..].chars().next() {
            let rule = |end: usize| Some((Some(rules.iter().position(|rule| word.get(at..end).is_some_and(|text| rule.is_match(text)))?), end));
            expected.push((at + 1..=word.len()).rev().find_map(rule).unwrap_or((None, at + next.len_utf8())));
            at = expected.last().unwrap().1;
        }
        assert_eq!(lex(word), expected, "{rules:?} on {word:?}");
    }
}

/// The same for rules that see the text around a token. The second has a follower.
fn lexes_in_context(rules: [&str; 2], follows: fn(Option<char>) -> bool, lex: fn(&str) -> Vec<(Option<usize>, usize)>) {
    // A token is tried between its two neighbours.
    let oracles = rules.map(|rule| [["", ""], ["", "."], [".", ""], [".", "."]].map(|[a, b]| whole(&format!("(?s:{a})(?:{rule})(?s:{b})"))));
    let long = words().iter().step_by(41).take(70).map(|word| word.replace("aaaaaaaaaaaaaaaaaaa", "\n")).collect::<String>().repeat(3);
    for word in words().iter().step_by(29).chain([&long]) {
        let (mut expected, mut at) = (Vec::new(), 0);
        while let Some(next) = word[at..].chars().next() {
            let before = word[..at].chars().next_back();
            let rule = |end: usize| {
                let after = word.get(end..)?.chars().next();
                let text = &word[at - before.map_or(0, char::len_utf8)..end + after.map_or(0, char::len_utf8)];
                let sides = 2 * usize::from(before.is_some()) + usize::from(after.is_some());
                Some((Some((0..2).find(|&rule| (rule == 0 || follows(after)) && oracles[rule][sides].is_match(text))?), end))
            };
            // No token has a line feed in it.
            let line = word[at..].find('\n').map_or(word.len(), |end| at + end);
            expected.push((at + 1..=line).rev().find_map(rule).unwrap_or((None, at + next.len_utf8())));
            at = expected.last().unwrap().1;
        }
        assert_eq!(lex(word), expected, "{rules:?} on {word:?}");
    }
}
"#;

impl Dice {
    /// For where the longest match is taken.
    fn greedy(&mut self, depth: u32) -> String {
        self.pattern(depth).replace("*?", "*").replace("??", "?").replace("}?", "}")
    }

    /// Only a list can take a group that is repeated, so here none is.
    fn fields(&mut self, depth: u32) -> String {
        match if depth == 0 { 0 } else { self.below(5) } {
            0 | 1 => self.pattern(depth).replace("(?:", "(").replace('(', "(?:"),
            2 => self.fields(depth - 1) + &self.fields(depth - 1),
            3 => format!("({}|{})", self.fields(depth - 1), self.fields(depth - 1)),
            _ => format!("({}){}", self.fields(depth - 1), self.pick(&["", "?", "??"])),
        }
    }
}

#[test]
fn generated_code_agrees_with_the_regex_crate() {
    let (mut dice, mut body, scale) = (Dice(7), String::new(), scale());
    for _ in 0..40 * scale {
        let pattern = format!("({}){}()", dice.fields(3), dice.fields(3));
        let groups = regex::Regex::new(&pattern).unwrap().captures_len() - 1;
        let (fields, values) = (
            "Option<&'a str>,".repeat(groups),
            (0..groups).map(|index| format!("value.{index},")).collect::<String>(),
        );
        writeln!(body, "{{ #[derive(regular_dfa::Parse)] #[regular(regex({pattern:?}))] struct Value<'a>({fields});").unwrap();
        writeln!(
            body,
            "parses({pattern:?}, |word| Value::parse(word).ok().map(|value| vec![{values}])); }}"
        )
        .unwrap();
    }
    for _ in 0..16 * scale {
        let look = dice.pick(&["", "", r"\b", "$"]);
        let pattern = format!("{}{look}{}|b", dice.greedy(2), dice.greedy(2));
        writeln!(
            body,
            "{{ #[derive(regular_dfa::Parse)] #[regular(regex({pattern:?}), as_written)] struct Value;"
        )
        .unwrap();
        writeln!(body, "fails_alike::<Value>(regular_dfa::regular!(regex({pattern:?}), as_written), {pattern:?}); }}")
            .unwrap();
    }
    for _ in 0..12 * scale {
        // Neither is empty, and only the second can start with `b`.
        let rules = [format!("[aé]{}", dice.greedy(3)), format!("[ab]{}", dice.greedy(3))];
        writeln!(body, "{{ #[derive(regular_dfa::Lexer)] enum Token {{ #[regular(regex({:?}))] A, #[regular(regex({:?}))] B }}", rules[0], rules[1]).unwrap();
        writeln!(body, "lexes({rules:?}, tokens!(Token)); }}").unwrap();
    }
    for index in 0..12 * scale {
        let mut rule = |first: &str| {
            let [before, after] = [["", r"\b", "(?m:^)", r"(?-u:\b)"], ["", r"\b", "(?m:$)", ""]]
                .map(|looks| dice.pick(&looks));
            format!("{before}{first}{}{after}", dice.greedy(2).replace("[^", r"[^\n"))
        };
        // A rule that can never win fails the build, so each has a word of its own.
        let rules = [rule("[aé ]") + "|x", rule("[ab ]") + "|y"];
        let (follower, follows) = [
            ("", "|_| true"),
            (r#"followed_by = regex("[ é]")"#, "|after| matches!(after, Some(' ' | 'é'))"),
            (
                r#"not_followed_by = regex(r"\w")"#,
                "|after| !after.is_some_and(char::is_alphanumeric)",
            ),
        ][index % 3];
        writeln!(body, "{{ #[derive(regular_dfa::Lexer)] enum Token {{ #[regular(regex({:?}))] A, #[regular(regex({:?}), {follower})] B }}", rules[0], rules[1]).unwrap();
        writeln!(body, "lexes_in_context({rules:?}, {follows}, tokens!(Token)); }}").unwrap();
    }
    run("derives", CHECKS, &body);
}
