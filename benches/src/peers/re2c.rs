//! re2c with `-b`, compiled by `cc -O3`. It reads up to a sentinel, so it tests no bounds, and its
//! loop over the inputs is in C too.

use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use libloading::Library;
use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Class, Hir, HirKind};

type Pass = unsafe extern "C" fn(*const *const u8, usize) -> usize;

/// Inputs of more bytes than this overlap, and are not copied one by one.
const MOST_COPIED: usize = 1 << 28;

/// A pass that adds up, for each input that the pattern matches whole, 1 and, with `groups`, the
/// length of each. No input may hold a NUL.
pub fn pass(
    pattern: &str,
    unicode: bool,
    groups: bool,
    inputs: &[&str],
) -> impl Fn() -> usize + use<> {
    let hir = ParserBuilder::new()
        .unicode(unicode)
        .utf8(unicode)
        .build()
        .parse(pattern)
        .expect("a pattern");
    let library = compile(&program(&hir, groups), unicode);
    // SAFETY: `program` defines the function with this type.
    let pass = *unsafe { library.get::<Pass>(b"pass") }.expect("the function");
    let (text, offsets) = terminated(inputs);
    let starts: Vec<*const u8> = offsets.iter().map(|&offset| text[offset..].as_ptr()).collect();
    move || {
        let _alive = (&library, &text);
        // SAFETY: a NUL follows each start, and no rule reads past one.
        unsafe { pass(starts.as_ptr(), starts.len()) }
    }
}

/// The inputs with a NUL after each, and their offsets. Overlapping ones run on into each other,
/// which suits a row that rejects them early.
fn terminated(inputs: &[&str]) -> (Vec<u8>, Vec<usize>) {
    let (mut text, mut offsets) = (Vec::new(), Vec::new());
    let overlap = inputs.iter().map(|input| input.len()).sum::<usize>() > MOST_COPIED;
    for (index, input) in inputs.iter().enumerate() {
        offsets.push(text.len());
        match inputs.get(index + 1).filter(|_| overlap) {
            Some(next) => {
                text.extend(&input.as_bytes()[..next.as_ptr().addr() - input.as_ptr().addr()])
            }
            None => text.extend(input.bytes().chain([0])),
        }
    }
    (text, offsets)
}

fn program(hir: &Hir, groups: bool) -> String {
    let count = if groups { hir.properties().explicit_captures_len() } else { 0 };
    let tags: String = (1..=count).map(|n| format!(", *s{n}, *e{n}")).collect();
    let sum: String = (1..=count).map(|n| format!(" + (e{n} - s{n})")).collect();
    format!(
        r#"#include <stddef.h>
static inline size_t one(const unsigned char *YYCURSOR) {{
    const unsigned char *YYMARKER{tags};
    /*!stags:re2c format = 'const unsigned char *@@ = NULL;'; */
    /*!re2c
        re2c:yyfill:enable = 0;
        re2c:define:YYCTYPE = "unsigned char";
        {} [\x00] {{ return 1{sum}; }}
        * {{ return 0; }}
    */
}}
size_t pass(const unsigned char **inputs, size_t count) {{
    size_t sum = 0;
    for (size_t i = 0; i < count; i++) sum += one(inputs[i]);
    return sum;
}}
"#,
        spell(hir, groups)
    )
}

/// re2c has no lazy repetition, so a row with one must have the same groups without it.
fn spell(hir: &Hir, groups: bool) -> String {
    let join = |parts: &[Hir], sign: &str| {
        format!(
            "({})",
            parts.iter().map(|part| spell(part, groups)).collect::<Vec<String>>().join(sign)
        )
    };
    let symbol = |value: u32| {
        if value < 256 { format!("\\x{value:02X}") } else { format!("\\U{value:08X}") }
    };
    let range = |first: u32, last: u32| format!("{}-{}", symbol(first.max(1)), symbol(last));
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => "\"\"".into(),
        HirKind::Literal(word) => format!(
            "\"{}\"",
            String::from_utf8_lossy(&word.0).chars().map(|c| symbol(c.into())).collect::<String>()
        ),
        HirKind::Class(Class::Unicode(class)) => format!(
            "[{}]",
            class.iter().map(|r| range(r.start().into(), r.end().into())).collect::<String>()
        ),
        HirKind::Class(Class::Bytes(class)) => format!(
            "[{}]",
            class.iter().map(|r| range(r.start().into(), r.end().into())).collect::<String>()
        ),
        HirKind::Repetition(count) => {
            let most = count.max.map_or(String::new(), |most| most.to_string());
            format!("({}){{{},{most}}}", spell(&count.sub, groups), count.min)
        }
        HirKind::Capture(group) if groups => {
            format!("(@s{0} {1} @e{0})", group.index, spell(&group.sub, groups))
        }
        HirKind::Capture(group) => spell(&group.sub, groups),
        HirKind::Concat(parts) => join(parts, " "),
        HirKind::Alternation(parts) => join(parts, " | "),
    }
}

fn compile(program: &str, unicode: bool) -> Library {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!(
        "regular-dfa-re2c-{}-{}",
        std::process::id(),
        COUNT.fetch_add(1, Ordering::Relaxed)
    );
    let folder = std::env::temp_dir().join(name);
    std::fs::create_dir_all(&folder)
        .and_then(|()| std::fs::write(folder.join("p.re"), program))
        .expect("a temporary file");
    let re2c = format!("re2c -b -T {} p.re -o p.c", if unicode { "-8" } else { "" });
    for line in [&re2c, "cc -O3 -shared -fPIC p.c -o p.so"] {
        let words: Vec<&str> = line.split_whitespace().collect();
        let status = Command::new(words[0]).args(&words[1..]).current_dir(&folder).status();
        assert!(status.is_ok_and(|status| status.success()), "`{line}` failed");
    }
    // SAFETY: the library has no initialisers.
    let library = unsafe { Library::new(folder.join("p.so")) }.expect("the compiled peer");
    std::fs::remove_dir_all(folder).expect("a temporary folder");
    library
}
