//! Lexers that look around their tokens, against our own lexer for the same tokens without that.

use std::hint::black_box;

use crate::data::Haystacks;
use crate::inputs::{self, Dice};
use crate::measure::{OURS, Row, Work};

/// Defines a function that measures both on some inputs. The second lexer puts looks on both sides of
/// a pattern, and gives it options.
macro_rules! contest {
    ($name:ident, skip $skip:tt, $($variant:ident $before:tt $pattern:tt $after:tt [$($option:tt)*],)*) => {
        fn $name(name: &str, inputs: &[&str]) -> Row {
            #[derive(regular_dfa::Lexer)]
            #[regular(skip = regex($skip))]
            enum Plain {
                $(#[regular(regex($pattern))] $variant,)*
            }
            #[derive(regular_dfa::Lexer)]
            #[regular(skip = regex($skip))]
            enum Looking {
                $(#[regular(regex(concat!($before, "(?:", $pattern, ")", $after)), $($option)*)] $variant,)*
            }
            let plain = |input| Plain::lex(input).map(|(token, range)| (token.map(|own| own as usize), range));
            let looking = |input| Looking::lex(input).map(|(token, range)| (token.map(|own| own as usize), range));
            assert!(inputs.iter().all(|input| plain(input).eq(looking(input))), "{name}");
            macro_rules! pass {
                ($lex:ident) => {
                    Box::new(|| {
                        let weight = |input| $lex(input).map(|(token, range)| token.unwrap_or(0) + range.len()).sum::<usize>();
                        black_box(inputs).iter().map(weight).sum()
                    })
                };
            }
            let bytes = Work::Bytes(inputs.iter().map(|input| input.len()).sum());
            Row::measure(name, bytes, vec![(OURS, pass!(looking)), ("without looks", pass!(plain))])
        }
    };
}

macro_rules! c_like {
    ($name:ident, $boundary:tt) => {
        contest!(
            $name, skip r"[ \t\r\n]+|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/",
            Keyword $boundary "if|else|while|for|return|int|char|float|void|struct|static" $boundary [],
            Name "" "[A-Za-z_][A-Za-z0-9_]*" "" [],
            Number "" r"[0-9]+(\.[0-9]+)?" "" [not_followed_by = regex(r"\w")],
            Text "" r#""([^"\\]|\\.)*""# "" [],
            Arrow "" "->" "" [followed_by = regex("[A-Za-z_]")],
            Operator "" r"[-=+*/<]|\+\+|[<=!]=|&&|\|\|" "" [],
            Sign "" r"[(){}\[\];,]" "" [],
        );
    };
}

c_like!(followers, "");
c_like!(boundaries, r"\b");
contest!(words, skip r"\s+", Word r"\b" r"\w+" r"\b" [], Sign "" r"[^\w\s]" "" [],);

pub fn rows(haystacks: Option<&Haystacks>) -> Vec<Row> {
    let source = inputs::c_source(&mut Dice::new(), 512 * 1024);
    let lines: Vec<&str> = source.lines().collect();
    let mut rows = vec![
        followers("C-like source, with followers", &[&source]),
        followers("The same, each line alone", &lines),
        boundaries(r"C-like source, with followers and `\b`", &[&source]),
        boundaries("The same, each line alone", &lines),
    ];
    rows.extend(haystacks.map(|own| words(r"Russian words between `\b`", &[&own.russian])));
    rows
}
