//! Thompson's construction: an expression becomes an ε-NFA.
//!
//! Each subexpression is built between an entry state, whose moves it alone decides, and an exit
//! state that it shares with what follows. A state therefore has one move that reads a symbol, or
//! ε-moves in the order that a leftmost-first search prefers them.

use std::rc::Rc;

use crate::conversions::empty_rounds::{Loop, end_on_empty_rounds};
use crate::models::expr::Expr;
use crate::models::look::Sense;
use crate::models::nfa::{Label, Nfa, Note, Question, Rank, State};
use crate::models::symbols::Unit;
use crate::support::flat::{Interner, NONE};
use crate::support::gather::Gather;
use crate::support::limits::NFA_SIZE;
use crate::{Context, Result};

/// The ε-NFA of `expr`, with one start state and one accepting state.
pub fn thompson(expr: &Expr, unit: Unit, cx: &mut Context) -> Result<Nfa> {
    annotated(expr, unit, Detail::default(), cx)
}

/// What to keep of an expression beside its language.
#[derive(Clone, Copy, Default)]
pub struct Detail<'a> {
    /// Whether to mark each *slot*. Group `g` opens at slot `2g - 2` and closes at the next.
    pub slots: &'a [bool],
    /// Whether a repetition of one symbol stays a single move, with a count beside it.
    pub counts: bool,
    /// Whether to mark the choices of lazy repetitions.
    pub laziness: bool,
}

impl<'a> Detail<'a> {
    /// Only the choices of lazy repetitions. An automaton that stands in an expression has to show them.
    pub const LAZINESS: Self = Self { slots: &[], counts: false, laziness: true };

    /// Only these slots.
    pub fn of_slots(slots: &'a [bool]) -> Self {
        Self { slots, ..Self::default() }
    }
}

/// The [`Detail::slots`] that mark only the group with this index, from 0.
pub fn slots_of_group(index: usize) -> Vec<bool> {
    (0..2 * index + 2).map_vec(|slot| slot / 2 == index)
}

/// Like [`thompson`], with the notes that `detail` asks for. Its language is that of the expression
/// only if no note is a count.
pub fn annotated(expr: &Expr, unit: Unit, mut detail: Detail<'_>, cx: &mut Context) -> Result<Nfa> {
    NFA_SIZE.check(expr.unfolded_size())?;
    let can_idle =
        |own: &Expr| matches!(own, Expr::Repeat { body, max: None, .. } if body.is_nullable());
    let loops = (expr.has_look_around() && expr.contains(&can_idle)).then(Vec::new);
    // A count hides whether anything was read.
    detail.counts &= loops.is_none();
    let (tasks, families, questions) = (Vec::new(), Interner::new(), Vec::new());
    let mut builder = Builder { nfa: Nfa::new(unit), detail, tasks, families, questions, loops };
    let (start, end) = (builder.nfa.add_state(), builder.nfa.add_state());
    builder.tasks.push((expr, start, end, Place { rank: Rank::NONE, depth: 0 }));
    while let Some((expr, entry, exit, place)) = builder.tasks.pop() {
        let size = builder.nfa.size();
        builder.build(expr, entry, exit, place, cx)?;
        builder.nfa.check_size()?;
        cx.charge(8 * (1 + builder.nfa.size() - size))?;
    }
    let mut nfa = builder.nfa;
    end_on_empty_rounds(&mut nfa, &builder.loops.unwrap_or_default(), cx)?;
    nfa.starts.push(start);
    nfa.tags[end as usize] = 1;
    Ok(nfa)
}

/// Where a subexpression stands: the family that those of its states derive from, and its rank in
/// each of the `depth` counted repetitions around it.
#[derive(Clone, Copy)]
struct Place {
    rank: Rank,
    depth: u32,
}

/// The states that a place can have: the one before it, the one after, and a choice to enter it.
const BEFORE: u32 = NONE - 1;
const AFTER: u32 = NONE - 2;
const CHOICE: u32 = NONE - 3;

struct Builder<'a> {
    nfa: Nfa,
    detail: Detail<'a>,
    /// Subexpressions still to build, each with its entry and exit.
    tasks: Vec<(&'a Expr, State, State, Place)>,
    families: Interner,
    /// The label of each question so far, which its copies share.
    questions: Vec<(&'a Rc<Expr>, Label)>,
    /// In a pattern with look-around, the loops so far whose body can read nothing.
    loops: Option<Vec<Loop>>,
}

impl<'a> Builder<'a> {
    fn build(
        &mut self,
        expr: &'a Expr,
        entry: State,
        exit: State,
        place: Place,
        cx: &mut Context,
    ) -> Result<()> {
        match expr {
            Expr::Symbols(symbols) => {
                self.nfa.add_move(entry, Label::Symbols(symbols.clone()), exit)
            }
            Expr::Look(look) => self.nfa.add_move(entry, Label::Look(look.clone()), exit),
            Expr::Question(sense, body) => {
                let label = self.question(*sense, body, cx)?;
                self.nfa.add_move(entry, label, exit);
            }
            Expr::Concat(parts) => {
                self.chain(parts.len() as u32, entry, exit, &mut |this, i| {
                    (&parts[i as usize], this.part(place, i))
                });
            }
            Expr::Union(parts) => {
                for (index, part) in (0..).zip(parts) {
                    let place = self.part(place, index);
                    let branch = self.ending_at(part, exit, place);
                    self.nfa.add_move(entry, Label::Epsilon, branch);
                }
            }
            Expr::Group(number, body) => self.group(*number, body, entry, exit, place),
            &Expr::Repeat { ref body, min, max, greedy } => match (&**body, max) {
                (Expr::Symbols(symbols), _) if self.detail.counts && !symbols.is_empty() => {
                    self.nfa.set_note(entry, Note::Count { min, max, greedy });
                    self.build(body, entry, exit, place, cx)?;
                }
                (_, None) => self.unbounded(body, min, greedy, (entry, exit), place),
                (_, Some(max)) => self.bounded(body, (min, max), greedy, (entry, exit), place),
            },
            Expr::Automaton { nfa, is_reversed, .. } => {
                self.automaton(nfa, *is_reversed, (entry, exit), place)
            }
        }
        Ok(())
    }

    fn question(&mut self, sense: Sense, body: &'a Rc<Expr>, cx: &mut Context) -> Result<Label> {
        cx.charge(self.questions.len())?;
        if let Some((_, label)) = self.questions.iter().find(|own| Rc::ptr_eq(own.0, body)) {
            return Ok(label.clone());
        }
        let label =
            Question::label(sense, thompson(body, self.nfa.unit, cx)?, body.lengths(Unit::Bytes).1);
        self.questions.push((body, label.clone()));
        Ok(label)
    }

    /// Each move of the automaton gets a state of its own, and leaving is the last choice.
    fn automaton(
        &mut self,
        own: &Nfa,
        is_reversed: bool,
        (entry, exit): (State, State),
        place: Place,
    ) {
        let first = self.nfa.states() as State;
        for role in 0..own.size() as u32 {
            let state = self.state(place, role);
            let is_wanted = match own.note(role) {
                Note::Slot(slot) => self.detail.slots.get(slot as usize) == Some(&true),
                Note::Lazy => self.detail.laziness && !is_reversed,
                _ => false,
            };
            if is_wanted {
                self.nfa.set_note(state, own.note(role));
            }
        }
        let mut add = |from: State, label: &Label, to: State| {
            let (from, to) = if is_reversed { (to, from) } else { (from, to) };
            self.nfa.add_move(from, label.clone(), to);
        };
        for (between, (from, m)) in (first + own.states() as State..).zip(own.all_moves()) {
            let labels = [&Label::Epsilon, &m.label];
            add(first + from, labels[usize::from(is_reversed)], between);
            add(between, labels[usize::from(!is_reversed)], first + m.to);
        }
        let (entry, exit) = if is_reversed { (exit, entry) } else { (entry, exit) };
        own.starts.iter().for_each(|start| add(entry, &Label::Epsilon, first + start));
        for end in own.accepting() {
            add(first + end, &Label::Epsilon, exit);
        }
    }

    fn group(
        &mut self,
        number: u32,
        body: &'a Expr,
        mut entry: State,
        mut exit: State,
        place: Place,
    ) {
        let (open, place) = (2 * number - 2, self.part(place, 0));
        if self.detail.slots.get(open as usize) == Some(&true) {
            let inside = self.state(place, BEFORE);
            self.nfa.set_note(entry, Note::Slot(open));
            self.nfa.add_move(entry, Label::Epsilon, inside);
            entry = inside;
        }
        if self.detail.slots.get(open as usize + 1) == Some(&true) {
            let inside = self.state(place, AFTER);
            self.nfa.set_note(inside, Note::Slot(open + 1));
            self.nfa.add_move(inside, Label::Epsilon, exit);
            exit = inside;
        }
        self.tasks.push((body, entry, exit, place));
    }

    fn bounded(
        &mut self,
        body: &'a Expr,
        (min, max): (u32, u32),
        greedy: bool,
        (entry, exit): (State, State),
        place: Place,
    ) {
        // From the last copy that must be taken, each accepts all that later ones do.
        let skippable = body.is_nullable() && !body.contains(&Expr::is_look);
        let first = if skippable { 0 } else { min.saturating_sub(1) };
        let family = if max - first > 1 { self.family(place) } else { None };
        let copy = |this: &mut Self, index: u32| match family {
            Some(family) if index >= first => family.ranked(index),
            _ => this.part(place, index),
        };
        // The optional copies nest, so that giving up always leads straight to the exit.
        let mut next = exit;
        for index in (min..max).rev() {
            let place = copy(self, index);
            let more = self.ending_at(body, next, place);
            next = if index == 0 { entry } else { self.state(place, CHOICE) };
            self.choose(next, more, exit, greedy);
        }
        if next != entry {
            self.chain(min, entry, next, &mut |this, index| (body, copy(this, index)));
        }
    }

    fn unbounded(
        &mut self,
        body: &'a Expr,
        min: u32,
        greedy: bool,
        (entry, exit): (State, State),
        place: Place,
    ) {
        // Each copy accepts all that earlier ones do.
        let family = if min > 1 { self.family(place) } else { None };
        let copy = |this: &mut Self, left: u32| match family {
            Some(family) => family.ranked(left),
            None => this.part(place, left),
        };
        let looping = copy(self, 0);
        if min == 0 && !body.is_nullable() {
            let again = self.ending_at(body, entry, looping);
            return self.choose(entry, again, exit, greedy);
        }
        // A body that matches ε must get to the choice after it, or a search would rank stopping
        // wrongly. So such a star is built as an optional plus.
        let after = self.state(looping, AFTER);
        let before = copy(self, 1);
        let last = if min == 1 { entry } else { self.state(before, AFTER) };
        let first = match &mut self.loops {
            Some(loops) if body.is_nullable() => {
                let first = self.nfa.add_state();
                loops.push(Loop { head: last, first, after, exit });
                first
            }
            _ => last,
        };
        self.tasks.push((body, first, after, looping));
        self.choose(after, last, exit, greedy);
        match min {
            0 => self.choose(entry, last, exit, greedy),
            1 => {}
            _ => self.chain(min - 1, entry, last, &mut |this, index| {
                (body, copy(this, min - 1 - index))
            }),
        }
    }

    /// `count` parts in a row.
    fn chain(
        &mut self,
        count: u32,
        entry: State,
        exit: State,
        part: &mut dyn FnMut(&mut Self, u32) -> (&'a Expr, Place),
    ) {
        if count == 0 {
            self.nfa.add_move(entry, Label::Epsilon, exit);
        }
        let mut from = entry;
        for index in 0..count {
            let (expr, place) = part(self, index);
            let to = if index + 1 == count { exit } else { self.state(place, AFTER) };
            self.tasks.push((expr, from, to, place));
            from = to;
        }
    }

    /// A new entry from which `expr` leads to `exit`.
    fn ending_at(&mut self, expr: &'a Expr, exit: State, place: Place) -> State {
        let entry = self.state(place, BEFORE);
        self.tasks.push((expr, entry, exit, place));
        entry
    }

    fn choose(&mut self, from: State, more: State, stop: State, greedy: bool) {
        if !greedy && self.detail.laziness {
            self.nfa.set_note(from, Note::Lazy);
        }
        for to in if greedy { [more, stop] } else { [stop, more] } {
            self.nfa.add_move(from, Label::Epsilon, to);
        }
    }

    fn state(&mut self, place: Place, role: u32) -> State {
        let (state, rank) = (self.nfa.add_state(), self.part(place, role).rank);
        self.nfa.set_rank(state, rank);
        state
    }

    /// The place of the part with this index.
    fn part(&mut self, mut place: Place, index: u32) -> Place {
        if place.depth > 0 {
            place.rank.family = self.families.sequence(&[place.rank.family, index]);
        }
        place
    }

    /// The place that the ranked copies of a repetition share, unless it is nested too deep.
    fn family(&mut self, Place { mut rank, depth }: Place) -> Option<Place> {
        let origin = if depth == 0 { self.families.len() as u32 } else { rank.family };
        rank.family = self.families.sequence(&[origin, NONE, depth]);
        (depth < Rank::DEPTH).then_some(Place { rank, depth: depth + 1 })
    }
}

impl Place {
    fn ranked(mut self, rank: u32) -> Self {
        self.rank.copies = self.rank.copies << Rank::BITS | u64::from(rank);
        self
    }
}
