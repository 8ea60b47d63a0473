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
    pub fn measure(name: impl Into<String>, work: Work, mut engines: Vec<Engine<'_>>) -> Self {
        let mut times: Vec<(&str, f64)> =
            engines.iter().map(|&(name, _)| (name, f64::MAX)).collect();
        let started = Instant::now();
        for _ in (0..ROUNDS).take_while(|&round| round < 3 || started.elapsed() < PATIENCE) {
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

pub fn geometric_mean(rows: &[Row]) -> f64 {
    (rows.iter().map(|row| row.ratio().ln()).sum::<f64>() / rows.len() as f64).exp()
}

pub fn print_table(title: &str, rows: &[Row]) {
    let mut engines: Vec<&str> = Vec::new();
    for &(name, _) in rows.iter().flat_map(|row| &row.times) {
        if !engines.contains(&name) {
            engines.push(name);
        }
    }
    println!(
        "\n## {title}\n\n| Row | {} | Ratio |\n|---|{}",
        engines.join(" | "),
        "--:|".repeat(engines.len() + 1)
    );
    for row in rows {
        let cells: Vec<String> = engines.iter().map(|engine| row.cell(engine)).collect();
        println!("| {} | {} | **{:.2}×** |", row.name, cells.join(" | "), row.ratio());
    }
    println!("\nGeometric mean: **{:.2}×**", geometric_mean(rows));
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
        let cell = |row: &Row| format!("{}, **{:.1}×**", row.cell(OURS), row.ratio());
        let cells: Vec<String> = series.iter().map(|(_, rows)| cell(&rows[index])).collect();
        println!("| {} | {} |", first.name, cells.join(" | "));
    }
}
