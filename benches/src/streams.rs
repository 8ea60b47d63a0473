//! Counting matches through a `Stream`, beside our own search of the whole haystack and Hyperscan's
//! streaming mode.

use std::hint::black_box;

use regular_dfa::{Piece, Regex, Stream};

use crate::cliffs;
use crate::data::Haystacks;
use crate::measure::{Engine, OURS, Row, Work, is_wanted, print_rows};
use crate::peers::hyperscan::Hyperscan;
use crate::search::{self, Case, case};

/// The bytes of the buffer, and of a chunk.
const LENGTH: usize = 64 << 10;
const WHOLE: &str = "Whole haystack";
const HYPERSCAN: &str = "Hyperscan";

pub fn print(haystacks: &Haystacks) {
    let english = &haystacks.english;
    let mut kinds = search::kinds(haystacks);
    kinds.extend([
        case!("no byte ends every match", english, r"(?s)Holmes.*?\."),
        case!("no byte ends every match", english, r#""(?:\\.|[^"\\])*""#),
        case!("no byte ends every match", english, r"(?s)<!--.*?-->"),
        case!("no byte ends every match", english, r"(?s).{0,80}Watson.*?\."),
        case!("no byte ends every match", english, r"(?s).{20,60}(?i:baker street)\s*\S+"),
        case!("no byte ends every match", english, r"(?s)(?:.{0,40}Watson|.{0,30}Lestrade).*?\."),
        case!("no byte ends every match", english, r"(?s).{0,80}\s\w+\s\w+\?"),
        case!("no byte ends every match", english, r"(?s).{0,200}[a-z]{17,}"),
        case!("groups", english, r"(\w+), said (\w+)"),
    ]);
    for (title, cases) in [
        ("Search through a stream", search::usual(haystacks)),
        ("Kinds of search through a stream", kinds),
        ("Cliffs through a stream", cliffs::cases(haystacks)),
    ] {
        let rows: Vec<Row> =
            cases.iter().filter(|case| is_wanted(&case.name)).filter_map(row).collect();
        print_rows(
            title,
            &rows,
            &[
                ("To whole", |row| row.ratio_to(WHOLE)),
                ("To Hyperscan", |row| row.ratio_to(HYPERSCAN)),
            ],
        );
    }
}

/// `None` if something overflows.
fn count(stream: &mut Stream<Vec<u8>>, regex: &Regex, mut input: &[u8]) -> Option<usize> {
    let (mut count, mut overflows) = (0, false);
    loop {
        let is_over = input.is_empty();
        input = &input[stream.feed_some(input)..];
        if is_over {
            stream.close();
        }
        while let Some(piece) = stream.search(regex) {
            match piece {
                Piece::Match(_) => count += 1,
                Piece::Between(_) => {}
                _ => overflows = true,
            }
        }
        if is_over {
            return (!overflows).then_some(count);
        }
    }
}

fn row(Case { name, haystack, ours }: &Case) -> Option<Row> {
    let (bytes, mut stream) = (haystack.as_bytes(), Stream::new(vec![0; LENGTH]));
    let Some(right) = count(&mut stream, ours, bytes) else {
        println!("Left out, as it does not fit the buffer: {name}");
        return None;
    };
    assert_eq!(right, ours.find_iter(bytes).count(), "{name}");
    let whole = || match ours.captures_len() {
        1 => ours.find_iter(black_box(bytes)).count(),
        _ => ours.captures_iter(black_box(bytes)).map(black_box).count(),
    };
    let mut engines: Vec<Engine<'_>> = vec![
        (OURS, Box::new(|| count(&mut stream, ours, black_box(bytes)).unwrap_or_default())),
        (WHOLE, Box::new(whole)),
    ];
    // It reports every end of a match, and no start.
    let mut peers = [true, false]
        .into_iter()
        .filter_map(|unicode| Hyperscan::streaming(ours.as_str(), unicode));
    if let Some(peer) = peers.find(|peer| peer.count_in_chunks(bytes, LENGTH) == right) {
        engines.push((HYPERSCAN, Box::new(move || peer.count_in_chunks(black_box(bytes), LENGTH))));
    }
    Some(Row::measure(name, Work::Bytes(bytes.len()), engines))
}
