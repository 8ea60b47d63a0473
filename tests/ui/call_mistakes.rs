use regular_dfa::{Parse, Regex, language, regex};

language! {
    anchored = regex("^[a-z]+$");
    raw = regex(br"\xFF");
}

#[allow(unused_macros)]
macro_rules! own {
    () => {
        "a"
    };
}

static _A: Regex = regex!(own!());
static _B: Regex = regex!(concat!("b", own!()));
static _C: Regex = regex!("(?&missing)");
static _D: Regex = regex!("(?&other::name)");
static _E: Regex = regex!("a(?&raw)");
static _F: Regex = regex!("<(?&anchored)>");

#[derive(Parse)]
#[regular(regex(r"x|\((?&Nested)\)"), named)]
struct Nested;

#[derive(Parse)]
enum Scalar {
    Number(u8),
}

fn main() {}
