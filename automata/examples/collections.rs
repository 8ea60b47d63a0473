//! Builds two public collections of patterns as `regex!` would, and compares every group of every
//! match with the regex crate's.
//!
//! `cargo run -p regular-dfa-automata --example collections -- FOLDER [STEP]`, where the folder has
//! `user-agents` and `rebar` as `docs/performance.md` describes them. It takes one user agent
//! pattern in `STEP`. Without `--release`, the times are those of a macro in a user's build.

#[path = "../tests/support/mod.rs"]
mod support;

use std::error::Error;
use std::fs::read_to_string;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::models::symbols::Unit;
use serde_json::Value;
use support::load::with_regex;
use support::oracle::{groups, groups_of_the_regex_crate};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// Of each haystack, so that an unoptimised run stays short.
const BYTES: usize = 20_000;

fn main() -> Outcome<()> {
    let mut arguments = std::env::args().skip(1);
    let folder = PathBuf::from(arguments.next().ok_or("usage: collections FOLDER [STEP]")?);
    let step: usize = arguments.next().map_or(Ok(1), |step| step.parse())?;
    let read =
        |name: &str| read_to_string(folder.join(name)).map_err(|error| format!("{name}: {error}"));

    let (patterns, agents) = (read("user-agents/patterns.txt")?, read("user-agents/lines.txt")?);
    let lines: Vec<&str> = agents.lines().collect();
    let times = patterns.lines().step_by(step.max(1)).map(|pattern| check(pattern, &lines));
    report("user agents", &times.collect::<Outcome<Vec<Duration>>>()?);

    let mut times = Vec::new();
    for row in serde_json::from_str::<Vec<Value>>(&read("rebar/rows.json")?)? {
        let text = |key: &str| row[key].as_str().unwrap_or_default();
        // Some rows name a haystack that is not in the collection.
        let haystack =
            read(&format!("rebar/{}", text("haystack"))).unwrap_or_else(|_| agents.clone());
        let end = (0..=BYTES).rfind(|&end| haystack.is_char_boundary(end)).unwrap_or(0);
        let parts: Vec<&str> =
            haystack[..end].lines().take(200).chain([&haystack[..end]]).collect();
        let flags = if row["unicode"] == true { "" } else { "(?-u)" };
        times.push(check(&format!("{flags}{}", text("pattern")), &parts)?);
    }
    report("rebar", &times);
    Ok(())
}

/// The time that the pattern took to build.
fn check(pattern: &str, haystacks: &[&str]) -> Outcome<Duration> {
    let oracle = groups_of_the_regex_crate(pattern).ok_or("the regex crate refuses a pattern")?;
    let unit = if pattern.starts_with("(?-u)") { Unit::Bytes } else { Unit::Text };
    let (cx, started) = (&mut support::cx(), Instant::now());
    let checked =
        regular_dfa_syntax::read::regex::language(pattern, unit, cx).and_then(|language| {
            with_regex(&language, (Engine::Best, Plan::Best), cx, |regex| {
                let time = started.elapsed();
                (
                    time,
                    haystacks
                        .iter()
                        .find(|haystack| groups(regex, haystack.as_bytes()) != oracle(haystack)),
                )
            })
        });
    match checked.map_err(|error| format!("{pattern}: {error}"))? {
        (_, Some(haystack)) => Err(format!("{pattern} differs on {haystack:?}").into()),
        (time, None) => Ok(time),
    }
}

fn report(name: &str, times: &[Duration]) {
    let (count, slowest) = (times.len(), times.iter().max().copied().unwrap_or_default());
    let mean = times.iter().sum::<Duration>() / count.max(1) as u32;
    println!(
        "{name}: {count} patterns agree; built in {mean:.0?} on average, the slowest in {slowest:.2?}"
    );
}
