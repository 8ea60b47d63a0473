//! Which way a pattern is searched. Every such choice is made in this file, from the shape of the
//! pattern alone; `docs/performance.md` has the same rules as a table.

use regular_dfa_runtime::search::program::{
    ANCHORED, BEHIND, FROM_END, INSIDE, LITERAL, SCOUTED, SPANS, TRIES,
};

use super::automata::{
    Budget, Source, append, head, is_anchored, kept, longest_failure, overflow_at_once,
};
use super::branches::Cuts;
use super::cuts::{Cut, cuts, ends_at_the_edge, lead_in, matched_bytes, only_word};
use super::determinize::{Mode, Order};
use super::probes::{Probes, share};
use super::spans::Spans;
use super::strands::{Strands, Walker, bytes_before};
use super::{Engine, Search, grams};
use crate::conversions::minimize::minimize;
use crate::conversions::thompson::thompson;
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::classes::fits_table;
use crate::matchers::simulation::{self, Program};
use crate::models::dfa::Dfa;
use crate::models::expr::Pattern;
use crate::models::nfa::Nfa;
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::limits::{SEARCH_CLASSES, SIMULATION_STATES};
use crate::{Context, Language, Result};

/// The first states of a table that is not kept: this many bytes, and so many for each node.
const HEAD_BYTES: (usize, usize) = (512, 8);
/// The least bytes of a table that is kept for a language which cannot be backtracked.
const LONGEST_BYTES: usize = 256 << 10;
/// For the automaton that reads back from a hit. Its cells must be single bytes.
const LEAD_IN: Budget = Budget(2 << 10);
/// The most states of the minimal DFA that is built only to make the search automata smaller.
const HELPER_STATES: usize = 20_000;
/// With failed tries no longer than this, a sweep is spare; behind a good filter, than the second.
/// Only targets with vectors get one then, and only within [`SPARE_SWEEP`].
const SHORT_FAILURE: (u32, u32) = (3, 40);
const SPARE_SWEEP: Budget = Budget(96);
/// Estimated cycles a byte: of a filter that could hardly be better, of one that is good, and of
/// one that is no faster than a table.
const SHARP: f64 = 0.24;
const GOOD: f64 = 0.8;
pub(super) const WEAK: f64 = 4.0;
/// A set with this share of a haystack's bytes keeps a try going for long.
const BROAD: f64 = 0.5;

/// Like [`super::build`], with a choice of engine.
pub fn build_with(
    language: &Language,
    longest: bool,
    engine: Engine,
    cx: &mut Context,
) -> Result<Search> {
    let (written, pattern) = (language.written(cx)?, language.pattern());
    let context = !written.looks().is_empty();
    let lengths = pattern.map_or((0, None), |pattern| pattern.expr.lengths(pattern.unit));
    let text = written.unit == Unit::Text;
    let empty_inside = language.unit() != written.unit
        && pattern.is_some_and(|pattern| pattern.expr.is_always_nullable());
    let mut search = Search { text, empty_inside, context, lengths, ..Search::default() };

    // One word needs no automaton.
    let mut walker = Walker::new(written);
    let strands = walker.strands(&written.starts, cx)?;
    (search.prefix, search.probes) = (strands.prefix(), Probes::choose(&strands));
    search.cost = search.probes.cost;
    if let Some(word) = only_word(written).filter(|_| engine == Engine::Best) {
        let length = word.len() as u32;
        return Ok(Search {
            strategy: LITERAL,
            prefix: word,
            lengths: (length, Some(length)),
            ..search
        });
    }

    let order = if longest || pattern.is_none() { Order::Longest } else { Order::First };
    let size = pattern.map_or(written.states(), |pattern| pattern.expr.size());
    let smaller = match order == Order::Longest && !context {
        true => cx.attempt(HELPER_STATES, |cx| language.as_held().minimal(cx)?.to_nfa(cx)),
        false => None,
    };
    let mut source = Source::new(
        smaller.as_ref().unwrap_or(written),
        pattern.filter(|_| smaller.is_none()),
        cx,
    )?;
    let lowered;
    let is_lowered = source.nfa.unit == Unit::Text
        && !fits_table(Unit::Text, &source.alphabet.partition.classes)
        && !written.has_unicode_look();
    if is_lowered {
        lowered = nfa_to_bytes(source.nfa, cx)?;
        source = Source::new(&lowered, None, cx)?;
    }
    let budget = match Budget::for_size(size, cx) {
        _ if engine == Engine::Table => Budget::ALL,
        Budget(bytes) if order == Order::Longest || is_lowered => {
            Budget((4 * bytes).clamp(LONGEST_BYTES, Budget::LARGE.0).max(bytes))
        }
        budget => budget,
    };
    let simulation = |cx: &mut Context| {
        simulation::of_search(language, order == Order::Longest, engine != Engine::Threads, cx)
    };
    let mut planner = Planner { search, source, order, engine, budget, size };
    let explored = planner.tries(&simulation, cx)?;

    let is_plain = engine == Engine::Best;
    planner.search.to_the_end = context && ends_at_the_edge(written);
    if context && is_plain && planner.search.dfa.as_ref().is_some_and(is_anchored) {
        planner.search = Search {
            strategy: ANCHORED,
            prefix: Vec::new(),
            probes: Probes::default(),
            cost: SHARP,
            ..planner.search
        };
        planner.search.gate = planner.inner_probes(written, &mut walker, cx)?.1;
        return Ok(planner.search);
    }
    if is_plain && planner.search.to_the_end {
        let backwards = planner.source.backwards(budget, cx)?;
        if let Some(dfa) = kept(backwards, budget, cx)? {
            planner.search = Search {
                strategy: FROM_END,
                helper: Some((dfa, true)),
                cost: SHARP,
                probes: Probes::default(),
                ..planner.search
            };
        }
    }
    if is_plain
        && planner.search.cost > GOOD / 4.0
        && let Some(spans) = pattern.and_then(Spans::of)
    {
        planner.search = Search {
            strategy: SPANS,
            spans: Some(spans),
            probes: Probes::default(),
            cost: GOOD,
            ..planner.search
        };
    }
    if planner.search.strategy == TRIES {
        planner.filter(written, &mut walker, strands, &explored, cx)?;
        if let Some(pattern) = pattern.filter(|_| planner.search.cost > GOOD) {
            cx.attempt(cx.max_states(), |cx| planner.filter_branches(pattern, cx));
        }
    }
    if planner.search.simulation.is_none() {
        planner.guard(explored, &simulation, cx)?;
    }
    // Without a good filter, a simulation would try every place. A scout needs far fewer states
    // than a sweep, since it does not care which match it finds.
    let Planner { mut search, source, .. } = planner;
    if search.simulation.is_some()
        && search.cost >= WEAK
        && search.confirmer.is_none()
        && !is_lowered
        && (search.lengths.0 > 0 || !context && !empty_inside)
    {
        let budget = Budget(budget.0.min(Budget::LARGE.0 / 2) * 2);
        if let Some(dfa) = kept(source.unanchored(Order::Earliest, budget, cx)?, budget, cx)? {
            let matched_bytes = matched_bytes(written);
            (search.probes, search.grams, search.gate) = Default::default();
            return Ok(Search {
                candidates: SCOUTED,
                helper: Some((dfa, context)),
                matched_bytes,
                cost: WEAK,
                ..search
            });
        }
    }
    search.cost = search.cost.min(2.0 * WEAK);
    Ok(search)
}

/// The automaton that reads back from a hit, if it is small.
fn reverse_of(lead_in: &Nfa, cx: &mut Context) -> Result<Option<Dfa>> {
    let dfa = Source::new(lead_in, None, cx)?.already_reversed(LEAD_IN, cx)?;
    Ok(kept(dfa, LEAD_IN, cx)?.filter(|dfa| dfa.states() < 256))
}

type MakeSimulation<'a> = &'a dyn Fn(&mut Context) -> Result<Program>;

struct Planner<'a> {
    search: Search,
    source: Source<'a>,
    order: Order,
    engine: Engine,
    budget: Budget,
    /// Of the pattern as written.
    size: usize,
}

impl Planner<'_> {
    /// The anchored automaton: whole if it is small, and else its first states with a simulation
    /// behind them. Gives all that was explored.
    fn tries(&mut self, simulation: MakeSimulation<'_>, cx: &mut Context) -> Result<Dfa> {
        let mode = Mode { order: self.order, anchored: true, backwards: false };
        let forced = matches!(self.engine, Engine::Backtracking | Engine::Threads);
        let explored = self.source.explore(mode, self.budget, cx)?;
        self.search.dfa =
            kept((explored.complete && !forced).then(|| explored.dfa.clone()), self.budget, cx)?;
        if self.search.dfa.is_some() {
            return Ok(explored.dfa);
        }
        match simulation(cx) {
            Ok(program) => self.search.simulation = Some(program),
            // What is too large to simulate can still have a DFA within the limits.
            Err(error) if self.budget.0 < Budget::ALL.0 => {
                self.budget = Budget::ALL;
                return self.tries(&|_| Err(error.clone()), cx);
            }
            Err(error) => return Err(error),
        }
        let states = match self.engine {
            Engine::Backtracking | Engine::Threads => 3,
            _ => {
                (HEAD_BYTES.0 + HEAD_BYTES.1 * self.size).min(Budget::LARGE.0)
                    / explored.dfa.classes.len()
                    + 8
            }
        };
        let mut head = head(&explored.dfa, states, self.search.context);
        if self.engine == Engine::Threads {
            head.starts[0] = overflow_at_once(&mut head, self.search.context);
        }
        let head = minimize(&head, cx)?;
        SEARCH_CLASSES.check(head.classes.len())?;
        self.search.dfa = Some(head);
        Ok(explored.dfa)
    }

    /// The cheapest way to find candidates.
    fn filter(
        &mut self,
        written: &Nfa,
        walker: &mut Walker<'_>,
        strands: Strands,
        explored: &Dfa,
        cx: &mut Context,
    ) -> Result<()> {
        let search = &mut self.search;
        if let Some(dfa) = search.dfa.as_ref().filter(|_| search.context && search.cost > SHARP) {
            let behind = Probes::choose(&strands.after(bytes_before(dfa)));
            if 1.5 * behind.cost < search.cost {
                (search.cost, search.probes, search.candidates) = (behind.cost, behind, BEHIND);
            }
        }
        if search.cost > GOOD / 2.0
            && let Some(grams) =
                grams::choose(explored, self.source.alphabet.has_looks, search.cost, cx)?
        {
            (search.cost, search.probes, search.candidates) = (grams.cost, Probes::default(), 0);
            search.grams = Some(grams);
        }
        let (inner, gate) = self.inner_probes(written, walker, cx)?;
        // Reading back, and trying each place on the way, makes a candidate dearer.
        if let Some((cut, probes)) = inner.filter(|(_, probes)| {
            self.search.cost > SHARP && 1.5 * probes.cost < self.search.cost.min(2.0 * WEAK)
        }) && let Some(dfa) = reverse_of(&lead_in(written, cut.state), cx)?
        {
            let search = &mut self.search;
            (search.cost, search.probes, search.grams) = (1.5 * probes.cost, probes, None);
            (search.candidates, search.helper) = (INSIDE, Some((dfa, false)));
        }
        if gate.sets != self.search.probes.sets {
            self.search.gate = gate;
        }
        Ok(())
    }

    /// A filter for the rarest part of each branch of a union, if that is cheaper.
    fn filter_branches(&mut self, pattern: &Pattern, cx: &mut Context) -> Result<()> {
        let Some(cuts) = Cuts::of(&pattern.expr) else { return Ok(()) };
        let (tails, to_beat) = (thompson(&cuts.tails, pattern.unit, cx)?, self.search.cost / 1.5);
        let mut probes = Probes::choose(&Walker::new(&tails).strands(&tails.starts, cx)?);
        let (mut cost, mut grams, mut confirmer) = (probes.cost, None, None);
        if cost > GOOD / 2.0 {
            let mode = Mode { order: Order::Longest, anchored: true, backwards: false };
            let budget = Budget(self.budget.0.min(Budget::LARGE.0 / 8));
            let explored = Source::new(&tails, None, cx)?.explore(mode, budget, cx)?.dfa;
            grams = grams::choose(&explored, false, cost, cx)?;
            let states = budget.0 / (2 * explored.classes.len() + 2);
            confirmer = kept(Some(head(&explored, states, false)), budget, cx)?;
        }
        if let Some(grams) = &grams {
            (cost, probes) = (grams.cost, Probes::default());
        }
        if cost < to_beat {
            let heads = thompson(&cuts.heads, pattern.unit, cx)?;
            let mut helper =
                reverse_of(&lead_in(&heads, heads.accepting().next().unwrap_or(0)), cx)?;
            if helper.is_none()
                && (confirmer.is_some() || cost < SHARP)
                && let Some(heads) = cuts.rough_heads(pattern.unit)
            {
                helper = reverse_of(&thompson(&heads, pattern.unit, cx)?, cx)?;
            }
            if let Some(dfa) = helper {
                let search = &mut self.search;
                (search.cost, search.probes, search.grams) = (cost, probes, grams);
                (search.candidates, search.helper, search.confirmer) =
                    (INSIDE, Some((dfa, false)), confirmer);
            }
        }
        Ok(())
    }

    /// The best probes inside a match; and for a gate, the best that a try would take long to reach.
    fn inner_probes(
        &self,
        written: &Nfa,
        walker: &mut Walker<'_>,
        cx: &mut Context,
    ) -> Result<(Option<(Cut, Probes)>, Probes)> {
        let (mut best, mut gate): (Option<(Cut, Probes)>, Probes) = Default::default();
        let (cuts, labels) = cuts(written);
        let is_broad = |set: &SymbolSet| share(set) >= BROAD;
        let broad_from = labels.iter().position(is_broad).unwrap_or(usize::MAX);
        // Skipping a run takes no longer than a gate would.
        let wants_gate = self.search.simulation.is_some()
            || self.search.dfa.as_ref().is_some_and(|dfa| dfa.states() > 4 * self.size.min(32));
        let wants_inner = self.search.cost > SHARP;
        for cut in cuts {
            let is_far = wants_gate && cut.labels > broad_from;
            if !is_far && !wants_inner {
                continue;
            }
            let probes = Probes::choose(&walker.strands(&[cut.state], cx)?);
            if is_far
                && probes.cost < GOOD
                && (gate.sets.is_empty() || probes.cost < 1.2 * gate.cost)
            {
                gate = probes.clone();
            }
            if best.as_ref().is_none_or(|(_, best)| probes.cost < best.cost) {
                best = Some((cut, probes));
            }
        }
        Ok((best, gate))
    }

    /// What keeps a whole anchored automaton linear, and fast where its tries keep failing.
    fn guard(&mut self, dfa: Dfa, simulation: MakeSimulation<'_>, cx: &mut Context) -> Result<()> {
        let search = &mut self.search;
        let failure = search.dfa.as_ref().and_then(|dfa| longest_failure(dfa, search.context));
        let short = if search.cost < GOOD { SHORT_FAILURE.1 } else { SHORT_FAILURE.0 };
        let is_spare =
            failure.is_some_and(|length| length <= short) && self.engine != Engine::Table;
        let is_literal = search.cost < SHARP && search.prefix.len() >= 4;
        let budget = match failure {
            _ if self.engine == Engine::Table => self.budget,
            // Text that repeats itself can still make every place a candidate.
            Some(_) if is_spare && search.strategy == TRIES && !is_literal => SPARE_SWEEP,
            Some(_) if is_spare => return Ok(()),
            Some(_) => {
                Budget(self.budget.0.min((256 + 4 * dfa.states().min(500)) * dfa.classes.len() / 2))
            }
            None => self.budget,
        };
        if let Some(sweep) = self.source.unanchored(self.order, budget, cx)?
            && let Some(backwards) =
                self.source.backwards(budget, cx)?.filter(|other| other.classes == dfa.classes)
        {
            let mut all = dfa.clone();
            append(&mut all, &sweep);
            append(&mut all, &backwards);
            if self.engine == Engine::Table {
                all.starts[0] = overflow_at_once(&mut all, search.context);
            }
            if let Some(all) =
                kept(Some(all), Budget(self.budget.0.saturating_mul(2).min(Budget::ALL.0)), cx)?
            {
                search.without_sweep = search.dfa.replace(all).filter(|_| is_spare);
                return Ok(());
            }
        }
        if failure.is_none() {
            match simulation(cx) {
                Ok(program) => search.simulation = Some(program),
                Err(_) if self.budget.0 < Budget::ALL.0 => {
                    self.budget = Budget::ALL;
                    return self.guard(dfa, &|_| Err(SIMULATION_STATES.error()), cx);
                }
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
}
