//! Hands the memory layout to the linker, and builds the peer's tables for the flash comparison.

fn main() {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    println!("cargo::rustc-link-arg=-Tlink.x");
    println!("cargo::rerun-if-changed=memory.x");
    println!("cargo::rustc-check-cfg=cfg(case, values(any()))");
    #[cfg(feature = "peer")]
    for (name, pattern) in
        [("no_110", "(0|10)*1*$"), ("mac", "[0-9A-Fa-f]{2}(:[0-9A-Fa-f]{2}){5}$")]
    {
        use regex_automata::dfa::{StartKind, dense};
        let config = dense::Config::new().minimize(true).start_kind(StartKind::Anchored);
        let dfa = dense::Builder::new().configure(config).build(pattern).expect("a valid pattern");
        let bytes = dfa.to_sparse().expect("a small DFA").to_bytes_little_endian();
        let folder = std::path::PathBuf::from(std::env::var_os("OUT_DIR").expect("set by cargo"));
        std::fs::write(folder.join(name), bytes).expect("a writable folder");
    }
}
