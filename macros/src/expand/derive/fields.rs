//! The code that finds the groups of a rule's fields, and converts them.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::captures;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;

use super::Derive;
use super::rules::Rule;
use crate::expand::emit;

impl Derive {
    /// Statements that find a rule's groups between `__start` and `__end` of `__input`, and an
    /// expression for each field's group. Beside those, the bytes of their tables.
    pub(super) fn find_groups(&mut self, rule: &Rule) -> (TokenStream, Vec<TokenStream>, usize) {
        let (root, wanted, in_context) =
            (self.root.clone(), rule.binding.wanted(), self.evaluator.cx.in_context);
        let kind = quote!(#root::__private::parse::field::Group);
        let base = if in_context { quote!(0) } else { quote!(__start) };
        let groups =
            rule.binding.fields.iter().map(|group| match group.map(Literal::usize_unsuffixed) {
                Some(group) => quote!(#kind::of_slots(__input, &__slots, #group, #base)),
                None => quote!(#kind::new(__input, __start, __end)),
            });
        let groups = groups.gather();
        let Some(grouped) = rule.binding.grouped(&rule.language) else {
            return (TokenStream::new(), groups, 0);
        };
        let image = self
            .attempt(|cx| captures::of_word(grouped, &wanted, Engine::Best, Plan::Best, cx))
            .unwrap_or_default();
        let (program, slots) =
            (emit::captures(&root, &image), Literal::usize_unsuffixed(2 * wanted.len()));
        let bytes = quote!(::core::convert::AsRef::<[::core::primitive::u8]>::as_ref(__input));
        let span = if in_context {
            quote!(#bytes, __start, __end)
        } else {
            quote!(#bytes.get(__start..__end).unwrap_or_default(), 0, __end - __start)
        };
        let find = quote! {
            let mut __slots = [0; #slots];
            #root::__private::captures::CaptureProgram::fill(#program, #span, &mut __slots);
        };
        (find, groups, image.table_bytes())
    }

    /// A block that converts the groups of a rule, and gives its variant. `fail` makes the statement
    /// that leaves it, from a field's label and whether `convert` can be repeated on a copy of the
    /// text; `__error` and `__group` are in scope there.
    pub(super) fn convert(
        &self,
        rule: &Rule,
        groups: &[TokenStream],
        fail: &dyn Fn(&str, Option<&TokenStream>) -> TokenStream,
    ) -> TokenStream {
        let Some(index) = rule.variant else { return TokenStream::new() };
        let variant = &self.item.variants[index];
        let fields = variant.fields.iter().zip(&self.written.variants[index].withs).zip(groups);
        let fallback = rule.binding.falls_back.then(|| quote!(.or(__start, __end)));
        let values = fields.enumerate().map(|(number, ((field, with), group))| {
            let kind = &field.kind;
            let method =
                if rule.language.unit() == Unit::Text { quote!(with_text) } else { quote!(with) };
            // For a function of a wrong type, the compiler would advise a closure with a comment for
            // its argument. It gives no advice on a variable that is the derive's own.
            let function = with.as_ref().map(|with| match is_path(with) {
                true => quote!({ let __function = #with; __function }),
                false => with.clone(),
            });
            let convert = match function {
                Some(function) if field.optional().is_some() => {
                    quote!(__group.optional(|__group| __group.#method(#function)))
                }
                Some(function) => quote!(__group.#method(#function)),
                None => quote!(__group.to::<#kind, _, _>()),
            };
            // A value of another type is then an error that points at the field's.
            let value = if with.is_some() {
                quote!({ let __value: #kind = __value; __value })
            } else {
                quote!(__value)
            };
            let borrows = field.mentions(&|token| token == "&" || token == "'");
            let fail =
                fail(&field.label(number), Some(&convert).filter(|_| with.is_some() || !borrows));
            quote!({
                let __group = #group #fallback;
                match #convert {
                    ::core::result::Result::Ok(__value) => #value,
                    ::core::result::Result::Err(__error) => { #fail }
                }
            })
        });
        self.item.construct(variant, &values.gather())
    }
}

fn is_path(expression: &TokenStream) -> bool {
    expression.clone().into_iter().all(|token| match token {
        TokenTree::Ident(_) => true,
        TokenTree::Punct(sign) => ":<>,".contains(sign.as_char()),
        _ => false,
    })
}
