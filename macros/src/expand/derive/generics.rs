//! The parameters of an item, and which of its lifetimes is the input's.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::{Error, Result};

use super::tokens::{flattened, list, mentions, replaced, substitute};
use crate::parse::{eat, until_comma};

#[derive(Default)]
pub struct Generics {
    /// Those of an `impl`: the name of each, and all of it but its default.
    parameters: Vec<(TokenStream, TokenStream)>,
    /// What stands between the `<…>` after the type's name.
    pub arguments: Vec<TokenStream>,
    /// The predicates of the `where` clause, each with a comma.
    pub predicates: TokenStream,
    /// The lifetime of the input, if the type has it.
    input: Option<TokenStream>,
    /// The predicates which say that it outlives the type's others.
    outlives: TokenStream,
}

impl Generics {
    /// Unless an option says otherwise, the first lifetime is the input's.
    pub fn parse(stream: ParseStream<'_>) -> Result<Self> {
        let mut this = Self::default();
        for parameter in list(without_defaults(stream)?, |stream| {
            while eat(stream, '#') {
                stream.parse::<TokenTree>()?;
            }
            until_comma(stream, true)
        })? {
            let name = match &flattened(parameter.clone())[..] {
                [tick @ TokenTree::Punct(_), name, ..] => {
                    let own = quote!(#tick #name);
                    match &this.input {
                        Some(first) => this.outlives.extend(quote!(#first: #own,)),
                        None => this.input = Some(own.clone()),
                    }
                    own
                }
                [TokenTree::Ident(keyword), name, ..] if keyword == "const" => quote!(#name),
                [name, ..] => quote!(#name),
                [] => continue,
            };
            this.arguments.push(name.clone());
            this.parameters.push((name, parameter));
        }
        Ok(this)
    }

    /// Those of an `impl`, each with a comma.
    pub fn parameters(&self) -> TokenStream {
        let parameters = self.parameters.iter().map(|parameter| &parameter.1);
        quote!(#(#parameters,)*)
    }

    /// Whether a type has any of the type and const parameters in it.
    pub fn are_in(&self, kind: &TokenStream) -> bool {
        mentions(kind, &|token| self.position(token).is_some())
    }

    pub fn borrows(&self) -> bool {
        self.input.is_some()
    }

    /// The lifetime of the input, what an `impl` must add to declare it, and the predicates on it.
    pub fn input_lifetime(&self) -> (TokenStream, TokenStream, TokenStream) {
        match &self.input {
            Some(own) => (own.clone(), TokenStream::new(), self.outlives.clone()),
            None => (quote!('__input), quote!('__input,), TokenStream::new()),
        }
    }

    /// Applies the option `lifetime`.
    pub fn choose_input(&mut self, lifetime: &TokenStream) -> Result<()> {
        let name = lifetime.to_string();
        if name != "none" && !(name.starts_with('\'') && self.position(&name).is_some()) {
            let help = "help: name the one that the input has, or write `lifetime = none` if no token borrows from it";
            let span =
                lifetime.clone().into_iter().last().map_or_else(Span::call_site, |own| own.span());
            return Err(Error::new(span, format!("the enum has no lifetime `{name}`\n{help}")));
        }
        (self.input, self.outlives) =
            ((name != "none").then(|| lifetime.clone()), TokenStream::new());
        Ok(())
    }

    /// Applies the option `type NAME = KIND`, and gives `KIND` with the input's lifetime where it
    /// leaves one out.
    pub fn fix(&mut self, name: &Ident, kind: &TokenStream) -> Result<TokenStream> {
        let unknown = || {
            Error::new(
                name.span(),
                format!("the enum has no type parameter `{name}` left\nhelp: remove this option"),
            )
        };
        self.parameters.remove(self.position(&name.to_string()).ok_or_else(unknown)?);
        let (input, declared, _) = self.input_lifetime();
        let kind = replaced(kind, &|token, [before, after]| {
            let is_tick =
                |token: Option<&TokenTree>| token.is_some_and(|own| own.to_string() == "'");
            match token.to_string().as_str() {
                "&" if !is_tick(after) => Some(quote!(&#input)),
                "_" if is_tick(before) => input.clone().into_iter().last().map(Into::into),
                _ => None,
            }
        });
        if !declared.is_empty() && mentions(&kind, &|token| token == "__input") {
            self.parameters.insert(0, (input.clone(), input.clone()));
            self.input = Some(input);
        }
        for (_, parameter) in &mut self.parameters {
            substitute(parameter, name, &kind);
        }
        for argument in &mut self.arguments {
            substitute(argument, name, &kind);
        }
        substitute(&mut self.predicates, name, &kind);
        Ok(kind)
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.parameters.iter().position(|parameter| parameter.0.to_string() == name)
    }
}

/// What stands between `<` and `>`, if those come next.
fn without_defaults(stream: ParseStream<'_>) -> Result<TokenStream> {
    let (mut inside, mut depth, mut before) =
        (TokenStream::new(), usize::from(eat(stream, '<')), String::new());
    let mut in_default = false;
    while depth > 0 {
        let token: TokenTree = stream.parse()?;
        let text = token.to_string();
        depth = depth + usize::from(text == "<") - usize::from(text == ">" && before != "-");
        in_default =
            if depth == 1 && (text == "=" || text == ",") { text == "=" } else { in_default };
        if depth > 0 && !in_default {
            token.to_tokens(&mut inside);
        }
        before = text;
    }
    Ok(inside)
}
