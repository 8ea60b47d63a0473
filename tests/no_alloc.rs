//! No matcher allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use regular_dfa::{Lexer, regular, regular_nfa, regular_search};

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
#[regular(skip = r"\ ")]
enum Token {
    #[regular(regex(r"\w+"))]
    Word,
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
    assert_eq!(ALLOCATIONS.get(), before);
}
