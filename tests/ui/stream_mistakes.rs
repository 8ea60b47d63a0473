use regular_dfa::{Lexer, Parse, Stream};

#[derive(Parse)]
#[regular(regex("a+"), terminator = regex(";*"))]
struct Empty;

#[derive(Parse)]
#[regular(regex("a+"), terminator = "a" & "b")]
struct Nothing;

#[derive(Parse)]
#[regular(terminator = literal("\r\n"))]
enum Reply {
    #[regular(literal("OK\r\n"))]
    Done,
    #[regular(regex("(?s)!.*"))]
    Failure,
}

#[derive(Lexer)]
#[regular(terminator = ";")]
enum Terminated {
    #[regular("a")]
    A,
}

#[derive(Lexer)]
#[regular(extras = usize)]
enum Counting {
    #[regular("a", |tokens| tokens.extras += 1)]
    A,
}

fn main() {
    let mut stream = Stream::new([0; 8]);
    let _ = stream.parse::<Empty>();
    let _ = stream.token::<Counting>();
}
