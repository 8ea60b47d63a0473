//! No matcher allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use regular_dfa::{Lexer, Parse, Stream, regex, regex_set, regular, regular_nfa, regular_search};

struct Counting;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

// SAFETY: both methods pass straight on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's promises hold for this call too.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises hold for this call too.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[derive(Lexer)]
#[regular(skip = literal(" "))]
enum Token {
    #[regular(regex(r"\w+"))]
    Word,
}

#[derive(Parse)]
#[regular(regex(r"(\w+) (.*)"))]
struct Split<'a>(&'a str, &'a str);

/// Counts the bytes that are written to it.
struct Length(usize);

impl std::fmt::Write for Length {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        self.0 += text.len();
        Ok(())
    }
}

#[test]
fn matching_allocates_nothing() {
    let at_start = ALLOCATIONS.get();
    let input = "naïve words ".repeat(500);
    let before = ALLOCATIONS.get();
    assert!(before > at_start, "the counter is not counting");

    let dfa = regular!(regex(r"(\w+ )*"));
    let mut run = dfa.run();
    run.feed(&input);
    assert!(dfa.accepts(&input) && dfa.check(&input).is_ok() && run.is_accepting());
    assert_eq!(dfa.longest_prefix(&input), Some(input.len()));
    assert!(regular_nfa!(regex(r"(\w+ )*")).accepts(&input));
    assert_eq!(regular_search!("words").find_iter(&input).count(), 500);
    assert_eq!(Token::lex(&input).count(), 1000);
    // The second has no small DFA.
    for pair in [regex!(r"(\w+) (\w+)"), regex!(r"(\w{0,30}a.{0,30}?)e (\w+)")] {
        assert_eq!(pair.captures_iter(&input).filter(|found| &found[2] == "words").count(), 500);
        assert_eq!(pair.split(&input).count(), 501);
    }
    assert_eq!(regex!(r"(?<=ve )(\w+)(?=.*ï)").captures_iter(&input).count(), 499);
    let mut length = Length(0);
    regex!(r"(\w+) \w+").replace_all_to(&input, "$1", &mut length).unwrap();
    assert_eq!(length.0, 500 * "naïve ".len());
    assert!(regex_set!["x", "words"].matches(&input).matched(1));
    assert!(
        Split::parse(&input).is_ok_and(|split| split.0.len() + 1 + split.1.len() == input.len())
    );
    let mut stream = Stream::new([0; 64]);
    assert_eq!(stream.feed_some(input.as_bytes()), 64);
    assert!(
        stream.token::<Token>().is_some() && stream.search(&regex!("w.{0,30}?s.{20}")).is_some()
    );
    assert!(stream.parse::<Split>().is_none());
    assert_eq!(ALLOCATIONS.get(), before);
}
