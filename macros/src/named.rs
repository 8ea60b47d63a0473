//! `language!`.
//!
//! A procedural macro sees only its own input, so a name is a `macro_rules!` macro that hands its
//! definition on. A call that uses names first expands to a chain of those, of which the last is
//! `resume!` with the call's own tokens.
//!
//! A packed definition is `{ "FOLDER" [DEFINITIONS] TOKENS }`. It holds those that it uses, so
//! they need not be in scope where it is used, and the text of each file that it includes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{format_ident, quote};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::PATTERN_LENGTH;
use syn::parse::ParseStream;
use syn::{Error, LitStr, Token};

use crate::call::Call;
use crate::evaluate::Evaluator;
use crate::failure::{Failure, Place, Result};
use crate::input::include::manifest_folder;
use crate::input::options::Options;
use crate::input::text::frozen;
use crate::input::{self, Binding, Import, Source, eat};

pub struct Definition {
    pub bindings: Vec<Binding>,
    pub source: Source,
    pub options: Options,
}

impl Definition {
    fn parse(tokens: TokenStream) -> syn::Result<Self> {
        input::parse(tokens, |stream| {
            let (bindings, source, mut options) =
                (input::bindings(stream)?, input::language(stream)?, Options::default());
            options.parse_rest(stream, &["alphabet"])?;
            Ok(Self { bindings, source, options })
        })
    }

    /// The definition, those that it uses, and the folder of its crate.
    pub fn unpack(packed: &TokenTree) -> Option<(Self, Vec<TokenTree>, PathBuf)> {
        let TokenTree::Group(packed) = packed else { return None };
        let mut tokens = packed.stream().into_iter();
        let folder: LitStr = syn::parse2(tokens.next()?.into()).ok()?;
        let TokenTree::Group(definitions) = tokens.next()? else { return None };
        Some((
            Self::parse(tokens.collect()).ok()?,
            definitions.stream().into_iter().gather(),
            folder.value().into(),
        ))
    }

    pub fn imports(&self) -> Vec<Import> {
        input::imports(self.bindings.iter().map(|binding| &binding.1).chain([&self.source]))
    }
}

/// `ATTRIBUTES VISIBILITY NAME = BODY;`, with the `let` lines before it.
struct Line {
    lets: TokenStream,
    attributes: TokenStream,
    visibility: TokenStream,
    name: Ident,
    body: TokenStream,
}

fn lines(stream: ParseStream<'_>) -> syn::Result<Vec<Line>> {
    let (mut lets, mut lines) = (TokenStream::new(), Vec::new());
    let until_semicolon = || {
        let mut tokens = TokenStream::new();
        while !stream.is_empty() && !eat(stream, ';') {
            tokens.extend([stream.parse::<TokenTree>()?]);
        }
        Ok::<_, Error>(tokens)
    };
    while !stream.is_empty() {
        if stream.peek(Token![let]) {
            let binding = until_semicolon()?;
            lets.extend(quote!(#binding;));
            continue;
        }
        let (mut attributes, mut visibility) = (TokenStream::new(), TokenStream::new());
        while stream.peek(Token![#]) {
            attributes.extend([stream.parse::<TokenTree>()?, stream.parse()?]);
        }
        while !stream.is_empty()
            && !stream.peek2(Token![=])
            && visibility.clone().into_iter().count() < 2
        {
            visibility.extend([stream.parse::<TokenTree>()?]);
        }
        let name = stream.parse().ok().filter(|_| eat(stream, '='));
        let name = name.ok_or_else(|| {
            stream.error("expected a definition, such as `pub(crate) digit = regex(\"[0-9]\");`")
        })?;
        lines.push(Line {
            lets: lets.clone(),
            attributes,
            visibility,
            name,
            body: until_semicolon()?,
        });
    }
    Ok(lines)
}

pub fn expand(call: &Call) -> TokenStream {
    let (root, tokens) = call.split();
    match input::parse(tokens, lines).as_deref() {
        Ok([line]) if split_attributes(&line.attributes, &["cfg"]).0.is_empty() => {
            define(call, &root, line)
        }
        // Each gets a call of its own, in which those before it are names like any other.
        Ok(lines) => {
            let one = |Line { lets, attributes, visibility, name, body }: &Line| {
                let (conditions, others) = split_attributes(attributes, &["cfg"]);
                quote!(#conditions #root::__private::language! { #root #lets #others #visibility #name = #body; })
            };
            lines.iter().map(one).collect()
        }
        Err(error) => Failure::from(error.clone()).into_tokens(),
    }
}

/// The attributes that have one of these names, and the others.
fn split_attributes(attributes: &TokenStream, names: &[&str]) -> (TokenStream, TokenStream) {
    let (mut chosen, mut others) = (TokenStream::new(), TokenStream::new());
    for token in attributes.clone() {
        if let TokenTree::Group(group) = &token {
            let name =
                group.stream().into_iter().next().map(|name| name.to_string()).unwrap_or_default();
            if names.contains(&name.as_str()) { &mut chosen } else { &mut others }
                .extend(quote!(# #token));
        }
    }
    (chosen, others)
}

fn define(call: &Call, root: &TokenStream, line: &Line) -> TokenStream {
    let Line { lets, attributes, visibility, name, body } = line;
    let (folder, definitions) =
        (manifest_folder().to_string_lossy().into_owned(), &call.definitions);
    let definition = Definition::parse(quote!(#lets #body));
    if let Some(first_round) =
        definition.as_ref().ok().and_then(|definition| call.fetch(&definition.imports(), root))
    {
        return first_round;
    }
    let packed = definition.map_err(Failure::from).and_then(|definition| {
        let body = frozen(quote!(#lets #body))?;
        let packed = quote!({ #folder [#(#definitions)*] #body });
        check(call, root, name, &definition, &packed).map(|items| (packed, items))
    });
    // A mistake is reported here alone, so uses of the name get a harmless word.
    let (packed, items) =
        packed.unwrap_or_else(|failure| (quote!({ "" [] literal("\0") }), failure.into_tokens()));
    // The warnings are among the items, so that is where they are expected.
    let (expected, attributes) = split_attributes(attributes, &["expect"]);
    let allowed = split_attributes(&attributes, &["allow"]).0;
    // Exported macros share one name space, at the root of their crate.
    let mut hasher = DefaultHasher::new();
    (packed.to_string(), format!("{:?}", name.span())).hash(&mut hasher);
    let inner = format_ident!("__regular_language_{:016x}", hasher.finish());
    let export = (visibility.to_string() == "pub").then(|| quote!(#[macro_export]));
    let (d, misuse) = (
        Punct::new('$', Spacing::Alone),
        format!("`{name}!()` names a language, and stands only inside the macros of regular-dfa"),
    );
    quote! {
        #allowed #expected const _: () = { #items };
        #[doc(hidden)]
        #export
        macro_rules! #inner {
            (@fetch [[#d(#d next:tt)*] #d(#d later:tt)*] [#d(#d found:tt)*] #d(#d call:tt)*) => {
                #d(#d next)*! { @fetch [#d(#d later)*] [#d(#d found)* #packed] #d(#d call)* }
            };
            (#d(#d other:tt)*) => { ::core::compile_error! { #misuse } };
        }
        #attributes
        #[doc(inline)]
        #visibility use #inner as #name;
    }
}

fn check(
    call: &Call,
    root: &TokenStream,
    name: &Ident,
    definition: &Definition,
    packed: &TokenStream,
) -> Result<TokenStream> {
    Place::from(name.span()).blame(PATTERN_LENGTH.check(packed.to_string().len() / 4))?;
    let mut evaluator = Evaluator::new(
        root,
        Options::default().context(Caller::OtherMacro),
        &definition.imports(),
        &call.definitions,
    );
    evaluator.within(&definition.bindings, &definition.options, |this| {
        this.language(&definition.source)
    })?;
    Ok(evaluator.into_items())
}
