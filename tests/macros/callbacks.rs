//! What a lexer's callbacks can do, its errors, and the parameters of its type.

use regular_dfa::{Filter, FilterResult, LexError, Lexer, Skip, Tokens};

#[derive(Debug, Default, PartialEq)]
enum Failed {
    #[default]
    Unknown,
    Text(String),
    Unclosed,
}

#[test]
fn a_skip_can_have_a_callback() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(skip = literal(" "), skip(literal("\n"), callback = |tokens| tokens.extras += 1))]
    #[regular(skip(literal("{"), comment), skip(regex("[\n.]")), extras = usize, error = Failed)]
    enum Token {
        #[regular(regex("[a-z]+"))]
        Word,
    }
    fn comment(tokens: &mut Tokens<Token, &str, usize>) -> Result<Skip, Failed> {
        tokens.bump(tokens.remainder().find('}').ok_or(Failed::Unclosed)? + 1);
        Ok(Skip)
    }

    let mut tokens = Token::lex("a {\n!}\n.\n{b");
    let items: Vec<_> = tokens.by_ref().collect();
    assert_eq!(
        items,
        [(Ok(Token::Word), 0..1), (Err(Failed::Unclosed), 9..10), (Ok(Token::Word), 10..11)]
    );
    assert_eq!(tokens.extras, 2);
}

#[test]
fn a_callback_can_make_the_error() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(error(Failed, |tokens| Failed::Text(tokens.slice().into())))]
    enum Token {
        #[regular(regex("[0-9]+"))]
        Number(u8),
        #[regular(literal("no"), |_| false)]
        #[regular(literal("("), |_| Err::<(), _>(Failed::Unclosed))]
        Never,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(error(usize, callback = |tokens| tokens.span().end))]
    enum Nothing {}

    let errors: Vec<_> = Token::lex("7é256no(").filter_map(|(token, _)| token.err()).collect();
    let text = |text: &str| Failed::Text(text.into());
    assert_eq!(errors, [text("é"), text("256"), text("no"), Failed::Unclosed]);
    assert!(Nothing::lex("aé").eq([(Err(1), 0..1), (Err(3), 1..3)]));
}

#[test]
fn a_callback_can_return_any_token() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'a> {
        #[regular(regex("[a-z]+"), |tokens| if tokens.slice() == "if" { Token::If } else { Token::Name(tokens.slice()) })]
        #[regular(literal("1"), |_| Ok::<_, ()>(Token::If))]
        #[regular(literal("2"), |_| Filter::Emit(Token::Name("two")))]
        #[regular(literal("3"), |_| Filter::Skip)]
        #[regular(literal("4"), |_| FilterResult::Error(()))]
        #[regular(literal("5"), |_| None)]
        If,
        #[regular(literal("6"), |_| Some(Token::If))]
        Name(&'a str),
    }

    let tokens: Vec<_> = Token::lex("if1ab23456").map(|(token, _)| token.ok()).collect();
    let [a, b, c] = [(); 3].map(|()| Some(Token::If));
    assert_eq!(tokens, [a, b, Some(Token::Name("ab")), Some(Token::Name("two")), None, None, c]);
}

#[test]
fn a_token_can_outlive_the_input() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(lifetime = none, extras = &'t [&'t str])]
    enum Token<'t> {
        #[regular(regex("[0-9]"), |tokens| tokens.extras.get(tokens.slice().parse::<usize>().ok()?).copied())]
        Entry(&'t str),
    }

    let tokens: Vec<_> = Token::lex_with_extras(&String::from("10"), &["a", "b"]).collect();
    assert_eq!(tokens, [(Ok(Token::Entry("b")), 0..1), (Ok(Token::Entry("a")), 1..2)]);
}

#[test]
fn the_input_can_have_any_of_the_lifetimes() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(lifetime = 'i)]
    enum Token<'k, 'i> {
        #[regular(literal("+"), |_| "plus")]
        Known(&'k str),
        #[regular(regex("[a-z]+"))]
        Word(&'i str),
    }
    fn first(input: &str) -> Option<&'static str> {
        match Token::lex(input).next()?.0 {
            Ok(Token::Known(name)) => Some(name),
            _ => None,
        }
    }

    assert_eq!(["+a", "a+"].map(first), [Some("plus"), None]);
    assert_eq!(Token::classify("a"), Some(Token::Word("a")));
}

#[test]
fn a_type_parameter_can_be_given_a_type() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(type S = &str, type N = u8, type K = &'static str)]
    enum Token<S: AsRef<str>, N, K> {
        #[regular(regex("[a-z]+"))]
        Word(S),
        #[regular(regex("[0-9]+"))]
        Number(#[regular(radix = 16)] N),
        #[regular(literal("+"), |_| "plus")]
        Known(K),
    }

    let input = String::from("ab10+");
    let tokens: Result<Vec<_>, _> = Token::lex(&input).map(|(token, _)| token).collect();
    assert_eq!(tokens, Ok(vec![Token::Word("ab"), Token::Number(16), Token::Known("plus")]));
}

#[test]
fn a_long_error_covers_all_that_could_have_begun_a_token() {
    #[derive(Lexer, logos::Logos, Debug, PartialEq)]
    #[regular(skip = regex("[ \n]"), long_errors)]
    #[logos(skip "[ \n]")]
    enum Token {
        #[regular(regex("[a-z]+"))]
        #[regex("[a-z]+")]
        Name,
        #[regular(regex(r#""[^"\n]*"|<=>"#))]
        #[regex(r#""[^"\n]*"|<=>"#)]
        Other,
    }

    let unclosed: Vec<_> = Token::lex("a \"b é\nc").collect();
    assert_eq!(
        unclosed,
        [(Ok(Token::Name), 0..1), (Err(LexError::default()), 2..7), (Ok(Token::Name), 8..9)]
    );
    assert!(Token::lex(b"\"a\xE2\x98b").map(|item| item.1).eq([0..2, 2..3, 3..4, 4..5]));
    let long = "a \"b\" <=c ☃<<=> \"d\n\"".repeat(101);
    let theirs =
        <Token as logos::Logos>::lexer(&long).spanned().map(|(token, range)| (token.ok(), range));
    assert!(Token::lex(&long).map(|(token, range)| (token.ok(), range)).eq(theirs));
}
