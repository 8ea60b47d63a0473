//! Items that go beside an expansion, to make Cargo rebuild.

use std::path::Path;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::parse::include::{Included, WHOLE_PATH};
use crate::parse::text::Text;

/// An item that makes Cargo rebuild when a file changes.
pub fn dependency(path: &Path) -> TokenStream {
    let Some(path) = path.to_str() else { return TokenStream::new() };
    quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    )
}

/// Items that make Cargo rebuild when what a string was read from changes, and that fail the build
/// if a file is not the one that the compiler's own `include_str!` reads.
pub fn sources(root: &TokenStream, text: &Text) -> TokenStream {
    let variables = &text.variables;
    let mut items = quote!(#(const _: &::core::primitive::str = ::core::env!(#variables);)*);
    for Included { name, path } in &text.files {
        let Some(path) = path.to_str() else { continue };
        let message = format!(
            "`include_str!` in a `macro_rules!` reads {name} beside the file that calls that macro, \
             which regular-dfa cannot find; {WHOLE_PATH}"
        );
        items.extend(quote_spanned! {Span::call_site().located_at(text.place.first)=>
            const _: () = #root::__private::generated::assert_same(
                ::core::include_bytes!(#name),
                ::core::include_bytes!(#path),
                #message,
            );
        });
    }
    items
}
