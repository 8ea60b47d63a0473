//! `#[derive(Parse)]`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::parse;
use regular_dfa_automata::matchers::rules::{combine, winners};
use regular_dfa_automata::models::dfa::Dfa;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language};

use super::groups::Groups;
use super::prefix::Prefixes;
use super::recursion::Counting;
use super::rules::Rule;
use super::values::Exits;
use super::{Derive, explain, run};
use crate::expand::emit;

/// The parts of the implementation.
struct Compiled {
    /// What both functions use.
    items: TokenStream,
    /// An expression for the `LexerProgram` of its prefixes.
    prefixes: TokenStream,
    /// An expression for the `Refusals`.
    refusals: TokenStream,
    read: TokenStream,
    /// The function `read_prefix`, if the type needs one of its own.
    read_prefix: Option<TokenStream>,
    explain: TokenStream,
}

pub(super) fn expand(derive: &mut Derive) -> TokenStream {
    let mut rules = derive.rules();
    let compiled = compile(derive, &mut rules);
    let terminator =
        derive.terminator(&rules).map_or(quote!(None), |terminator| quote!(Some(#terminator)));
    let Derive { item, root, written, .. } = &*derive;
    let (kind, parameters, predicates) =
        (item.kind(), item.generics.parameters(), derive.predicates(&rules));
    let (lifetime, declared, outlives) = item.generics.input_lifetime();
    let (error, fault) = (quote!(#root::ParseError), quote!(#root::__private::parse::fault::Fault));
    let result = quote!(::core::result::Result<Self, #error>);
    let prefix = quote!(#root::__private::parse::prefix);
    let Compiled { items, prefixes, refusals, read, read_prefix, explain } = compiled
        .unwrap_or_else(|| Compiled {
            items: TokenStream::new(),
            prefixes: emit::lexer(root, &Image::default()),
            refusals: Prefixes::default().refusals(root),
            read: never(root),
            read_prefix: None,
            explain: quote!(#error::new(__fault)),
        });
    let named = written.options.named.then(|| {
        let bounds = &item.generics.predicates;
        quote!(#[automatically_derived] impl<#parameters> #root::__private::parse::Named for #kind where #bounds {})
    });
    let from_str = (!item.generics.borrows()).then(|| {
        quote! {
            #[automatically_derived]
            impl<#parameters> ::core::str::FromStr for #kind where #predicates {
                type Err = #error;

                #[inline(always)]
                fn from_str(__input: &::core::primitive::str) -> #result {
                    #root::Parse::parse_slice(__input)
                }
            }
        }
    });
    quote! {
        const _: () = {
            #items

            #[automatically_derived]
            impl<#declared #parameters> #root::Parse<#lifetime> for #kind where #outlives #predicates {
                const __PREFIXES: &'static #root::__private::lexer::LexerProgram = #prefixes;
                const __REFUSALS: #prefix::Refusals = #refusals;
                const __TERMINATOR: ::core::option::Option<#prefix::Terminator> = ::core::option::Option::#terminator;

                #root::__private::inline_if_vector! {
                    fn read<__Slice: #root::Slice + ?::core::marker::Sized>(__input: &#lifetime __Slice, __levels: ::core::primitive::u8) -> ::core::result::Result<Self, #fault> {
                        #read
                    }
                }

                #read_prefix

                #[inline(always)]
                fn explain(__fault: #fault, __text: &[::core::primitive::u8]) -> #error {
                    #explain
                }
            }
        };

        impl<#parameters> #kind where #predicates {
            /// Judges the whole input, text or bytes, and converts its groups.
            ///
            /// # Errors
            ///
            /// If the input is not in the language, or a field does not convert.
            #[inline(always)]
            pub fn parse<#declared __Input: #root::Haystack<__Via> + ?::core::marker::Sized, __Via>(__input: &#lifetime __Input) -> #result where #outlives {
                <Self as #root::Parse<#lifetime>>::parse(__input)
            }
        }

        #[automatically_derived]
        impl<#declared #parameters> ::core::convert::TryFrom<&#lifetime ::core::primitive::str> for #kind where #outlives #predicates {
            type Error = #error;

            #[inline(always)]
            fn try_from(__input: &#lifetime ::core::primitive::str) -> #result {
                #root::Parse::parse_slice(__input)
            }
        }

        #from_str
        #named
    }
}

/// An expression that rejects any input.
fn never(root: &TokenStream) -> TokenStream {
    let module = quote!(#root::__private::parse::fault);
    quote!(::core::result::Result::Err(#module::Fault::new(0, 0, #module::Reason::Said("expected nothing"))))
}

/// How the rule of an input is found.
struct Automaton {
    items: TokenStream,
    prefixes: TokenStream,
    /// Statements that give `__rule`, or return the fault.
    choose: TokenStream,
    /// The error of that fault.
    rejected: TokenStream,
    /// For each rule.
    groups: Vec<Groups>,
    table_bytes: usize,
}

/// `None` after a mistake.
fn compile(derive: &mut Derive, rules: &mut [Rule]) -> Option<Compiled> {
    let languages: Vec<Language> = rules.iter().map_vec(|rule| rule.language.clone());
    let dfa = derive.attempt(|cx| combine(&languages, cx))?;
    let prefixes = Prefixes::new(&languages, &derive.evaluator.cx);
    let wins = winners(rules.len(), &dfa).into_iter().enumerate();
    derive.check_winners(
        rules,
        &languages,
        &wins.map_vec(|(rule, wins)| wins || prefixes.wins(rule)),
    );
    derive.check_fields(rules, Some(&dfa));
    let Automaton { items, prefixes: table, choose, rejected, groups, table_bytes } =
        automaton(derive, rules, &dfa)?;
    let size = table_bytes + groups.iter().map_sum(|of_rule| of_rule.table_bytes);
    derive.failure.keep(derive.written.options.check_size(size))?;
    derive.failure.is_empty().then_some(())?;

    let (values, mut fields) = (values(derive, rules, &groups), Vec::new());
    let Counting { items: counter, enter } = derive.counting(rules);
    let read = quote! {
        #enter
        let __bytes = ::core::convert::AsRef::<[::core::primitive::u8]>::as_ref(__input);
        let (__start, __end): (::core::primitive::usize, _) = (0, __bytes.len());
        #choose
        #values
    };
    let read_prefix =
        prefixes.image.as_ref().map(|image| read_prefix(derive, rules, image, &enter));
    for rule in &*rules {
        let values = derive.values(rule).into_iter().enumerate();
        values.map(|(index, value)| (value.field.label(index), value)).push_to(&mut fields);
    }
    let explain = explain::body(&derive.root, &fields, field_bits(rules), &rejected);
    let refusals = prefixes.refusals(&derive.root);
    Some(Compiled {
        items: quote!(#items #counter),
        prefixes: table,
        refusals,
        read,
        read_prefix,
        explain,
    })
}

/// The bits with which a fault numbers the fields of all rules.
fn field_bits(rules: &[Rule]) -> u32 {
    (rules.iter().map_sum(|rule| rule.binding.fields.len()) | 1).ilog2() + 1
}

/// An expression for the result of `__rule`, which matches from `__start` to `__end`.
fn values(derive: &Derive, rules: &[Rule], groups: &[Groups]) -> TokenStream {
    let (root, mut fields, mut arms) = (&derive.root, 0, TokenStream::new());
    let module = quote!(#root::__private::parse::fault);
    // Unoptimised, each level of a type that holds itself would have the locals of all variants in its frame, unless
    // each has a closure.
    let may_nest = rules.len() > 1 && derive.may_nest(rules);
    for (index, (rule, groups)) in rules.iter().zip(groups).enumerate() {
        let exits = |field: usize| {
            let number = (fields + field + 1) as u32;
            let exit =
                |fault| quote!(break '__fails ::core::result::Result::Err((#fault, #number)));
            let invalid = exit(quote!((&#module::Examine(__error)).fault(__group)));
            Exits {
                invalid: quote!(use #module::{AnyError as _, Known as _}; #invalid),
                miscounted: exit(quote!(#module::Fault::of_count(__reason, __group, __end))),
            }
        };
        let (find, value) = (&groups.find, derive.convert(rule, groups, &exits));
        let pattern = Literal::usize_unsuffixed(index);
        let pattern = if index + 1 == rules.len() { quote!(_) } else { quote!(#pattern) };
        let arm = quote!({ #find ::core::result::Result::Ok(#value) });
        arms.extend(if may_nest {
            quote!(#pattern => (|| '__fails: #arm)(),)
        } else {
            quote!(#pattern => #arm)
        });
        fields += rule.binding.fields.len();
    }
    let (otherwise, bits) = (rules.is_empty().then(|| never(root)).into_iter(), field_bits(rules));
    let values = quote!(match __rule { #arms #(_ => #otherwise)* });
    if fields == 0 {
        return values;
    }
    // With one way out for all fields, a fault is written in one place.
    quote!({
        let __result = '__fails: { #values };
        __result.map_err(#[inline(always)] |(__fault, __field): (#module::Fault, _)| __fault.in_field(__field, #bits))
    })
}

/// The function that reads the first token of a lexer with the type's rules, whose `image` that is.
fn read_prefix(
    derive: &mut Derive,
    rules: &[Rule],
    image: &Image,
    enter: &TokenStream,
) -> TokenStream {
    derive.evaluator.cx.has_surroundings = true;
    let groups = rules.iter().map_vec(|rule| derive.find_groups(rule));
    let values = values(derive, rules, &groups);
    derive.evaluator.cx.has_surroundings = false;
    let (root, lifetime) = (&derive.root, derive.item.generics.input_lifetime().0);
    let (module, lexer) = (quote!(#root::__private::parse), emit::lexer(root, image));
    quote! {
        fn read_prefix<__Slice: #root::Slice + ?::core::marker::Sized>(__input: &#lifetime __Slice)
            -> ::core::result::Result<(Self, ::core::primitive::usize), #module::fault::Fault>
        {
            let __bytes = ::core::convert::AsRef::<[::core::primitive::u8]>::as_ref(__input);
            let (__start, __levels): (::core::primitive::usize, _) = (0, #module::depth::DEPTH);
            let ::core::option::Option::Some((__rule, __end)) = (#lexer).prefix(__bytes) else {
                return <Self as #root::Parse<#lifetime>>::read(__input, __levels).map(|__value| (__value, __bytes.len()));
            };
            #enter
            let __result = #values;
            __result.map(|__value| (__value, __end))
        }
    }
}

/// Code if it is small, and else tables.
fn automaton(derive: &mut Derive, rules: &[Rule], dfa: &Dfa) -> Option<Automaton> {
    let wanted: Vec<Vec<bool>> = rules.iter().map_vec(|rule| rule.binding.wanted());
    let parts: Vec<parse::Rule<'_>> = rules.iter().zip(&wanted).map_vec(|(rule, wanted)| {
        (&rule.language, rule.binding.grouped(&rule.language), &wanted[..])
    });
    let root = derive.root.clone();
    if let Some(one_pass) = derive.attempt(|cx| parse::one_pass(&parts, dfa.unit, cx))? {
        let ([choose, rejected], slots) =
            (run::emit(&root, &one_pass), rules.iter().zip(&one_pass.slots));
        // Few types read a prefix, so that takes nothing from the budget of work.
        let cx = &mut Context::default();
        let prefixes = derive.attempt(|_| parse::prefix::image(dfa, Plan::Best, cx))?;
        return Some(Automaton {
            items: TokenStream::new(),
            prefixes: emit::lexer(&root, &prefixes),
            choose,
            rejected,
            groups: slots.map_vec(|(rule, slots)| derive.groups_in_registers(rule, slots)),
            table_bytes: one_pass.graph.table_bytes(),
        });
    }
    let image = derive.attempt(|cx| parse::image(dfa, Plan::Best, cx))?;
    let (module, tables) = (quote!(#root::__private), emit::image(&root, &image));
    Some(Automaton {
        items: quote! {
            const __TABLE: &#module::portable::image::Image<'static> = #tables;
            const __PARSER: &#module::parse::ParseProgram = &#module::parse::ParseProgram::new(__TABLE);
        },
        prefixes: quote!(&#module::lexer::LexerProgram::new(__TABLE, ::core::option::Option::None)),
        choose: quote!(let __rule = __PARSER.rule(__bytes)?;),
        rejected: quote!(__PARSER.explain(__fault)),
        groups: rules.iter().map_vec(|rule| derive.find_groups(rule)),
        table_bytes: image.table_bytes(),
    })
}
