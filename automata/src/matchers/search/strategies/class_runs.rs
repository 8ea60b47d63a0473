//! Patterns that repeat one class, alone or between two boundaries.

use regular_dfa_format::kernels::class_runs::{
    BOUNDED, EACH_RUN, FEWEST, FIRST_LEAD, MEMBERS, MOST, WIDE,
};

use crate::layout::classes::{ClassMap, fits_table, stepped_unit};
use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::models::expr::Expr;
use crate::models::look::surroundings;
use crate::models::symbols::{EDGE, SymbolSet, Unit};

pub(in crate::matchers::search) struct ClassRuns {
    unit: Unit,
    /// The members, and the other symbols that make no boundary with them.
    classes: [SymbolSet; 2],
    counts: (u32, Option<u32>),
    is_bounded: bool,
}

impl ClassRuns {
    pub(in crate::matchers::search) fn new(analysis: &Analysis<'_>) -> Option<Self> {
        let is_plain = !analysis.nfa.decodes_for_looks() && !analysis.nfa.has_look_around();
        let pattern = analysis.language.pattern().filter(|_| is_plain)?;
        let (repeated, looks) = match pattern.expr.factors()[..] {
            [repeated] => (repeated, None),
            [Expr::Look(left), repeated, Expr::Look(right)] => (repeated, Some((left, right))),
            _ => return None,
        };
        let (body, counts) = match repeated {
            &Expr::Repeat { ref body, min: min @ 1.., max, greedy: true } => (&**body, (min, max)),
            _ => (repeated, (1, Some(1))),
        };
        let [Expr::Symbols(members)] = body.factors()[..] else { return None };
        let mut blockers = SymbolSet::union([]);
        if let Some((left, right)) = looks {
            let kinds = surroundings(pattern.unit, &[left, right]);
            let mut inside = kinds.iter().filter(|kind| !kind.1.intersect(members).is_empty());
            let first = inside.clone().next()?.0;
            for (beside, symbols) in &kinds {
                let holds = left.may_hold(*beside, first);
                let differs = |&(kind, _): &_| {
                    left.may_hold(*beside, kind) != holds || right.may_hold(kind, *beside) != holds
                };
                if inside.clone().any(differs) {
                    return None;
                }
                if !holds {
                    blockers = SymbolSet::union([&blockers, symbols]);
                }
            }
            if blockers.contains(EDGE) || inside.any(|kind| !kind.1.subtract(&blockers).is_empty())
            {
                return None;
            }
        }
        let classes = [members.clone(), blockers.subtract(members)];
        let unit = stepped_unit(pattern.unit, &classes);
        fits_table(unit, &classes).then_some(Self {
            unit,
            classes,
            counts,
            is_bounded: looks.is_some(),
        })
    }

    pub(super) fn image(&self, plan: Plan) -> Image {
        let (mut image, mut set) = (Image::default(), vec![0; 32]);
        ClassMap::new(self.unit, &self.classes).write(plan != Plan::Portable, &mut image);
        for byte in self.classes[0].iter().take_while(|&symbol| symbol < 0x80) {
            set[byte as usize % 16] |= 1 << (byte / 16);
            set[16 + byte as usize / 16] = 1 << (byte / 16);
        }
        if self.unit == Unit::Text && !self.classes[0].is_ascii() {
            set.resize(32 + 16 * usize::from(0xE0 - FIRST_LEAD), 0);
            for code in self.classes[0].intersect(&SymbolSet::range(0x80, 0x7FF)).iter() {
                set[16 * (code as usize / 64) + code as usize % 16] |= 1 << (code / 16 % 4);
            }
            // Some sequences after 0xE0 and 0xED are malformed.
            for lead in 0..16 {
                let page =
                    self.classes[0].intersect(&SymbolSet::range(lead << 12, lead << 12 | 0xFFF));
                set.push(match page.len() {
                    _ if lead == 0 || lead == 0xD => 0,
                    0 => 1,
                    0x1000 => 3,
                    _ => 0,
                });
            }
        }
        image.put(MEMBERS, if plan == Plan::Portable { &[] } else { &set });
        image.set(FEWEST, self.counts.0);
        image.set(MOST, self.counts.1.unwrap_or(u32::MAX));
        image.set(EACH_RUN, self.counts == (1, None) && self.classes[1].is_empty());
        image.set(WIDE, !self.classes[0].is_ascii());
        image.set(BOUNDED, self.is_bounded);
        image
    }
}
