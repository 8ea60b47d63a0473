//! The code that makes a `ParseError` of a fault. All text of errors is here, and none in the parser.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::matchers::code::Graph;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::{Gather, number_in};

use super::reading::Reading;
use super::scalar::{Kind, Scalar};
use super::tokens::mentions;
use super::values::Value;

/// What could have come at each node of generated code.
pub struct Expected {
    /// Distinct lists, as the runtime's `Cause::Listed` has them, each with its blocks outside ASCII.
    lists: Vec<(String, SymbolSet)>,
    /// The list of each node.
    pub of_nodes: Vec<usize>,
    unit: Unit,
}

impl Expected {
    pub fn new(graph: &Graph) -> Self {
        let (mut lists, mut of_nodes) = (Vec::new(), Vec::new());
        for (index, node) in graph.nodes.iter().enumerate() {
            let end = if node.exit.is_some() { '$' } else { '-' };
            let unit = if graph.unit == Unit::Text { 't' } else { 'b' };
            let ranges =
                graph.expected(index).concat().into_iter().filter_map(char::from_u32).spell();
            let list = (format!("{end}{unit}{ranges}"), graph.expected_blocks(index));
            of_nodes.push(number_in(&mut lists, list));
        }
        Self { lists, of_nodes, unit: graph.unit }
    }

    /// An expression for the error of a fault that lies in no field.
    pub fn error(&self, root: &TokenStream, fault: &TokenStream) -> TokenStream {
        let blocks = self.lists.iter().filter(|_| self.unit == Unit::Text).map(|(_, blocks)| {
            let ranges = blocks.ranges().iter().map(|range| range.map(Literal::u32_unsuffixed));
            let ranges = ranges.map(|[first, last]| quote!([#first, #last]));
            quote!(&[#(#ranges),*])
        });
        let lists = self.lists.iter().map(|list| &list.0);
        quote!(#root::ParseError::listed(#fault, __text, &[#(#lists),*], &[#(#blocks),*]))
    }
}

/// The body of `explain`. `fields` has those of all rules with their labels, and a fault numbers them
/// with so many `bits`. `rejected` is the error of a fault in none.
pub fn body(
    root: &TokenStream,
    fields: &[(String, Value<'_>)],
    bits: u32,
    rejected: &TokenStream,
) -> TokenStream {
    let module = quote!(#root::__private::parse);
    let arms = (1_u32..).zip(fields).map(|(number, (label, value))| {
        let scalar = Scalar::of(&value.kind, value.reading).map(|scalar| scalar.kind);
        let is_plain = matches!(value.reading, Reading::Plain);
        let nested = (is_plain && scalar.is_none()).then(|| {
            let way = value.way();
            quote! {
                use #module::field::Flat as _;
                if let ::core::option::Option::Some(__error) = #way.explain(__fault, __text) {
                    return __error.in_field(#label);
                }
            }
        });
        // An integer's error is kept whole, and a borrowed value could not outlive the copy of its text.
        let is_kept = value.reading.is_number() || matches!(scalar, Some(Kind::Integer { .. }));
        let borrows = is_plain && mentions(&value.kind, &|token| token == "&" || token == "'");
        let replay = if is_kept || borrows { quote!(None) } else { replay(&module, value) };
        let decimal = matches!(value.reading, Reading::Scale(_)).then(|| quote!(.of_decimal()));
        quote!(#number => { #nested (#label, __fault #decimal, ::core::option::Option::#replay) })
    });
    if fields.is_empty() {
        return rejected.clone();
    }
    quote! {
        let (__field, __fault) = __fault.outermost(#bits);
        let (__label, __fault, __replay): (_, _, ::core::option::Option<#module::Replay>) =
            match __field { #(#arms)* _ => return #rejected };
        #root::ParseError::of_field(__fault, __text, __replay).in_field(__label)
    }
}

fn replay(module: &TokenStream, value: &Value<'_>) -> TokenStream {
    let convert = value.convert();
    quote!(Some(|__group, __out| {
        let __levels = #module::depth::DEPTH;
        use #module::fault::AnyError as _;
        match #convert {
            ::core::result::Result::Err(__error) => (&#module::fault::Examine(__error)).show(__out),
            _ => ::core::result::Result::Ok(()),
        }
    }))
}
