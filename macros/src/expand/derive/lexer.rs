//! `#[derive(Lexer)]`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::algebra::cuts::{Cuts, Part, cuts};
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::endings::may_look_ahead;
use regular_dfa_automata::matchers::lexer::{self, Lexicon, Shape, Unframed};
use regular_dfa_automata::matchers::rules::winners;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language};

use super::rules::Rule;
use super::values::Exits;
use super::{Derive, scan};
use crate::expand::emit;

#[derive(Default)]
struct Compiled {
    image: Image,
    code: Option<TokenStream>,
    /// The arms of a `match` on the rule.
    arms: TokenStream,
    /// Those for the variants that have neither fields nor a callback.
    plain_arms: TokenStream,
    /// Whether the fields of a token can depend on the symbol after it, where its end does not.
    groups_look_ahead: bool,
    /// Whether they can depend on questions.
    groups_ask: bool,
    /// Whether a token can start or end inside a character, so that the input must be bytes.
    cuts: bool,
}

pub(super) fn expand(derive: &mut Derive) -> TokenStream {
    let mut rules = derive.rules();
    let options = &derive.written.options;
    let has_callbacks = derive.written.rules().iter().any(|rule| rule.options.callback.is_some())
        || options.skips.iter().any(|skip| skip.1.is_some())
        || options.error_callback.is_some();
    let compiled = compile(derive, &mut rules, has_callbacks).unwrap_or_default();
    let Derive { item, root, written, .. } = &*derive;
    let (private, bytes) =
        (quote!(#root::__private::lexer), quote!(::core::convert::AsRef<[::core::primitive::u8]>));
    let (kind, parameters, predicates) =
        (item.kind(), item.generics.parameters(), derive.predicates(&rules));
    let (lifetime, declared, outlives) = item.generics.input_lifetime();
    // A callback needs to know its input's type, and a borrowed field its lifetime.
    let slice = match has_callbacks && rules.iter().all(|rule| rule.language.unit() == Unit::Text) {
        true => quote!(::core::primitive::str),
        false => quote!([::core::primitive::u8]),
    };
    let takes_text = !compiled.cuts;
    let fits = quote!(#root::Fits<#takes_text>);
    let by_value =
        if takes_text { bytes.clone() } else { quote!(#bytes + ::core::ops::Deref<Target: #fits>) };
    let (input, declared, generic) = if has_callbacks {
        (quote!(&#lifetime #slice), declared, TokenStream::new())
    } else if !item.generics.borrows() {
        (quote!(__Input), TokenStream::new(), quote!(__Input: #by_value))
    } else {
        (
            quote!(&#lifetime __Input),
            declared,
            quote!(__Input: #bytes + #fits + ?::core::marker::Sized),
        )
    };
    let error = written.options.error.clone().unwrap_or_else(|| quote!(#root::LexError));
    let extras = written.options.extras.clone().unwrap_or_else(|| quote!(()));
    let tokens = quote!(#root::Tokens<Self, #input, #extras>);
    let (program, arms, plain_arms) =
        (emit::lexer(root, &compiled.image), compiled.arms, compiled.plain_arms);
    let before_items = Literal::byte_string(&compiled.image.for_streams.unwrap_or_default());
    let Compiled { groups_look_ahead, groups_ask, .. } = compiled;
    let callbacks = match written.options.streamed {
        _ if !has_callbacks => quote!(None),
        true => quote!(Streamed),
        false => quote!(ReadOn),
    };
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
    let whole = if !item.generics.borrows() && !has_callbacks {
        quote!(classify(__input: impl #by_value))
    } else {
        quote!(classify<#declared #generic>(__input: #input))
    };
    let make_error = written.options.error_callback.as_ref().map(|callback| {
        let call = call(derive, callback);
        quote! {
            #[inline]
            fn error(__tokens: &mut #tokens) -> #error {
                #call
            }
        }
    });
    quote! {
        const _: () = {
            const __LEXER: &#private::LexerProgram = #program;

            #[automatically_derived]
            impl<#parameters> #private::Lexicon for #kind where #predicates {
                type Error = #error;
                type Extras = #extras;
                type StreamInput = #slice;
                const PROGRAM: &'static #private::LexerProgram = __LEXER;
                const CODE: ::core::option::Option<#private::Code> = #code;
                const STREAMED: #private::Streamed<'static> =
                    #private::Streamed { program: __LEXER, before_items: #before_items, groups_look_ahead: #groups_look_ahead, groups_ask: #groups_ask, callbacks: #private::Callbacks::#callbacks };

                #[inline]
                fn plain(__rule: ::core::primitive::u16) -> ::core::option::Option<Self> {
                    match __rule { #plain_arms _ => ::core::option::Option::None }
                }
            }
        };

        #[automatically_derived]
        impl<#declared #parameters #generic> #private::Reads<#input> for #kind where #outlives #predicates {
            #[inline(always)]
            fn item(__rule: ::core::primitive::u16, __tokens: &mut #tokens) -> #private::callback::Outcome<Self, #error> {
                match __rule { #arms _ => ::core::option::Option::None }
            }

            #make_error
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
    let languages: Vec<Language> = rules.iter().map_vec(|rule| rule.language.clone());
    let followers: Vec<_> = rules.iter().map_vec(|rule| rule.follower.clone());
    let lexicon = derive.attempt(|cx| Lexicon::new(&languages, &followers, cx))?;
    let &Lexicon { ref dfa, ref languages, is_framed, .. } = &lexicon;
    for (rule, language) in rules.iter().zip(languages) {
        if derive.attempt(|cx| lexer::accepts_empty(language, is_framed, cx))? {
            let label = derive.label(rule);
            derive.failure.add(
                rule.place,
                format_args!(
                    "{label} accepts the empty word, so lexing would never advance\n\
                     help: subtract it: `… - literal(\"\")`; in a regex, use `+` in place of `*`"
                ),
            );
        }
    }
    derive.check_winners(rules, languages, &winners(rules.len(), dfa));
    derive.check_fields(rules, Some(dfa).filter(|_| !is_framed));
    // The rules after the last of these are skipped without a look.
    let is_seen = |rule: &Rule| rule.variant.is_some() || rule.callback.is_some();
    let variants = rules.iter().rposition(is_seen).map_or(0, |last| last + 1);
    let unframed = derive.attempt(|cx| Unframed::new(dfa, is_framed, cx))?;
    let graph = lexer::graph(&unframed);
    // A callback that takes more input would throw a batch's work away, and fields need a branch on
    // the rule, which is what a batch saves.
    let rules_call = rules.iter().any(|rule| rule.callback.is_some());
    let is_plain = derive.item.variants.iter().all(|variant| variant.fields.is_empty());
    let batches = graph.as_ref().is_none_or(|graph| !rules_call && (is_plain || graph.decodes()));
    let long_errors = derive.written.options.long_errors;
    let cut =
        |cx: &mut Context| rules.iter().try_map_vec(|rule| cuts(&rule.language, Part::Match, cx));
    let cuts = derive.attempt(cut)?.contains(&Cuts::Characters);
    let takes_text = dfa.unit == Unit::Text || !cuts && !has_callbacks;
    let shape = Shape { variants, batches: batches.then_some(&unframed), long_errors, takes_text };
    let image = derive.attempt(|cx| lexer::image_of(&lexicon, shape, Plan::Best, cx))?;
    let (mut arms, mut plain_arms, mut size) =
        (TokenStream::new(), TokenStream::new(), image.table_bytes());
    let mut groups_ask = false;
    for (index, rule) in rules[..variants].iter().enumerate() {
        let (index, (item, bytes, asks)) =
            (Literal::usize_unsuffixed(index), item(derive, rule, has_callbacks));
        match rule.variant.map(|variant| &derive.item.variants[variant]) {
            Some(variant) if variant.fields.is_empty() && rule.callback.is_none() => {
                let value = derive.item.construct(variant, &[]);
                plain_arms.extend(quote!(#index => ::core::option::Option::Some(#value),));
            }
            _ => arms.extend(quote!(#index => { #item })),
        }
        (size, groups_ask) = (size + bytes, groups_ask || asks);
    }
    derive.failure.keep(derive.written.options.check_size(size))?;
    derive.failure.is_empty().then(|| Compiled {
        image,
        code: graph.map(|graph| scan::emit(&derive.root, &graph, &unframed.endings, variants)),
        arms,
        plain_arms,
        groups_ask,
        cuts,
        groups_look_ahead: rules.iter().any(|rule| looks_ahead(rule, &mut derive.evaluator.cx)),
    })
}

/// An expression for what a callback returns.
fn call(derive: &Derive, callback: &TokenStream) -> TokenStream {
    let root = &derive.root;
    let function = if derive.written.options.streamed {
        quote!(call_streamed)
    } else {
        quote!(callback::call)
    };
    quote!(#root::__private::lexer::#function(__tokens, #callback))
}

fn looks_ahead(rule: &Rule, cx: &mut Context) -> bool {
    rule.language.has_looks()
        && rule.binding.wanted().contains(&true)
        && rule.language.written(cx).is_ok_and(may_look_ahead)
}

/// The item for a token of one rule, the bytes of its tables, and whether those ask questions.
fn item(derive: &mut Derive, rule: &Rule, has_callbacks: bool) -> (TokenStream, usize, bool) {
    let root = derive.root.clone();
    let (private, some) = (quote!(#root::__private::lexer), quote!(::core::option::Option::Some));
    let own_error = derive.written.options.error.clone();
    let error = own_error.clone().unwrap_or_else(|| quote!(#root::LexError));
    let Some(variant) = rule.variant.map(|index| &derive.item.variants[index]) else {
        let none = quote!(::core::option::Option::None);
        let skip = |verdict| quote!(#private::callback::Skipped::<#error>::outcome(#verdict));
        return (
            rule.callback.as_ref().map_or(none, |callback| skip(call(derive, callback))),
            0,
            false,
        );
    };
    if let Some(callback) = &rule.callback {
        let kinds = variant.fields.iter().map(|field| &field.kind);
        let values: Vec<_> = (0..variant.fields.len())
            .map(|index| quote::format_ident!("__value{index}"))
            .map_vec(|name| quote!(#name));
        let (value, verdict) = (derive.item.construct(variant, &values), call(derive, callback));
        let item = quote! {
            use #private::callback::AnyToken as _;
            let __verdict = #verdict;
            #private::callback::Returned::<_, (#(#kinds),*), Self, #error>(__verdict, ::core::marker::PhantomData).item(|(#(#values),*)| #value)
        };
        return (item, 0, false);
    }
    let groups = derive.find_groups(rule);
    let [invalid, miscounted] = match own_error {
        Some(_) => [
            quote!({
                use #private::callback::{AnyCause as _, NestedCause as _};
                #private::callback::Cause::<_, #error>(__error, ::core::marker::PhantomData).into_error()
            }),
            quote!(::core::option::Option::None),
        ],
        None => [(); 2].map(|()| quote!(#some(#private::INVALID_VALUE))),
    }
    .map(|error| quote!(return #some(::core::result::Result::Err(#error))));
    let value = derive.convert(rule, &groups, &|_| Exits {
        invalid: invalid.clone(),
        miscounted: miscounted.clone(),
    });
    let as_bytes = quote!(::core::convert::AsRef::<[::core::primitive::u8]>::as_ref);
    let input = match (has_callbacks, derive.item.generics.borrows()) {
        (true, _) => quote!(*#private::input(__tokens)),
        (false, false) => quote!(#as_bytes(#private::input(__tokens))),
        (false, true) => quote!(#as_bytes(*#private::input(__tokens))),
    };
    let read = (!groups.fields.is_empty()).then(|| quote!(let (__input, ::core::ops::Range { start: __start, end: __end }) = (#input, #private::range(__tokens)); let __levels = #root::__private::parse::depth::DEPTH;));
    let find = &groups.find;
    let start = if groups.finds_first { quote!(#find #read) } else { quote!(#read #find) };
    (quote!(#start #some(::core::result::Result::Ok(#value))), groups.table_bytes, groups.ask)
}
