//! Measures regular-dfa beside its peers and prints Markdown tables. `docs/performance.md` gives
//! the method.

mod build_time;
mod chart;
mod hyperscan;
mod inputs;
mod lexing;
mod measure;
mod search;
mod whole;

use std::path::PathBuf;
use std::process::ExitCode;

use measure::{Row, print_table};

const USAGE: &str = "usage: regular-dfa-benches [--haystacks FOLDER] [--chart FILE] [PART…]
parts: whole methods sweep search lexing build (default: all)
The folder holds sherlock.txt and russian.txt. Without it, the rows on real text are left out.";

const PARTS: [&str; 6] = ["whole", "methods", "sweep", "search", "lexing", "build"];

/// English and Russian text.
pub struct Haystacks {
    english: String,
    russian: String,
}

fn main() -> ExitCode {
    run().map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run() -> Result<(), String> {
    let (mut haystacks, mut chart, mut parts) = (None, None, Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--haystacks" => {
                let folder = PathBuf::from(arguments.next().ok_or(USAGE)?);
                let read = |name: &str| {
                    std::fs::read_to_string(folder.join(name)).map_err(|e| format!("{name}: {e}"))
                };
                haystacks = Some(Haystacks {
                    english: read("sherlock.txt")?,
                    russian: read("russian.txt")?,
                });
            }
            "--chart" => chart = Some(arguments.next().ok_or(USAGE)?),
            part if PARTS.contains(&part) => parts.push(argument),
            _ => return Err(USAGE.into()),
        }
    }
    if haystacks.is_none() {
        println!("No --haystacks: the rows on real text are left out.");
    }
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);
    let mut charted: Vec<Row> = Vec::new();
    if wants("whole") {
        charted = whole::rows(haystacks.as_ref());
        print_table("Whole-input matching", &charted);
        print_table("Further shapes", &whole::further_rows(haystacks.as_ref()));
    }
    if wants("methods") {
        print_table("Other methods", &whole::method_rows());
    }
    if wants("sweep") {
        measure::print_sweep(&whole::sweep());
    }
    if let Some(haystacks) = haystacks.as_ref().filter(|_| wants("search")) {
        print_table("Search", &search::rows(haystacks));
    }
    if wants("lexing") {
        print_table("Lexing", &lexing::rows(haystacks.as_ref()));
    }
    if let Some(path) = chart {
        std::fs::write(&path, chart::svg(&charted)).map_err(|error| format!("{path}: {error}"))?;
    }
    if wants("build") {
        build_time::print().map_err(|error| error.to_string())?;
    }
    Ok(())
}
