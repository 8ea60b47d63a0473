//! `#[derive(Lexer)]`.

use regular_dfa::Lexer;

#[derive(Lexer, Clone, Copy, Debug, PartialEq)]
#[regular(let digits = regex("[0-9]+");)]
#[regular(skip = regex(r"\s+"), skip = regex("#.*"), max_bytes = 1_000)]
#[repr(u8)]
enum Token {
    /// Attributes of others are passed over.
    #[regular("xy")]
    Xy = 1 << 2,
    #[regular("z")]
    Z,
    #[regular(regex("x[yz]+w"))]
    Long,
    #[regular(let exponent = concat("e", digits); concat(digits, literal("."), digits, exponent | literal("")))]
    Float,
    #[regular("if")]
    #[regular("si")]
    If,
    #[regular(textbook("Σ⁺"), alphabet = "efis")]
    Name,
    #[regular(regex(r"\n"))]
    Newline,
}

fn lex(input: &str) -> Vec<(Option<Token>, &str)> {
    Token::lex(input).map(|(token, range)| (token.ok(), &input[range])).collect()
}

#[test]
fn it_backs_up_to_the_last_match() {
    assert_eq!(lex("xyz"), [(Some(Token::Xy), "xy"), (Some(Token::Z), "z")]);
    assert_eq!(lex("xyzw"), [(Some(Token::Long), "xyzw")]);
    assert_eq!(lex("7.5e"), [(Some(Token::Float), "7.5"), (Some(Token::Name), "e")]);
}

#[test]
fn ties_go_to_the_earlier_variant_and_never_to_skip() {
    assert_eq!(
        lex("si iff #if\n"),
        [(Some(Token::If), "si"), (Some(Token::Name), "iff"), (Some(Token::Newline), "\n")]
    );
}

#[test]
fn an_error_is_one_character_or_one_invalid_byte() {
    assert_eq!(lex("☃z"), [(None, "☃"), (Some(Token::Z), "z")]);
    let ranges: Vec<_> =
        Token::lex(b"\xE2\x98z").map(|(token, range)| (token.is_ok(), range)).collect();
    assert_eq!(ranges, [(false, 0..1), (false, 1..2), (true, 2..3)]);
}

#[test]
fn a_group_that_only_context_leaves_out_is_an_error() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regular(regex(r"([0-9])|\Ba"))]
        Digit(u8),
    }

    assert!(Token::lex("1a").map(|(token, _)| token.ok()).eq([Some(Token::Digit(1)), None]));
}

#[test]
fn classify_wants_exactly_one_token() {
    assert_eq!(
        ["if", "if ", " ", "", "xyz"].map(Token::classify),
        [Some(Token::If), None, None, None, None]
    );
}

#[test]
fn a_token_of_megabytes_fits_a_small_stack() {
    let input = format!("x{}w", "yz".repeat(1 << 20));
    let lexing = std::thread::Builder::new()
        .stack_size(128 * 1024)
        .spawn(|| Token::lex(input).collect::<Vec<_>>());
    assert_eq!(lexing.unwrap().join().unwrap(), [(Ok(Token::Long), 0..(2 << 20) + 2)]);
}
