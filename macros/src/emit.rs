//! The tokens of an expansion. A table is a few literals, however large it is.

use std::path::Path;

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};
use regular_dfa_automata::layout::Image;

use crate::failure::Place;

/// An expression for a `Dfa`, with an `accepts` function of its own.
pub fn dfa(root: &TokenStream, image: &Image) -> TokenStream {
    let value = quote! {
        #[inline]
        fn accepts(_: &#root::__private::dfa::DfaProgram, __input: &[::core::primitive::u8]) -> ::core::primitive::bool {
            PROGRAM.accepts(__input)
        }
        PROGRAM.handle_with(accepts)
    };
    with_program(root, &quote!(dfa::DfaProgram), image, &value)
}

/// An expression for an `Nfa`.
pub fn nfa(root: &TokenStream, image: &Image) -> TokenStream {
    with_program(root, &quote!(nfa::NfaProgram), image, &quote!(PROGRAM.handle()))
}

/// An expression for a `Searcher`.
pub fn searcher(root: &TokenStream, image: &Image) -> TokenStream {
    with_program(root, &quote!(search::SearchProgram), image, &quote!(PROGRAM.handle()))
}

/// An expression for a reference to a lexer's program.
pub fn lexer(root: &TokenStream, image: &Image) -> TokenStream {
    with_program(root, &quote!(lexer::LexerProgram), image, &quote!(PROGRAM))
}

/// A block that reads an image into `PROGRAM`, of the type `program`, and ends in `value`.
///
/// The tables are statics, which exist once however often a `const` that points at them is used.
/// The program is a `const`, so that the optimiser sees its fields wherever it is used.
fn with_program(
    root: &TokenStream,
    program: &TokenStream,
    image: &Image,
    value: &TokenStream,
) -> TokenStream {
    let image = image_of(root, image);
    quote!({
        const PROGRAM: &#root::__private::#program = &#root::__private::#program::new(#image);
        #value
    })
}

/// An expression for a reference to the runtime's view of an image.
fn image_of(root: &TokenStream, image: &Image) -> TokenStream {
    let format = quote!(#root::__private::portable::image);
    let parts =
        |bytes: &[u8]| (Literal::usize_unsuffixed(bytes.len()), Literal::byte_string(bytes));
    let header = Literal::byte_string(&image.header());
    let ((portable_length, portable), (fast_length, fast)) =
        (parts(&image.portable), parts(&image.fast));
    let (small_length, small) = parts(&[&image.portable[..], &image.small].concat());
    quote!(&#root::__private::if_vector!({
        static TABLES: [::core::primitive::u8; #portable_length] = *#portable;
        static FAST: #format::Aligned<#fast_length> = #format::Aligned(*#fast);
        #format::Image::new(#header, &TABLES, &FAST.0)
    } else {
        static TABLES: [::core::primitive::u8; #small_length] = *#small;
        #format::Image::new(#header, &TABLES, &[])
    }))
}

/// An item that makes Cargo rebuild when a file changes.
pub fn dependency(path: &Path) -> Option<TokenStream> {
    let path = path.to_str()?;
    Some(quote!(
        const _: &[::core::primitive::u8] = ::core::include_bytes!(#path);
    ))
}

/// An item that warns. Using something deprecated is the only way to, on stable Rust.
pub fn warning(message: &str, place: Place) -> TokenStream {
    let (definition, usage) = (quote!(MACHINE_FILE), quote_spanned!(place.first=> MACHINE_FILE));
    quote!(const _: () = {
        #[deprecated(note = #message)]
        const #definition: () = ();
        #usage
    };)
}
