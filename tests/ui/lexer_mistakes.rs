use regular_dfa::Lexer;

#[derive(Lexer)]
enum Empty {
    #[regular(regex("[0-9]*"))]
    Number,
}

#[derive(Lexer)]
enum Shadowed {
    #[regular(regex("[a-h]+"))]
    Low,
    #[regular("x")]
    Other,
    #[regular(regex("[a-z]{2}"))]
    Pair,
    #[regular("bad" | "if")]
    Keyword,
}

#[derive(Lexer)]
enum Unmarked {
    Word,
}

#[derive(Lexer)]
enum TwoAtOnce {
    #[regular("+")]
    Plus,
    #[regular("||")]
    Or,
}

#[derive(Lexer)]
#[regular(skipp = "b")]
enum Misspelt {
    #[regular("a")]
    Word,
}

#[derive(Lexer)]
struct NotAnEnum;

fn callers_report_nothing_more() {
    Empty::lex("").count();
    let _ = TwoAtOnce::classify("");
}

#[derive(Lexer)]
#[regular(lifetime = 'b)]
enum Lifetime<'a> {
    #[regular("a")]
    A(&'a str),
}

fn main() {}
