//! The code that finds the groups of a rule's fields between `__start` and `__end` of `__input`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::captures::{self, passes};
use regular_dfa_automata::matchers::parse::Base;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;

use super::Derive;
use super::binding::Passes;
use super::rules::Rule;
use crate::expand::emit;

pub struct Groups {
    /// Statements that come first.
    pub find: TokenStream,
    /// For each field: an expression for its `Group`, and one for its `Passes` if it is a list.
    pub fields: Vec<(TokenStream, TokenStream)>,
    pub table_bytes: usize,
    /// Whether they depend on questions.
    pub ask: bool,
    /// Whether `find` borrows `__tokens`, and so has to come before `__input` does.
    pub finds_first: bool,
}

impl Derive {
    /// With tables of the rule's own.
    pub(super) fn find_groups(&mut self, rule: &Rule) -> Groups {
        let (root, wanted, sees_context) =
            (self.root.clone(), rule.binding.wanted(), rule.sees_context(&self.evaluator.cx));
        let base = if sees_context { quote!(0) } else { quote!(__start) };
        let mut groups = self.groups(rule, &|group| {
            let group = Literal::usize_unsuffixed(group);
            quote!(of_slots(__input, &__slots, #group, #base))
        });
        let Some(grouped) = rule.binding.grouped(&rule.language).filter(|_| wanted.contains(&true))
        else {
            return groups;
        };
        let image = self
            .attempt(|cx| captures::of_word(grouped, &wanted, Engine::Best, Plan::Best, cx))
            .unwrap_or_default();
        let (program, slots) =
            (emit::captures(&root, &image), Literal::usize_unsuffixed(2 * wanted.len()));
        let bytes = quote!(::core::convert::AsRef::<[::core::primitive::u8]>::as_ref(__input));
        let span = if sees_context {
            quote!(#bytes, __start, __end)
        } else {
            quote!(#bytes.get(__start..__end).unwrap_or_default(), 0, __end - __start)
        };
        // A lexer lends the memo that its tokens share.
        let lends_memo = image.asks() && self.evaluator.cx.caller == Caller::Lexer;
        let fill = match lends_memo {
            true => quote!(lexer::fill(__tokens, #program, &mut __slots)),
            false => quote!(captures::CaptureProgram::fill(#program, #span, &mut __slots)),
        };
        groups.find = quote!(let mut __slots = [0; #slots]; #root::__private::#fill;);
        (groups.ask, groups.finds_first) = (groups.ask || image.asks(), lends_memo);
        groups.table_bytes += image.table_bytes();
        groups
    }

    /// From the `__registers` of generated code.
    pub(super) fn groups_in_registers(&mut self, rule: &Rule, slots: &[(Base, u8, i32)]) -> Groups {
        let root = &self.root;
        let module = quote!(#root::__private::parse::group);
        let offset = |slot: usize| {
            let (base, register, distance) = slots[slot];
            let (register, distance) =
                (Literal::usize_unsuffixed(register.into()), Literal::i32_unsuffixed(distance));
            match base {
                Base::Start => quote!(#distance),
                Base::End => quote!(__end.wrapping_add_signed(#distance)),
                Base::Slot(_) => quote!(#module::beside(__registers[#register], #distance)),
                Base::Never => quote!(#module::ABSENT),
            }
        };
        self.groups(rule, &|group| {
            let [start, end] = [offset(2 * group), offset(2 * group + 1)];
            quote!(new(__input, #start, #end))
        })
    }

    /// `last_pass` gives the call of a constructor of `Group`, for the group with an index.
    fn groups(&mut self, rule: &Rule, last_pass: &dyn Fn(usize) -> TokenStream) -> Groups {
        let (root, binding, mut table_bytes, mut ask) =
            (self.root.clone(), &rule.binding, 0, false);
        let (module, whole) =
            (quote!(#root::__private::parse), quote!(whole(__input, __start, __end)));
        let fields = binding.fields.iter().zip(&binding.takes).map(|(&group, take)| {
            let (call, passes) = match (group.zip(binding.grouped(&rule.language)), take.passes) {
                (Some((group, grouped)), Passes::Repeated) => {
                    let image = self
                        .attempt(|cx| passes::image(grouped, group, Engine::Best, Plan::Best, cx));
                    let image = image.unwrap_or_default();
                    (table_bytes, ask) = (table_bytes + image.table_bytes(), ask || image.asks());
                    let program = emit::passes(&root, &image);
                    (whole.clone(), quote!(Inside(#program)))
                }
                _ => (group.map_or_else(|| whole.clone(), last_pass), quote!(Once)),
            };
            (quote!(#module::group::Group::#call), quote!(#module::list::Passes::#passes))
        });
        Groups {
            find: TokenStream::new(),
            fields: fields.gather(),
            table_bytes,
            ask,
            finds_first: false,
        }
    }
}
