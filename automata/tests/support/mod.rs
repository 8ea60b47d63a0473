//! What the property tests, the kernel tests and the fuzzers share.

#![allow(dead_code, reason = "each of those uses a part")]

pub mod load;
pub mod oracle;
pub mod stream;

use regular_dfa_automata::layout::{Kernel, Plan};
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Context, Language};

pub const PLANS: [Plan; 10] = [
    Plan::Best,
    Plan::Portable,
    Plan::Only(Kernel::Walk),
    Plan::Only(Kernel::Fixed),
    Plan::Only(Kernel::Shift),
    Plan::Only(Kernel::Shuffle),
    Plan::Only(Kernel::Pairs),
    Plan::Only(Kernel::Stride),
    Plan::Only(Kernel::Loops),
    Plan::Only(Kernel::Lanes),
];

/// A portable simulation has no lazy DFA, so it is the PikeVM.
pub const ENGINES: [(Engine, Plan); 8] = [
    (Engine::Best, Plan::Best),
    (Engine::Best, Plan::Portable),
    (Engine::Table, Plan::Best),
    (Engine::Table, Plan::Portable),
    (Engine::SmallTable, Plan::Portable),
    (Engine::Simulation, Plan::Best),
    (Engine::Simulation, Plan::Portable),
    (Engine::SmallCache, Plan::Best),
];

pub fn cx() -> Context {
    Context::default()
}

pub fn regex(pattern: &str) -> Language {
    let unit = if pattern.starts_with("(?-u)") { Unit::Bytes } else { Unit::Text };
    regular_dfa_syntax::read::regex::language(pattern, unit, &mut cx())
        .unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

pub fn textbook(pattern: &str) -> Language {
    regular_dfa_syntax::read::textbook::language(pattern, &mut cx())
        .unwrap_or_else(|error| panic!("{pattern}: {error}"))
}

/// A seeded source of numbers, for inputs too long to shrink.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }
}
