//! A small lexer as code: the function `__scan`, which is the runtime's `Code`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::matchers::code::Graph;
use regular_dfa_automata::matchers::lexer::Ending;
use regular_dfa_automata::support::gather::{Gather, grouped};

use super::code;

/// Rules past the first `variants` are skipped. The constant `__LEXER` tells the symbols around a token.
pub fn emit(root: &TokenStream, graph: &Graph, endings: &[Ending], variants: usize) -> TokenStream {
    let token = |tag: u32| match tag {
        0 => quote!(return (#root::__private::lexer::scanner::SKIP, __start, __start)),
        _ if tag as usize > variants => quote!(continue '__tokens),
        _ => {
            let rule = Literal::u32_unsuffixed(tag - 1);
            quote!(return (#rule, __start, __at))
        }
    };
    let leaves = |node: usize| {
        let Ending { usual, others } =
            &endings[graph.nodes[node].exit.as_ref().map_or(0, |exit| exit.0 as usize)];
        by_side(&quote!(class_after(__input, __at)), others, *usual, &token)
    };
    // Here a node is counted from 1 on, and 0 is no start.
    let starts = graph.starts.iter().map(|start| start.map_or(0, |node| node as u32 + 1));
    let mut starts = grouped(&starts.zip(0..).gather());
    let usual = starts.pop().map_or(0, |start| start.0);
    let entry = by_side(&quote!(class_before(__input, __start)), &starts, usual, &|start| {
        start
            .checked_sub(1)
            .map(Literal::u32_unsuffixed)
            .map_or_else(|| token(0), |node| quote!(#node))
    });
    let style =
        code::Style { entry, ends: &leaves, fails: &leaves, is_prefix: true, skips_from: (2, 10) };
    let (nodes, usize) = (code::emit(root, graph, &style), quote!(::core::primitive::usize));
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

/// The expression of a value that depends on the class which `method` gives.
fn by_side(
    method: &TokenStream,
    others: &[(u32, Vec<u32>)],
    usual: u32,
    expression: &dyn Fn(u32) -> TokenStream,
) -> TokenStream {
    let usual = expression(usual);
    if others.is_empty() {
        return usual;
    }
    let arms = others.iter().map(|(value, sides)| {
        let (sides, value) =
            (sides.iter().map(|&side| Literal::u32_unsuffixed(side)), expression(*value));
        quote!(#(#sides)|* => #value,)
    });
    quote!(match __LEXER.#method { #(#arms)* _ => #usual })
}
