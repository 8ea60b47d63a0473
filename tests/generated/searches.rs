//! Searches and groups, on haystacks long enough to reach every change of engine.

use std::fmt::Write;

use crate::{Dice, run, scale};

pub const HAYSTACKS: &str = r#"
/// Short lines, and then long mixtures of noise, runs and repeated near misses.
fn haystacks(seed: u64) -> Vec<String> {
    let mut state = seed;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let pieces = ["a", "a", "b", "ab", "c", " ", " ", "\n", "7", "é", "я", "☃", "=", "Key", "stop"];
    let mut haystacks = vec![String::new()];
    for length in [3, 6, 10, 15, 20, 30, 40, 70, 150, 700, 1500] {
        let (mut text, kinds) = (String::new(), [9, pieces.len(), pieces.len()][below(3)]);
        while text.len() < length {
            let word: String = (0..1 + below(5)).map(|_| pieces[below(kinds)]).collect();
            text += &word.repeat(if below(12) == 0 { 1 + below(length / 8 + 1) } else { 1 });
        }
        haystacks.push(text);
    }
    haystacks
}
"#;

const CHECKS: &str = r#"
macro_rules! check {
    ($seed:literal, $pattern:literal, $oracle:ty, $view:path) => {{
        let ours = regular_dfa::regex!($pattern, as_written);
        let flags = if std::any::type_name_of_val($pattern) == "str" { "" } else { "(?-u)" };
        let theirs = <$oracle>::new(&format!("{flags}{}", ours.as_str())).unwrap();
        for text in haystacks($seed) {
            let haystack = $view(&text);
            macro_rules! same {
                (|$regex:ident| $answer:expr) => {
                    assert_eq!({ let $regex = &ours; $answer }, { let $regex = &theirs; $answer }, "{ours} on {text:?}")
                };
            }
            same!(|regex| regex.find_iter(haystack).map(|found| found.range()).collect::<Vec<_>>());
            same!(|regex| regex.captures_iter(haystack).flat_map(|found| found.iter().map(|group| group.map(|m| m.range())).collect::<Vec<_>>()).collect::<Vec<_>>());
            for at in [0, 1, text.len() / 2].into_iter().filter(|&at| text.is_char_boundary(at)) {
                same!(|regex| regex.is_match_at(haystack, at));
                same!(|regex| regex.find_at(haystack, at).map(|found| found.range()));
                same!(|regex| regex.captures_at(haystack, at).map(|found| found.get(1).map(|m| m.range())));
                same!(|regex| regex.shortest_match_at(haystack, at).is_some());
            }
        }
    }};
}
"#;

impl Dice {
    /// A few parts in a row, as people write them. The counts make some of the DFAs explode.
    fn branch(&mut self) -> String {
        let part = |dice: &mut Self| match dice.below(8) {
            0 => dice.pick(&["Key", "stop", "=", "ab", "(?i:key)", "(Key|stop|7c)"]).into(),
            1 => dice.pick(&[r"\b", "(?m:^)", "(?m:$)", "c", r"\n"]).into(),
            2 => dice.pattern(2),
            _ => {
                let class = dice.pick(&[".", "[ab]", "[a-z]", r"\w", r"\s", r"\S", "[^=]", r"\d"]);
                let count =
                    dice.pick(&["+", "+", "*", "*?", "+?", "{3}", "{18}", "{0,25}", "{2,40}?"]);
                if dice.below(2) == 0 {
                    format!("({class}{count})")
                } else {
                    format!("{class}{count}")
                }
            }
        };
        let start = self.pick(&["^", "", "", "", "", ""]);
        let parts: String = (0..1 + self.below(4)).map(|_| part(self)).collect();
        format!("{start}{parts}{}", self.pick(&["$", "", "", "", "", ""]))
    }
}

#[test]
fn searches_agree_with_the_regex_crate() {
    let (mut dice, mut body) = (Dice(11), String::new());
    for seed in 0..120 * scale() {
        let branches: Vec<String> = (0..1 + dice.below(4) / 3).map(|_| dice.branch()).collect();
        let pattern = branches.join("|");
        let check = match seed % 4 {
            0 if pattern.is_ascii() => format!("b{pattern:?}, regex::bytes::Regex, str::as_bytes"),
            _ => format!("{pattern:?}, regex::Regex, String::as_str"),
        };
        writeln!(body, "(|| check!({seed}, {check}))();").unwrap();
    }
    run("searches", &[HAYSTACKS, CHECKS].concat(), &body);
}
