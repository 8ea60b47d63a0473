//! Ten times the input takes about ten times the steps, on the worst input for each loop.

use std::sync::atomic::Ordering;

use regular_dfa::{Lexer, Parse, Regex, Stream, regex, regex_set};
use regular_dfa_runtime::portable::statics::HAS_STATICS;
use regular_dfa_runtime::portable::steps::STEPS;
use regular_dfa_runtime::portable::target::VECTOR;

#[derive(Lexer)]
#[regular(skip = regex(r" |/\*([^*]|\*+[^*/])*\*+/"))]
enum Token {
    #[regular(regex("[a-z0-9]|[*/]"))]
    Symbol,
    #[regular(regex("[0-9]+px"))]
    Length,
}

#[derive(Lexer)]
#[regular(long_errors)]
enum Framed {
    #[regular(regex("[0-9]|<[^>]*>"))]
    Symbol,
    #[regular(regex("[0-9]+"), followed_by = literal("%"))]
    Share,
}

#[derive(Lexer)]
enum Peering {
    #[regular(regex("[a-z](?=.*!)|(?<=[a-z]{3})[0-9]"))]
    Marked,
    #[regular(regex("."))]
    Other,
}

#[derive(Lexer)]
#[regular(skip = literal(" "))]
enum Listing {
    #[regular(regex("(?:([0-9]+),?)+(?!.*#)"))]
    Numbers(Vec<u8>),
}

#[derive(Lexer)]
enum Markup {
    #[regular(regex("<[^>]*>|[<a]"))]
    Symbol,
}

/// The first list is read once, and the second needs the simulation.
#[derive(Parse)]
#[regular(regex("(?:([0-9]+),)+|(?:(?:a|(b))*x|[ab]*)"))]
struct Lists(Vec<u8>, Vec<char>);

#[derive(Parse)]
#[regular(regex("[0-9]+px|<[^>]*>|!"))]
struct Unterminated;

#[derive(Parse)]
#[regular(regex(".*"), terminator = literal("\r\n"))]
struct Line;

#[derive(Parse)]
#[regular(regex(".*"), terminator = regex(r"[0-9]+px|!|!.*;"))]
struct Frame;

/// Feeds a stream that has room for all, a byte at a time and then in chunks, and counts its items.
fn in_pieces(text: &str, has_item: impl Fn(&mut Stream<Vec<u8>>) -> bool) -> usize {
    let mut count = 0;
    for length in [1, 50] {
        let mut stream = Stream::new(vec![0; text.len() + 5]);
        for chunk in text.as_bytes().chunks(length).chain([&[][..]]) {
            if stream.feed_some(chunk) == 0 {
                stream.close();
            }
            count += std::iter::from_fn(|| has_item(&mut stream).then_some(())).count();
        }
    }
    count
}

fn assert_linear(name: &str, piece: &str, work: impl Fn(&str) -> usize) {
    let [short, long] = [300, 3_000].map(|copies| {
        let (haystack, before) = (piece.repeat(copies), STEPS.load(Ordering::Relaxed));
        std::hint::black_box(work(&haystack));
        STEPS.load(Ordering::Relaxed) - before
    });
    assert!(short > 0 && long <= 14 * short, "{name}: {short} steps, then {long}");
}

/// The count is shared by all threads, so this is one test.
#[test]
fn no_loop_reads_the_same_text_again_and_again() {
    without_look_around();
    with_look_around();
}

/// Each question reads to the end, where the ending gives it one answer or the other.
fn with_look_around() {
    let cases: [(Regex, &str); 10] = [
        (regex!("([a-z])(?=.*!)"), "ab"),
        (regex!("(a)(?!.*!)|b(?=[^!]*!)"), "ab"),
        (regex!(r#"(,)(?=(?:[^"]*"[^"]*")*[^"\n]*$)"#), r#"a,"b,c","#),
        (regex!("(a)(?=(?:a{7})*!)"), "a"),
        (regex!("(a)(?=(?:.(?!.*b))*!)"), "a"),
        (regex!(r"(?<=\w{3})(\w)(?=\w*!)"), "é"),
        (regex!("([ab])(?=[ab]*!)[ab]{0,3}a[ab]{17}"), "aab"),
        // The lanes run these, and give way to the memo.
        (regex!(r"(\w)(?![\w ]*\n)"), "ab "),
        (regex!(r"()(?=[\w ]*\W)"), "é "),
        (regex!(r"(\w)(?=\w*,|[\w,]*\n)"), "a somewhat_long_word_that_the_memo_keeps,"),
    ];
    for ending in ["\n!", "!"] {
        for (pattern, piece) in cases {
            let linear = |name: &str, work: &dyn Fn(&str) -> usize| {
                let name = format!("{name} of {pattern} before {ending:?}");
                assert_linear(&name, piece, |text| work(&format!("{text}{ending}")))
            };
            linear("matches", &|text| pattern.find_iter(text).count());
            linear("groups", &|text| {
                pattern.captures_iter(text).filter_map(|found| found.get(1)).count()
            });
            linear("replacement", &|text| pattern.replace_all(text, "$1").len());
            linear("stream", &|text| in_pieces(text, |own| own.search(&pattern).is_some()));
        }
        assert_linear("lex with look-around", "abc7", |text| {
            let text = format!("{text}{ending}");
            Peering::lex(&text).count() + in_pieces(&text, |own| own.token::<Peering>().is_some())
        });
        for piece in ["12,", "1,2 "] {
            assert_linear("a list with look-around", piece, |text| {
                let text = format!("{text}{ending}");
                let length = |Listing::Numbers(numbers)| numbers.len();
                Listing::lex(&text).filter_map(|(token, _)| token.ok()).map(length).sum::<usize>()
                    + in_pieces(&text, |own| own.token::<Listing>().is_some())
            });
        }
        let error = regex!(r"(?s)ERROR(?!.{0,50}ignored).*?\bid=.{0,40}code=(\d+)");
        for piece in ["an id=7 ", "ERROR id=7 "] {
            assert_linear("a wait with look-around", piece, |text| {
                in_pieces(&format!("ERROR {text}{ending}"), |own| own.search(&error).is_some())
            });
        }
        assert_linear("a set with look-around", "ab", |text| {
            let set = regex_set!["[ab](?=.*!)[^ab]", "[ab](?!.*!)[^ab]"];
            set.matches(&format!("{text}{ending}")).iter().count()
        });
    }
}

fn without_look_around() {
    let cases: [(Regex, &str); 10] = [
        (regex!("([a-zé]{40,})=|[a-zé]"), "aé"),
        (regex!("([0-9]+)px|[0-9]"), "7"),
        (regex!(".*[^A-Z]|([A-Z])"), "A"),
        (regex!("(ab)*c|(ba)*d|[ab]"), "ab"),
        (regex!(r"(\w+)@\w+\.com|@"), "aa@"),
        (regex!(r"\b(.+)\bx|\w"), "é "),
        (regex!("(a)[ab]{17,}c|b"), "aab"),
        (regex!("a.{0,15}(b+)c|b"), "ab"),
        (regex!("([a-z]+)://x+y|[a-z ]+%x+y|x"), "a://xx"),
        (regex!("([a-z]{2,3})"), "a"),
    ];
    for (pattern, piece) in cases {
        let name = pattern.as_str();
        assert_linear(name, piece, |text| pattern.find_iter(text).count());
        assert_linear(name, piece, |text| {
            pattern.captures_iter(text).filter(|found| found.get(1).is_some()).count()
        });
        assert_linear(name, piece, |text| pattern.split(text).count());
        assert_linear(name, piece, |text| pattern.replace_all(text, "$1").len());
        assert_linear(name, piece, |text| in_pieces(text, |own| own.search(&pattern).is_some()));
    }
    // Each waits to the end, or fails only there. The sixth has no table, and only the PikeVM runs the last.
    for (pattern, piece) in [
        (regex!(r"\w+").into_bytes(), "é"),
        (regex!(r"\p{Emoji}+|\w+!").into_bytes(), "😀"),
        (regex!("a+$").into_bytes(), "a"),
        (regex!("^[^!]*!").into_bytes(), "a"),
        (regex!("[a-z]+!").into_bytes(), "a"),
        (regex!("[ab]*a[ab]{20}c").into_bytes(), "aab"),
        (regex!(br"[^!]+?\xFF.{20}(?u:\b)"), "é"),
    ] {
        for ending in ["", " "] {
            assert_linear(pattern.as_str(), piece, |text| {
                in_pieces(&format!("{text}{ending}"), |own| own.search(&pattern).is_some())
            });
        }
    }
    // A stream does not read a long count again from each place. No byte ends all these matches.
    let text = ("With a wave of his hand he went on. ".repeat(100) + "Watson.").repeat(4);
    for (pattern, most_a_byte) in [
        (regex!(r"(?s).{0,80}Watson.*?\."), 10),
        (regex!(r"(?s)(?:.{0,40}Watson|.{0,30}Lestrade).*?\."), 10),
        (regex!(r"(?s).{0,80}\w+\W\W\w+\."), 80),
    ] {
        let (mut stream, before) = (Stream::new(vec![0; 1 << 16]), STEPS.load(Ordering::Relaxed));
        stream.feed(text.as_bytes());
        assert!(std::iter::from_fn(|| stream.search(&pattern).map(drop)).count() >= 8);
        let steps = STEPS.load(Ordering::Relaxed) - before;
        assert!(!VECTOR || steps < most_a_byte * text.len(), "{}: {steps} steps", pattern.as_str());
    }
    for piece in ["7", "<!", "é7", "\r"] {
        assert_linear("values", piece, |text| {
            in_pieces(text, |own| own.parse::<Unterminated>().is_some())
        });
        assert_linear("lines", piece, |text| in_pieces(text, |own| own.parse::<Line>().is_some()));
        assert_linear("frames", piece, |text| {
            in_pieces(text, |own| own.parse::<Frame>().is_some())
        });
    }
    for piece in ["/* x ", "7", "/* 77"] {
        assert_linear("lex", piece, |text| Token::lex(text).count());
        assert_linear("lex_partial", piece, |text| Token::lex_partial(text).count());
        assert_linear("tokens", piece, |text| {
            in_pieces(text, |own| own.token::<Token>().is_some())
        });
    }
    assert_linear("a morph at each token", "<a", |text| {
        let (mut tokens, mut count) = (Markup::lex(text), 0);
        while tokens.next().is_some() {
            let mut other = tokens.morph::<Token>();
            count += other.next().map_or(1, |_| 2);
            tokens = other.morph();
        }
        count
    });
    for piece in ["7", "<7"] {
        assert_linear("lex with long errors", piece, |text| Framed::lex(text).count());
        assert_linear("framed tokens", piece, |text| {
            in_pieces(text, |own| own.token::<Framed>().is_some())
        });
    }
    for piece in ["12,", "bab"] {
        assert_linear("lists", piece, |text| {
            Lists::parse(text).map(|own| own.0.len() + own.1.len()).unwrap()
        });
    }

    // A pattern that resists takes little more than the quadratic steps of a plain table.
    let before = STEPS.load(Ordering::Relaxed);
    assert_eq!(regex!("(a{100})*b|a").find_iter(&"a".repeat(2_000)).count(), 2_000);
    assert!(STEPS.load(Ordering::Relaxed) - before < 2_000 * 2_000 / 2 + 2_000 * 300 * 33);

    // An anchored set stops when nothing can match any more.
    let set = regex_set!["^a", "^b", "^c", "^d", "^e", "^f", "^g", "^h", "^i", "^j", "^k", "^l"];
    let before = STEPS.load(Ordering::Relaxed);
    assert!(set.matches(&"b".repeat(2_000)).iter().eq([1]));
    assert!(STEPS.load(Ordering::Relaxed) - before < 10);

    // A lazy DFA whose cache is full of one haystack comes to read another at a step a byte.
    let (hard, mut seed) = (regex!("[ab]*a[ab]{19}(cd|dc){9}[ab]"), 1_u64);
    let letter = |_| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ['a', 'b'][(seed >> 63) as usize]
    };
    let ending = format!("{}{}a", "a".repeat(20), "cd".repeat(9));
    assert!(hard.is_match(&((0..200_000).map(letter).collect::<String>() + &ending)));
    let plain = "aab".repeat(5_000) + &ending;
    let [.., last] = [(); 5].map(|()| {
        let before = STEPS.load(Ordering::Relaxed);
        assert!(hard.is_match(&plain));
        STEPS.load(Ordering::Relaxed) - before
    });
    assert!(!HAS_STATICS || last < 2 * plain.len(), "{last} steps");

    // Ten times the count takes at most ten times the steps too.
    let haystack = "xyxx".repeat(1_000) + "yz";
    let [few, many] = [regex!("x.{20}y+z"), regex!("x.{200}y+z")].map(|pattern| {
        let before = STEPS.load(Ordering::Relaxed);
        assert!(pattern.is_match(&haystack));
        STEPS.load(Ordering::Relaxed) - before
    });
    assert!(many <= 14 * few, "{few} steps, then {many}");
}
