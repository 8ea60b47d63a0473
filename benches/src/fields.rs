//! Extracting the fields of a line as slices.

use std::hint::black_box;

use regular_dfa::Parse;

use crate::data;
use crate::inputs::{self, packed};
use crate::lines::text;
use crate::measure::{Engine, OURS, Row, Work};
use crate::peers::{self, re2c};

/// Every engine reads at least so many lines a pass.
const LEAST_LINES: usize = 5000;

trait Length {
    fn length(self) -> usize;
}

impl Length for &str {
    fn length(self) -> usize {
        self.len()
    }
}

impl Length for Option<&str> {
    fn length(self) -> usize {
        self.map_or(0, str::len)
    }
}

/// Defines a function that measures a pattern, whose groups go to these fields, on some lines.
macro_rules! contest {
    ($name:ident, $pattern:tt, $($field:ident)* ; $($optional:ident)*) => {
        fn $name(name: &str, lines: &[&str]) -> Row {
            #[derive(Parse)]
            #[regular(regex($pattern))]
            struct Fields<'a>($(contest!(@type $field &'a str),)* $(Option<contest!(@type $optional &'a str)>,)*);
            let ours = |line: &&str| match Fields::parse(*line) {
                Ok(Fields($($field,)* $($optional,)*)) => 1 $(+ $field.length())* $(+ $optional.length())*,
                Err(_) => 0,
            };
            let lines = &lines.repeat(LEAST_LINES.div_ceil(lines.len()))[..];
            row(name, $pattern, lines, Box::new(move || black_box(lines).iter().map(ours).sum()))
        }
    };
    (@type $field:ident $kind:ty) => { $kind };
}

contest!(
    character,
    "([A-Z0-9]+);([^;]+);([^;]+);([0-9]+);([^;]+);([^;]*);([0-9]*);([0-9]*);([-0-9/]*);([YN]);([^;]*);([^;]*);([^;]*);([^;]*);([^;]*)",
    a b c d e f g h i j k l m n o;
);
contest!(log, r"([^ ]+ [^ ]+) ([DIWEF])[1234]: ((?:(?:\[[^\]]*?\]|\([^\)]*?\)): )*)(.*?) \{([^\}]*)\}", time level header body place;);
contest!(version, r"(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)\.(0|[1-9][0-9]*)(?:-([0-9A-Za-z.-]+))?(?:\+([0-9A-Za-z.-]+))?", major minor patch; pre build);
contest!(date, "([0-9]{4})-([0-9]{2})-([0-9]{2})", year month day;);
contest!(uri, r"(?:([^:/?#]+):)?(?://([^/?#]*))?([^?#]+)?(?:\?([^#]*))?(?:#(.*))?", ; scheme host path query fragment);

/// The lines are ASCII, so the peers are spared Unicode. They reuse their slots.
fn row<'a>(
    name: &str,
    pattern: &str,
    lines: &'a [&'a str],
    ours: Box<dyn FnMut() -> usize + 'a>,
) -> Row {
    macro_rules! peer {
        ($regex:expr, $is_found:expr) => {{
            let regex = $regex;
            let mut slots = regex.capture_locations();
            let mut one = move |line: &&str| match $is_found(
                regex.captures_read(&mut slots, line.as_bytes()),
            ) {
                true => {
                    1 + (1..slots.len())
                        .filter_map(|group| slots.get(group))
                        .map(|(start, end)| end - start)
                        .sum::<usize>()
                }
                false => 0,
            };
            Box::new(move || black_box(lines).iter().map(&mut one).sum())
        }};
    }
    let anchored = format!(r"\A(?:{pattern})\z");
    let mut engines: Vec<Engine<'_>> = vec![
        (OURS, ours),
        ("regex", peer!(peers::regex(&anchored, false), |found: Option<_>| found.is_some())),
        (
            "PCRE2-JIT",
            peer!(peers::pcre(&anchored, false).expect("PCRE2"), |found| matches!(
                found,
                Ok(Some(_))
            )),
        ),
        ("re2c", Box::new(re2c::pass(pattern, false, true, lines))),
    ];
    let answers: Vec<usize> = engines.iter_mut().map(|(_, pass)| pass()).collect();
    assert_eq!(answers, [answers[1]; 4], "{name}");
    Row::measure(name, Work::Calls(lines.len()), engines)
}

pub fn rows() -> Vec<Row> {
    let file = |contest: fn(&str, &[&str]) -> Row, name: &str, file: &str| {
        data::read(file).map(|text| contest(name, &text.lines().collect::<Vec<&str>>()))
    };
    let mut rows = Vec::new();
    rows.extend(file(
        character,
        "UnicodeData, 15 fields",
        "rebar/07-unicode-character-data-parse-line.txt",
    ));
    rows.extend(file(log, "log line of 240 bytes", "rebar/11-unstructured-to-json-extract.txt"));
    rows.extend([
        packed(&inputs::short(text::version), |lines| version("semantic version", lines)),
        packed(&inputs::short(inputs::date), |lines| date("date", lines)),
        packed(&inputs::short(text::url), |lines| uri("URI, five optional parts", lines)),
    ]);
    rows
}
