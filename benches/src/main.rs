//! Measures regular-dfa beside its peers and prints Markdown tables. `docs/performance.md` gives
//! the method.

mod build_time;
mod chart;
mod cliffs;
mod data;
mod fields;
mod hunt;
mod inputs;
mod lexing;
mod lexing_in_context;
mod limits;
mod lines;
mod look_around;
mod measure;
mod peers;
mod rebar;
mod search;
mod stack;
mod stream_items;
mod streams;
mod user;
mod whole;

use std::process::ExitCode;

use data::Haystacks;
use measure::{Row, print_calls, print_table, print_with_regex};

const PARTS: &str = "whole methods sweep rebar search lines cliffs look-around streams hunt sets fields lexing stack build limits size";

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
    let usage =
        format!("usage: regular-dfa-benches [--chart FILE] [PART…]\nparts: {PARTS} (default: all)");
    let (mut chart, mut parts) = (None, Vec::new());
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--chart" => chart = Some(arguments.next().ok_or(&usage)?),
            part if PARTS.split(' ').any(|known| known == part) => parts.push(argument),
            _ => return Err(usage),
        }
    }
    let haystacks = Haystacks::read();
    if haystacks.is_none() {
        println!(
            "The rows on real text are left out: set BENCH_DATA to the folder that holds them."
        );
    }
    let wants = |part: &str| parts.is_empty() || parts.iter().any(|wanted| wanted == part);
    let mut charted: Vec<(&str, Vec<Row>)> = Vec::new();
    if wants("whole") {
        let rows = whole::rows(haystacks.as_ref());
        print_table("Whole-input matching", &rows);
        print_table("Further shapes", &whole::further_rows(haystacks.as_ref()));
        charted.push(("Whole input", rows));
    }
    if wants("methods") {
        print_table("Other methods", &whole::method_rows());
    }
    if wants("sweep") {
        measure::print_sweep(&whole::sweep());
    }
    if wants("rebar") {
        let [rows, more] = rebar::rows();
        print_with_regex("rebar", &rows);
        print_with_regex("rebar's other rows", &more);
        charted.push(("Search: rebar", rows));
    }
    if let Some(haystacks) = haystacks.as_ref().filter(|_| wants("search")) {
        print_table("Search", &search::rows(&search::usual(haystacks)));
        print_table("Kinds of search", &search::rows(&search::kinds(haystacks)));
    }
    if wants("lines") {
        print_calls("Applications' patterns", &lines::application_rows());
        print_calls("Access logs", &lines::access_log_rows());
        print_calls("User agents", &lines::agent_rows());
        print_calls("Generated lines", &lines::generated_rows());
    }
    if let Some(haystacks) = haystacks.as_ref().filter(|_| wants("cliffs")) {
        print_table("Cliffs", &cliffs::rows(haystacks));
    }
    if let Some(haystacks) = haystacks.as_ref().filter(|_| wants("look-around")) {
        look_around::print(haystacks);
    }
    if let Some(haystacks) = haystacks.as_ref().filter(|_| wants("streams")) {
        streams::print(haystacks);
        stream_items::print(&haystacks.english);
    }
    if let Some(haystacks) = haystacks.as_ref().filter(|_| wants("hunt")) {
        measure::print_worst("The hunt for cliffs", hunt::rows(haystacks));
    }
    if wants("sets") {
        print_table("Sets", &lines::set_rows());
    }
    if wants("fields") {
        let rows = fields::rows();
        print_table("Fields", &rows);
        charted.push(("Fields", rows));
    }
    if wants("lexing") {
        print_table("Lexing", &lexing::rows(haystacks.as_ref()));
        print_table("Lexing in context", &lexing_in_context::rows(haystacks.as_ref()));
    }
    if wants("stack") {
        stack::print();
    }
    if let Some(path) = chart {
        std::fs::write(&path, chart::svg(&charted)).map_err(|error| format!("{path}: {error}"))?;
    }
    if wants("build") {
        build_time::print().map_err(|error| error.to_string())?;
    }
    if wants("limits") {
        limits::print().map_err(|error| error.to_string())?;
    }
    if wants("size") {
        build_time::print_size().map_err(|error| error.to_string())?;
    }
    Ok(())
}
