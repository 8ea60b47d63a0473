//! Turns the public collections of patterns into macro calls. Without them the lists are empty.

use std::env;
use std::fs::{read_to_string, write};
use std::path::{Path, PathBuf};

use serde_json::Value;

/// One user agent pattern in so many is timed alone.
const SAMPLE: usize = 20;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=BENCH_DATA");
    let folder = env::var_os("BENCH_DATA").map_or_else(|| "../../shared".into(), PathBuf::from);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    println!("cargo::rustc-env=BENCH_DATA={}", folder.display());
    let read = |name: &str| {
        println!("cargo::rerun-if-changed={}", folder.join(name).display());
        read_to_string(folder.join(name)).ok()
    };
    let out = PathBuf::from(env::var("OUT_DIR")?);

    for name in ["rows", "more"] {
        let rows = read(&format!("rebar/{name}.json"));
        let rows: Vec<Value> = serde_json::from_str(rows.as_deref().unwrap_or("[]"))?;
        let cases: String = rows.iter().map(case).collect();
        write(out.join(format!("rebar_{name}.rs")), format!("cases![{cases}]"))?;
    }

    let mut applications = String::new();
    for row in read("applications/rows.jsonl").unwrap_or_default().lines() {
        let row: Value = serde_json::from_str(row)?;
        applications += &format!("{:?},\n", row["pattern"].as_str().unwrap_or_default());
    }
    write(out.join("applications.rs"), format!("patterns![{applications}]"))?;

    let agents = read("user-agents/patterns.txt").unwrap_or_default();
    let list = |step: usize| -> String {
        agents.lines().step_by(step).map(|pattern| format!("{pattern:?},\n")).collect()
    };
    write(out.join("agents.rs"), format!("patterns![{}]", list(SAMPLE)))?;
    write(out.join("agent_set.rs"), format!("regex_set![{}]", list(1)))?;
    write(out.join("agent_sample_set.rs"), format!("regex_set![{}]", list(SAMPLE)))?;
    let tokenizers = read("tokenizers.txt").unwrap_or_default();
    let calls: String = tokenizers
        .lines()
        .map(|own| format!("regular_dfa::regex!({own:?}, possessive),"))
        .collect();
    write(out.join("tokenizers.rs"), format!("&[{calls}]"))?;
    write(out.join("url.txt"), url_pattern())?;
    Ok(())
}

/// A pattern for URLs that lists 1,400 made-up top-level domains, of two to nine letters.
fn url_pattern() -> String {
    let mut seed = 1_u64;
    let mut letter = |_| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        char::from(b"aabcdeeefghiiklmnnooprrssttuvwyz"[(seed >> 59) as usize])
    };
    let domains: Vec<String> =
        (0..1400).map(|index| (0..9 - index / 175).map(&mut letter).collect()).collect();
    let host = format!(r"(?:(?:[a-z0-9]-?){{0,62}}[a-z0-9]\.)+(?:{})", domains.join("|"));
    format!(r"(?i)(?:(?:https?|ftp)://)?{host}(?::[0-9]{{2,5}})?(?:/[a-z0-9/_%.-]*)?")
}

fn case(row: &Value) -> String {
    let text = |key: &str| row[key].as_str().unwrap_or_default();
    let (pattern, unicode) = (text("pattern"), row["unicode"] == true);
    let literal = if unicode {
        format!("{pattern:?}")
    } else {
        format!("b\"{}\"", pattern.as_bytes().escape_ascii())
    };
    let (name, model, haystack, count) =
        (text("name"), text("model"), text("haystack"), row["count"].as_u64());
    format!("({name:?}, {model:?}, {haystack:?}, {count:?}, {unicode}, {literal})\n")
}
