//! Random patterns with look-around, as trees that share nothing with the parser.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

#[derive(Clone, Debug)]
pub enum Tree {
    /// A word, a class or an anchor, which matches in at most one way.
    Atom(&'static str),
    Concat(Vec<Tree>),
    Union(Vec<Tree>),
    Group(Box<Tree>),
    Repeat(Box<Tree>, Count, Greed),
    /// With whether it looks behind, and whether it is negated.
    Around(Box<Tree>, bool, bool),
}

pub type Count = (usize, Option<usize>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Greed {
    Greedy,
    Lazy,
    Possessive,
    /// The same, spelt `(?>…)`.
    Atomic,
}

/// A tree, and the flags that its text starts with.
#[derive(Clone)]
pub struct Pattern(pub &'static str, pub Tree);

impl Pattern {
    pub fn is_over_bytes(&self) -> bool {
        self.0.starts_with("(?-u)")
    }

    pub fn text(&self) -> String {
        format!("{}{}", self.0, self.1.text())
    }
}

impl std::fmt::Debug for Pattern {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text())
    }
}

impl Tree {
    fn text(&self) -> String {
        let texts = |parts: &[Tree]| Vec::from_iter(parts.iter().map(Tree::text));
        match self {
            Self::Atom(text) => text.to_string(),
            Self::Concat(parts) => texts(parts).concat(),
            Self::Union(parts) => format!("(?:{})", texts(parts).join("|")),
            Self::Group(body) => format!("({})", body.text()),
            Self::Around(body, is_behind, is_negated) => {
                format!(
                    "(?{}{}{})",
                    if *is_behind { "<" } else { "" },
                    if *is_negated { '!' } else { '=' },
                    body.text()
                )
            }
            Self::Repeat(body, (min, max), greed) => {
                let (body, count) = (
                    body.text(),
                    format!("{{{min},{}}}", max.map_or(String::new(), |max| max.to_string())),
                );
                match greed {
                    Greed::Greedy => format!("(?:{body}){count}"),
                    Greed::Lazy => format!("(?:{body}){count}?"),
                    Greed::Possessive => format!("{body}{count}+"),
                    Greed::Atomic => format!("(?>{body}{count})"),
                }
            }
        }
    }

    pub fn parts(&self) -> &[Tree] {
        match self {
            Self::Atom(_) => &[],
            Self::Concat(parts) | Self::Union(parts) => parts,
            Self::Group(body) | Self::Repeat(body, ..) | Self::Around(body, ..) => {
                std::slice::from_ref(body)
            }
        }
    }

    pub fn groups(&self) -> usize {
        usize::from(matches!(self, Self::Group(_)))
            + self.parts().iter().map(Self::groups).sum::<usize>()
    }

    /// As the body of a look-around may be: without groups, and if it is `bounded` with a most for each count.
    fn as_body(&self, bounded: bool) -> Self {
        let all = |parts: &[Tree]| parts.iter().map(|part| part.as_body(bounded)).collect();
        match self {
            Self::Atom(_) | Self::Around(..) => self.clone(),
            Self::Concat(parts) => Self::Concat(all(parts)),
            Self::Union(parts) => Self::Union(all(parts)),
            Self::Group(body) => body.as_body(bounded),
            Self::Repeat(body, (min, max), greed) => Self::Repeat(
                body.as_body(bounded).into(),
                (*min, max.or(bounded.then_some(min + 2))),
                *greed,
            ),
        }
    }
}

/// What trees are made of.
#[derive(Clone, Copy)]
pub struct Parts {
    pub flags: &'static str,
    /// Single symbols and classes.
    pub symbols: &'static [&'static str],
    pub others: &'static [&'static str],
}

/// These mean the same in PCRE2.
pub const TEXT: Parts = Parts {
    flags: "",
    symbols: &["a", "a", "b", "b", " ", "é", "[ab]", "[^a]", "[é☃]", ".", r"\w", r"\S", r"\n"],
    others: &["ab", "ba", "aé", "", r"\A", r"\z", r"\b", r"\B", "(?m:$)"],
};

pub const BYTES: Parts = Parts {
    flags: "(?-u)",
    symbols: &["a", "a", "b", " ", r"\xC3", r"[\x80-\xFF]", "[^a]", ".", r"\w", "(?u:[é☃])"],
    others: &["ab", "", "^", "$", r"\b"],
};

/// Over bytes, but with only whole characters.
pub const CHARACTERS: Parts = Parts {
    flags: "(?-u)",
    symbols: &["a", "b", "(?u:é)", "(?u:[^a])", "(?u:[é☃b])"],
    others: &["ab", "", "$"],
};

/// Words that a prefilter can look for.
pub const WORDS: Parts = Parts {
    flags: "",
    symbols: &["a", "[ab]", "[ab]", "[ab ]", r"\w", ".", "x", "!"],
    others: &["xy", "xy", "yx!", "(?i:xk)", "xя", "ab ", r"\b", "(?m:^)"],
};

fn around(body: impl Strategy<Value = Tree>) -> impl Strategy<Value = Tree> {
    (body, any::<bool>(), proptest::bool::weighted(0.4)).prop_map(
        |(body, is_behind, is_negated)| {
            Tree::Around(body.as_body(is_behind).into(), is_behind, is_negated)
        },
    )
}

fn tree(parts: Parts, depth: u32) -> impl Strategy<Value = Tree> + Clone {
    let count = || {
        select(
            &[
                (0, None),
                (0, None),
                (1, None),
                (1, None),
                (0, Some(1)),
                (2, Some(2)),
                (1, Some(3)),
                (2, None),
            ][..],
        )
    };
    let symbol = || select(parts.symbols).prop_map(Tree::Atom);
    let repeated = (
        symbol(),
        count(),
        select(
            &[Greed::Greedy, Greed::Greedy, Greed::Greedy, Greed::Possessive, Greed::Atomic][..],
        ),
    );
    let leaf = prop_oneof![
        5 => symbol(),
        3 => select(parts.others).prop_map(Tree::Atom),
        3 => repeated.prop_map(|(body, count, greed)| Tree::Repeat(body.into(), count, greed)),
    ];
    leaf.prop_recursive(depth, 12, 3, move |inner| {
        prop_oneof![
            4 => vec(inner.clone(), 2..4).prop_map(Tree::Concat),
            2 => vec(inner.clone(), 2..4).prop_map(Tree::Union),
            2 => inner.clone().prop_map(|body| Tree::Group(body.into())),
            2 => (inner.clone(), count(), select(&[Greed::Greedy, Greed::Lazy][..]))
                .prop_map(|(body, count, greed)| Tree::Repeat(body.into(), count, greed)),
            4 => around(inner),
        ]
    })
}

/// It has a look-around at least once, between two trees.
pub fn pattern(parts: Parts) -> impl Strategy<Value = Pattern> {
    let side = move || proptest::option::weighted(0.7, tree(parts, 3));
    (side(), around(tree(parts, 3)), side(), proptest::option::weighted(0.2, tree(parts, 2)))
        .prop_map(move |(before, look, after, other)| {
            let own = Tree::Concat(before.into_iter().chain([look]).chain(after).collect());
            Pattern(parts.flags, other.map_or(own.clone(), |other| Tree::Union(vec![own, other])))
        })
}
