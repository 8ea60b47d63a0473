//! How long a build takes to accept a very large language, or to refuse one that is past a limit.

use std::time::Instant;

use crate::inputs::{Dice, LOWER};
use crate::user::{Crate, Outcome, root};

/// A transition table that counts `a` modulo so many states.
fn table(states: usize) -> String {
    let row = |state: usize| {
        let marks = if state == 0 { "-> * " } else { "" };
        format!("{marks}state{state},state{},state{state}\n", (state + 1) % states)
    };
    "state,a,b\n".to_owned() + &(0..states).map(row).collect::<String>()
}

/// A JFLAP file whose entities would expand to a billion copies.
fn entities() -> String {
    let entity =
        |level: u32| format!("<!ENTITY e{level} '{}'>", format!("&e{};", level - 1).repeat(10));
    let all: String = (1..10).map(entity).collect();
    format!(
        "<?xml version='1.0'?><!DOCTYPE structure [<!ENTITY e0 'a'>{all}]><structure>&e9;</structure>"
    )
}

/// What each case is, and what stands in its `regular!`.
fn cases() -> Vec<(String, String)> {
    let dice = &mut Dice::new();
    let shown = |language: &str| (format!("`{language}`"), language.to_owned());
    let words: Vec<String> = (0..100).map(|_| format!(".*{}.*", dice.word(LOWER, 4, 8))).collect();
    let doubling: String = (0..40).map(|_| "let a = concat(a, a); ").collect();
    vec![
        shown(r#""a""#),
        (
            "A literal of 20,000 symbols".into(),
            format!("literal({:?})", dice.word(LOWER, 20_000, 20_000)),
        ),
        shown(r#"regex(".{1,64}@.{1,255}")"#),
        ("A union of 100 `.*word.*`".into(), format!("regex({:?})", words.join("|"))),
        ("A table file with 95,000 states".into(), r#"file("large.csv")"#.into()),
        shown(r#""(0+1)*1(0+1)^40""#),
        shown(r#"regex("((a{1000}){1000}){1000}")"#),
        shown(r#""a^99999999999999999999""#),
        (
            "50,000 nested parentheses".into(),
            format!("\"{}a{}\"", "(".repeat(50_000), ")".repeat(50_000)),
        ),
        ("20,000 `!` in a row".into(), format!("{}\"a\"", "!".repeat(20_000))),
        (
            "`let` lines that double a language 40 times".into(),
            format!("let a = \"a\"; {doubling}a"),
        ),
        ("XML entities that expand".into(), r#"file("entities.jff")"#.into()),
    ]
}

pub fn print() -> Outcome<()> {
    let user = Crate::new("limits", &format!("regular-dfa = {{ path = {:?} }}", root()?))?;
    std::fs::write(user.0.join("large.csv"), table(95_000))?;
    std::fs::write(user.0.join("entities.jff"), entities())?;
    user.build(&["input".into()], &[], "dev")?;
    println!("\n## Limits\n\n| Language | Result | Seconds |\n|---|---|--:|");
    for (name, language) in cases() {
        let call = format!("regular_dfa::regular!({language}).accepts(&input)");
        let start = Instant::now();
        let result = match user.build(&[call], &["-p", "user"], "dev") {
            Ok(_) => "Builds",
            Err(error) if error.to_string().contains(" limit") => "Refused",
            Err(error) => return Err(error),
        };
        println!("| {name} | {result} | {:.1} |", start.elapsed().as_secs_f64());
    }
    Ok(())
}
