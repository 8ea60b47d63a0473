//! Build time and binary size, in a user's crate with default profiles.

use crate::inputs::{Dice, LOWER};
use crate::user::{Cost, Crate, Outcome, root};
use crate::{data, lines};

/// The best of this many builds counts.
const TRIES: usize = 5;

/// The best cost of building the user's crate alone.
fn rebuild(user: &Crate, patterns: &[String], profile: &str) -> Outcome<Cost> {
    let expressions: Vec<String> = patterns.iter().map(|pattern| accepts(pattern)).collect();
    let mut best = (f64::MAX, 0.0);
    for _ in 0..TRIES {
        let cost = user.build(&expressions, &["-p", "user"], profile)?;
        best = if cost < best { cost } else { best };
    }
    Ok(best)
}

fn accepts(pattern: &str) -> String {
    format!("regular_dfa::regular!(regex({pattern:?})).accepts(&input)")
}

fn ordinary(dice: &mut Dice) -> String {
    let (word, n) = (dice.word(LOWER, 2, 6), 2 + dice.below(8));
    match dice.below(5) {
        0 => format!("{word}-[0-9]{{{n}}}"),
        1 => format!(r"[a-z0-9._]+@{word}\.[a-z]{{2,{n}}}"),
        2 => format!("({word}|get|set)_[A-Za-z_][A-Za-z0-9_]*"),
        3 => format!(r"/{word}/v[0-9]+(/[^/]+){{1,{n}}}"),
        _ => format!(r"{word}=\d+(,\d+)*"),
    }
}

/// What 100 patterns add to a stripped release binary that calls `find` and `captures` on each: the
/// everyday patterns, then user agents, or without those the first ones with a prefix.
pub fn print_size() -> Outcome<()> {
    let own: Vec<String> = lines::everyday_patterns()
        .iter()
        .flat_map(|(_, patterns)| patterns)
        .map(|regex| regex.as_str().to_owned())
        .collect();
    let agents = data::read("user-agents/patterns.txt").unwrap_or_default();
    let others = agents
        .lines()
        .step_by(13)
        .map(str::to_owned)
        .chain((0..).map(|n| format!("k{n}:{}", own[n % own.len()])));
    let patterns: Vec<String> = own.iter().cloned().chain(others).take(100).collect();
    let strip = "\n[profile.release]\nstrip = true";
    let ours = Crate::new("size", &format!("regular-dfa = {{ path = {:?} }}{strip}", root()?))?;
    let theirs = Crate::new("size-regex", &format!("regex = \"1\"{strip}"))?;
    let size = |user: &Crate, count: usize, make: &dyn Fn(&str) -> String| -> Outcome<f64> {
        let calls = |pattern: &String| {
            format!(
                "{{ let r = {}; r.find(&input).map_or(0, |m| m.end()) + r.captures(&input).map_or(0, |c| c.iter().flatten().count()) }}",
                make(pattern)
            )
        };
        let expressions: Vec<String> =
            patterns[..count].iter().map(calls).chain(["input".into()]).collect();
        user.build(&expressions, &["-p", "user"], "release")?;
        Ok(std::fs::metadata(user.0.join("target/release/user"))?.len() as f64 / 1000.0)
    };
    let (with_ours, with_theirs) = (
        |pattern: &str| format!("regular_dfa::regex!({pattern:?})"),
        |pattern: &str| format!("regex::Regex::new({pattern:?}).unwrap()"),
    );
    let empty = size(&ours, 0, &with_ours)?;
    println!("\n## Binary size\n\n| Patterns | regular-dfa | regex |\n|--:|--:|--:|");
    for count in [1, 100] {
        println!(
            "| {count} | {:.0} KB | {:.0} KB |",
            size(&ours, count, &with_ours)? - empty,
            size(&theirs, count, &with_theirs)? - empty
        );
    }
    Ok(())
}

pub fn print() -> Outcome<()> {
    let root = root()?;
    // Cargo compiles a path dependency incrementally, which makes its first build slower.
    let ours = Crate::new("path", &format!("regular-dfa = {{ path = {root:?} }}"))?;
    let committed =
        Crate::new("git", &format!("regular-dfa = {{ git = {:?} }}", format!("file://{root}")))?;
    let theirs = Crate::new("regex", "regex = \"1\"")?;
    let is_match = "regex::Regex::new(\"^a+$\").unwrap().is_match(&input)".to_owned();
    let users = [
        ("regex", &theirs, is_match),
        ("regular-dfa from git", &committed, accepts("a+")),
        ("regular-dfa by path", &ours, accepts("a+")),
    ];
    let mut clean = [f64::MAX; 3];
    for _ in 0..TRIES {
        for ((_, user, expression), best) in users.iter().zip(&mut clean) {
            *best = best.min(user.build(std::slice::from_ref(expression), &[], "dev")?.0);
        }
    }
    let regex = clean[0];
    println!("\n## Build time\n\n| Dependency | Clean debug build | Ratio |\n|---|--:|--:|");
    for ((name, ..), seconds) in users.iter().zip(clean) {
        println!("| {name} | {seconds:.1} s | **{:.2}** |", seconds / regex);
    }
    println!();

    let dice = &mut Dice::new();
    let one = |pattern: &str| (format!("`{pattern}`"), vec![pattern.to_owned()]);
    let words: Vec<String> = (0..5000).map(|_| dice.word(LOWER, 4, 10)).collect();
    let cases = [
        one(r"\p{XID_Start}\p{XID_Continue}*"),
        one(r"\pL{1,10}"),
        one(r"\w{1,64}"),
        ("`[01]*1[01]{9}`, 1,024 states".into(), one("[01]*1[01]{9}").1),
        ("`[01]*1[01]{13}`, 16,384 states".into(), one("[01]*1[01]{13}").1),
        ("5,000 words".into(), vec![words.join("|")]),
        ("200 ordinary patterns".into(), (0..200).map(|_| ordinary(dice)).collect()),
    ];
    let baseline = one("a+").1;
    let (debug, release) =
        (rebuild(&ours, &baseline, "dev")?, rebuild(&ours, &baseline, "release")?);
    println!(
        "| Pattern | Debug | Share of regex's build | Release | Peak memory, debug | release |\n|---|--:|--:|--:|--:|--:|"
    );
    println!(
        "| `a+`, the baseline | {:.2} s | | {:.2} s | {:.0} MiB | {:.0} MiB |",
        debug.0, release.0, debug.1, release.1
    );
    for (name, patterns) in cases {
        let (own_debug, own_release) =
            (rebuild(&ours, &patterns, "dev")?, rebuild(&ours, &patterns, "release")?);
        let added = own_debug.0 - debug.0;
        println!(
            "| {name} | {added:+.2} s | {:.1}% | {:+.2} s | {:.0} MiB | {:.0} MiB |",
            100.0 * added / regex,
            own_release.0 - release.0,
            own_debug.1,
            own_release.1
        );
    }
    Ok(())
}
