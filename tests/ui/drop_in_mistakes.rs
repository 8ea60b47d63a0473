use regular_dfa::{Regex, RegexSet, regex, regex_set};

const PATTERN: &str = "a";

static _A: Regex = regex!(PATTERN);
static _B: Regex = regex!("a{,3}");
static _C: Regex = regex!(r"\Qa.b\E");
static _D: Regex = regex!(r"a\Z");
static _F: Regex<1> = regex!("(a)(b)", capacity = 1);
static _G: RegexSet = regex_set!["(", "a", "[z-a]"];

fn main() {
    let _ = regex!("(").is_match("");
}
