//! The `regular` command, run as a user runs it.

mod advice;
mod commands;
mod files;
mod formats;
mod limits;
mod manual;
mod round_trip;
mod stored;
mod typed;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

struct Output {
    status: i32,
    out: String,
    err: String,
}

/// The command, in the root of the repository, with all three streams piped.
fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_regular"));
    command.args(arguments).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/.."));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn regular_with_input(arguments: &[&str], input: &[u8]) -> Output {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Output {
        status: output.status.code().unwrap(),
        out: text(output.stdout),
        err: text(output.stderr),
    }
}

fn regular(arguments: &[&str]) -> Output {
    regular_with_input(arguments, b"")
}

/// The output of a command that says yes and warns of nothing.
fn stdout(arguments: &[&str]) -> String {
    let output = regular(arguments);
    assert_eq!((output.status, &*output.err), (0, ""), "{arguments:?}: {}", output.out);
    output.out
}

/// Saves a file, and gives the argument that names it.
fn file(extension: &str, contents: impl AsRef<[u8]>) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("machine{}.{extension}", COUNT.fetch_add(1, Ordering::Relaxed));
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    format!("file:{}", path.display())
}

fn assert_same(left: &str, right: &str) {
    assert_eq!(stdout(&["equiv", left, right]), "equivalent\n");
}

fn assert_refused(arguments: &[&str], message: &str) {
    let output = regular(arguments);
    assert!(
        output.status == 2 && output.err.contains(message),
        "expected {message:?} in: {}",
        output.err
    );
}

/// A JFLAP automaton around some lines, which start at line 2.
fn jflap(body: &str) -> String {
    file("jff", format!("<structure><type>fa</type><automaton>\n{body}\n</automaton></structure>"))
}
