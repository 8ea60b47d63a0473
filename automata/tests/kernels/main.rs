//! Every kernel, forced in turn, across lengths and alignments. CI also runs this on AArch64, on
//! an x86-64 without AVX2, and under valgrind.

mod forged;
#[cfg(unix)]
mod guard_pages;
mod lengths;
#[path = "../support/mod.rs"]
mod support;

use regular_dfa_automata::layout::Kernel;
use regular_dfa_runtime::kernels::fixed::FIXED;
use regular_dfa_runtime::kernels::lanes::GUESSES;
use regular_dfa_runtime::kernels::loops::LOOPS;
use regular_dfa_runtime::kernels::pairs::PAIRS;
use regular_dfa_runtime::kernels::shuffle::SHUFFLE;
use regular_dfa_runtime::kernels::stride::STRIDE;
use regular_dfa_runtime::portable::direct::BYTE_CLASSES;
use regular_dfa_runtime::portable::image::Section;

/// Patterns that between them reach each form of each kernel.
const CASES: &[(Kernel, &str)] = &[
    (Kernel::Walk, r"(\w{1,5}[ ,])*"),
    (Kernel::Walk, r"([ab]{300}c)*"),
    (Kernel::Fixed, "[0-9]{2}:[0-9]{2}"),
    (Kernel::Fixed, r"\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"),
    (Kernel::Fixed, "[0-9a-fA-F]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
    (Kernel::Fixed, r"(?-u)[\x00-\x10\xF0-\xFF]{16}"),
    (Kernel::Shuffle, r"(\w+,)*"),
    (Kernel::Shuffle, r#"("([^"\\]|\\.)*")*"#),
    (Kernel::Fixed, "([01][0-9]|2[0-3]):[0-5][0-9]"),
    (Kernel::Fixed, "[a-z]{6}(ab|c[de])x{5}(0[1-9]|1[0-2]|20){2}y{14}(pq|rs)"),
    (Kernel::Pairs, r"(\w+@[a-z]+\.)*"),
    (Kernel::Pairs, r"((25[0-5]|2[0-4][0-9]|1?[0-9]{1,2})[.:]){0,9}"),
    (Kernel::Pairs, "([ab]{100}c[ab]{100})*"),
    (Kernel::Loops, r#"(?-u)("([^"\\]|\\.)*")*"#),
    (Kernel::Stride, "(1|01*01*01*01*0)*"),
    (Kernel::Stride, "([a-z]+,[0-9];)*"),
    (Kernel::Stride, r"(?-u)([a-f]+=[0-9]x?y?\xFF)*"),
    (Kernel::Stride, "([01]{20})*1?"),
    (Kernel::Stride, "([ab]{300}c)*"),
    (Kernel::Stride, "(a[b-d]{9}e[f-h]{9}i)*"),
    (Kernel::Loops, r#"("([^"\\]|\\u[0-9a-f]{4}|\\n)*" *[a-z]*)*"#),
    (Kernel::Loops, r"\w+( \w+)*"),
    (Kernel::Loops, "[01]*1[01]{7}"),
    (Kernel::Loops, r".*\.txt"),
    (Kernel::Lanes, "((one|two|three|four|five|six|seven|eight|nine|ten) )*"),
    (Kernel::Lanes, "([ab]{7})*"),
];

/// The section without which a kernel does not run.
fn section(kernel: Kernel) -> Section {
    match kernel {
        Kernel::Walk => BYTE_CLASSES,
        Kernel::Fixed => FIXED,
        Kernel::Shuffle => SHUFFLE,
        Kernel::Pairs => PAIRS,
        Kernel::Stride => STRIDE,
        Kernel::Loops => LOOPS,
        Kernel::Lanes => GUESSES,
    }
}
