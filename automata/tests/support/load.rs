//! Runs an image through the real matchers, as a macro's expansion would.

use regular_dfa_automata::layout::Image;
use regular_dfa_runtime::dfa::{Dfa, DfaProgram};
use regular_dfa_runtime::lexer::LexerProgram;
use regular_dfa_runtime::nfa::{Nfa, NfaProgram};
use regular_dfa_runtime::portable::image as format;
use regular_dfa_runtime::search::{SearchProgram, Searcher};

/// Lends `value` as if it were static. It is freed afterwards, since a fuzzer cannot afford a leak.
fn lend<T: ?Sized + 'static, R>(value: &T, f: impl FnOnce(&'static T) -> R) -> R {
    // SAFETY: the callers below use the reference only inside `f`, and the tests let no handle
    // out of their closures.
    f(unsafe { &*std::ptr::from_ref(value) })
}

fn with_program<P: 'static, R>(
    image: &Image,
    new: fn(&format::Image<'_>) -> P,
    f: impl FnOnce(&'static P) -> R,
) -> R {
    // Allocations of the exact size let a memory checker see any read past a table.
    let (portable, fast): (Box<[u8]>, Box<[u8]>) =
        (image.portable[..].into(), image.fast[..].into());
    lend(&*portable, |portable| {
        lend(&*fast, |fast| {
            lend(&new(&format::Image { header: &image.header(), portable, fast }), f)
        })
    })
}

pub fn with_dfa<R>(image: &Image, f: impl FnOnce(Dfa) -> R) -> R {
    with_program(image, DfaProgram::new, |program| f(program.handle()))
}

pub fn with_nfa<R>(image: &Image, f: impl FnOnce(Nfa) -> R) -> R {
    with_program(image, NfaProgram::new, |program| f(program.handle()))
}

pub fn with_searcher<R>(image: &Image, f: impl FnOnce(Searcher) -> R) -> R {
    with_program(image, SearchProgram::new, |program| f(program.handle()))
}

pub fn with_lexer<R>(image: &Image, f: impl FnOnce(&LexerProgram) -> R) -> R {
    with_program(image, LexerProgram::new, f)
}
