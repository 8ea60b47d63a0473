//! The rows of rebar that have one pattern, with its models of counting.

use std::hint::black_box;

use regular_dfa::Regex;

use crate::data;
use crate::measure::{Engine, OURS, Row, Work, is_wanted};
use crate::peers::{self, hyperscan::Hyperscan};

/// A pass reads a short haystack again until it has read this much.
const LEAST_BYTES: usize = 20_000;

struct Case {
    name: &'static str,
    model: &'static str,
    haystack: &'static str,
    count: Option<usize>,
    unicode: bool,
    pattern: &'static str,
    ours: fn(&str, &[&[u8]]) -> usize,
}

// One of the patterns has a `^` that can never hold.
macro_rules! cases {
    ($(($name:tt, $model:tt, $haystack:tt, $count:expr, $unicode:tt, $pattern:tt))*) => {
        vec![$({
            let (ours, pattern) = (|model: &str, parts: &[&[u8]]| count(regular_dfa::regex!($pattern, as_written), model, parts), AsRef::<[u8]>::as_ref($pattern));
            let pattern = std::str::from_utf8(pattern).expect("a pattern is text");
            Case { name: $name, model: $model, haystack: $haystack, count: $count, unicode: $unicode, pattern, ours }
        }),*]
    };
}

/// A model's count over the parts of a haystack, from three things that an engine does to one part.
macro_rules! by_model {
    ($model:expr, $parts:expr, |$part:ident| $is_match:expr, $lengths:expr, $groups:expr) => {{
        let parts = $parts.iter().copied();
        match $model {
            "grep" => parts.filter(|&$part| $is_match).count(),
            "count" => parts.map(|$part| $lengths.count()).sum(),
            "count-spans" => parts.map(|$part| $lengths.sum::<usize>()).sum(),
            _ => parts.map(|$part| $groups).sum(),
        }
    }};
}

#[allow(dead_code, reason = "there are no cases without the data")]
fn count<const N: usize, const TEXT: bool>(
    regex: Regex<N, TEXT>,
    model: &str,
    parts: &[&[u8]],
) -> usize
where
    [u8]: regular_dfa::Fits<TEXT>,
{
    by_model!(
        model,
        parts,
        |part| regex.is_match(part),
        regex.find_iter(part).map(|found| found.len()),
        regex.captures_iter(part).map(|found| found.iter().flatten().count()).sum::<usize>()
    )
}

/// Counts groups with a peer that reuses its slots, as rebar does. No row matches the empty word.
macro_rules! groups {
    ($slots:ident, |$at:ident| $search:expr) => {{
        let (mut $at, mut count) = (0, 0);
        while let Some(found) = $search {
            count += (0..$slots.len()).filter(|&group| $slots.get(group).is_some()).count();
            $at = found.end();
        }
        count
    }};
}

fn row(case: &Case, haystack: &str) -> Row {
    let Case { model, pattern, unicode, ours, .. } = *case;
    let parts: Vec<&[u8]> = if model.starts_with("grep") {
        haystack.lines().map(str::as_bytes).collect()
    } else {
        vec![haystack.as_bytes()]
    };
    let repeats = LEAST_BYTES.div_ceil(haystack.len());
    let parts = &parts.repeat(repeats)[..];
    let regex = peers::regex(pattern, unicode);
    let mut slots = regex.capture_locations();
    let mut engines: Vec<Engine<'_>> = vec![
        (OURS, Box::new(move || ours(model, black_box(parts)))),
        (
            "regex",
            Box::new(move || {
                by_model!(
                    model,
                    black_box(parts),
                    |part| regex.is_match(part),
                    regex.find_iter(part).map(|found| found.len()),
                    groups!(slots, |at| regex.captures_read_at(&mut slots, part, at))
                )
            }),
        ),
    ];
    let right = case.count.map_or_else(|| engines[1].1(), |count| count * repeats);
    assert_eq!([engines[0].1(), engines[1].1()], [right; 2], "{}", case.name);
    if let Some(pcre) = peers::pcre(pattern, unicode) {
        let mut slots = pcre.capture_locations();
        engines.push((
            "PCRE2-JIT",
            Box::new(move || {
                by_model!(
                    model,
                    black_box(parts),
                    |part| pcre.is_match(part).unwrap_or(false),
                    pcre.find_iter(part)
                        .map_while(Result::ok)
                        .map(|found| found.end() - found.start()),
                    groups!(slots, |at| pcre.captures_read_at(&mut slots, part, at).ok().flatten())
                )
            }),
        ));
    }
    // Hyperscan reports every end, which on the quadratic rows is another task with the same count.
    if matches!(model, "count" | "grep")
        && !case.name.contains("quadratic")
        && let Some(hyperscan) = Hyperscan::searcher(pattern, unicode)
    {
        engines.push((
            "Hyperscan",
            Box::new(move || {
                by_model!(
                    model,
                    black_box(parts),
                    |part| hyperscan.is_match(part),
                    (0..hyperscan.count(part)),
                    part.len()
                )
            }),
        ));
    }
    engines.retain_mut(|(_, pass)| pass() == right);
    let mark = if case.count.is_none() { " (stand-in)" } else { "" };
    Row::measure(format!("{}{mark}", case.name), Work::Bytes(repeats * haystack.len()), engines)
}

/// The curated rows, and the others.
pub fn rows() -> [Vec<Row>; 2] {
    let cases: [Vec<Case>; 2] = [
        include!(concat!(env!("OUT_DIR"), "/rebar_rows.rs")),
        include!(concat!(env!("OUT_DIR"), "/rebar_more.rs")),
    ];
    let haystack = |case: &Case| match case.count {
        Some(_) => data::read(&format!("rebar/{}", case.haystack)),
        None => data::source_code(case.haystack),
    };
    let row = |case: &Case| {
        row(
            case,
            &haystack(case)
                .unwrap_or_else(|| panic!("the haystack `{}` is missing", case.haystack)),
        )
    };
    cases.map(|cases| cases.iter().filter(|case| is_wanted(case.name)).map(row).collect())
}
