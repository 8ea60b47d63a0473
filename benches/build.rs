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

    let rows: Vec<Value> =
        serde_json::from_str(read("rebar/rows.json").as_deref().unwrap_or("[]"))?;
    write(out.join("rebar.rs"), format!("cases![{}]", rows.iter().map(case).collect::<String>()))?;

    let agents = read("user-agents/patterns.txt").unwrap_or_default();
    let list = |step: usize| -> String {
        agents.lines().step_by(step).map(|pattern| format!("{pattern:?},\n")).collect()
    };
    write(out.join("agents.rs"), format!("patterns![{}]", list(SAMPLE)))?;
    write(out.join("agent_set.rs"), format!("regex_set![{}]", list(1)))?;
    write(out.join("agent_sample_set.rs"), format!("regex_set![{}]", list(SAMPLE)))?;
    Ok(())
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
