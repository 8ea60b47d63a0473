//! Tests are built unoptimised, where frames are largest. An overflow aborts the whole test program.

use regular_dfa::{Lexer, Parse, Regex, regex, regex_set, regular};

fn on_a_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(16 * 1024);
        thread.spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

const LINE: &str = "Mr. Holmes wrote to Ватсон at 221 Baker Street, asking \"why?\"\n";

#[test]
fn searches_fit_a_thread_of_16_kib() {
    static PATTERNS: [Regex; 8] = [
        regex!(r"\d+"),
        regex!(r"\w+"),
        regex!("Holmes"),
        regex!("(?i)holmes|baker"),
        regex!("[a-z]+ing"),
        regex!(r"(\w+)\s+(\w+)"),
        regex!(r"(?m)^(.*), (.*)$"),
        regex!(r#""([^"]*)"\n$"#),
    ];
    for (pattern, lines) in PATTERNS.iter().flat_map(|own| [(own, 1), (own, 200)]) {
        let (oracle, haystack) = (regex::Regex::new(pattern.as_str()).unwrap(), LINE.repeat(lines));
        assert!(on_a_small_stack(|| pattern.is_match(&haystack)));
        assert_eq!(
            on_a_small_stack(|| pattern.find_iter(&haystack).count()),
            oracle.find_iter(&haystack).count()
        );
        assert_eq!(
            on_a_small_stack(|| Some(pattern.captures(&haystack)?.get(1)?.range())),
            oracle.captures(&haystack).unwrap().get(1).map(|group| group.range())
        );
    }
}

#[derive(Lexer)]
#[regular(skip = regex(r"\W+"))]
enum Token {
    #[regular(regex(r"\w+"))]
    Word,
}

#[derive(Parse)]
#[regular(regex(r"\D+(\d+)\D+"))]
struct House(u16);

#[test]
fn the_other_matchers_fit_it() {
    let text = &LINE.repeat(200);
    assert!(on_a_small_stack(|| regular!(regex(r"(\w+\W+)*")).accepts(text)));
    assert!(on_a_small_stack(|| regex_set![r"\d+", "Holmes"].matches(text).matched_all()));
    assert_eq!(on_a_small_stack(|| Token::lex(text).count()), 11 * 200);
    assert_eq!(on_a_small_stack(|| House::parse(LINE).map(|house| house.0).ok()), Some(221));
}
