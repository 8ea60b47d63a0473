//! A `$` or a `^` that was meant as a symbol, as in `$GPGGA`, and so can never hold.

use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::look::{Kind, Look};
use regular_dfa_automata::support::gather::Gather;

const DOLLAR: &str = r"`$` is an anchor for the end, so nothing matches where more must follow it; for the symbol, write `\$`, and for the end of a line, `(?m:$)`. If that is meant, write `\z`";
const CARET: &str = r"`^` is an anchor for the start, so nothing matches where more must come before it; for the symbol, write `\^`, and for the start of a line, `(?m:^)`. If that is meant, write `\A`";
const CALLED: &str = "an anchor can never hold here: a regex that `(?&name)` calls stands as if it were written in its place, so its `^` and `$` are the ends of the whole text; take them out of it";

/// The warning for a regex with an anchor that can never hold. `\z` and `\A` are no symbols, so a
/// pattern that has only those passes. So do `a^` and `$a`, the usual ways to say that nothing matches.
pub fn dead_anchor(pattern: &str, expr: &Expr) -> Option<&'static str> {
    if pattern.len() <= 2 {
        return None;
    }
    if pattern.contains('$') && is_dead(expr, false) {
        return Some(DOLLAR);
    }
    (pattern.contains('^') && is_dead(&expr.reversed(), true)).then_some(CARET)
}

/// The same for a regex with calls, whose own anchors can all hold.
pub fn dead_in_call(expr: &Expr) -> Option<&'static str> {
    (is_dead(expr, false) || is_dead(&expr.reversed(), true)).then_some(CALLED)
}

fn is_dead(expr: &Expr, is_mirrored: bool) -> bool {
    [false, true].into_iter().any(|is_line| {
        let mut walk = Walk { is_mirrored, is_line, is_dead: false };
        walk.may_end(expr, true);
        walk.is_dead
    })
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
