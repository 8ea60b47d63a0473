//! What the `#[regular(…)]` attributes of an item say.

use proc_macro2::TokenStream;
use regular_dfa_automata::Context;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use syn::Token;
use syn::parse::ParseStream;

use super::item::Item;
use crate::failure::Failure;
use crate::parse::options::{CALLBACK, Options, code};
use crate::parse::{self, Binding, Import, Source};

const ON_LEXER: &[&str] =
    &["skip", "crate", "alphabet", "max_states", "max_bytes", "in_context", "error", "extras"];
const ON_LEXER_RULE: &[&str] = &["alphabet", "callback", "followed_by", "not_followed_by"];
const ON_PARSER: &[&str] = &["crate", "alphabet", "max_states", "max_bytes"];

pub struct Written {
    /// Of the whole item.
    pub bindings: Vec<Binding>,
    pub options: Options,
    pub variants: Vec<WrittenVariant>,
}

pub struct WrittenVariant {
    /// One whose attribute could not be read is `None`.
    pub rules: Vec<Option<WrittenRule>>,
    /// The function of each field that names one.
    pub withs: Vec<Option<TokenStream>>,
}

pub struct WrittenRule {
    pub bindings: Vec<Binding>,
    pub source: Source,
    pub options: Options,
}

impl Written {
    /// Every attribute is read even after a mistake.
    pub fn parse(item: &Item, is_lexer: bool, failure: &mut Failure) -> Self {
        let mut this =
            Self { bindings: Vec::new(), options: Options::default(), variants: Vec::new() };
        let mut read =
            |tokens: &TokenStream, parser: &mut dyn FnMut(ParseStream<'_>) -> syn::Result<()>| {
                failure.keep(parse::parse(tokens.clone(), parser).map_err(Failure::from)).is_some()
            };
        // A struct's language stands among the options of the item.
        let mut own_rules = Vec::new();
        for tokens in &item.attributes.ours {
            let is_read = read(tokens, &mut |stream| {
                this.bindings.extend(parse::bindings(stream)?);
                if !item.is_enum && !stream.is_empty() && !is_option(stream) {
                    own_rules.push(Some(WrittenRule {
                        bindings: Vec::new(),
                        source: parse::language(stream)?,
                        options: Options::default(),
                    }));
                } else if !stream.is_empty() {
                    this.options.parse_one(stream, if is_lexer { ON_LEXER } else { ON_PARSER })?;
                }
                this.options.parse_rest(stream, if is_lexer { ON_LEXER } else { ON_PARSER })
            });
            own_rules.extend((!is_read && !item.is_enum).then_some(None));
        }
        for variant in &item.variants {
            let (mut rules, mut withs) = (std::mem::take(&mut own_rules), Vec::new());
            for tokens in &variant.attributes.ours {
                let mut rule = None;
                read(tokens, &mut |stream| {
                    parse_rule(stream, is_lexer).map(|parsed| rule = Some(parsed))
                });
                rules.push(rule);
            }
            for field in &variant.fields {
                let mut options = Options::default();
                for tokens in &field.attributes.ours {
                    read(tokens, &mut |stream| {
                        options
                            .parse_one(stream, &["with"])
                            .and_then(|()| options.parse_rest(stream, &["with"]))
                    });
                }
                withs.push(options.with);
            }
            this.variants.push(WrittenVariant { rules, withs });
        }
        this
    }

    pub fn rules(&self) -> impl Iterator<Item = &WrittenRule> {
        self.variants.iter().flat_map(|variant| variant.rules.iter().flatten())
    }

    pub fn imports(&self) -> Vec<Import> {
        let mut sources: Vec<&Source> =
            self.bindings.iter().map(|binding| &binding.1).chain(self.options.sources()).gather();
        for rule in self.rules() {
            sources.extend(
                rule.bindings
                    .iter()
                    .map(|binding| &binding.1)
                    .chain([&rule.source])
                    .chain(rule.options.sources()),
            );
        }
        parse::imports(sources)
    }

    pub fn context(&self, is_lexer: bool) -> Context {
        self.options.context(if is_lexer { Caller::Lexer } else { Caller::OtherMacro })
    }
}

/// Whether `name =` comes next.
fn is_option(stream: ParseStream<'_>) -> bool {
    stream.cursor().ident().is_some() && stream.peek2(Token![=])
}

fn parse_rule(stream: ParseStream<'_>, is_lexer: bool) -> syn::Result<WrittenRule> {
    let (bindings, source, mut options) =
        (parse::bindings(stream)?, parse::language(stream)?, Options::default());
    while !stream.is_empty() {
        stream.parse::<Token![,]>()?;
        // As in logos, a callback can stand without its name.
        if is_lexer && !stream.is_empty() && !is_option(stream) && options.callback.is_none() {
            options.callback = Some(code(stream, false, CALLBACK)?);
        } else if !stream.is_empty() {
            options.parse_one(stream, if is_lexer { ON_LEXER_RULE } else { &["alphabet"] })?;
        }
    }
    Ok(WrittenRule { bindings, source, options })
}
