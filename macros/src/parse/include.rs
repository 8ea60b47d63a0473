//! The file of an `include_str!`.
//!
//! A relative path starts at the source file of the outermost macro call. Stable Rust tells a macro
//! only where each token was written, which differs inside a user's `macro_rules!`. So the file is
//! looked for in the likely folders, and the expansion has the compiler check that it is the right one.

use std::io::Read;
use std::path::{Path, PathBuf};

use proc_macro2::{Span, TokenStream, TokenTree};
use regular_dfa_automata::support::limits::FILE_SIZE;

/// What to do about a relative path that leads elsewhere than it should.
pub const WHOLE_PATH: &str = "give the whole path, as in `include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/src/pattern.txt\"))`";

pub struct Included {
    /// As it was written.
    pub name: String,
    /// The file that was read.
    pub path: PathBuf,
}

/// The contents of the file `name`, for a call of `include_str!` at `call` with these arguments.
pub fn read(
    name: String,
    call: Span,
    arguments: TokenStream,
) -> Result<(Vec<u8>, Included), String> {
    let (own, mut folders, mut stack) = (folder_of(call), Vec::new(), vec![arguments]);
    while let Some(tokens) = stack.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => stack.push(group.stream()),
                // A token from another folder than the call was handed in by a macro's caller.
                token => {
                    if let Some(folder) = folder_of(token.span())
                        && Some(&folder) != own.as_ref()
                    {
                        folders.push(folder);
                    }
                }
            }
        }
    }
    if let Some(own) = own {
        folders.push(own);
    }
    // An editor may not tell where any token is.
    folders.push(manifest_folder().join("src"));
    let folder = folders.iter().find(|folder| folder.join(&name).exists()).unwrap_or(&folders[0]);
    let (path, mut text) = (folder.join(&name), String::new());
    let read = std::fs::File::open(&path)
        .and_then(|file| file.take(FILE_SIZE.most as u64 + 1).read_to_string(&mut text));
    FILE_SIZE.check(text.len()).map_err(|error| error.help("use a shorter pattern").to_string())?;
    read.map_err(|error| {
        format!(
            "cannot read {name}: {error}\nhelp: the file must be UTF-8, and a relative path starts at \
             the folder of this source file; inside a `macro_rules!`, {WHOLE_PATH}"
        )
    })?;
    Ok((text.into_bytes(), Included { name, path }))
}

/// The folder of the source file that has a token.
fn folder_of(span: Span) -> Option<PathBuf> {
    let file = std::path::absolute(span.unwrap().local_file()?).ok()?;
    file.parent().map(Path::to_owned)
}

pub fn manifest_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}
