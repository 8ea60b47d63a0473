//! The tokens of an expansion. A table is a few literals, however large it is.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::layout::Image;

/// An expression for a `Dfa`, with an `accepts` function of its own.
pub fn dfa(root: &TokenStream, tables: &Image) -> TokenStream {
    let (kind, tables) = (quote!(#root::__private::dfa::DfaProgram), image(root, tables));
    quote!({
        const __PROGRAM: &#kind = &#kind::new(#tables);
        #[inline]
        fn __accepts(_: &#kind, __input: &[::core::primitive::u8]) -> ::core::primitive::bool {
            (const { __PROGRAM.accepts_fn() })(__PROGRAM, __input)
        }
        __PROGRAM.handle_with(__accepts)
    })
}

/// An expression for an `Nfa`.
pub fn nfa(root: &TokenStream, tables: &Image) -> TokenStream {
    let program = program(root, &quote!(nfa::NfaProgram), &quote!(), tables);
    quote!(#root::__private::nfa::NfaProgram::handle(#program))
}

/// An expression for a `Searcher`.
pub fn searcher(root: &TokenStream, tables: &Image, takes_text: bool) -> TokenStream {
    let program = search(root, tables);
    quote!(#root::__private::search::SearchProgram::handle::<#takes_text>(#program))
}

/// An expression for a reference to a `SearchProgram`.
pub fn search(root: &TokenStream, tables: &Image) -> TokenStream {
    let module = quote!(#root::__private::search);
    let (inner, questions) = (
        quote!(const { &#module::prefilter::ReverseInner::new(__IMAGE) }),
        questions(root, tables),
    );
    program(root, &quote!(search::SearchProgram), &quote!(#inner, #questions), tables)
}

/// An expression for a reference to a `LexerProgram`.
pub fn lexer(root: &TokenStream, tables: &Image) -> TokenStream {
    program(root, &quote!(lexer::LexerProgram), &questions(root, tables), tables)
}

/// An expression for a reference to a `Decoder`.
pub fn decoder(root: &TokenStream, tables: &Image) -> TokenStream {
    program(root, &quote!(generated::Decoder), &quote!(), tables)
}

/// An expression for the questions of `__IMAGE`, if that has any.
fn questions(root: &TokenStream, tables: &Image) -> TokenStream {
    match tables.asks() {
        true => quote!(const { &#root::__private::questions::Questions::new(__IMAGE) }.as_ref()),
        false => quote!(::core::option::Option::None),
    }
}

/// An expression for a reference to a `StreamProgram`.
pub fn stream(root: &TokenStream, tables: &Image) -> TokenStream {
    let (kind, part) =
        (quote!(search::partial::StreamProgram), quote!(search::partial::StreamAutomata));
    program_with_part(root, &kind, &part, tables)
}

/// An expression for a reference to a `CaptureProgram`.
pub fn captures(root: &TokenStream, tables: &Image) -> TokenStream {
    program_with_part(root, &quote!(captures::CaptureProgram), &quote!(captures::Extras), tables)
}

/// An expression for a reference to a `PassProgram`.
pub fn passes(root: &TokenStream, tables: &Image) -> TokenStream {
    let kind = quote!(captures::passes::PassProgram);
    program_with_part(root, &kind, &quote!(captures::Extras), tables)
}

/// An expression for a reference to a program whose `part` is a constant of its own, and so is linked only if it is used.
fn program_with_part(
    root: &TokenStream,
    kind: &TokenStream,
    part: &TokenStream,
    tables: &Image,
) -> TokenStream {
    let questions = questions(root, tables);
    program(
        root,
        kind,
        &quote!(const { &#root::__private::#part::new(__IMAGE, #questions) }),
        tables,
    )
}

/// An expression for a reference to the runtime's type `kind`, read from `__IMAGE` and some more `arguments`.
///
/// The tables are statics, which exist once however often a `const` that points at them is used.
/// The program is a `const`, so that the optimiser sees its fields wherever it is used.
fn program(
    root: &TokenStream,
    kind: &TokenStream,
    arguments: &TokenStream,
    tables: &Image,
) -> TokenStream {
    let (tables, module) = (image(root, tables), quote!(#root::__private));
    quote!({
        const __IMAGE: &#module::portable::image::Image<'static> = #tables;
        const __PROGRAM: &#module::#kind = &#module::#kind::new(__IMAGE, #arguments);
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
