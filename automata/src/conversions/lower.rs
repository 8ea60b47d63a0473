//! From text to bytes, for what has looks that must still see the text around a match.

use std::rc::Rc;

use crate::conversions::spell_boundaries::spell_boundaries;
use crate::conversions::thompson::thompson;
use crate::conversions::utf8::nfa_to_bytes;
use crate::models::expr::Expr;
use crate::models::look::Look;
use crate::models::look_around::look_around;
use crate::models::nfa::Nfa;
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// An automaton over text as one over bytes, with looks that still see the text around a match.
pub fn lower_with_looks(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    match nfa.has_unicode_look() {
        true => nfa_to_bytes(&spell_boundaries(nfa, cx)?, cx),
        false => nfa_to_bytes(nfa, cx),
    }
}

/// An expression over text as one over bytes, which keeps its Unicode word boundaries. `encodings` gives that of a class.
pub fn lowered(
    expr: &Expr,
    encodings: &dyn Fn(&SymbolSet, &mut Context) -> Result<Expr>,
    cx: &mut Context,
) -> Result<Expr> {
    let mut parts = Vec::new();
    for part in expr.parts() {
        parts.push(lowered(part, encodings, cx)?);
    }
    Ok(match expr.with_parts(parts) {
        Expr::Symbols(symbols) if !symbols.is_ascii() => encodings(&symbols, cx)?,
        Expr::Look(Look::Beside(own)) if !own.symbols.is_ascii() => {
            look_around(own.sense, &encodings(&own.symbols, cx)?)
        }
        Expr::Question(sense, body) => {
            Expr::Question(sense, Rc::new(lowered(&body, encodings, cx)?))
        }
        Expr::Automaton { nfa, is_reversed, outline } if nfa.unit == Unit::Text => {
            Expr::Automaton { nfa: Rc::new(lower_with_looks(&nfa, cx)?), is_reversed, outline }
        }
        other => other,
    })
}

/// An expression over text as one over bytes that a DFA can decide.
pub fn lowered_for_dfa(expr: &Expr, cx: &mut Context) -> Result<Expr> {
    let encodings =
        |symbols: &SymbolSet, cx: &mut Context| as_bytes(&Expr::Symbols(symbols.clone()), cx);
    spelt(&lowered(expr, &encodings, cx)?, cx)
}

/// An expression over text, as an automaton over bytes.
fn as_bytes(expr: &Expr, cx: &mut Context) -> Result<Expr> {
    Ok(Expr::embedded(lower_with_looks(&thompson(expr, Unit::Text, cx)?, cx)?))
}

/// An expression over bytes, with an automaton for each Unicode word boundary.
fn spelt(expr: &Expr, cx: &mut Context) -> Result<Expr> {
    Ok(match expr {
        Expr::Look(look) if look.is_unicode() => as_bytes(expr, cx)?,
        Expr::Question(sense, body) => Expr::Question(*sense, spelt(body, cx)?.into()),
        _ => expr.with_parts(expr.parts().iter().try_map_vec(|part| spelt(part, cx))?),
    })
}
