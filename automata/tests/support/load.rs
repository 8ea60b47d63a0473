//! Runs an image through the real matchers, as a macro's expansion would.

use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::matchers::{captures, search};
use regular_dfa_automata::{Context, Language, Result};
use regular_dfa_runtime::captures::passes::PassProgram;
use regular_dfa_runtime::captures::{CaptureProgram, Extras};
use regular_dfa_runtime::dfa::{Dfa, DfaProgram};
use regular_dfa_runtime::generated::Decoder;
use regular_dfa_runtime::lexer::LexerProgram;
use regular_dfa_runtime::nfa::{Nfa, NfaProgram};
use regular_dfa_runtime::portable::image as format;
use regular_dfa_runtime::portable::statics::Statics;
use regular_dfa_runtime::portable::target::VECTOR;
use regular_dfa_runtime::questions::Questions;
use regular_dfa_runtime::regex::{Groups, Regex};
use regular_dfa_runtime::search::partial::{StreamAutomata, StreamProgram};
use regular_dfa_runtime::search::prefilter::ReverseInner;
use regular_dfa_runtime::search::{SearchProgram, Searcher};
use regular_dfa_runtime::set::{RegexSet, SetProgram};

/// Lends `value` as if it were static. It is freed afterwards, since a fuzzer cannot afford a leak.
fn lend<T: ?Sized + 'static, R>(value: &T, f: impl FnOnce(&'static T) -> R) -> R {
    // SAFETY: the callers below use the reference only inside `f`, and the tests let no handle
    // out of their closures.
    f(unsafe { &*std::ptr::from_ref(value) })
}

fn with_program<P: 'static, R>(
    image: &Image,
    new: impl FnOnce(&format::Image<'_>) -> P,
    f: impl FnOnce(&'static P) -> R,
) -> R {
    with_image(image, |image| lend(&new(image), f))
}

fn with_search<R>(image: &Image, f: impl FnOnce(&'static SearchProgram) -> R) -> R {
    with_questions(image, |image, questions| {
        lend(&ReverseInner::new(image), |inner| {
            lend(&SearchProgram::new(image, inner, questions), f)
        })
    })
}

fn with_questions<R>(
    image: &Image,
    f: impl FnOnce(&format::Image<'_>, Option<&'static Questions>) -> R,
) -> R {
    with_image(image, |image| {
        lend(&Questions::new(image), |questions| f(image, questions.as_ref()))
    })
}

fn with_image<R>(image: &Image, f: impl FnOnce(&format::Image<'_>) -> R) -> R {
    // Allocations of the exact size let a memory checker see any read past a table.
    // An image without fast tables stands for a target without vectors, as does that target itself.
    let small = if image.fast.is_empty() || !VECTOR { &image.small[..] } else { &[] };
    let (portable, fast): (Box<[u8]>, Box<[u8]>) =
        ([&image.portable, small].concat().into(), image.fast[..].into());
    // A test loads thousands of images, and its haystacks are short.
    let words = if cfg!(test) { image.cache_words.min(1 << 14) } else { image.cache_words };
    with_statics(words, |statics| {
        lend(&*portable, |portable| {
            lend(&*fast, |fast| {
                f(&format::Image::new(&image.header(), portable, fast).with_statics(statics))
            })
        })
    })
}

#[cfg(all(target_pointer_width = "64", any(unix, windows)))]
fn with_statics<R>(words: usize, f: impl FnOnce(Option<Statics>) -> R) -> R {
    // Zeroed integers come from the allocator at once, where atomics would be made one by one.
    let mut zeros = vec![0_u32; words];
    // SAFETY: on these targets an `AtomicU32` has the layout of a `u32`, and nothing else uses `zeros`.
    let words: &[std::sync::atomic::AtomicU32] =
        unsafe { std::slice::from_raw_parts(zeros.as_mut_ptr().cast(), words) };
    lend(words, |words| lend(&move || words, |statics| f((!words.is_empty()).then_some(statics))))
}

#[cfg(not(all(target_pointer_width = "64", any(unix, windows))))]
fn with_statics<R>(_: usize, f: impl FnOnce(Option<Statics>) -> R) -> R {
    f(None)
}

pub fn with_dfa<R>(image: &Image, f: impl FnOnce(Dfa) -> R) -> R {
    with_program(image, DfaProgram::new, |program| f(program.handle()))
}

pub fn with_nfa<R>(image: &Image, f: impl FnOnce(Nfa) -> R) -> R {
    with_program(image, NfaProgram::new, |program| f(program.handle()))
}

pub fn with_searcher<R>(image: &Image, f: impl FnOnce(Searcher) -> R) -> R {
    with_search(image, |program| f(program.handle()))
}

pub fn with_decoder<R>(image: &Image, f: impl FnOnce(&Decoder) -> R) -> R {
    with_program(image, Decoder::new, f)
}

pub fn with_lexer<R>(image: &Image, f: impl FnOnce(&'static LexerProgram) -> R) -> R {
    with_questions(image, |image, questions| lend(&LexerProgram::new(image, questions), f))
}

/// Room for the groups of any pattern of the tests.
pub type AnyRegex = Regex<128>;

pub fn with_regex<R>(
    language: &Language,
    (engine, plan): (Engine, Plan),
    cx: &mut Context,
    f: impl FnOnce(AnyRegex) -> R,
) -> Result<R> {
    let pattern = language.pattern().expect("a regex");
    let built = search::build_with(language, false, engine, cx)?;
    let (image, decides) = captures::of_search(pattern, engine, plan, cx)?;
    let names: Vec<Option<&'static str>> = pattern
        .groups
        .iter()
        .map(|name| name.as_deref().map(|name| lend(name, |name| name)))
        .collect();
    let (taking_part, is_whole) = (pattern.expr.groups_taking_part(), decides && built.is_whole());
    let search = search::image(&built, plan)?;
    let stream = search::stream::image(language, &search, (engine, plan))?;
    Ok(with_search(&search, |search| {
        with_captures(&image, |&program| {
            lend(&names[..], |names| {
                lend(&Groups::new(program, "", names, taking_part, is_whole, false), |groups| {
                    with_stream_program(&stream, |stream| f(groups.handle(search, stream)))
                })
            })
        })
    }))
}

fn with_stream_program<R>(image: &Image, f: impl FnOnce(&'static StreamProgram) -> R) -> R {
    with_questions(image, |image, questions| {
        lend(&StreamAutomata::new(image, questions), |engine| {
            lend(&StreamProgram::new(image, engine), f)
        })
    })
}

/// A regex without groups, from the images of its searcher and of what a stream needs.
pub fn with_images<R>(search: &Image, stream: &Image, f: impl FnOnce(AnyRegex) -> R) -> R {
    with_search(search, |search| {
        with_captures(&Image::default(), |&program| {
            lend(&Groups::new(program, "", &[], None, false, false), |groups| {
                with_stream_program(stream, |stream| f(groups.handle(search, stream)))
            })
        })
    })
}

pub fn with_captures<R>(image: &Image, f: impl FnOnce(&CaptureProgram) -> R) -> R {
    with_questions(image, |image, questions| {
        lend(&Extras::new(image, questions), |extras| f(&CaptureProgram::new(image, extras)))
    })
}

pub fn with_passes<R>(image: &Image, f: impl FnOnce(&PassProgram) -> R) -> R {
    with_questions(image, |image, questions| {
        lend(&Extras::new(image, questions), |extras| f(&PassProgram::new(image, extras)))
    })
}

/// A set that has only its joint automaton.
pub fn with_joint_set<R>(image: &Image, patterns: usize, f: impl FnOnce(RegexSet) -> R) -> R {
    static NAMES: [&str; 128] = [""; 128];
    with_program(
        image,
        |image| SetProgram::new(image, &[], &NAMES[..patterns]),
        |program| f(program.handle()),
    )
}
