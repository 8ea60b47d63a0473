//! `#[derive(Parse)]`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::Language;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::parse::{self, Base, OnePass};
use regular_dfa_automata::matchers::rules::combine;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;

use super::rules::Rule;
use super::{Derive, code};
use crate::expand::emit;

pub(super) fn expand(derive: &mut Derive) -> TokenStream {
    let mut rules = derive.rules();
    let body = compile(derive, &mut rules);
    let Derive { item, root, .. } = &*derive;
    let (kind, parameters, predicates) =
        (item.kind(), &item.generics.parameters, derive.predicates(&rules));
    let (lifetime, declared, outlives) = item.input_lifetime();
    let error = quote!(#root::ParseError);
    let result = quote!(::core::result::Result<Self, #error>);
    let body =
        body.unwrap_or_else(|| quote!(::core::result::Result::Err(#error::listed(0, &[], 0))));
    let from_str = item.generics.lifetimes.is_empty().then(|| {
        quote! {
            #[automatically_derived]
            impl<#parameters> ::core::str::FromStr for #kind where #predicates {
                type Err = #error;

                fn from_str(__input: &::core::primitive::str) -> #result {
                    #root::Parse::parse_slice(__input)
                }
            }
        }
    });
    quote! {
        #[automatically_derived]
        impl<#declared #parameters> #root::Parse<#lifetime> for #kind where #outlives #predicates {
            // Inlined, so that a caller keeps only the parts of the error that it uses.
            #[inline]
            fn parse_slice<__Slice: #root::Slice + ?::core::marker::Sized>(__input: &#lifetime __Slice) -> #result {
                #body
            }
        }

        impl<#parameters> #kind where #predicates {
            /// Judges the whole input, text or bytes, and converts its groups.
            ///
            /// # Errors
            ///
            /// If the input is not in the language, or a field does not convert.
            #[inline]
            pub fn parse<#declared __Input: #root::Haystack<__Via> + ?::core::marker::Sized, __Via>(__input: &#lifetime __Input) -> #result where #outlives {
                <Self as #root::Parse<#lifetime>>::parse(__input)
            }
        }

        #[automatically_derived]
        impl<#declared #parameters> ::core::convert::TryFrom<&#lifetime ::core::primitive::str> for #kind where #outlives #predicates {
            type Error = #error;

            fn try_from(__input: &#lifetime ::core::primitive::str) -> #result {
                #root::Parse::parse_slice(__input)
            }
        }

        #from_str
    }
}

/// The body of `parse_slice`, or `None` after a mistake.
fn compile(derive: &mut Derive, rules: &mut [Rule]) -> Option<TokenStream> {
    let languages: Vec<Language> = rules.iter().map(|rule| rule.language.clone()).gather();
    let dfa = derive.attempt(|cx| combine(&languages, cx))?;
    derive.check_winners(rules, &languages, &dfa);
    derive.check_fields(rules, Some(&dfa));
    let rules = &*rules;
    let wanted: Vec<Vec<bool>> = rules.iter().map(|rule| rule.binding.wanted()).gather();
    let parts: Vec<parse::Rule<'_>> = rules
        .iter()
        .zip(&wanted)
        .map(|(rule, wanted)| (&rule.language, rule.binding.grouped(&rule.language), &wanted[..]))
        .gather();
    let (root, mut size) = (derive.root.clone(), 0);
    let bytes = quote!(::core::convert::AsRef::<[::core::primitive::u8]>::as_ref(__input));
    let (choose, found): (_, Vec<_>) = match derive
        .attempt(|cx| parse::one_pass(&parts, dfa.unit, cx))?
    {
        Some(one_pass) => {
            size = one_pass.graph.table_bytes();
            let groups = rules
                .iter()
                .zip(&one_pass.slots)
                .map(|(rule, slots)| (TokenStream::new(), groups(&root, rule, slots)));
            (run(&root, &one_pass, &bytes), groups.gather())
        }
        None => {
            let image = derive.attempt(|cx| parse::image(&dfa, Plan::Best, cx))?;
            let program = emit::program(&root, &quote!(parse::ParseProgram), &image);
            let mut found = Vec::new();
            for rule in rules {
                let (find, groups, bytes) = derive.find_groups(rule);
                found.push((find, groups));
                size += bytes;
            }
            size += image.table_bytes();
            (
                quote!(let __rule = #root::__private::parse::ParseProgram::rule(#program, #bytes)?;),
                found,
            )
        }
    };
    derive.failure.keep(derive.written.options.check_size(size))?;
    let field = quote!(#root::__private::parse::field);
    let fail = |label: &str, convert: Option<&TokenStream>| {
        let replay = convert.map_or(quote!(None), |convert| {
            quote!(Some(|__group, __out| match #convert {
                ::core::result::Result::Err(__error) => (&#field::Examine(__error)).show(__out),
                _ => ::core::result::Result::Ok(()),
            }))
        });
        quote! {
            use #field::{AnyError as _, Words as _};
            let __reason = (&#field::Examine(__error)).reason();
            return ::core::result::Result::Err(#root::ParseError::in_field(#label, __group, __reason, ::core::option::Option::#replay));
        }
    };
    let arms = rules.iter().zip(&found).enumerate().map(|(index, (rule, (find, groups)))| {
        let (pattern, value) =
            (Literal::usize_unsuffixed(index), derive.convert(rule, groups, &fail));
        let pattern = if index + 1 == rules.len() { quote!(_) } else { quote!(#pattern) };
        quote!(#pattern => { #find ::core::result::Result::Ok(#value) })
    });
    let otherwise = rules
        .is_empty()
        .then(|| quote!(_ => ::core::result::Result::Err(#root::ParseError::listed(0, &[], 0))));
    Some(quote! {
        let (__start, __end): (::core::primitive::usize, _) = (0, #bytes.len());
        #choose
        match __rule { #(#arms)* #otherwise }
    })
}

/// Statements that give `__rule` and `__registers`, or return the error.
fn run(
    root: &TokenStream,
    OnePass { graph, registers, .. }: &OnePass,
    bytes: &TokenStream,
) -> TokenStream {
    let (mut lists, mut list_of) = (Vec::new(), Vec::new());
    for (index, node) in graph.nodes.iter().enumerate() {
        let head = [
            if node.exit.is_some() { '$' } else { '-' },
            if graph.unit == Unit::Text { 't' } else { 'b' },
        ];
        let list: String = head
            .into_iter()
            .chain(graph.expected(index).concat().into_iter().filter_map(char::from_u32))
            .collect();
        let list = (list, graph.expected_blocks(index));
        list_of.push(lists.iter().position(|known| *known == list).unwrap_or(lists.len()));
        lists.extend((list_of[index] == lists.len()).then_some(list));
    }
    let fails = |node: usize| {
        let list = Literal::usize_unsuffixed(list_of[node]);
        quote!(return ::core::result::Result::Err((__at, #list)))
    };
    let ends = |node: usize| match &graph.nodes[node].exit {
        Some((tag, copies)) => {
            let (copies, rule) = (code::copies(copies), Literal::u32_unsuffixed(tag - 1));
            quote!(#copies return ::core::result::Result::Ok(#rule))
        }
        None => fails(node),
    };
    let nodes = code::emit(
        root,
        graph,
        &code::Style { ends: &ends, fails: &fails, is_prefix: false, skips_from: (40, usize::MAX) },
    );
    let (usize, u16, registers) = (
        quote!(::core::primitive::usize),
        quote!(::core::primitive::u16),
        Literal::usize_unsuffixed(*registers),
    );
    let in_text = (graph.unit == Unit::Text).then(|| {
        let blocks = lists.iter().map(|(_, blocks)| {
            let ranges = blocks.ranges().iter().map(|range| range.map(Literal::u32_unsuffixed));
            let ranges = ranges.map(|[first, last]| quote!([#first, #last]));
            quote!(&[#(#ranges),*])
        });
        quote!(.in_text(#bytes, &[#(#blocks),*], __list))
    });
    let lists = lists.iter().map(|list| &list.0);
    quote! {
        #[inline(always)]
        fn __run(__input: &[::core::primitive::u8], __registers: &mut [#usize; #registers]) -> ::core::result::Result<#u16, (#usize, #u16)> {
            let mut __at = 0;
            #nodes
        }
        let mut __registers = [#root::__private::parse::field::ABSENT; #registers];
        let __rule = match __run(#bytes, &mut __registers) {
            ::core::result::Result::Ok(__rule) => __rule,
            ::core::result::Result::Err((__at, __list)) => {
                return ::core::result::Result::Err(#root::ParseError::listed(__at, &[#(#lists),*], __list)#in_text);
            }
        };
    }
}

/// An expression for the group of each field of a rule, from the registers.
fn groups(root: &TokenStream, rule: &Rule, slots: &[(Base, u8, i32)]) -> Vec<TokenStream> {
    let field = quote!(#root::__private::parse::field);
    let offset = |slot: usize| {
        let (base, register, distance) = slots[slot];
        let (register, distance) =
            (Literal::usize_unsuffixed(register.into()), Literal::i32_unsuffixed(distance));
        match base {
            Base::Start => quote!(#distance),
            Base::End => quote!(__end.wrapping_add_signed(#distance)),
            Base::Slot(_) => quote!(#field::beside(__registers[#register], #distance)),
            Base::Never => quote!(#field::ABSENT),
        }
    };
    let group = |group: &Option<usize>| {
        let [start, end] = group.map_or([quote!(__start), quote!(__end)], |group| {
            [offset(2 * group), offset(2 * group + 1)]
        });
        quote!(#field::Group::new(__input, #start, #end))
    };
    rule.binding.fields.iter().map(group).gather()
}
