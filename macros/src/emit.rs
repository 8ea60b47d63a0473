//! The tokens of an expansion. A table is a few literals, however large it is.

use std::path::Path;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use regular_dfa_automata::layout::Image;

use crate::failure::Place;
use crate::input::include::{Included, WHOLE_PATH};
use crate::input::text::Text;

/// An expression for a `Dfa`, with an `accepts` function of its own.
pub fn dfa(root: &TokenStream, tables: &Image) -> TokenStream {
    let (kind, tables) = (quote!(#root::__private::dfa::DfaProgram), image(root, tables));
    quote!({
        const __PROGRAM: &#kind = &#kind::new(#tables);
        #[inline]
        fn __accepts(_: &#kind, __input: &[::core::primitive::u8]) -> ::core::primitive::bool {
            __PROGRAM.accepts(__input)
        }
        __PROGRAM.handle_with(__accepts)
    })
}

/// An expression for an `Nfa`.
pub fn nfa(root: &TokenStream, tables: &Image) -> TokenStream {
    let program = program(root, &quote!(nfa::NfaProgram), tables);
    quote!(#root::__private::nfa::NfaProgram::handle(#program))
}

/// An expression for a `Searcher`.
pub fn searcher(root: &TokenStream, tables: &Image) -> TokenStream {
    let program = search(root, tables);
    quote!(#root::__private::search::SearchProgram::handle(#program))
}

/// An expression for a reference to a `SearchProgram`.
pub fn search(root: &TokenStream, tables: &Image) -> TokenStream {
    program(root, &quote!(search::SearchProgram), tables)
}

/// An expression for a reference to a `CaptureProgram`.
pub fn captures(root: &TokenStream, tables: &Image) -> TokenStream {
    let (tables, module) = (image(root, tables), quote!(#root::__private::captures));
    quote!({
        const __IMAGE: &#root::__private::portable::image::Image<'static> = #tables;
        const __PROGRAM: &#module::CaptureProgram =
            &#module::CaptureProgram::new(__IMAGE, const { &#module::Simulation::new(__IMAGE) });
        __PROGRAM
    })
}

/// An expression for a reference to the runtime's type `kind`, read from an image.
///
/// The tables are statics, which exist once however often a `const` that points at them is used.
/// The program is a `const`, so that the optimiser sees its fields wherever it is used.
pub fn program(root: &TokenStream, kind: &TokenStream, tables: &Image) -> TokenStream {
    let tables = image(root, tables);
    quote!({
        const __PROGRAM: &#root::__private::#kind = &#root::__private::#kind::new(#tables);
        __PROGRAM
    })
}

/// An expression for a reference to the runtime's view of an image.
pub fn image(root: &TokenStream, image: &Image) -> TokenStream {
    let format = quote!(#root::__private::portable::image);
    let parts =
        |bytes: &[u8]| (Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
    let header = Literal::byte_string(&image.header());
    let ((portable_length, portable), (fast_length, fast)) =
        (parts(&image.portable), parts(&image.fast));
    let other = image.without_vectors();
    let (small_length, small) = parts(&[&other.portable[..], &other.small].concat());
    let small_header = Literal::byte_string(&other.header());
    if image.records.is_empty() {
        return quote!(&#format::Image::new(&[], &[], &[]));
    }
    let words = Literal::usize_unsuffixed(image.cache_words);
    let statics =
        (image.cache_words > 0).then(|| quote!(.with_statics(#root::__private::statics!(#words))));
    quote!(&#root::__private::if_vector!({
        static __TABLES: [::core::primitive::u8; #portable_length] = *#portable;
        static __FAST: #format::Aligned<#fast_length> = #format::Aligned(*#fast);
        #format::Image::new(#header, &__TABLES, &__FAST.0) #statics
    } else {
        static __TABLES: [::core::primitive::u8; #small_length] = *#small;
        #format::Image::new(#small_header, &__TABLES, &[])
    }))
}

/// An item that makes Cargo rebuild when a file changes.
pub fn dependency(path: &Path) -> Option<TokenStream> {
    let path = path.to_str()?;
    Some(quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    ))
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

/// An item that warns. Using something deprecated is the only way to, on stable Rust.
pub fn warning(name: &str, message: &str, place: Place) -> TokenStream {
    let (definition, usage) = (Ident::new(name, Span::call_site()), Ident::new(name, place.first));
    quote!(const _: () = {
        #[deprecated(note = #message)]
        const #definition: () = ();
        #usage
    };)
}
