use regular_dfa::{Dfa, Lexer, Regex, regex, regular};

const _: Regex = regex!("a(?=(b))");
const _: Regex = regex!("(?<!x(?<name>y))z");
const _: Regex = regex!(r"(?<=a)(b)\1");
const _: Regex = regex!(r"é(?<=#\s*)\w+");
const _: Regex = regex!("(?<=a{1025})b");
const _: Regex = regex!("(?<=a)(?!b)[c-a]");
const _: Regex = regex!("a(?=b");
const _: Regex = regex!("a++(?=a)|b");
const _: Regex = regex!("(?:ab)++", possessive);
const _: Dfa = regular!(regex("(?>ab|a)b"));

const _: Regex = regex!("a++a");
const _: Regex = regex!("[0-9]{1,3}+");

#[derive(Lexer)]
enum Token {
    #[regular(regex("(?=a)"))]
    Empty,
}

fn main() {}
