//! The tokens of an expansion. A table is a few literals, however large it is.

use std::path::Path;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use regular_dfa_automata::layout::Image;

use crate::failure::Place;

/// An expression for the handle of an image, given the name of its program type.
///
/// The tables are statics, which exist once however often a `const` that points at them is used.
/// The program is a `const`, so that the optimiser sees its fields wherever it is used.
pub fn handle(root: &TokenStream, program: &str, image: &Image) -> TokenStream {
    let program = Ident::new(program, Span::call_site());
    let handle = if program == "DfaProgram" {
        quote! {
            #[inline]
            fn accepts(_: &#root::__private::#program, __input: &[::core::primitive::u8]) -> ::core::primitive::bool {
                PROGRAM.accepts(__input)
            }
            PROGRAM.handle_with(accepts)
        }
    } else {
        quote!(PROGRAM.handle())
    };
    let [header, portable, fast] =
        [&image.header, &image.portable, &image.fast].map(|b| Literal::byte_string(b));
    let [portable_length, fast_length] =
        [&image.portable, &image.fast].map(|b| Literal::usize_unsuffixed(b.len()));
    quote!({
        static TABLES: [::core::primitive::u8; #portable_length] = *#portable;
        const PROGRAM: &#root::__private::#program = &#root::__private::#program::new(&#root::__private::Image {
            header: #header,
            portable: &TABLES,
            fast: #root::__private::fast_tables!(#fast_length, #fast),
        });
        #handle
    })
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
