//! Macros in another folder than their callers, which has a `pattern.txt` too.

macro_rules! included {
    ($($path:tt)*) => {
        (regular_dfa::regex!(include_str!($($path)*)).as_str(), include_str!($($path)*))
    };
}

macro_rules! with_whole_path {
    () => {
        regular_dfa::regex!(include_str!(concat!(
            env!("CARGO_MANIFEST_DIR"),
            "/tests/macros/nested/pattern.txt"
        )))
    };
}

regular_dfa::language! {
    pub(crate) word = regex(include_str!("pattern.txt"));
}

pub(crate) use {included, with_whole_path};
