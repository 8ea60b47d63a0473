//! Searches with look-around, whole and through a stream, against fancy-regex.

use std::fmt::Write;

use crate::searches::HAYSTACKS;
use crate::{Dice, run, scale};

const CHECKS: &str = r#"
use regular_dfa::{Piece, Regex, Stream};

type Groups = Vec<Option<(usize, usize)>>;

fn streamed(regex: Regex, text: &str, length: usize) -> Vec<Groups> {
    let (mut stream, mut all) = (Stream::new(vec![0; 2 * text.len() + 50]), Vec::new());
    for chunk in text.as_bytes().chunks(length).chain([&[][..]]) {
        if stream.feed_some(chunk) == 0 {
            stream.close();
        }
        while let Some(piece) = stream.search(&regex) {
            let Piece::Match(found) = piece else { continue };
            let groups: Vec<_> = found.iter().map(|group| group.map(|own| own.range())).collect();
            let start = stream.span().start as usize;
            all.push(groups.into_iter().map(|group| group.map(|own| (start + own.start, start + own.end))).collect());
        }
    }
    all
}

fn check(seed: u64, ours: Regex) {
    let theirs = fancy_regex::Regex::new(ours.as_str()).unwrap();
    for text in haystacks(seed) {
        let found: Vec<Groups> = ours.captures_iter(&text).map(|found| found.iter().map(|group| group.map(|own| (own.start(), own.end()))).collect()).collect();
        assert_eq!(ours.is_match(&text), !found.is_empty(), "{ours} on {text:?}");
        for length in [3, 200] {
            assert_eq!(streamed(ours, &text, length), found, "{ours} on {text:?} by {length}");
        }
        // Backtracking takes too long on the others.
        if text.len() < 200 {
            let groups = |found: fancy_regex::Captures<'_, str>| found.iter().map(|group| group.map(|own| (own.start(), own.end()))).collect();
            let expected: Result<Vec<Groups>, _> = theirs.captures_iter(text.as_str()).map(|found| found.map(groups)).collect();
            assert!(expected.ok().is_none_or(|own| own == found), "{ours} on {text:?}: {found:?}");
        }
    }
}
"#;

impl Dice {
    fn run_of(&mut self, counts: &[&'static str]) -> String {
        let class = self.pick(&[".", "[ab]", "[a-z]", r"\w", r"\s", "[^=]", "a", "Key", "="]);
        format!("{class}{}", self.pick(counts))
    }

    fn look_around(&mut self) -> String {
        let opening = self.pick(&["(?=", "(?=", "(?!", "(?<=", "(?<!"]);
        let counts: &[_] =
            if opening.contains('<') { &["", "{2}"] } else { &["", "{2}", "*", "+"] };
        format!("{opening}{}{})", self.run_of(counts), self.run_of(&["", "", "{2}"]))
    }

    fn looking_branch(&mut self) -> String {
        let part = |dice: &mut Self| match dice.below(5) {
            0 => dice.look_around(),
            1 => format!("({})", dice.run_of(&["+", "*?", "{1,3}"])),
            _ => dice.run_of(&["", "", "+", "*", "{18}"]),
        };
        let mut parts: Vec<String> = (0..1 + self.below(3)).map(|_| part(self)).collect();
        parts.insert(self.below(parts.len() + 1), self.look_around());
        parts.concat()
    }
}

#[test]
fn searches_agree_with_fancy_regex() {
    let (mut dice, mut body) = (Dice(12), String::new());
    for seed in 0..24 * scale() {
        let mut branches: Vec<String> =
            (0..1 + dice.below(2)).map(|_| dice.looking_branch()).collect();
        // This has no small DFA, not even an anchored one.
        branches.extend((seed % 6 == 0).then(|| "[ab]*(a)[ab]{20}".into()));
        writeln!(body, "check({seed}, regular_dfa::regex!({:?}));", branches.join("|")).unwrap();
    }
    run("look_around", &[HAYSTACKS, CHECKS].concat(), &body);
}
