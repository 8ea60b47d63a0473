//! A small parser's automaton: code on a target with vectors, and a sparse DFA on any other.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::matchers::code::Graph;
use regular_dfa_automata::matchers::parse::OnePass;
use regular_dfa_automata::matchers::parse::sparse::{Sparse, Wide};
use regular_dfa_automata::support::gather::Gather;

use super::code;
use super::explain::Expected;
use crate::expand::emit;

/// Statements that give `__rule` and `__registers` from `__bytes`, or return the fault; and an expression
/// for the error of that.
pub fn emit(root: &TokenStream, OnePass { graph, registers, .. }: &OnePass) -> [TokenStream; 2] {
    let (expected, registers) = (Expected::new(graph), Literal::usize_unsuffixed(*registers));
    let (mut run, mut fault) = (as_code(root, graph, &expected, &registers), quote!(__fault));
    if let Some(sparse) = Sparse::new(graph) {
        let lists = sparse.nodes.iter().map_vec(|&node| expected.of_nodes[node] as u8);
        let (lists, tables) = (Literal::byte_string(&lists), as_tables(root, graph, &sparse));
        run = quote!(#root::__private::if_vector!({ #run } else { #tables }));
        fault = quote!(#root::__private::if_vector!({ __fault } else { __fault.of_node(#lists) }));
    }
    let module = quote!(#root::__private::parse);
    let choose = quote! {
        let mut __registers = #module::group::registers::<#registers>();
        let __result = { #run };
        let __rule = match __result {
            ::core::result::Result::Ok(__rule) => __rule,
            ::core::result::Result::Err((__at, __list)) => {
                return ::core::result::Result::Err(#module::fault::Fault::new(__at, __end, #module::fault::Reason::Listed(__list)));
            }
        };
    };
    [choose, expected.error(root, &fault)]
}

fn as_code(
    root: &TokenStream,
    graph: &Graph,
    expected: &Expected,
    registers: &Literal,
) -> TokenStream {
    let fails = |node: usize| {
        let list = Literal::usize_unsuffixed(expected.of_nodes[node]);
        quote!(return ::core::result::Result::Err((__at, #list)))
    };
    let ends = |node: usize| match &graph.nodes[node].exit {
        Some((tag, copies)) => {
            let (copies, rule) = (code::copies(copies), Literal::u32_unsuffixed(tag - 1));
            quote!(#copies return ::core::result::Result::Ok(#rule))
        }
        None => fails(node),
    };
    let style = code::Style {
        entry: quote!(0),
        ends: &ends,
        fails: &fails,
        is_prefix: false,
        skips_from: (40, usize::MAX),
    };
    let nodes = code::emit(root, graph, &style);
    let (usize, u16) = (quote!(::core::primitive::usize), quote!(::core::primitive::u16));
    quote! {
        #[inline(always)]
        fn __run(__input: &[::core::primitive::u8], __registers: &mut [#usize; #registers]) -> ::core::result::Result<#u16, (#usize, #u16)> {
            let mut __at = 0;
            #nodes
        }
        __run(__bytes, &mut __registers)
    }
}

fn as_tables(root: &TokenStream, graph: &Graph, sparse: &Sparse) -> TokenStream {
    let module = quote!(#root::__private::parse::sparse);
    let [moves, ranges, copies] =
        [sparse.moves.as_flattened(), sparse.ranges.as_flattened(), sparse.copies.as_flattened()]
            .map(Literal::byte_string);
    let decode = match sparse.wide {
        Wide::Bytes => quote!(None),
        Wide::Alike => quote!(Some(#module::any_character)),
        Wide::Class => {
            let decoder = emit::decoder(root, &graph.decoder());
            quote!(Some(|__input, __at| #module::by_class(#decoder, __input, __at)))
        }
    };
    quote! {
        static __PARSER: #module::SparseProgram = #module::SparseProgram {
            moves: #moves.as_chunks().0,
            ranges: #ranges.as_chunks().0,
            copies: #copies.as_chunks().0,
            decode: ::core::option::Option::#decode,
        };
        __PARSER.rule(__bytes, &mut __registers)
    }
}
