//! The struct or enum under a derive.
//!
//! It is read token by token, since syn's syntax tree would double syn's build time.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::support::gather::Gather;
use syn::parse::ParseStream;
use syn::{Error, Result, Token};

use super::generics::Generics;
use super::shape::Shape;
use super::tokens::{flattened, list};
use crate::parse::joined;
use crate::parse::{self, eat, until_comma};

pub struct Item {
    pub name: Ident,
    pub visibility: TokenStream,
    pub is_enum: bool,
    pub attributes: Attributes,
    pub generics: Generics,
    /// A struct is its own one variant, without attributes.
    pub variants: Vec<Variant>,
}

/// The inside of each `#[regular(…)]`.
pub type Attributes = Vec<TokenStream>;

pub struct Variant {
    pub name: Ident,
    pub attributes: Attributes,
    pub fields: Vec<Field>,
}

pub struct Field {
    /// `None` in a tuple.
    pub name: Option<Ident>,
    pub kind: TokenStream,
    pub span: Span,
    pub attributes: Attributes,
}

impl Item {
    pub fn parse(tokens: TokenStream) -> Result<Self> {
        parse::parse(tokens, |stream| {
            let attributes = attributes(stream)?;
            let ((), visibility) = parse::spelt(stream, visibility)?;
            let visibility = joined(&flattened(visibility));
            let (keyword, span) = parse::name(stream, "expected a struct or an enum")?;
            if keyword != "enum" && keyword != "struct" {
                return Err(Error::new(span, "expected a struct or an enum"));
            }
            let (name, is_enum): (Ident, _) = (stream.parse()?, keyword == "enum");
            let mut generics = Generics::parse(stream)?;
            let mut body = group(stream, Delimiter::Parenthesis)?;
            if stream.parse::<Option<Token![where]>>()?.is_some() {
                let mut tokens: Vec<TokenTree> =
                    stream.parse::<TokenStream>()?.into_iter().gather();
                body = body.or(match tokens.pop() {
                    Some(TokenTree::Group(group)) => Some((Delimiter::Brace, group.stream())),
                    _ => None,
                });
                let has_comma = tokens.last().is_none_or(|last| last.to_string() == ",");
                generics.predicates = joined(&tokens);
                if !has_comma {
                    generics.predicates.extend(quote!(,));
                }
            }
            let body = body.or(group(stream, Delimiter::Brace)?);
            eat(stream, ';');
            let variants = match (is_enum, body) {
                (true, Some((_, body))) => list(body, variant)?,
                (_, body) => vec![Variant {
                    name: name.clone(),
                    attributes: Vec::new(),
                    fields: fields(body)?,
                }],
            };
            Ok(Self { name, visibility, is_enum, attributes, generics, variants })
        })
    }

    /// The type, with its parameters.
    pub fn kind(&self) -> TokenStream {
        let (name, arguments) = (&self.name, &self.generics.arguments);
        quote!(#name<#(#arguments,)*>)
    }

    /// An expression for a variant with these values in its fields.
    pub fn construct(&self, variant: &Variant, values: &[TokenStream]) -> TokenStream {
        let name = &variant.name;
        let path = if self.is_enum { quote!(Self::#name) } else { quote!(Self) };
        match variant.fields.first().map(|field| field.name.is_some()) {
            Some(false) => quote!(#path(#(#values),*)),
            _ => {
                let names = variant.fields.iter().map(|field| &field.name);
                quote!(#path { #(#names: #values),* })
            }
        }
    }
}

impl Field {
    /// Its name without `r#`, or its number.
    pub fn label(&self, index: usize) -> String {
        self.name.as_ref().map_or_else(
            || index.to_string(),
            |name| name.to_string().trim_start_matches("r#").to_owned(),
        )
    }

    pub fn shape(&self) -> Shape {
        Shape::of(&self.kind)
    }
}

fn group(
    stream: ParseStream<'_>,
    delimiter: Delimiter,
) -> Result<Option<(Delimiter, TokenStream)>> {
    stream.step(|cursor| {
        Ok(cursor.group(delimiter).map_or((None, *cursor), |(inside, _, rest)| {
            (Some((delimiter, inside.token_stream())), rest)
        }))
    })
}

fn attributes(stream: ParseStream<'_>) -> Result<Attributes> {
    let mut all = Vec::new();
    while eat(stream, '#') {
        let (span, inside) = (
            stream.span(),
            group(stream, Delimiter::Bracket)?
                .unwrap_or((Delimiter::Bracket, TokenStream::new()))
                .1,
        );
        let tokens = flattened(inside.clone());
        match &tokens[..] {
            [TokenTree::Ident(name), TokenTree::Group(arguments)] if name == "regular" => {
                all.push(arguments.stream())
            }
            [TokenTree::Ident(name), ..] if name == "regular" => {
                return Err(Error::new(span, "expected `#[regular(…)]`"));
            }
            _ => {}
        }
    }
    Ok(all)
}

fn visibility(stream: ParseStream<'_>) -> Result<()> {
    stream.step(|cursor| {
        let empty = cursor.group(Delimiter::None).filter(|(inside, ..)| inside.eof());
        let Some((_, rest)) = cursor.ident().filter(|(word, _)| word == "pub") else {
            return Ok(((), empty.map_or(*cursor, |(.., rest)| rest)));
        };
        // In `pub (u8, u8)` the brackets are the type.
        let restricts = |inside: syn::buffer::Cursor<'_>| {
            inside.ident().is_some_and(|(word, after)| {
                word == "in"
                    || after.eof() && ["crate", "super", "self"].iter().any(|own| word == own)
            })
        };
        Ok((
            (),
            rest.group(Delimiter::Parenthesis)
                .filter(|(inside, ..)| restricts(*inside))
                .map_or(rest, |(.., rest)| rest),
        ))
    })
}

fn variant(stream: ParseStream<'_>) -> Result<Variant> {
    let attributes = attributes(stream)?;
    visibility(stream)?;
    let name = stream.parse()?;
    let body = group(stream, Delimiter::Parenthesis)?.or(group(stream, Delimiter::Brace)?);
    until_comma(stream, false)?;
    Ok(Variant { name, attributes, fields: fields(body)? })
}

fn fields(body: Option<(Delimiter, TokenStream)>) -> Result<Vec<Field>> {
    let Some((delimiter, tokens)) = body else { return Ok(Vec::new()) };
    list(tokens, |stream| {
        let attributes = attributes(stream)?;
        visibility(stream)?;
        let (span, name) =
            (stream.span(), (delimiter == Delimiter::Brace).then(|| stream.parse()).transpose()?);
        if name.is_some() {
            stream.parse::<Token![:]>()?;
        }
        Ok(Field { name, kind: until_comma(stream, true)?, span, attributes })
    })
}
