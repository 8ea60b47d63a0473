//! The macros that stand for a string.

#[path = "nested/mod.rs"]
mod nested;

use regular_dfa::{language, regex, regex_set, regular};

#[test]
fn they_give_what_the_compiler_s_give() {
    macro_rules! assert_same {
        ($($string:tt)*) => { assert_eq!(regex!($($string)*).as_str(), $($string)*) };
    }
    assert_same!(env!("CARGO_PKG_NAME"));
    assert_same!(concat!("^", core::env!("CARGO_PKG_VERSION", "not under Cargo"), stringify!()));
    assert_same!(stringify!(a + b(c | d) * e));
    assert_same!(concat!(stringify!(Some(x)), "|", 1, stringify!(ab)));
}

#[test]
fn an_included_file_is_found_from_the_caller_of_a_macro() {
    assert_eq!(nested::included!("pattern.txt"), ("outer", "outer"));
    assert_eq!(nested::included!(concat!("pattern", ".txt")), ("outer", "outer"));
    assert_eq!(nested::with_whole_path!().as_str(), "nested");
}

#[test]
fn a_named_language_keeps_the_file_of_its_definition() {
    assert!(regular!(nested::word!()).accepts("nested"));
}

#[test]
fn a_language_can_have_the_name_of_one() {
    mod shell {
        regular_dfa::language! {
            pub(crate) env = literal("HOME");
        }
    }
    language! {
        setting = concat(shell::env!(), literal("="));
    }
    assert!(regular!(setting!()).accepts("HOME="));
}

#[test]
fn a_set_takes_an_array() {
    assert_eq!(regex_set!(["a", "b",]).patterns(), ["a", "b"]);
    assert_eq!(regex_set!(&["a", concat!("b", "c")], capacity = 2).patterns(), ["a", "bc"]);
    assert!(regex_set!([]).is_empty());
}

#[test]
fn what_an_editor_adds_to_a_file_is_no_part_of_a_pattern() {
    language! {
        word = regex(include_str!("saved/windows.txt"));
        text = literal(include_str!("saved/windows.txt"));
    }
    assert_eq!(regex!(include_str!("saved/windows.txt")).as_str(), "[a-z]+");
    assert_eq!(regex!(concat!("<", include_str!("saved/windows.txt"), ">")).as_str(), "<[a-z]+>");
    assert!(
        regular!(regex(concat!("(?x)", include_str!("saved/comment.txt"), "px"))).accepts("1px")
    );
    assert!(
        regular!(word!()).accepts("ab")
            && regular!(text!()).accepts(include_str!("saved/windows.txt"))
    );
    assert!(regular!(regex(include_str!("saved/lines.txt")), as_written).accepts("a\nb"));
}
