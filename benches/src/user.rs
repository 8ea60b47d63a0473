//! A user's crate in a temporary folder, and what building it costs.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

pub type Outcome<T> = Result<T, Box<dyn Error>>;

/// Seconds, and the peak memory of the largest process in MiB.
pub type Cost = (f64, f64);

pub struct Crate(pub PathBuf);

impl Crate {
    pub fn new(name: &str, dependency: &str) -> Outcome<Self> {
        let folder =
            std::env::temp_dir().join(format!("regular-dfa-build-{}-{name}", std::process::id()));
        std::fs::create_dir_all(folder.join("src"))?;
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependency}\n"
        );
        std::fs::write(folder.join("Cargo.toml"), manifest)?;
        Ok(Self(folder))
    }

    /// Runs cargo under GNU time.
    fn cargo(&self, arguments: &[&str]) -> Outcome<Cost> {
        let mut command = Command::new("time");
        command.args(["-f", "%e %M", "cargo", "--quiet"]).args(arguments).current_dir(&self.0);
        let output = command
            .env_remove("CARGO_TARGET_DIR")
            .output()
            .map_err(|error| format!("GNU time: {error}"))?;
        let report = String::from_utf8_lossy(&output.stderr);
        let figures = report
            .lines()
            .last()
            .and_then(|line| line.split_once(' '))
            .filter(|_| output.status.success());
        let (seconds, kibibytes) = figures.ok_or_else(|| report.to_string())?;
        Ok((seconds.parse()?, kibibytes.parse::<f64>()? / 1024.0))
    }

    /// Builds a program that prints each expression. `clean` is what `cargo clean` is given first.
    pub fn build(&self, expressions: &[String], clean: &[&str], profile: &str) -> Outcome<Cost> {
        let lines: String =
            expressions.iter().map(|e| format!("    println!(\"{{}}\", {e});\n")).collect();
        let source =
            format!("fn main() {{\n    let input = std::env::args().next().unwrap();\n{lines}}}\n");
        std::fs::write(self.0.join("src/main.rs"), source)?;
        self.cargo(&["fetch"])?;
        self.cargo(&[&["clean", "--profile", profile], clean].concat())?;
        self.cargo(&["build", "--offline", "--profile", profile])
    }
}

impl Drop for Crate {
    fn drop(&mut self) {
        let _ = std::fs::remove_dir_all(&self.0);
    }
}

/// The folder of the project.
pub fn root() -> Outcome<String> {
    Ok(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?.display().to_string())
}
