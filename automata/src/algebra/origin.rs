//! What a language remembers of the operation that made it, for the sake of its groups.

use crate::models::expr::Pattern;
use crate::support::gather::Gather;

/// An operation, by what it does with the groups of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// `concat`.
    Concat,
    /// `|`.
    Union,
    /// `&`.
    Intersection,
    /// `-`. Only its first operand matches anything.
    Difference,
    /// `star` and `repeat`, with the fewest and the most copies.
    Repeat(u32, Option<u32>),
    /// `!`, `^` and `reverse`, under which no group captures.
    Other,
}

impl Operation {
    /// Those of its operands that match a part of its words, so that their groups capture.
    pub(super) fn matching<T>(self, operands: &[T]) -> &[T] {
        match self {
            Self::Other => &[],
            Self::Difference => &operands[..1],
            _ => operands,
        }
    }
}

/// The groups of the regexes inside a language.
#[derive(Clone, Debug, Default)]
pub struct GroupNames {
    /// The distinct names of those that capture, from left to right.
    pub named: Vec<String>,
    /// The names of those that stand where no group captures.
    pub lost: Vec<String>,
    /// Whether one without a name stands where a named one would capture.
    pub has_unnamed: bool,
}

impl GroupNames {
    pub(super) fn of_pattern(pattern: &Pattern) -> Self {
        let mut this = Self { has_unnamed: pattern.groups.contains(&None), ..Self::default() };
        this.named.append(&mut pattern.groups.iter().filter_map_vec(Option::clone));
        this
    }

    pub(super) fn of_operation(operation: Operation, operands: &[Self]) -> Self {
        let mut this = Self::default();
        for (index, operand) in operands.iter().enumerate() {
            add(&operand.lost, &mut this.lost);
            if index >= operation.matching(operands).len() {
                add(&operand.named, &mut this.lost);
            } else {
                add(&operand.named, &mut this.named);
                this.has_unnamed |= operand.has_unnamed;
            }
        }
        this
    }
}

fn add(names: &[String], all: &mut Vec<String>) {
    for name in names {
        if !all.contains(name) {
            all.push(name.clone());
        }
    }
}
