//! Input past each limit is refused by name, and large input below them is not.

use crate::{assert_refused, assert_same, file, jflap, stdout};

#[test]
fn patterns_past_a_limit_are_refused() {
    let nested = format!("{}a{}", "(".repeat(10_000), ")".repeat(10_000));
    for (language, limit) in [
        (&*nested, "nesting limit"),
        (&format!("regex:{nested}"), "nesting limit"),
        (&format!("a{}", "*".repeat(10_000)), "nesting limit"),
        ("a^99999999999999999999", "repetition limit"),
        ("regex:a{99999999999999999999}", "repetition limit"),
        ("regex:a{100001}", "repetition limit"),
        ("regex:((a{1000}){1000}){1000}", "NFA size limit"),
        ("((ε^99999)^99999)^99999", "NFA size limit"),
        (&format!("regex:(?i){}", r"\p{Any}".repeat(500)), "work limit"),
        (&format!("regex:{}", ["[ac]"; 10_000].join("|")), "work limit"),
        (&format!("regex:{}a{}", "(?=".repeat(10_000), ")".repeat(10_000)), "nesting limit"),
        (&format!("regex:{}", "(?!ab).".repeat(1_001)), "look-around limit"),
    ] {
        assert_refused(&["show", language], limit);
    }
    assert_refused(
        &["show", "(0+1)*1(0+1)^40", "--max-states", "5000"],
        "limit of 5000 DFA states",
    );
    assert_refused(&["show", "a^400", "--format", "svg"], "picture size limit");
}

#[test]
fn files_past_a_limit_are_refused() {
    let laughs = "<?xml version='1.0'?><!DOCTYPE a [<!ENTITY a 'ha'><!ENTITY b '&a;&a;'>]><structure>&b;</structure>";
    let long = format!(
        "<structure><type>re</type><expression>{}</expression></structure>",
        "a".repeat(500_001)
    );
    for (language, limit) in [
        (file("jff", laughs), "limit on XML entity definitions"),
        (jflap(&("<a>".repeat(50_000) + &"</a>".repeat(50_000))), "nesting limit"),
        (file("csv", vec![b' '; (4 << 20) + 1]), "file size limit"),
        (jflap(&"<a xmlns:b='c'/>".repeat(5_000)), "work limit"),
        (file("jff", long), "pattern length limit"),
    ] {
        assert_refused(&["show", &language], limit);
    }
}

#[test]
fn an_expression_that_would_explode_is_refused() {
    let rows: String = (0..101)
        .map(|n| {
            format!(
                "{}{n},{},{}\n",
                if n == 0 { "->*" } else { "" },
                2 * n % 101,
                (2 * n + 1) % 101
            )
        })
        .collect();
    assert_refused(
        &["to-regex", &file("csv", format!("state,0,1\n{rows}"))],
        "state-elimination output limit",
    );
}

#[test]
fn large_input_below_the_limits_is_built() {
    assert_same(&"ab".repeat(10_000), "(ab)^10000");
    assert_same(&format!("{}a{}", "(".repeat(250), ")".repeat(250)), "a");
    assert_same(&format!("regex:{}ab{}..", "(?=".repeat(120), ")".repeat(120)), "ab");
    assert_same("regex:(?!.*110)[01]*", "(0+10)*1*");
    let words: Vec<String> = (0..100).map(|n| format!(".*w{}x.*", n * 7919)).collect();
    assert_eq!(
        stdout(&["match", &format!("regex:{}", words.join("|")), "a w7919x"]),
        "accept a w7919x\n"
    );
}
