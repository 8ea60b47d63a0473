//! An anchor that can never hold: one that was meant as a symbol, as in `$GPGGA`, or that stands between two operands.

use regular_dfa_automata::Error;
use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::look::{Kind, Look};
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;

/// For a regex with an anchor that can never hold. `\z` and `\A` are no symbols, so a pattern that has only those
/// passes. So do `a^` and `$a`, the usual ways to say that nothing matches.
pub(super) fn in_regex(pattern: &str, expr: &Expr, has_calls: bool) -> Option<Error> {
    let (cause, help) = match pattern.len() {
        ..=2 => return None,
        _ if pattern.contains('$') && is_dead(expr, false) => (
            "`$` is an anchor for the end, so nothing matches where more must follow it",
            r"for the symbol, write `\$`, and for the end of a line, `(?m:$)`",
        ),
        _ if pattern.contains('^') && is_dead(&expr.reversed(), true) => (
            "`^` is an anchor for the start, so nothing matches where more must come before it",
            r"for the symbol, write `\^`, and for the start of a line, `(?m:^)`",
        ),
        _ if has_calls && has_dead(expr) => (
            "an anchor can never hold here, since it sees the text around the `(?&name)` that calls it",
            "take the anchors out of that language",
        ),
        _ => return None,
    };
    Some(Error::new(cause).help(help))
}

/// For a concatenation or a repetition, if that is what keeps an anchor of an operand from holding.
pub fn between_operands(expr: &Expr) -> Option<Error> {
    let is_dead = match expr {
        Expr::Repeat { body, max, .. } => {
            max.is_none_or(|max| max > 1)
                && !body.is_nullable()
                && (must_end(body, false) || must_end(body, true))
        }
        _ => has_dead(expr) && !expr.parts().iter().any(has_dead),
    };
    is_dead.then(|| {
        Error::new("an anchor can never hold between these operands, since it sees the text around its own")
            .help("take `^` and `$` out of the operands")
    })
}

fn has_dead(expr: &Expr) -> bool {
    is_dead(expr, false) || is_dead(&expr.reversed(), true)
}

/// Whether every match passes an anchor for the end of the text, or if `is_mirrored` for its start.
fn must_end(expr: &Expr, is_mirrored: bool) -> bool {
    match expr {
        Expr::Look(look) => Walk { is_mirrored, is_line: false, is_dead: false }.is_anchor(look),
        Expr::Union(parts) => parts.iter().all(|part| must_end(part, is_mirrored)),
        Expr::Repeat { min: 0, .. } => false,
        _ => expr.parts().iter().any(|part| must_end(part, is_mirrored)),
    }
}

fn is_dead(expr: &Expr, is_mirrored: bool) -> bool {
    [false, true].into_iter().any(|is_line| {
        let mut walk = Walk { is_mirrored, is_line, is_dead: false };
        walk.may_end(expr, true);
        walk.is_dead
    })
}

fn is_guarded_question(parts: &[Expr]) -> bool {
    matches!(parts, [guard, Expr::Question(..)] | [Expr::Question(..), guard] if guard.lengths(Unit::Bytes).1 == Some(0))
}

/// Goes through an expression from its end, for one kind of anchor.
struct Walk {
    /// Whether the expression is reversed, so that an anchor for the start acts as one for the end.
    is_mirrored: bool,
    /// Whether the anchor is for the end of a line, and not of the text.
    is_line: bool,
    is_dead: bool,
}

impl Walk {
    /// Whether the anchor could hold before `expr`, given whether it could after it.
    fn may_end(&mut self, expr: &Expr, after: bool) -> bool {
        match expr {
            Expr::Symbols(symbols) => {
                self.is_line && b"\r\n".iter().any(|&end| symbols.contains(end.into()))
            }
            Expr::Look(look) => {
                self.is_dead |= !after && self.is_anchor(look);
                after
            }
            // The guard of a question has a copy of its anchor, for a body that may read nothing before that.
            Expr::Concat(parts) if is_guarded_question(parts) => after,
            Expr::Union(parts) => parts.iter().filter_count(|part| self.may_end(part, after)) > 0,
            // Another copy may follow, and start with a line end.
            &Expr::Repeat { ref body, min, max, .. } => {
                self.may_end(body, after || self.is_line && max != Some(1)) || min == 0 && after
            }
            _ => expr.parts().iter().rfold(after, |after, part| self.may_end(part, after)),
        }
    }

    fn is_anchor(&self, look: &Look) -> bool {
        let look = if self.is_mirrored { look.mirrored() } else { look.clone() };
        let may_follow = |after: Kind| Kind::ALL.iter().any(|&before| look.may_hold(before, after));
        !may_follow(Kind::Other)
            && !may_follow(Kind::AsciiWord)
            && may_follow(Kind::LineFeed) == self.is_line
    }
}
