//! What `regular show` writes.

use crate::{assert_refused, assert_same, file, jflap, regular, stdout};

const STAGES: [&str; 4] = ["enfa", "nfa", "subsets", "minimal"];

fn show(language: &str, stage: &str, format: &str) -> String {
    stdout(&["show", language, "--stage", stage, "--format", format])
}

/// A machine whose names are markup in some format.
fn hostile() -> String {
    jflap(
        r#"<state id="0" name="&lt;b&gt;&quot;\&amp;"><initial/></state>
        <state id="1" name="=1+1"/><state id="2" name="*a,|&#10;b"><final/></state><state id="3" name="{x}"/>
        <transition><from>0</from><to>1</to><read>&lt;</read></transition>
        <transition><from>0</from><to>2</to><read>&lt;</read></transition>
        <transition><from>1</from><to>3</to><read>"</read></transition>
        <transition><from>3</from><to>2</to><read>\</read></transition>"#,
    )
}

#[test]
fn tables_and_jflap_files_read_back() {
    let symbols = r#"regex:[ \t]?,;"\|[=+]\*[λε]\{\?\\\['_`<&-|@\r\n"#;
    let two_starts = file("csv", "state,a,b\n->p,p,\n->*q,,q\n");
    for language in ["(0+10)*1*", "ε", "∅", symbols, r"regex:[a-z]\d+", &hostile(), &two_starts]
    {
        for stage in STAGES {
            for (format, extension) in [("csv", "csv"), ("table", "md"), ("jflap", "jff")] {
                let written = regular(&["show", language, "--stage", stage, "--format", format]);
                let output = regular(&["equiv", &file(extension, written.out), language]);
                assert_eq!(output.out, "equivalent\n");
                assert!(output.err.is_empty() || language == "∅", "{}", output.err);
            }
        }
    }
    for language in [r"regex:.\w(?s:.)\x00", r"regex:(?-u)[\x80-\xFE]\xFF.a"] {
        assert_same(&file("csv", show(language, "minimal", "csv")), language);
        assert_same(&file("md", show(language, "minimal", "table")), language);
        assert_refused(&["show", language, "--format", "jflap"], "cannot hold the symbol");
    }
}

/// Files of this shape are in users' hands, so they must open in every release.
#[test]
fn stored_files_still_open() {
    for name in ["written.csv", "written.md", "written.jff"] {
        assert_same(&format!("file:tests/machines/{name}"), r"regex:[a-z]+(=|ε|\n)?");
    }
    assert_same("file:tests/machines/written-subsets.csv", r"regex:(?-u)[a\xFF]*\xFF");
}

#[test]
fn subsets_are_named_by_their_members_and_closures_are_listed() {
    let closure = "file:tests/machines/closure.md";
    assert_eq!(
        show(closure, "subsets", "csv"),
        "state,a,b\n\"→ {0,1}\",\"{1,2,3,4}\",\n\"* {1,2,3,4}\",\"{1,2,3,4}\",\"{1,2,3,4}\"\n"
    );
    let table = show(closure, "enfa", "table");
    let closures: Vec<&str> =
        table.lines().skip(2).map(|row| row.split('|').nth(5).unwrap().trim()).collect();
    assert_eq!(closures, ["{0,1}", "{1}", "{1,2}", "{1,2,3,4}", "{4}"]);
}

#[test]
fn names_and_labels_stay_text() {
    let machine = hostile();
    assert!(show(&machine, "enfa", "dot").contains(r#"0 [label="<b>\"\\&amp;"];"#));
    assert!(show(&machine, "enfa", "mermaid").contains("s0((\"#60;b#62;#34;#92;#38;\"))"));
    assert!(show(&machine, "enfa", "rust").contains(r"x, '\\' => a_b;"));
    assert!(!show(&machine, "enfa", "csv").contains('='));
    let svg = show(&machine, "enfa", "svg");
    let picture = roxmltree::Document::parse(&svg).unwrap();
    assert!(picture.descendants().any(|node| node.text() == Some("<b>\"\\&")));
}

#[test]
fn jflap_states_have_places_of_their_own() {
    let xml = show("(a+b)*abb", "enfa", "jflap");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let number = |node: roxmltree::Node<'_, '_>| node.text().unwrap().parse::<f64>().unwrap();
    let xs = document.descendants().filter(|node| node.has_tag_name("x"));
    let places: Vec<_> = xs.map(|x| (number(x), number(x.next_sibling().unwrap()))).collect();
    assert_eq!(places.len(), 8);
    for (index, a) in places.iter().enumerate() {
        assert!(places[..index].iter().all(|b| (a.0 - b.0).hypot(a.1 - b.1) >= 100.0));
    }
}

/// The macro tests include this block, which shows that it compiles and means the same.
#[test]
fn the_rust_block_is_the_one_that_the_macro_tests_compile() {
    let block = show(r"regex:[a-z']+(\\|\n|é)?", "subsets", "rust");
    let pasted = include_str!("../../../tests/machines/pasted.rs");
    assert_eq!(format!("regular_dfa::regular!({})", block.trim_end()), pasted.trim_end());
}

#[test]
fn the_manuals_pictures_are_what_the_command_draws() {
    for stage in STAGES {
        let path = format!("{}/../docs/pictures/{stage}.svg", env!("CARGO_MANIFEST_DIR"));
        assert_eq!(
            show("(a+b)*ab", stage, "svg"),
            std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
        );
    }
}
