//! The most stack that a call takes. It is painted before the call, and read back through Linux's
//! `/proc/self/mem`.

use std::fs::File;
use std::hint::black_box;
use std::os::unix::fs::FileExt;

use regular_dfa::{Regex, Stream, regex};

use crate::lines::{everyday_patterns, text};

const PAINT: u8 = 0xA5;
const PAINTED: usize = 256 * 1024;

/// Paints the stack below the caller, and gives the lowest address of that.
#[inline(never)]
fn paint() -> u64 {
    let mut area = [PAINT; PAINTED];
    black_box(&mut area).as_ptr().addr() as u64
}

fn bytes_taken(call: &mut dyn FnMut() -> usize) -> usize {
    let (memory, mut copy) = (File::open("/proc/self/mem").expect("Linux"), vec![0; PAINTED]);
    let lowest = paint();
    black_box(black_box(call)());
    memory.read_exact_at(&mut copy, lowest).expect("our own stack");
    PAINTED - copy.iter().take_while(|&&byte| byte == PAINT).count()
}

type Call = fn(&Regex, &str) -> usize;
type PeerCall = fn(&regex::Regex, &str) -> usize;

const CALLS: [(&str, Call, Option<PeerCall>); 5] = [
    ("`is_match`", |r, text| r.is_match(text).into(), Some(|r, text| r.is_match(text).into())),
    ("`find_iter`", |r, text| r.find_iter(text).count(), Some(|r, text| r.find_iter(text).count())),
    (
        "`captures_iter`",
        |r, text| r.captures_iter(text).count(),
        Some(|r, text| r.captures_iter(text).count()),
    ),
    (
        "`replace_all`",
        |r, text| r.replace_all(text, "$1").len(),
        Some(|r, text| r.replace_all(text, "$1").len()),
    ),
    ("`Stream::search`", pieces, None),
];

fn pieces(regex: &Regex, text: &str) -> usize {
    let mut stream = Stream::new(vec![0; text.len() + 1]);
    stream.feed(text.as_bytes());
    stream.close();
    let mut count = 0;
    while stream.search(regex).is_some() {
        count += 1;
    }
    count
}

/// Prints the most that each call takes with any of the patterns, on any of the haystacks.
fn print_row(name: &str, patterns: &[Regex], haystacks: &[String]) {
    let peers: Vec<regex::Regex> =
        patterns.iter().filter_map(|ours| regex::Regex::new(ours.as_str()).ok()).collect();
    let most = |call: &dyn Fn(&str) -> usize| {
        haystacks.iter().map(|text| bytes_taken(&mut || call(text))).max().unwrap_or(0)
    };
    let shown = |bytes: Option<usize>| {
        bytes.map_or("–".into(), |bytes| format!("{:.1} KiB", bytes as f64 / 1024.0))
    };
    let cells = CALLS.map(|(_, ours, theirs)| {
        let ours = patterns.iter().map(|own| most(&|text| ours(own, text))).max();
        let theirs =
            theirs.and_then(|call| peers.iter().map(|own| most(&|text| call(own, text))).max());
        format!("{} ({})", shown(ours), shown(theirs))
    });
    println!("| {} {name} | {} |", patterns.len(), cells.join(" | "));
}

pub fn print() {
    let everyday = everyday_patterns();
    // Of each kind of text: a few lines, and all of them as one haystack.
    let mut haystacks = vec![format!("{}c", "ab".repeat(500))];
    for (kind, _) in &everyday {
        let lines = text::lines(*kind);
        haystacks.push(lines.join("\n"));
        haystacks.extend(lines.into_iter().take(10));
    }
    let calls = CALLS.map(|call| call.0).join(" | ");
    println!("\n## Stack, with regex's in brackets\n\n| Patterns | {calls} |");
    println!("|---|{}", "--:|".repeat(CALLS.len()));
    let everyday: Vec<Regex> = everyday.into_iter().flat_map(|(_, patterns)| patterns).collect();
    print_row("everyday ones", &everyday, &haystacks);
    let without_dfa = [regex!("([ab]*)a([ab]{17})c"), regex!(r"(\w*)e(.{20})\s")];
    print_row("without a small DFA", &without_dfa, &haystacks);
    let looking_around = [
        regex!(r"(?<=https://)(\w+)"),
        regex!(r"\b([a-z]+)(?=ing\b)"),
        regex!(r"(\w+)(?=.*;)"),
        regex!(r"(?<=\d)(?=(?:\d{3})+\b)"),
        regex!(r" ?(\pL+)|\s+(?!\S)|\s"),
    ];
    print_row("with look-around", &looking_around, &haystacks);
}
