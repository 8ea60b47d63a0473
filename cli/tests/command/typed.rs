//! Tables as people type them.

use crate::{assert_refused, assert_same, file, regular, stdout};

/// Each is an odd number of `1`s.
#[test]
fn names_sets_legends_and_layouts() {
    for table in [
        "δ,0,1\n→(e,x),(e,x),(o,y)\n*(o,y),(o, y),(e,x)\n",
        "δ(q,a),0,1\n→(e,x),{(e,x)},{(o,y),(d,d)}\n*(o,y),(o,y),(e,x)\n(d,d),−,—\n",
        "Q;0;1\n→[e];[e];[o,e2]\n*[o,e2];[o, e2];[e]\n",
        "Q,0,1\n→e,[e],[o,d]\n*o,*o,→e\nd,__,none\n",
        "-> start, * final\nstate,0,1\n->e,e,o\n*o,o,e\n",
        "Exercise 3, a\n→ = start; * = final\n\n| | **0** | **1** |\n|--|--|--|\n|→e|e|o|\n|*o|o|e|\n",
        "state,0,1\n->e,e,o\n*o,o,e\n→ start, * final\n→* start and accepting\n",
        "\"From\n\"\"state\"\"\",0,1\n->e,e,\"o\nd\"\n*o,\"o\" ,e\nd\n",
        "Present state,Next state,\n,0,1\n->e,e,o\n*o,o,e\n",
        "state,0,1,Accepting?\n->e,e,o,no\no,o,e,yes\n",
        "Zustand,0,1,final\nd,,,n\n->e,e,o,n\no,o,e,y\n",
        "state,0,1,F\n->e,e,o,0\no,o,e,1\n",
        "┌────┬───┬───┐\n│ δ  │ 0 │ 1 │\n├────┼───┼───┤\n│ →e │ e │ o │\n│ *o │ o │ e │\n└────┴───┴───┘\n",
        "0 1\n->e e o\n*o o e\n",
        "δ 0 1\n* o o e\n-> e e o\n",
        "Exercise 3, a\n\nPresent state   0   1\n-------------------\n-> e            e   {o, d}\n * o            o   e\n   d\n\nThe arrow marks the start.\n",
        "       0     1     ε\n->s                e\n  e    e     o,d\n *o    o     e\n  d          d\n",
    ] {
        assert_same(&file("txt", table), "0*1(0+10*1)*");
    }
}

#[test]
fn any_arrow_marks_the_start() {
    for arrow in ["−→", "⟶", "-->", "=>", "==>", "=⇒", "⟹", "—→", "➡\u{FE0F}", "\u{F0E0}"]
    {
        for table in [
            format!("state,0,1\n{arrow}e,e,o\n*o,o,e\n"),
            format!(
                "<!--\nnote\n-->\n| δ | 0 | 1 |\n|---|---|---|\n| *o | o | e |\n| {arrow} e | e | o |\n"
            ),
            format!("      0  1\n{arrow} e  e  o\n  * o  o  e\n"),
            format!(",Q,0,1\n{arrow},e,e,o\n*,o,o,e\n"),
        ] {
            assert_same(&file("txt", table), "0*1(0+10*1)*");
        }
    }
}

#[test]
fn a_title_as_wide_as_the_table_is_passed_over() {
    for table in [
        "Exercise 3,a,b\nZustand,0,1\n->e,e,o\n*o,o,e\n",
        "States,inputs,more\n\nQ,0,1\n*o,o,e\n->e,e,o\n",
        "Finite state machine, Ex. 2, 2024\nQ,0,1\n->0,0,1\n*1,1,0\n",
        "Homework,3,2\nδ(q,a),0,1\n->0,0,1\n*1,1,0\n",
        "Exercise 3 a\nQ   0   1\n->e e   o\n*o  o   e\n",
        "| Odd | parity | DFA |\n|--|--|--|\n|Q|0|1|\n|->e|e|o|\n|*o|o|e|\n",
    ] {
        assert_same(&file("txt", table), "0*1(0+10*1)*");
    }
}

#[test]
fn a_state_named_q_is_no_header() {
    let table = |header: &str| file("csv", format!("{header}\nQ,R,S\n->R,R,S\n*S\n"));
    assert_same(&table("Zustand,a,b"), "a*b");
    assert_refused(&["show", &table("Current state,on a,on b")], "`on a`");
    for moves in [",1", "-,1", "0,1"] {
        let table = file("csv", format!("state,on a,on b\nQ,{moves}\n->0,0,1\n*1\n"));
        assert_refused(&["show", &table], "`on a`");
    }
    let warning = regular(&["show", &table("Zustand,bei a,bei b")]).err;
    assert!(warning.contains("could be a state's row"), "{warning}");
    assert_same(&file("csv", "Exercise 3,a,b\nQ,R,S\n->p,p,q\n*q\n"), "R*S");
}

#[test]
fn a_row_with_a_start_mark_is_no_prose() {
    for table in
        ["state,a\n->p,q\n*q\n->* new start\n", "|δ|a|\n|-|-|\n|->p|q|\n|*q||\n|->* q 2||\n"]
    {
        assert_same(&file("txt", table), "a+ε");
    }
    assert_same(
        &file("csv", "state,a\n->p,q\n*q\n\n→ marks the initial state\n→ start state\n"),
        "a",
    );
}

#[test]
fn brackets_can_be_symbols() {
    for (open, close) in ["()", "[]", "{}"].map(|pair| pair.split_at(1)) {
        let table = file("csv", format!("state,{open},{close}\n->p,q,\nq,,r\n*r\n"));
        assert_same(&table, &format!(r"regex:\{open}\{close}"));
    }
}

#[test]
fn a_row_is_not_taken_for_the_header() {
    for (table, message) in [
        ("Old state,if a,if b\nZ,X,Y\n->X,X,Y\n*Y,X,Y\n", ":1: the column `if a`"),
        ("Zustand,x=0,x=1\nZ,X,Y\n->X,X,Z\n*Y,X,Y\n", ":1: the column `x=0`"),
        ("|Q|on a|on b|\n|-|-|-|\n|Z|X|Y|\n|->X|X|Y|\n|*Y|X|Y|\n", ":1: the column `on a`"),
        ("    a  b  c\n->p  p\n*q  p  p  p\n", ":2: the cell `p` is not under one heading"),
        ("state,a,final\n->p,p,maybe\n", ":2: `maybe` does not say"),
    ] {
        assert_refused(&["show", &file("csv", table)], message);
    }
}

/// Each is refused, unless it is to be read as it stands.
#[test]
fn doubtful_tables_are_refused_and_the_advice_works() {
    let refuses = |table: &str, language: &str, message: &str| {
        let table = file("csv", table);
        assert_refused(&["show", &table], message);
        assert_eq!(stdout(&["equiv", &table, language, "--as-written"]), "equivalent\n");
        regular(&["show", &table]).err
    };
    for c in "∈Є€Ɛ^∧?".chars() {
        let table = |heading: &str| format!("δ,a,{heading}\n->p,p,q\n*q\n");
        let language = format!(r"regex:a*\u{{{:X}}}", u32::from(c));
        let advice = refuses(&table(&c.to_string()), &language, "write `ε`");
        assert_same(&file("csv", table("ε")), "a*");
        assert_same(&file("csv", table(advice.rsplit('`').nth(3).unwrap())), &language);
    }
    refuses("state,a,F\n->0,1,0\n1,1,1\n", "∅", ":1: no state accepts");
    assert_same(&file("csv", "state,a,accepting\n->0,1,no\n1,1,yes\n"), "aa*");
    refuses(
        "Zustand,bei 0,bei 1\nZ,X,Y\n->X,X,Y\n*Y\n",
        "X*Y",
        ":2: this line is read as the header",
    );
    refuses("Homework,3,2\nQ,0,1\n->0,0,1\n*1\n", "3*2", ":1: this line is read as the header");
    assert_same(&file("csv", "Homework,3,2\nstate,0,1\n->0,0,1\n*1\n"), "0*1");
    assert_refused(&["show", &file("csv", "state,bei 0,bei 1\nZ,X,Y\n->X,X,Y\n*Y\n")], "`bei 0`");
}

/// Each case is a mistake, a part of its advice, and the table that follows it.
#[test]
fn the_advice_for_a_refused_table_works() {
    for (mistake, advice, followed) in [
        ("state,a\np,q\n*q\n", "put `->`", "state,a\n->p,q\n*q\n"),
        ("->p,q\n*q\n", "names the symbols", "state,a\n->p,q\n*q\n"),
        ("state,on a\n->p,q\n*q\n", "just one character", "state,a\n->p,q\n*q\n"),
        ("state,a,a\n->p,q,r\n*q\nr\n", "with sets", "state,a\n->p,{q,r}\n*q\nr\n"),
        ("state,a\n->p,q,r\n*q\nr\n", "in braces", "state,a\n->p,{q,r}\n*q\nr\n"),
        ("state,a\n->p,q\n*q\n,q\n", "in the first cell", "state,a\n->p,q\n*q\nr,q\n"),
        ("state,a\n->p,q\n**q**\n", "one `*`", "state,a\n->p,q\n*q\n"),
        ("state,a\n->p,q\nq\n*q\n", "merge the two", "state,a\n->p,q\n*q\n"),
        ("state,a\n->p,q\n", "add a row", "state,a\n->p,q\n*q\n"),
        ("state,a,final\n->p,q\nq,,ok\n", "`yes` or `no`", "state,a,final\n->p,q\nq,,yes\n"),
        (
            "    a  b  c\n->p  q\n*q  -  -  -\n",
            "write `-`",
            "    a  b  c\n->p  q  -  -\n*q  -  -  -\n",
        ),
    ] {
        assert_refused(&["show", &file("txt", mistake)], advice);
        assert_same(&file("txt", followed), "a");
    }
}
