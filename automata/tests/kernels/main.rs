//! Every kernel, forced in turn, across lengths and alignments. CI also runs this on AArch64, on
//! an x86-64 without AVX2, and under valgrind.

mod forged;
#[cfg(unix)]
mod guard_pages;
mod lengths;
#[path = "../support/mod.rs"]
mod support;

use regular_dfa_automata::layout::Kernel;
use regular_dfa_format::kernels::bloom::BLOOM;
use regular_dfa_format::kernels::class_runs::MEMBERS;
use regular_dfa_format::kernels::filter::PROBES;
use regular_dfa_format::kernels::fixed::FIXED;
use regular_dfa_format::kernels::lanes::GUESSES;
use regular_dfa_format::kernels::loops::LOOPS;
use regular_dfa_format::kernels::pairs::PAIRS;
use regular_dfa_format::kernels::runs::RUN_SETS;
use regular_dfa_format::kernels::shift::SHIFT;
use regular_dfa_format::kernels::shuffle::SHUFFLE;
use regular_dfa_format::kernels::stride::STRIDE;
use regular_dfa_format::portable::direct::BYTE_CLASSES;
use regular_dfa_format::portable::image::Section;
use regular_dfa_format::portable::table::CELLS;
use regular_dfa_format::search::engines::lanes::ENTRY_ROWS;
use regular_dfa_format::search::engines::table::BACKWARD;
use regular_dfa_format::search::prefilter::REVERSE_INNER;
use regular_dfa_format::search::prefilter::reverse_inner::VERIFIER;
use regular_dfa_format::search::program::SHORT_FIND;
use regular_dfa_format::search::strategies::anchored::FIRST_BYTES;

/// Patterns that between them reach each form of each kernel.
const CASES: &[(Kernel, &str)] = &[
    (Kernel::Walk, r"(\w{1,5}[ ,])*"),
    (Kernel::Walk, r"([ab]{300}c)*"),
    (Kernel::Fixed, "[0-9]{2}:[0-9]{2}"),
    (Kernel::Fixed, r"\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"),
    (Kernel::Fixed, "[0-9a-fA-F]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
    (Kernel::Fixed, r"(?-u)[\x00-\x10\xF0-\xFF]{16}"),
    (Kernel::Shift, r"(\w+,)*"),
    (Kernel::Shift, r"(\p{Lu}\p{Ll}* )*"),
    (Kernel::Shift, "([a-c]{8}d)*"),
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
    (Kernel::Stride, "([01]{12})*1?"),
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

/// Searches that between them reach each kernel and strategy, with a section that shows it and a match.
const SEARCHES: &[(Section, &str, &str)] = &[
    (PROBES, "(?i)(ne)edle", "NeEdLe"),
    (PROBES, "Watson|Irene|(Lestrade)", "Irene"),
    (RUN_SETS, r#""([^"]*)""#, r#""a run that is longer than one vector is""#),
    (FIRST_BYTES, r"^(\S+) *(.*)$", "anchored"),
    (CELLS, r"(\w+)$", "end"),
    (REVERSE_INNER, r"([\w.]+)@(\w+)", "né.e@host"),
    (MEMBERS, r"\b(\w{3,})\b", "слово☃é"),
    (MEMBERS, "[a-z]{2,5}", "lowercase"),
    (REVERSE_INNER, r"[a-z]+://\S+|(\S+)@\S+", "me@host"),
    (REVERSE_INNER, BRANCHES, "12 total"),
    (SHORT_FIND, r"(\d+)\.\d", "12.5"),
    (ENTRY_ROWS, r"(\w+)\s+\w+| {3}", "né мир"),
    (BACKWARD, "([a-c]{3})[de]", "aabcd"),
];

/// [`SEARCHES`], and two for so many words that they need a Bloom filter.
fn searches() -> impl Iterator<Item = (Section, String, &'static str)> {
    let mut dice = support::Dice(5);
    let mut word =
        |_| (0..9).map(|_| char::from(b"etaoinshrdlu"[dice.below(12)])).collect::<String>() + "|";
    let words: String = (0..300).map(&mut word).collect();
    let many = [(BLOOM, "threatens", "threatens"), (VERIFIER, r"\w+ threatens", "it threatens")];
    SEARCHES
        .iter()
        .map(|&(section, pattern, needle)| (section, pattern.into(), needle))
        .chain(many.map(|(section, last, needle)| (section, format!("{words}{last}"), needle)))
}

const BRANCHES: &str = concat!(
    r"\d+ total|\w+ then|[a-z]+ation|\S+ here|other|their|state|these|those|",
    r"\w+ness|shall|heart|earth|north|short|stone|reason|season|inner|rather"
);

/// The section without which a kernel does not run.
fn section(kernel: Kernel) -> Section {
    match kernel {
        Kernel::Walk => BYTE_CLASSES,
        Kernel::Fixed => FIXED,
        Kernel::Shift => SHIFT,
        Kernel::Shuffle => SHUFFLE,
        Kernel::Pairs => PAIRS,
        Kernel::Stride => STRIDE,
        Kernel::Loops => LOOPS,
        Kernel::Lanes => GUESSES,
    }
}
