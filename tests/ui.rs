//! Each mistake gives one compile error. `TRYBUILD=overwrite` rewrites the expected text.

#[test]
fn mistakes_fail_the_build() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
