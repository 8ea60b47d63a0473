//! `#[derive(Lexer)]`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::Language;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::code::Graph;
use regular_dfa_automata::matchers::lexer::{self, Shape};
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;

use super::rules::Rule;
use super::{Derive, code};
use crate::expand::emit;

#[derive(Default)]
struct Compiled {
    image: Image,
    code: Option<TokenStream>,
    /// The arms of a `match` on the rule.
    arms: TokenStream,
    /// Those for the variants that have neither fields nor a callback.
    plain_arms: TokenStream,
}

pub(super) fn expand(derive: &mut Derive) -> TokenStream {
    let mut rules = derive.rules();
    let has_callbacks = derive.written.rules().any(|rule| rule.options.callback.is_some());
    let compiled = compile(derive, &mut rules, has_callbacks).unwrap_or_default();
    let Derive { item, root, written, .. } = &*derive;
    let (private, bytes) =
        (quote!(#root::__private::lexer), quote!(::core::convert::AsRef<[::core::primitive::u8]>));
    let (kind, parameters, predicates) =
        (item.kind(), &item.generics.parameters, derive.predicates(&rules));
    let (lifetime, declared, outlives) = item.input_lifetime();
    // A callback needs to know its input's type, and a borrowed field its lifetime.
    let (input, declared, generic) = if has_callbacks {
        let over_bytes = rules.iter().any(|rule| rule.language.unit() == Unit::Bytes);
        let slice = if over_bytes {
            quote!([::core::primitive::u8])
        } else {
            quote!(::core::primitive::str)
        };
        (quote!(&#lifetime #slice), declared, TokenStream::new())
    } else if item.generics.lifetimes.is_empty() {
        (quote!(__Input), TokenStream::new(), quote!(__Input: #bytes))
    } else {
        (quote!(&#lifetime __Input), declared, quote!(__Input: #bytes + ?::core::marker::Sized))
    };
    let error = written.options.error.clone().unwrap_or_else(|| quote!(#root::LexError));
    let extras = written.options.extras.clone().unwrap_or_else(|| quote!(()));
    let tokens = quote!(#root::Tokens<Self, #input, #extras>);
    let (program, arms, plain_arms) = (
        emit::program(root, &quote!(lexer::LexerProgram), &compiled.image),
        compiled.arms,
        compiled.plain_arms,
    );
    let code = match compiled.code {
        Some(code) => {
            quote!(#root::__private::if_vector!({ #code ::core::option::Option::Some(__scan) } else { ::core::option::Option::None }))
        }
        None => quote!(::core::option::Option::None),
    };
    // The lifetime puts off checking the bound until the function is called.
    let has_default = written
        .options
        .extras
        .is_some()
        .then(|| quote!(for<'__any> #extras: ::core::default::Default,));
    let with_extras = written.options.extras.is_some().then(|| {
        quote! {
            /// Like `lex`, with this state for the callbacks.
            #[inline]
            #[must_use]
            pub fn lex_with_extras<#declared #generic>(__input: #input, __extras: #extras) -> #tokens where #outlives {
                #private::lex(__input, __extras)
            }
        }
    });
    let whole = if item.generics.lifetimes.is_empty() && !has_callbacks {
        quote!(classify(__input: impl #bytes))
    } else {
        quote!(classify<#declared #generic>(__input: #input))
    };
    quote! {
        #[automatically_derived]
        impl<#parameters> #private::Lexicon for #kind where #predicates {
            type Error = #error;
            type Extras = #extras;
            const PROGRAM: &'static #private::LexerProgram = #program;
            const CODE: ::core::option::Option<#private::Code> = #code;

            #[inline]
            fn plain(__rule: ::core::primitive::u16) -> ::core::option::Option<Self> {
                match __rule { #plain_arms _ => ::core::option::Option::None }
            }
        }

        #[automatically_derived]
        impl<#declared #parameters #generic> #private::Reads<#input> for #kind where #outlives #predicates {
            #[inline(always)]
            fn item(__rule: ::core::primitive::u16, __tokens: &mut #tokens) -> ::core::option::Option<::core::result::Result<Self, #error>> {
                match __rule { #arms _ => ::core::option::Option::None }
            }
        }

        impl<#parameters> #kind where #predicates {
            /// The variant that the whole input is, if any.
            #[inline]
            #[must_use]
            pub fn #whole -> ::core::option::Option<Self> where #outlives #has_default {
                #private::classify(__input, ::core::default::Default::default())
            }

            /// The tokens of the input, each with its range of bytes.
            #[inline]
            #[must_use]
            pub fn lex<#declared #generic>(__input: #input) -> #tokens where #outlives #has_default {
                #private::lex(__input, ::core::default::Default::default())
            }

            #with_extras
        }
    }
}

/// `None` after a mistake. It goes on to find as many as it can.
fn compile(derive: &mut Derive, rules: &mut [Rule], has_callbacks: bool) -> Option<Compiled> {
    let mut languages: Vec<Language> = rules.iter().map(|rule| rule.language.clone()).gather();
    let is_framed = rules
        .iter()
        .any(|rule| rule.follower.is_some() || rule.language.sees_context(&derive.evaluator.cx));
    if is_framed {
        let followers: Vec<_> = rules.iter().map(|rule| rule.follower.clone()).gather();
        languages = derive.attempt(|cx| lexer::framed(&languages, &followers, cx))?;
    }
    for (rule, language) in rules.iter().zip(&languages) {
        if derive.attempt(|cx| lexer::accepts_empty(language, is_framed, cx))? {
            let label = derive.label(rule);
            derive.failure.add(rule.place, format_args!(
                "{label} accepts the empty word, so lexing would never advance\n\
                 help: subtract it: `… - \"ε\"`; in a regex, use `+` in place of `*`; if `*` is a plain symbol, write `literal(\"…\")`"
            ));
        }
    }
    let dfa = derive.attempt(|cx| lexer::combine(&languages, cx))?;
    derive.check_winners(rules, &languages, &dfa);
    derive.check_fields(rules, Some(&dfa).filter(|_| !is_framed));
    let variants = rules.iter().filter(|rule| rule.variant.is_some()).count();
    let graph = if is_framed { None } else { lexer::graph(&dfa) };
    // A callback that takes more input would throw a batch's work away, and fields need a branch on
    // the rule, which is what a batch saves.
    let is_plain =
        !has_callbacks && derive.item.variants.iter().all(|variant| variant.fields.is_empty());
    let shape = Shape {
        variants,
        is_framed,
        batches: graph.as_ref().is_none_or(|graph| is_plain || !has_callbacks && graph.decodes()),
    };
    let image = derive.attempt(|cx| lexer::image_of(&dfa, shape, Plan::Best, cx))?;
    let (mut arms, mut plain_arms, mut size) =
        (TokenStream::new(), TokenStream::new(), image.table_bytes());
    for (index, rule) in rules[..variants].iter().enumerate() {
        let (index, (item, bytes)) =
            (Literal::usize_unsuffixed(index), item(derive, rule, has_callbacks));
        match rule.variant.map(|variant| &derive.item.variants[variant]) {
            Some(variant) if variant.fields.is_empty() && rule.callback.is_none() => {
                let value = derive.item.construct(variant, &[]);
                plain_arms.extend(quote!(#index => ::core::option::Option::Some(#value),));
            }
            _ => arms.extend(quote!(#index => { #item })),
        }
        size += bytes;
    }
    derive.failure.keep(derive.written.options.check_size(size))?;
    Some(Compiled {
        image,
        code: graph.map(|graph| scan(&derive.root, &graph, variants)),
        arms,
        plain_arms,
    })
}

/// The item for a token of one rule, and the bytes of its tables.
fn item(derive: &mut Derive, rule: &Rule, has_callbacks: bool) -> (TokenStream, usize) {
    let root = derive.root.clone();
    let (private, some) = (quote!(#root::__private::lexer), quote!(::core::option::Option::Some));
    let own_error = derive.written.options.error.clone();
    if let (Some(callback), Some(index)) = (&rule.callback, rule.variant) {
        let variant = &derive.item.variants[index];
        let kinds = variant.fields.iter().map(|field| &field.kind);
        let values: Vec<_> = (0..variant.fields.len())
            .map(|index| quote::format_ident!("__value{index}"))
            .map(|name| quote!(#name))
            .gather();
        let (value, error) = (
            derive.item.construct(variant, &values),
            own_error.unwrap_or_else(|| quote!(#root::LexError)),
        );
        let call =
            quote!(#private::callback::call::<_, (#(#kinds),*), #error, _>(__tokens, #callback));
        return (quote!(#call.map(|__result| __result.map(|(#(#values),*)| #value))), 0);
    }
    let (find, groups, bytes) = derive.find_groups(rule);
    let error = match own_error {
        Some(error) => quote!({
            use #private::callback::AnyCause as _;
            #private::callback::Cause::<_, #error>(__error, ::core::marker::PhantomData).into_error()
        }),
        None => quote!(#private::INVALID_VALUE),
    };
    let value = derive.convert(
        rule,
        &groups,
        &|_, _| quote!(return #some(::core::result::Result::Err(#error))),
    );
    let as_bytes = quote!(::core::convert::AsRef::<[::core::primitive::u8]>::as_ref);
    let input = match (has_callbacks, derive.item.generics.lifetimes.is_empty()) {
        (true, _) => quote!(*#private::input(__tokens)),
        (false, true) => quote!(#as_bytes(#private::input(__tokens))),
        (false, false) => quote!(#as_bytes(*#private::input(__tokens))),
    };
    let read = (!groups.is_empty()).then(|| quote!(let (__input, ::core::ops::Range { start: __start, end: __end }) = (#input, __tokens.span());));
    (quote!(#read #find #some(::core::result::Result::Ok(#value))), bytes)
}

/// The function `__scan`, which is the runtime's `Code`.
fn scan(root: &TokenStream, graph: &Graph, variants: usize) -> TokenStream {
    let leaves = |node: usize| match graph.nodes[node].exit {
        Some((tag, _)) if tag as usize > variants => quote!(continue '__tokens),
        Some((tag, _)) => {
            let rule = Literal::u32_unsuffixed(tag - 1);
            quote!(return (#rule, __start, __at))
        }
        None => quote!(return (#root::__private::lexer::scanner::SKIP, __start, __start)),
    };
    let nodes = code::emit(
        root,
        graph,
        &code::Style { ends: &leaves, fails: &leaves, is_prefix: true, skips_from: (2, 10) },
    );
    let usize = quote!(::core::primitive::usize);
    quote! {
        #[inline(always)]
        fn __scan(__input: &[::core::primitive::u8], mut __at: #usize) -> (::core::primitive::u16, #usize, #usize) {
            '__tokens: loop {
                let __start = __at;
                #nodes
            }
        }
    }
}
