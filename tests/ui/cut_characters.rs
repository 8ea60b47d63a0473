// `macros/matchers.rs` passes bytes to such patterns.

use regular_dfa::{Lexer, Regex, regex, regex_set, regular_search};

static ANY: Regex = regex!(b".");

#[derive(Lexer)]
enum Token {
    #[regular(regex(b"[^a]"))]
    Other,
}

fn main() {
    let _ = regex!(br"\xA0").split("voilà");
    let _ = regex!(br"(\xC3)\xA0").captures("voilà");
    let _ = regex_set![br"\B"].is_match("à");
    let _ = regular_search!(regex(b"a*")).find("à");
    let _ = Token::lex("à");
}
