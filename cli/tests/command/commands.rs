use std::io::Read;

use crate::{assert_refused, command, regular, regular_with_input, stdout};

#[test]
fn match_prints_a_line_a_word_and_says_no_if_any_is_rejected() {
    assert_eq!(stdout(&["match", "(0+10)*1*", "0101", ""]), "accept 0101\naccept ε\n");
    let output = regular(&["match", "regex:-?[0-9]+", "-5", "a\naccept"]);
    assert_eq!((output.status, &*output.out), (1, "accept -5\nreject a\\naccept\n"));
}

#[test]
fn match_reads_lines_as_editors_save_them() {
    let output =
        regular_with_input(&["match", "regex:.*"], b"\xEF\xBB\xBFa\r\n\r\n\xFFb\n\xC3\xA9");
    assert_eq!((output.status, &*output.out), (1, "accept a\naccept ε\nreject \\xFFb\naccept é\n"));
}

#[test]
fn a_trace_shows_the_states_and_the_unread_input() {
    let trace = stdout(&["match", "file:tests/machines/closure.md", "ab", "--trace"]);
    assert_eq!(trace, "  {0,1}  ab\n  {1,2,3,4}  b\n  {1,2,3,4}  ε\naccept ab\n");
}

#[test]
fn equiv_names_a_shortest_difference() {
    let output = regular(&["equiv", "(0+10)*1*", "Σ*", "--alphabet", "01"]);
    assert_eq!(
        (output.status, &*output.out),
        (1, "not equivalent: \"110\" is accepted by the right language only\n")
    );
}

#[test]
fn to_regex_writes_both_notations() {
    let table = "file:tests/machines/second-from-right.csv";
    assert_eq!(stdout(&["to-regex", table]), "[01]*1[01]\n");
    assert_eq!(stdout(&["to-regex", table, "--syntax", "textbook"]), "(0+1)*1(0+1)\n");
}

#[test]
fn errors_speak_of_the_command_line() {
    assert_refused(&["show", "[a-z]+"], "`regex:[a-z]+`");
    assert_refused(&["show", "Σ"], "--alphabet");
    assert_refused(&["show", "tests/machines/closure.md"], "`file:tests/machines/closure.md`");
    assert_refused(&["show", "file:missing.jff"], "cannot read missing.jff");
    assert_refused(&["show", "a", "--format", "png"], "png");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = command(&["show", "(0+1)*1(0+1)^12"]).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 16]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
