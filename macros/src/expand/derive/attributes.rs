//! What the `#[regular(…)]` attributes of an item say.

use proc_macro2::TokenStream;
use quote::quote;
use regular_dfa_automata::Context;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use syn::Token;
use syn::parse::ParseStream;

use super::item::{Item, Variant};
use super::reading::{Reading, WrittenField};
use super::scalar::Scalar;
use super::shape::{name, split_path};
use super::tokens::flattened;
use crate::failure::Failure;
use crate::parse::imports::Imports;
use crate::parse::options::{CALLBACK, Options, code, is_option};
use crate::parse::{self, Binding, Form, Import, Source, is_word};

const ON_LEXER: &[&str] = &[
    "skip",
    "crate",
    "alphabet",
    "max_states",
    "max_bytes",
    "as_written",
    "possessive",
    "error",
    "long_errors",
    "streamed",
    "extras",
    "lifetime",
    "type",
];
const ON_LEXER_RULE: &[&str] =
    &["alphabet", "as_written", "callback", "followed_by", "not_followed_by"];
const ON_PARSER: &[&str] = &[
    "named",
    "terminator",
    "crate",
    "alphabet",
    "max_states",
    "max_bytes",
    "possessive",
    "as_written",
];

#[derive(Default)]
pub struct Written {
    /// Of the whole item.
    pub bindings: Vec<Binding>,
    /// Their tokens.
    pub lets: TokenStream,
    pub options: Options,
    pub variants: Vec<WrittenVariant>,
}

pub struct WrittenVariant {
    /// One whose attribute could not be read is `None`.
    pub rules: Vec<Option<WrittenRule>>,
    pub fields: Vec<WrittenField>,
    /// Whether it has no attribute, and its one rule is the language of its field's type.
    pub is_implied: bool,
}

pub struct WrittenRule {
    pub bindings: Vec<Binding>,
    pub source: Source,
    pub options: Options,
    /// All of it.
    pub tokens: TokenStream,
}

impl Written {
    /// Every attribute is read even after a mistake.
    pub fn parse(item: &Item, is_lexer: bool, failure: &mut Failure) -> Self {
        let (mut this, allowed) = (Self::default(), if is_lexer { ON_LEXER } else { ON_PARSER });
        let mut read =
            |tokens: &TokenStream, parser: &mut dyn FnMut(ParseStream<'_>) -> syn::Result<()>| {
                failure.keep(parse::parse(tokens.clone(), parser).map_err(Failure::from)).is_some()
            };
        // A struct's language stands among the options of the item.
        let (mut own_rules, mut flags) = (Vec::new(), vec!["named", "possessive", "as_written"]);
        flags.retain(|flag| !item.attributes.iter().any(|attribute| binds(attribute, flag)));
        for tokens in &item.attributes {
            let is_read = read(tokens, &mut |stream| {
                let (mut bindings, lets) = parse::spelt(stream, parse::bindings)?;
                this.bindings.append(&mut bindings);
                this.lets.extend(lets);
                let is_flag = flags.iter().any(|flag| is_word(stream, flag));
                if !item.is_enum && !stream.is_empty() && !is_option(stream) && !is_flag {
                    let (source, tokens) = parse::spelt(stream, parse::language)?;
                    let (bindings, options) = Default::default();
                    own_rules.push(Some(WrittenRule { bindings, source, options, tokens }));
                } else if !stream.is_empty() {
                    this.options.parse_one(stream, allowed)?;
                }
                this.options.parse_rest(stream, allowed)
            });
            if !is_read && !item.is_enum {
                own_rules.push(None);
            }
        }
        for variant in &item.variants {
            let (mut rules, mut fields) = (std::mem::take(&mut own_rules), Vec::new());
            let implied = implied(item, variant).filter(|_| rules.is_empty());
            for tokens in variant.attributes.iter().chain(&implied) {
                let mut rule = None;
                read(tokens, &mut |stream| {
                    parse_rule(stream, tokens, is_lexer).map(|parsed| rule = Some(parsed))
                });
                rules.push(rule);
            }
            for field in &variant.fields {
                let mut written = WrittenField::default();
                for tokens in &field.attributes {
                    written.is_mistaken |= !read(tokens, &mut |stream| written.parse(stream));
                }
                written.is_mistaken =
                    written.is_mistaken || !read(&TokenStream::new(), &mut |_| written.check());
                fields.push(written);
            }
            this.variants.push(WrittenVariant { rules, fields, is_implied: implied.is_some() });
        }
        this
    }

    pub fn rules(&self) -> Vec<&WrittenRule> {
        let mut rules = Vec::new();
        for variant in &self.variants {
            rules.append(&mut variant.rules.iter().filter_map_vec(Option::as_ref));
        }
        rules
    }

    pub fn imports(&self) -> Vec<Import> {
        let mut imports = Imports::default();
        imports.bind(&self.bindings);
        imports.within(&[], &self.options.sources());
        for rule in self.rules() {
            let mut sources = rule.options.sources();
            sources.push(&rule.source);
            imports.within(&rule.bindings, &sources);
        }
        imports.found
    }

    /// Whether a rule of an enum is the word `never`.
    pub fn is_never(&self, rule: &WrittenRule) -> bool {
        matches!(&rule.source.form, Form::Name(word) if word == "never")
            && rule.bindings.is_empty()
            && self.bindings.iter().all(|binding| binding.0 != "never")
    }

    pub fn context(&self, is_lexer: bool) -> Context {
        self.options.context(if is_lexer { Caller::Lexer } else { Caller::OtherMacro })
    }
}

/// Whether an attribute has a `let` for a word, after which that is a language.
fn binds(attribute: &TokenStream, word: &str) -> bool {
    let tokens = flattened(attribute.clone());
    tokens.windows(2).any(|pair| pair[0].to_string() == "let" && pair[1].to_string() == word)
}

/// The language of a variant without a rule, if its one field could be of a `named` type.
fn implied(item: &Item, variant: &Variant) -> Option<TokenStream> {
    let ([field], []) = (&variant.fields[..], &variant.attributes[..]) else { return None };
    let (shape, (path, _)) = (field.shape(), split_path(&field.kind));
    let path = quote!(#(#path)*);
    let is_known = shape.is_optional
        || shape.list.is_some()
        || Scalar::of(&field.kind, &Reading::Plain).is_some()
        || ["", "String", "Box", "Cow", "PhantomData"].contains(&name(&path).as_str())
        || item.generics.are_in(&path);
    (!is_known).then(|| quote::quote_spanned!(field.span=> #path!()))
}

fn parse_rule(
    stream: ParseStream<'_>,
    tokens: &TokenStream,
    is_lexer: bool,
) -> syn::Result<WrittenRule> {
    let (bindings, source, mut options) =
        (parse::bindings(stream)?, parse::language(stream)?, Options::default());
    while !stream.is_empty() {
        stream.parse::<Token![,]>()?;
        // As in logos, a callback can stand without its name.
        let is_named = is_option(stream) || is_word(stream, "as_written");
        if is_lexer && !stream.is_empty() && !is_named && options.callback.is_none() {
            options.callback = Some(code(stream, false, CALLBACK)?);
        } else if !stream.is_empty() {
            options.parse_one(
                stream,
                if is_lexer { ON_LEXER_RULE } else { &["alphabet", "as_written"] },
            )?;
        }
    }
    Ok(WrittenRule { bindings, source, options, tokens: tokens.clone() })
}
