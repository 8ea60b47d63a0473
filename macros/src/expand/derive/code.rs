//! A small automaton as code.
//!
//! A node is a `match` on the next byte of `__input` at `__at`. One that several edges lead to comes
//! after a labelled block, which those edges `break` out of; any other stands in its edge's arm.
//! An edge that leads backwards goes round the outer loop, which looks up its target.

use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};
use regular_dfa_automata::matchers::code::{Copies, Edge, Graph};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::Gather;

use crate::expand::emit;

/// How deep nodes stand inside each other.
const MAX_DEPTH: usize = 12;
/// With more ranges than this, a node looks up a byte's class and does not compare it.
const MAX_COMPARISONS: usize = 5;
/// The most ranges that a vector tests for.
const MAX_RANGES: usize = 6;

/// What differs between a lexer's code and a parser's.
pub struct Style<'a> {
    /// An expression for the index of the first node.
    pub entry: TokenStream,
    /// The statement for a node at which the input ends.
    pub ends: &'a dyn Fn(usize) -> TokenStream,
    /// The statement for a node that has no move on the next symbol.
    pub fails: &'a dyn Fn(usize) -> TokenStream,
    /// Whether those two are the same, so that a node without moves need not look.
    pub is_prefix: bool,
    /// A self-loop on at least so many bytes is skipped with vectors: once its first byte has been
    /// seen, and without looking first.
    pub skips_from: (usize, usize),
}

/// Statements that never end but through those of the style.
pub fn emit(root: &TokenStream, graph: &Graph, style: &Style<'_>) -> TokenStream {
    let nodes = &graph.nodes;
    let (mut ways_in, mut is_returned_to) = (vec![0; nodes.len()], vec![false; nodes.len()]);
    for (from, node) in nodes.iter().enumerate() {
        for edge in node.edges.iter().filter(|edge| edge.to != from) {
            ways_in[edge.to] += 1;
            is_returned_to[edge.to] |= edge.to < from;
        }
    }
    for &start in graph.starts.iter().flatten() {
        (ways_in[start], is_returned_to[start]) = (usize::MAX, true);
    }
    let (mut is_block, mut depths) = (vec![true; nodes.len()], vec![0; nodes.len()]);
    for (from, node) in nodes.iter().enumerate() {
        for edge in node.edges.iter().filter(|edge| edge.to > from) {
            let is_leaf = style.is_prefix && nodes[edge.to].edges.is_empty();
            if is_leaf || ways_in[edge.to] == 1 && depths[from] < MAX_DEPTH {
                (is_block[edge.to], depths[edge.to]) = (false, depths[from] + 1);
            }
        }
    }
    let mut emitter = Emitter { root, graph, style, is_block, has_classes: false, decodes: false };
    let returns = (1..nodes.len()).filter_vec(|&node| is_returned_to[node]);
    let numbers = returns.iter().map_vec(|&node| Literal::usize_unsuffixed(node));
    let labels = returns.iter().map_vec(|&node| label('n', node));
    let mut code = quote!(match __node { #(#numbers => break #labels,)* _ => {} });
    code.extend(emitter.node(0));
    for node in 1..nodes.len() {
        if emitter.is_block[node] {
            let (label, body) = (label('n', node), emitter.node(node));
            code = quote!(#label: { #code } #body);
        }
    }
    let classes =
        emitter.has_classes.then(|| Literal::byte_string(&graph.byte_classes())).into_iter();
    let decoder = emitter.decodes.then(|| emit::decoder(root, &graph.decoder())).into_iter();
    let entry = &style.entry;
    quote! {
        #(static __CLASSES: [::core::primitive::u8; 256] = *#classes;)*
        #(const __DECODER: &#root::__private::generated::Decoder = #decoder;)*
        let mut __node: ::core::primitive::u8 = #entry;
        '__nodes: loop { #code }
    }
}

/// Statements on the registers `__registers`.
pub fn copies(copies: &Copies) -> TokenStream {
    let one = |&[to, from]: &[u8; 2]| {
        let (to, source) = (Literal::u8_unsuffixed(to), Literal::u8_unsuffixed(from));
        if Graph::is_offset(from) {
            quote!(__registers[#to] = __at;)
        } else {
            quote!(__registers[#to] = __registers[#source];)
        }
    };
    let statements = copies.iter().map_vec(one);
    quote!(#(#statements)*)
}

fn label(kind: char, node: usize) -> TokenStream {
    let (tick, name) = (Punct::new('\'', Spacing::Joint), format_ident!("__{kind}{node}"));
    quote!(#tick #name)
}

struct Emitter<'a> {
    root: &'a TokenStream,
    graph: &'a Graph,
    style: &'a Style<'a>,
    is_block: Vec<bool>,
    has_classes: bool,
    decodes: bool,
}

impl Emitter<'_> {
    fn node(&mut self, index: usize) -> TokenStream {
        let (graph, root) = (self.graph, self.root);
        let (edges, ends, fails) =
            (&graph.nodes[index].edges, (self.style.ends)(index), (self.style.fails)(index));
        if edges.is_empty() && self.style.is_prefix {
            return ends;
        }
        let single = SymbolSet::range(0, if graph.unit == Unit::Text { 0x7F } else { 0xFF });
        let wide = graph.unit.universe().subtract(&single);
        let bytes: Vec<SymbolSet> = edges.iter().map_vec(|edge| edge.symbols.intersect(&single));
        let takes_wide = |edge: &Edge| {
            edge.symbols.ranges().last().is_some_and(|range| !single.contains(range[1]))
        };
        // If one edge takes every character outside ASCII, only their length matters.
        let decodes =
            edges.iter().any(|edge| takes_wide(edge) && !wide.subtract(&edge.symbols).is_empty());
        let by_class =
            decodes || bytes.iter().map_sum(|bytes| bytes.ranges().len()) > MAX_COMPARISONS;
        (self.has_classes, self.decodes) = (self.has_classes || by_class, self.decodes || decodes);
        let (mut arms, mut skip_first) = (TokenStream::new(), None);
        for (edge, bytes) in edges.iter().zip(&bytes) {
            let number = |value: u32| Literal::u8_unsuffixed(value as u8);
            let mut patterns: Vec<TokenStream> = match by_class {
                true => {
                    edge.classes.iter().map(|&class| number(class)).map_vec(|class| quote!(#class))
                }
                false => bytes
                    .ranges()
                    .iter()
                    .map(|range| range.map(number))
                    .map_vec(|[first, last]| quote!(#first..=#last)),
            };
            let length = if decodes {
                quote!(__length)
            } else if takes_wide(edge) {
                patterns.push(if by_class { quote!(0xFF) } else { quote!(0x80..=0xFF) });
                quote!(if __byte < 0x80 { 1 } else {
                    match #root::__private::generated::character(__input, __at) { 0 => { #fails } __length => __length }
                })
            } else {
                quote!(1)
            };
            let mut skip = None;
            if edge.to == index && edge.copies.is_empty() && bytes.len() >= self.style.skips_from.0
            {
                *if bytes.len() >= self.style.skips_from.1 { &mut skip_first } else { &mut skip } =
                    self.skip(bytes);
            }
            let (copies, jump) = (copies(&edge.copies), self.jump(index, edge.to));
            arms.extend(quote!(#(#patterns)|* => { #copies __at += #length; #skip #jump }));
        }
        let (decode, subject) = match (decodes, by_class) {
            (true, _) => (
                quote!(let (__class, __length) = if __byte < 0x80 { (__CLASSES[__byte as ::core::primitive::usize], 1) } else { __DECODER.at(__input, __at) };),
                quote!(__class),
            ),
            (false, true) => {
                (TokenStream::new(), quote!(__CLASSES[__byte as ::core::primitive::usize]))
            }
            (false, false) => (TokenStream::new(), quote!(__byte)),
        };
        let step = quote! {
            #skip_first
            let ::core::option::Option::Some(&__byte) = __input.get(__at) else { #ends };
            #decode
            match #subject { #arms _ => { #fails } }
        };
        let repeat = label('s', index);
        if edges.iter().any(|edge| edge.to == index) {
            quote!(#repeat: loop { #step })
        } else {
            step
        }
    }

    fn jump(&mut self, from: usize, to: usize) -> TokenStream {
        let (repeat, block, number) =
            (label('s', to), label('n', to), Literal::usize_unsuffixed(to));
        match to.cmp(&from) {
            std::cmp::Ordering::Equal => quote!(continue #repeat),
            _ if !self.is_block[to] => self.node(to),
            std::cmp::Ordering::Greater => quote!(break #block),
            std::cmp::Ordering::Less => quote!(__node = #number; continue '__nodes),
        }
    }

    /// A statement that skips a run of these bytes, if few ranges describe them or the others.
    fn skip(&self, bytes: &SymbolSet) -> Option<TokenStream> {
        let (root, others) = (self.root, SymbolSet::range(0, 0xFF).subtract(bytes));
        let inside = bytes.ranges().len() <= others.ranges().len();
        let ranges = Some(if inside { bytes } else { &others }.ranges())
            .filter(|ranges| ranges.len() <= MAX_RANGES)?;
        let count = Literal::usize_unsuffixed(ranges.len());
        let ranges = ranges
            .iter()
            .map(|range| range.map(Literal::u32_unsuffixed))
            .map(|[first, last]| quote!([#first, #last]));
        Some(
            quote!(__at = #root::__private::generated::skip::<#inside, #count>(__input, __at, [#(#ranges),*]);),
        )
    }
}
