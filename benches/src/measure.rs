//! Timing engines in turn, and printing the ratios.

use std::hint::black_box;
use std::time::{Duration, Instant};

pub const OURS: &str = "regular-dfa";

/// The best of this many rounds counts. Each round runs every engine, so that drift hits all.
const ROUNDS: usize = 25;
/// A row stops early after this long, but not before three rounds.
const PATIENCE: Duration = Duration::from_secs(2);

/// A name, and one pass over the row's input that returns a count.
pub type Engine<'a> = (&'static str, Box<dyn FnMut() -> usize + 'a>);

/// What one pass covers.
#[derive(Clone, Copy)]
pub enum Work {
    Bytes(usize),
    Calls(usize),
}

pub struct Row {
    pub name: String,
    work: Work,
    /// Seconds a pass, ours first.
    times: Vec<(&'static str, f64)>,
}

impl Row {
    /// The caller has already compared the engines' answers.
    pub fn measure(name: impl Into<String>, work: Work, engines: Vec<Engine<'_>>) -> Self {
        Self::in_rounds(ROUNDS, name, work, engines)
    }

    pub fn in_rounds(
        rounds: usize,
        name: impl Into<String>,
        work: Work,
        mut engines: Vec<Engine<'_>>,
    ) -> Self {
        let mut times: Vec<(&str, f64)> =
            engines.iter().map(|&(name, _)| (name, f64::MAX)).collect();
        let started = Instant::now();
        for _ in (0..rounds).take_while(|&round| round < 3 || started.elapsed() < PATIENCE) {
            for ((_, pass), (_, best)) in engines.iter_mut().zip(&mut times) {
                // The first pass brings the engine's code and tables back into the cache.
                for _ in 0..2 {
                    let start = Instant::now();
                    black_box(pass());
                    *best = best.min(start.elapsed().as_secs_f64());
                }
            }
        }
        Self { name: name.into(), work, times }
    }

    pub fn fastest_peer(&self) -> (&'static str, f64) {
        self.times[1..].iter().copied().min_by(|a, b| a.1.total_cmp(&b.1)).expect("a row has peers")
    }

    pub fn ratio(&self) -> f64 {
        self.fastest_peer().1 / self.times[0].1
    }

    /// NaN if the row does not have that peer.
    pub fn ratio_to(&self, peer: &str) -> f64 {
        self.times
            .iter()
            .find(|(name, _)| *name == peer)
            .map_or(f64::NAN, |(_, time)| time / self.times[0].1)
    }

    fn brief(&self) -> String {
        format!("{}, **{:.1}×**", self.cell(OURS), self.ratio())
    }

    fn cell(&self, engine: &str) -> String {
        match (self.times.iter().find(|(name, _)| *name == engine), self.work) {
            (None, _) => "–".into(),
            (Some((_, time)), Work::Bytes(bytes)) => {
                format!("{:.2} GB/s", bytes as f64 / time / 1e9)
            }
            (Some((_, time)), Work::Calls(calls)) => format!("{:.1} ns", time * 1e9 / calls as f64),
        }
    }
}

/// With `BENCH_ONLY` set, the long parts time only the rows whose names hold it.
pub fn is_wanted(name: &str) -> bool {
    std::env::var("BENCH_ONLY").ok().is_none_or(|part| name.contains(&part))
}

/// The start of a pattern, as code in a cell of a table.
pub fn code(pattern: &str) -> String {
    let words: Vec<&str> = pattern.split_whitespace().collect();
    let shown = if pattern.contains('\n') { words.join(" ") } else { pattern.into() };
    let more = if shown.chars().count() > 90 { "…" } else { "" };
    let shown: String = shown.chars().take(90).collect();
    format!("`` {} ``{more}", shown.replace('|', r"\|"))
}

/// The geometric mean and the least of some ratios.
fn summary(ratios: impl Iterator<Item = f64> + Clone) -> String {
    let ratios = ratios.filter(|ratio| !ratio.is_nan());
    let mean = (ratios.clone().map(f64::ln).sum::<f64>() / ratios.clone().count() as f64).exp();
    format!("**{mean:.2}×**, worst {:.2}×", ratios.fold(f64::MAX, f64::min))
}

/// Like [`print_table`], with the ratio to regex too.
pub fn print_with_regex(title: &str, rows: &[Row]) {
    print_rows(
        title,
        rows,
        &[("To regex", |row| row.ratio_to("regex")), ("To the fastest", Row::ratio)],
    );
}

pub fn print_table(title: &str, rows: &[Row]) {
    print_rows(title, rows, &[("Ratio", Row::ratio)]);
}

/// Each pattern has a row for `is_match`, `find` and `captures`.
pub fn print_calls(title: &str, patterns: &[[Row; 3]]) {
    if patterns.is_empty() {
        return;
    }
    println!("\n## {title}\n\n| Pattern | `is_match` | `find` | `captures` |\n|---|--:|--:|--:|");
    for rows in patterns {
        println!("| {} | {} |", rows[0].name, rows.each_ref().map(Row::brief).join(" | "));
    }
    let means = [0, 1, 2].map(|call| summary(patterns.iter().map(|rows| rows[call].ratio())));
    println!("| Geometric mean | {} |", means.join(" | "));
    let slow = [0, 1, 2]
        .map(|call| patterns.iter().filter(|rows| rows[call].ratio() < 0.7).count().to_string());
    println!("| Rows of {} under 0.7× | {} |", patterns.len(), slow.join(" | "));
}

/// The rows with the least ratios, and a summary of all.
pub fn print_worst(title: &str, mut rows: Vec<Row>) {
    rows.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
    print_table(&format!("{title}: the worst rows"), &rows[..rows.len().min(30)]);
    let slow = rows.iter().filter(|row| row.ratio() < 0.5).count();
    let all = summary(rows.iter().map(Row::ratio));
    println!("\nAll {} rows: {all}, and {slow} under 0.5×.", rows.len());
}

type Column = (&'static str, fn(&Row) -> f64);

pub fn print_rows(title: &str, rows: &[Row], columns: &[Column]) {
    if rows.is_empty() {
        return;
    }
    let mut engines: Vec<&str> = Vec::new();
    for &(name, _) in rows.iter().flat_map(|row| &row.times) {
        if !engines.contains(&name) {
            engines.push(name);
        }
    }
    let headings: Vec<&str> =
        engines.iter().copied().chain(columns.iter().map(|column| column.0)).collect();
    println!(
        "\n## {title}\n\n| Row | {} |\n|---|{}",
        headings.join(" | "),
        "--:|".repeat(headings.len())
    );
    for row in rows {
        let ratios = columns.iter().map(|(_, ratio)| match ratio(row) {
            ratio if ratio.is_nan() => "–".into(),
            ratio => format!("**{ratio:.2}×**"),
        });
        let cells: Vec<String> =
            engines.iter().map(|engine| row.cell(engine)).chain(ratios).collect();
        println!("| {} | {} |", row.name, cells.join(" | "));
    }
    let means: Vec<String> =
        columns.iter().map(|(_, ratio)| summary(rows.iter().map(ratio))).collect();
    println!("| Geometric mean |{} {} |", " |".repeat(engines.len()), means.join(" | "));
}

/// Each series is a pattern, with a row for each length.
pub fn print_sweep(series: &[(&str, Vec<Row>)]) {
    let names: Vec<&str> = series.iter().map(|&(name, _)| name).collect();
    println!(
        "\n## Input length\n\n| Length | {} |\n|--:|{}",
        names.join(" | "),
        "--:|".repeat(names.len())
    );
    for (index, first) in series[0].1.iter().enumerate() {
        let cells: Vec<String> = series.iter().map(|(_, rows)| rows[index].brief()).collect();
        println!("| {} | {} |", first.name, cells.join(" | "));
    }
}
