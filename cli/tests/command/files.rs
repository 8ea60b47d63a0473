//! Machine files as people save them, and as they get them wrong.

use crate::{assert_refused, assert_same, file, jflap, regular};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let table = "état,é,b\n->p,{p,q},p\n*q,–,\n";
    let xml = "<?xml version=\"1.0\"?>\n<structure><type>re</type>\n<expression>(é+b)*é</expression></structure>\n";
    for (extension, text) in [("csv", table), ("jff", xml)] {
        let marked = format!("\u{FEFF}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\n\n{text}\n").into_bytes(),
        ] {
            assert_same(&file(extension, bytes), "(é+b)*é");
        }
    }
}

#[test]
fn another_encoding_is_refused() {
    let unmarked = utf16("state,a\n->*p,p\n", u16::to_le_bytes);
    for (bytes, line) in [
        (&b"\xE9tat,a\n->*p,p\n"[..], 1),
        (b"state,a\n\x81\xA8*p,p\n", 2),
        (b"PK\x03\x04\x14\0", 1),
        (&unmarked, 1),
    ] {
        assert_refused(
            &["show", &file("csv", bytes)],
            &format!("see line {line}\nhelp: save it as UTF-8"),
        );
    }
}

#[test]
fn tables_come_in_many_shapes() {
    for table in [
        "δ\t0\t1\n→ p\tp\tp,q\n* q\t∅\t{}\n",
        ";0;1;\n->p;p;{p, q};\n;;;\n*q;;;\n",
        "Exercise 3, a\n\n  M , 0 , 1 \n  *q , - , - \n ->p , p , \"p, q\"\n",
        "Title,,\n,,\nstate,0,1\n\"->p\",\"p\",\"{p,q}\"\n\"*q\",\"\",\"\"\nSource: a course\n",
        ",,0,1\n->,p,p,p q\n*,q\n",
        ",state,0,1,eps\n,'->0,0,0,1\n,1,,2\n,2*\n",
        "# Table 1\n\nδ | 0 | 1\n:-: | - | -\n`->p` | p | {p,q}\n\\*q | | \n",
        "M,0,1\n->0,0,1\n*1,0,1\n",
        "state,[01],1\n->p,p,q\n*q\n",
        "state,0,1\n->{p},{p},\"{p, q}\"\n\"*{p,q}\",{p},{p,q}\n",
    ] {
        assert_same(&file("txt", table), "(0+1)*1");
    }
}

#[test]
fn table_errors_give_the_line() {
    for (table, message) in [
        ("state,a\np,p\n", ".csv:1: no row of a table is marked as the start"),
        ("->p,p\n", ".csv:1: the table has no header"),
        ("Title\nstate,coin\nu,p\n->p,p\n", ".csv:2: the column `coin` is not one symbol"),
        ("state,a,a\n->p,p\n", ".csv:1: there are two columns for `a`"),
        ("state,a\n\n->p,pp\n", ".csv:3: the state `pp` has no row"),
        ("state,a\n->p,p,p\n", ".csv:2: the cell `p` is under no symbol"),
        ("state,a\n->p,p\np,p\n", ".csv:3: the state `p` has a second row"),
        ("state,a\n->p,p\n,p\n", ".csv:3: this row has no state"),
        ("|state|a|\n|->p|q|\n|**q**|q|\n", ".csv:3: `**q**` has more than one `*`"),
        ("\u{FEFF}\n", "the file is empty"),
        ("state,a\n->*p,p\n\n->start,q\n", ".csv:4: the state `q` has no row"),
        ("->*r,p\nstate,a\n->*p,p\n", ".csv:1: this row of a start state stands above the header"),
    ] {
        assert_refused(&["show", &file("csv", table)], message);
    }
    assert_refused(
        &["show", &file("csv", "state,[a-c]\n->p,p\n"), "--alphabet", "ab"],
        ".csv:2: the symbol `c`",
    );
}

const STATES: &str = "<state id='0'><initial/></state><state id='1'><final/></state>";

fn reading(label: &str) -> String {
    jflap(&format!(
        "{STATES}\n<transition><from>0</from><to>1</to><read>{label}</read></transition>"
    ))
}

#[test]
fn jflap_errors_give_the_line() {
    for (language, message) in [
        (
            "file:tests/machines/no-initial.jff".into(),
            "no-initial.jff:3: there is no initial state",
        ),
        ("file:tests/machines/pushdown.jff".into(), "pushdown.jff:2: the type `pda`"),
        (reading("[abc]"), ".jff:3: the label `[abc]` is not a range"),
        (reading("[z-a]"), ".jff:3: the label `[z-a]` is not a range"),
        (reading("<"), ".jff:3: this is not well-formed XML"),
        (jflap(&format!("{STATES}\n<state id='1'/>")), ".jff:3: the state id `1`"),
        (
            jflap(&format!("{STATES}\n<state id='2'><initial/></state>")),
            ".jff:3: this is a second initial state",
        ),
        (
            jflap(&format!("{STATES}\n<transition><from>0</from><to>7</to></transition>")),
            ".jff:3: `<to>` has the id `7`",
        ),
    ] {
        assert_refused(&["show", &language], message);
    }
}

#[test]
fn a_doubtful_label_is_read_as_jflap_does_with_a_warning() {
    for (language, word, warning) in [
        (reading("0,1"), "0,1", ":3: the label `0,1` is one word"),
        (reading("λ"), "λ", ":3: the label `λ` is a plain symbol"),
        (reading("a "), "a ", ":3: the white space"),
    ] {
        let output = regular(&["match", &language, word]);
        assert!(
            output.status == 0
                && output.err.starts_with("warning: ")
                && output.err.contains(warning),
            "{}",
            output.err
        );
    }
}
