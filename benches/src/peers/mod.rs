//! The engines that compile a pattern at run time.

pub mod hyperscan;
pub mod re2c;

pub fn regex(pattern: &str, unicode: bool) -> regex::bytes::Regex {
    regex::bytes::RegexBuilder::new(pattern)
        .unicode(unicode)
        .size_limit(1 << 27)
        .build()
        .expect("regex")
}

/// `None` if PCRE2 refuses the pattern.
pub fn pcre(pattern: &str, unicode: bool) -> Option<pcre2::bytes::Regex> {
    let mut builder = pcre2::bytes::RegexBuilder::new();
    builder
        .jit(true)
        .max_jit_stack_size(Some(10 << 20))
        .utf(unicode)
        .ucp(unicode)
        .build(pattern)
        .ok()
}
