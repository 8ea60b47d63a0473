//! Real text, which lives outside the project.

use std::fs;
use std::path::{Path, PathBuf};

/// The size of a haystack that stands in for a missing one.
const STAND_IN: usize = 3_000_000;

/// A file in the folder that `BENCH_DATA` named at build time.
pub fn read(name: &str) -> Option<String> {
    fs::read_to_string(Path::new(env!("BENCH_DATA")).join(name)).ok()
}

/// English and Russian text.
pub struct Haystacks {
    pub english: String,
    pub russian: String,
}

impl Haystacks {
    pub fn read() -> Option<Self> {
        Some(Self {
            english: read("haystacks/sherlock.txt")?,
            russian: read("haystacks/russian.txt")?,
        })
    }
}

/// The first files of the standard library of `python` or `rust`, where Debian puts them.
pub fn source_code(language: &str) -> Option<String> {
    let (mut pending, extension) = match language {
        "python" => (entries(Path::new("/usr/lib")), "py"),
        _ => (vec![PathBuf::from("/usr/lib/rustlib/src/rust/library")], "rs"),
    };
    pending.retain(|folder| folder.to_string_lossy().contains(language));
    pending.truncate(1);
    let mut text = String::new();
    while text.len() < STAND_IN {
        let path = pending.pop()?;
        pending.extend(entries(&path));
        if path.extension().is_some_and(|own| own == extension) {
            text += &fs::read_to_string(path).unwrap_or_default();
        }
    }
    Some(text)
}

/// In falling order.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<PathBuf> =
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.sort_by(|a, b| b.cmp(a));
    paths
}
