//! Arguments that mislead, and following the advice for them.

use crate::{
    Output, assert_refused, assert_same, command, file, regular, regular_with_input, stdout,
};

/// What stands in backticks after each `write`.
fn advice(arguments: &[&str]) -> Vec<String> {
    let Output { status, err: message, .. } = regular(arguments);
    assert_eq!(status, 2, "{arguments:?}");
    let advice: Vec<String> = message
        .split("write `")
        .skip(1)
        .map(|rest| rest.split('`').next().unwrap().into())
        .collect();
    assert!(!advice.is_empty(), "{arguments:?}: {message}");
    advice
}

#[test]
fn the_letter_epsilon_is_not_the_empty_word() {
    assert_refused(&["match", "a*", "ε"], "give the empty word as `''`");
    assert_eq!(
        regular(&["match", "a*", "ε", "", "--as-written"]).out,
        "reject \\u{3B5}\naccept ε\n"
    );
    assert_eq!(stdout(&["match", "regex:ε+", "ε", "εε"]), "accept \\u{3B5}\naccept εε\n");
}

#[test]
fn alphabets_in_set_notation() {
    for (written, meant, as_written) in
        [("{0,1}", "[01]", "[{0,1}]"), ("0 1", "[01]", "[0 1]"), ("a-z", "[a-z]", "[az-]")]
    {
        stdout(&[
            "equiv",
            "Σ",
            &format!("regex:{as_written}"),
            "--alphabet",
            written,
            "--as-written",
        ]);
        let advice = advice(&["show", "Σ", "--alphabet", written]);
        let symbols = advice[0].split('\'').nth(1).unwrap();
        let table = stdout(&["show", "Σ", "--format", "csv", "--alphabet", symbols]);
        assert_same(&file("csv", table), &format!("regex:{meant}"));
    }
}

#[test]
fn misspelt_prefixes_and_plain_text() {
    assert_same(&advice(&["show", "Regex:a+b"])[0], "aa*b");
    assert_eq!(advice(&["show", "FILE:door"]), ["file:door"]);
    assert_eq!(advice(&["show", "LICENSE-MIT"]), ["file:LICENSE-MIT"]);
    assert_eq!(
        stdout(&["match", "LICENSE-MIT", "LICENSE-MIT", "--as-written"]),
        "accept LICENSE-MIT\n"
    );
    for text in ["AT+CSQ", "NO CARRIER", "+", "||"] {
        assert_eq!(
            stdout(&["match", &advice(&["show", text])[0], text]),
            format!("accept {text}\n")
        );
    }
    assert_refused(
        &["show", "door.jff"],
        "no file has this path; correct it, and write it as `file:door.jff`",
    );
    assert_refused(&["show", r"regex:(?i-u)\xFF"], "start the pattern with `(?-u)`");
    assert_same(r"regex:(?-u)(?i-u)\xFF", r"regex:(?-u)\xFF");
}

#[test]
fn a_machine_can_come_through_a_pipe() {
    for format in ["csv", "table", "jflap"] {
        let written = stdout(&["show", "(0+10)*1*", "--format", format]);
        assert_eq!(
            regular_with_input(&["equiv", "file:-", "(0+10)*1*"], written.as_bytes()).out,
            "equivalent\n"
        );
    }
    assert_refused(&["match", "file:-"], "give the words as arguments");
    assert_refused(&["equiv", "file:-", "file:-"], "only one machine");
    let piped = command(&["show", "file:-"]).output().unwrap();
    assert!(String::from_utf8(piped.stderr).unwrap().contains("standard input: the file is empty"));
}

#[test]
fn jflap_gets_a_transition_a_symbol_where_it_can() {
    let xml = stdout(&["show", "regex:[a-zλ]", "--format", "jflap"]);
    assert_eq!((xml.matches("<transition>").count(), xml.matches('[').count()), (27, 0));
    let arguments = ["show", r"regex:[a\u{100}-\u{500}]", "--format", "jflap"];
    assert!(regular(&arguments).err.contains("the range `[Ā-Ԁ]` is one transition"));
    assert!(!stdout(&[&arguments[..], &["--alphabet", "aĀԀ"]].concat()).contains('['));
}

#[test]
fn an_anchor_that_can_never_hold() {
    assert_refused(&["match", "regex:$GPGGA", "$GPGGA"], r"write `\$`");
    let advice = regular(&["show", "$GPGGA"]).err;
    assert!(!advice.contains("regex:$") && advice.contains(r"regex:\$GPGGA"), "{advice}");
    let output = regular(&["match", r"regex:\$GPGGA", "$GPGGA"]);
    assert!(output.status == 0 && output.err.is_empty(), "{}", output.err);
}

#[test]
fn a_plus_after_a_repetition() {
    assert_refused(&["match", "regex:a++a", "aa"], "`--possessive`");
    assert_eq!(stdout(&["match", "regex:a++a", "aa", "--as-written"]), "accept aa\n");
    assert_refused(&["match", "regex:a++a(?!b)", "aa"], "`--possessive`");
    assert_eq!(stdout(&["equiv", "regex:a++a", "∅", "--possessive"]), "equivalent\n");
    assert_same("regex:(?:a+)+a(?!b)", "aaa*");
}
