//! Which group each field takes, the proofs that they fit, and the code that converts them.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::Language;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::matchers::{captures, parse};
use regular_dfa_automata::models::dfa::Dfa;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;

use super::Derive;
use super::item::{Field, Variant};
use super::rules::Rule;
use crate::emit;
use crate::evaluate::Evaluator;
use crate::failure::{Failure, Place, Result};

/// The index of a field's group among the pattern's, from 0; or `None` for the whole input.
pub type Binding = Option<usize>;

impl Field {
    /// Its name without `r#`, or its number.
    pub fn label(&self, index: usize) -> String {
        self.name.as_ref().map_or_else(
            || index.to_string(),
            |name| name.to_string().trim_start_matches("r#").to_owned(),
        )
    }
}

/// Pairs a variant's fields with the groups of its language, which stands at `place`. Unless
/// `is_strict`, a variant without fields may have named groups.
pub fn bind(
    variant: &Variant,
    language: &Language,
    is_strict: bool,
    place: Place,
    evaluator: &mut Evaluator,
) -> Result<Vec<Binding>> {
    let (fields, mut failure) = (&variant.fields, Failure::default());
    let groups = language.pattern().map_or(&[][..], |pattern| &pattern.groups);
    let is_tuple = fields.first().is_some_and(|field| field.name.is_none());
    let mut bindings = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let label = field.label(index);
        let group = if is_tuple {
            Some(index).filter(|&index| index < groups.len())
        } else {
            groups.iter().position(|name| name.as_ref() == Some(&label))
        };
        if group.is_none() && (fields.len() > 1 || groups.iter().any(Option::is_some)) {
            let help = match (language.pattern(), is_tuple) {
                (None, _) => "only a lone `regex(…)` has groups; write the rule as one".to_owned(),
                (_, true) => "put the part that it takes in `(…)`".to_owned(),
                (_, false) => format!("put the part that it takes in `(?<{label}>…)`"),
            };
            failure.add(
                field.span.into(),
                format_args!("the field `{label}` has no group\nhelp: {help}"),
            );
        }
        bindings.push(group);
    }
    // A field and a group that miss each other are one mistake.
    failure.check()?;
    for (index, name) in
        groups.iter().enumerate().filter(|(index, _)| !bindings.contains(&Some(*index)))
    {
        match name {
            Some(name) if is_strict || !fields.is_empty() => failure.add(
                variant.name.span().into(),
                format_args!("the group `{name}` has no field\nhelp: add one to `{}`, or write `(?:` in place of `(?<{name}>`", variant.name),
            ),
            None if is_tuple && index == fields.len() => evaluator.warn(
                "the fields take the first groups in order, and there are more groups than fields; write `(?:…)` for each that is only a bracket",
                place,
            ),
            _ => {}
        }
    }
    failure.check().map(|()| bindings)
}

impl Rule {
    /// For each group of its pattern, whether a field takes it.
    pub fn wanted(&self) -> Vec<bool> {
        let groups = self.language.pattern().map_or(0, |pattern| pattern.groups.len());
        (0..groups).map(|group| self.fields.contains(&Some(group))).gather()
    }
}

impl Derive {
    /// Reports each field that is no `Option` although its group can take no part. `dfa`, if given,
    /// tells which words are the rule's.
    pub(super) fn check_groups(&mut self, rules: &[Rule], dfa: Option<&Dfa>) {
        for (tag, rule) in (1..).zip(rules) {
            let (Some(variant), Some(pattern)) = (rule.variant, rule.language.pattern()) else {
                continue;
            };
            for (index, group) in rule.fields.iter().enumerate() {
                let field = &self.item.variants[variant].fields[index];
                let (Some(group), None) = (group, field.optional()) else { continue };
                let (label, kind, place) =
                    (field.label(index), field.kind.to_string(), Place::from(field.span));
                let among = dfa.map(|dfa| (dfa, tag));
                if let Some(word) = self
                    .attempt(|cx| parse::word_without_group(pattern, *group as u32 + 1, among, cx))
                    .flatten()
                {
                    self.failure.add(place, format_args!(
                        "the group of the field `{label}` takes no part in {word}\n\
                         help: make the field an `Option<{}>`, or change the pattern so that it always does; `(?:…)` is no group",
                        kind.replace("& ", "&")
                    ));
                }
            }
        }
    }

    /// Statements that find a rule's groups between `__start` and `__end` of `__input`, and an
    /// expression for each field's group. Beside those, the bytes of their tables.
    pub(super) fn find_groups(&mut self, rule: &Rule) -> (TokenStream, Vec<TokenStream>, usize) {
        let (root, wanted, in_context) =
            (self.root.clone(), rule.wanted(), self.evaluator.cx.in_context);
        let kind = quote!(#root::__private::parse::field::Group);
        let base = if in_context { quote!(0) } else { quote!(__start) };
        let groups = rule.fields.iter().map(|group| match group.map(Literal::usize_unsuffixed) {
            Some(group) => quote!(#kind::of_slots(__input, &__slots, #group, #base)),
            None => quote!(#kind::new(__input, __start, __end)),
        });
        let groups = groups.gather();
        let Some(pattern) = rule.language.pattern().filter(|_| wanted.contains(&true)) else {
            return (TokenStream::new(), groups, 0);
        };
        let image = self
            .attempt(|cx| captures::of_word(pattern, &wanted, Engine::Best, Plan::Best, cx))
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
                let __group = #group;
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
