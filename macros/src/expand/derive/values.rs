//! The code that converts the groups of a rule's fields.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;

use super::Derive;
use super::binding::{Passes, Proof};
use super::groups::Groups;
use super::item::Field;
use super::reading::{Excess, Reading};
use super::rules::Rule;
use super::shape::{Shape, split_path};
use super::tokens::mentions;
use crate::parse::joined;

/// One field of one rule.
pub struct Value<'a> {
    pub field: &'a Field,
    pub reading: &'a Reading,
    /// The type that one text converts to.
    pub kind: TokenStream,
    shape: Shape,
    is_list: bool,
    may_be_empty: bool,
    rounds: bool,
    unit: Unit,
    root: &'a TokenStream,
}

/// Statements that leave a conversion. `__group` is in scope there.
pub struct Exits {
    /// With `__error`, for a text that did not convert.
    pub invalid: TokenStream,
    /// For a group with the wrong number of passes. A list has `__reason`.
    pub miscounted: TokenStream,
}

impl Value<'_> {
    /// An expression for the runtime's `Way` to its type.
    pub fn way(&self) -> TokenStream {
        let (root, kind) = (self.root, &self.kind);
        quote!({
            use #root::__private::parse::field::Choose as _;
            (&&&&&&#root::__private::parse::field::Kind::<#kind>(::core::marker::PhantomData)).way()
        })
    }

    /// An expression that converts the one text `__group`.
    pub fn convert(&self) -> TokenStream {
        let kind = &self.kind;
        match self.reading {
            Reading::Plain => {
                let (way, convert) = (self.way(), self.at_field("convert"));
                quote!({ let __way = #way; __way.#convert(__group, __levels) })
            }
            Reading::With(with) => {
                let method = if self.unit == Unit::Text { quote!(with_text) } else { quote!(with) };
                // For a function of a wrong type, the compiler would advise a closure with a comment for
                // its argument. It gives no advice on a variable that is the derive's own.
                match is_path(with) {
                    true => quote!(__group.#method({ let __function = #with; __function })),
                    false => quote!(__group.#method(#with)),
                }
            }
            Reading::Radix(radix) => quote!(__group.integer::<#kind, #radix>()),
            Reading::Scale(places) => {
                let (places, rounds) = (Literal::u32_unsuffixed(*places), self.rounds);
                quote!(__group.scaled::<#kind>(#places, #rounds))
            }
            Reading::Bytes(is_big_endian) => quote!(__group.binary::<#kind>(#is_big_endian)),
        }
    }

    /// A name of the runtime's, such that what the compiler says of its use points at the field.
    fn at_field(&self, name: &str) -> Ident {
        Ident::new(name, self.field.span.resolved_at(Span::call_site()))
    }

    /// An expression for the whole field, which has `__group`.
    fn whole(&self, passes: &TokenStream, exits: &Exits) -> TokenStream {
        let (root, convert, Exits { invalid, miscounted }) = (self.root, self.convert(), exits);
        let (some, none) =
            (quote!(::core::option::Option::Some), quote!(::core::option::Option::None));
        let unwrap = |result: &TokenStream, error: &str, exit: &TokenStream| {
            let error = Ident::new(error, Span::call_site());
            quote!(match #result {
                ::core::result::Result::Ok(__value) => __value,
                ::core::result::Result::Err(#error) => { #exit }
            })
        };
        // A closure might not be inlined, and would then not know the group's proof.
        let optional = |value: TokenStream| match self.shape.is_optional {
            true => quote!(if __group.is_absent() { #none } else { #some(#value) }),
            false => value,
        };
        let Some(list) = self.shape.list.as_ref().filter(|_| self.is_list) else {
            if self.shape.is_optional && self.may_be_empty {
                return quote!(if __group.is_absent() { #none } else { match #convert {
                    ::core::result::Result::Ok(__value) => #some(__value),
                    ::core::result::Result::Err(_) if __group.is_empty() => #none,
                    ::core::result::Result::Err(__error) => { #invalid }
                }});
            }
            return optional(unwrap(&convert, "__error", invalid));
        };
        let item = match list.has_optional_items && !matches!(self.reading, Reading::With(_)) {
            true => {
                quote!(if __group.is_empty() { ::core::result::Result::Ok(#none) } else { (#convert).map(#some) })
            }
            false => convert,
        };
        let (module, kind) = (quote!(#root::__private::parse::list), &self.shape.kind);
        let collect = self.at_field("collect");
        let collected = unwrap(&quote!(__collected), "__error", invalid);
        let list = optional(unwrap(&quote!(__list), "__reason", miscounted));
        // The list's type comes after the items', so that the compiler shows the advice of `List` if they differ.
        quote!({
            let mut __group = __group;
            let __collected = #module::#collect(#passes, &mut __group, #[inline(always)] |__group| #item);
            let __list: ::core::result::Result<#kind, _> = #collected;
            #list
        })
    }
}

impl Derive {
    /// The fields of a rule, unless a callback fills them.
    pub(super) fn values(&self, rule: &Rule) -> Vec<Value<'_>> {
        let Some(index) = rule.variant else { return Vec::new() };
        let fields =
            self.item.variants[index].fields.iter().zip(&self.written.variants[index].fields);
        let mut values = Vec::new();
        for ((field, written), take) in fields.zip(&rule.binding.takes) {
            let (shape, is_list) = (field.shape(), take.passes != Passes::Last);
            let kind = shape
                .list
                .as_ref()
                .filter(|_| is_list)
                .map_or(&shape.kind, |list| &list.item)
                .clone();
            let (reading, unit, root) = (&written.reading, rule.language.unit(), &self.root);
            let (may_be_empty, rounds) =
                (take.may_be_empty, matches!(written.excess, Some((Excess::Round, _))));
            values.push(Value {
                field,
                reading,
                kind,
                shape,
                is_list,
                may_be_empty,
                rounds,
                unit,
                root,
            });
        }
        values
    }

    pub(super) fn all_values(&self, rules: &[Rule]) -> Vec<Value<'_>> {
        let mut values = Vec::new();
        for rule in rules {
            values.append(&mut self.values(rule));
        }
        values
    }

    /// A block that converts the groups of a rule, and gives its variant. `exits` are by the index of a field.
    pub(super) fn convert(
        &self,
        rule: &Rule,
        groups: &Groups,
        exits: &dyn Fn(usize) -> Exits,
    ) -> TokenStream {
        let Some(variant) = rule.variant.map(|index| &self.item.variants[index]) else {
            return TokenStream::new();
        };
        let (root, values) = (&self.root, self.values(rule));
        let fields = values.iter().zip(&groups.fields).zip(&rule.binding.takes).enumerate();
        let values = fields.map(|(index, ((value, (group, passes)), take))| {
            let (exits, assertions, proof) = (exits(index), &take.assertions, proof(take.proof));
            let (kind, whole) = (&value.field.kind, value.whole(passes, &exits));
            // That a group takes part is proved without the text around a token.
            let is_unproved =
                rule.sees_context(&self.evaluator.cx) && !value.shape.is_optional && !value.is_list;
            let absent = is_unproved.then_some(&exits.miscounted).into_iter();
            // A value of another type is an error that points at the field's.
            quote!({
                #assertions
                let __group = #group.proved(#root::__private::parse::group::Proof::#proof);
                #(if __group.is_absent() { let __reason = #root::__private::parse::fault::Reason::Unknown; #absent })*
                let __value = #whole;
                let __value: #kind = __value;
                __value
            })
        });
        self.item.construct(variant, &values.gather())
    }

    /// The `where` predicates of the item, with what its fields need of its type parameters.
    pub(super) fn predicates(&self, rules: &[Rule]) -> TokenStream {
        let (generics, root, imports) = (&self.item.generics, &self.root, self.written.imports());
        let (module, mut predicates) =
            (quote!(#root::__private::parse), generics.predicates.clone());
        for Value { kind, reading, .. } in self
            .all_values(rules)
            .into_iter()
            .filter(|value| generics.are_in(&value.kind) && !self.is_read_by_itself(value))
        {
            let path = joined(&split_path(&kind).0).to_string();
            let bound = match reading {
                Reading::With(_) => continue,
                Reading::Radix(_) | Reading::Scale(_) => quote!(#module::number::Integer),
                Reading::Bytes(_) => quote!(#module::number::Binary),
                Reading::Plain if imports.iter().all(|own| own.name != path) => {
                    quote!(::core::str::FromStr)
                }
                Reading::Plain if mentions(&kind, &|token| token == "'") => {
                    let lifetime = generics.input_lifetime().0;
                    quote!(#module::Named + #root::Parse<#lifetime>)
                }
                Reading::Plain => quote!(#module::Named + for<'__any> #root::Parse<'__any>),
            };
            predicates.extend(quote!(#kind: #bound,));
        }
        predicates
    }
}

fn proof(proof: Proof) -> TokenStream {
    match proof {
        Proof::Digits(most) => quote!(Digits(#most)),
        Proof::Ascii => quote!(Ascii),
        Proof::Text => quote!(Text),
        Proof::Bytes => quote!(Bytes),
    }
}

fn is_path(expression: &TokenStream) -> bool {
    expression.clone().into_iter().all(|token| match token {
        TokenTree::Ident(_) => true,
        TokenTree::Punct(sign) => ":<>,".contains(sign.as_char()),
        _ => false,
    })
}
