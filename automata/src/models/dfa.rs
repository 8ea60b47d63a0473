//! Deterministic automata over symbol classes.

use crate::models::nfa::{Label, Nfa, State, Tag};
use crate::models::symbols::{NO, SymbolSet, Unit, YES};
use crate::support::flat::{Interner, List, NONE, filled};
use crate::support::gather::{Gather, grouped, sorted_by};
use crate::{Context, Result};

/// The state that a missing move leads to. It never accepts and is not stored.
pub const DEAD: State = NONE;

/// In a tag, this bit marks a state that *asks* a question. It is entered in place of another state, and
/// its only moves, on [`NO`] and [`YES`], tell which. The number of the question stands above the lowest byte.
const ASKS: Tag = 1 << 30;

/// The tag of a state that asks the question with this number.
pub fn asking(question: u32) -> Tag {
    ASKS | question << 8
}

/// The number of the question that a state with this tag asks.
pub fn question_of(tag: Tag) -> Option<u32> {
    (ASKS..2 * ASKS).contains(&tag).then(|| (tag - ASKS) >> 8)
}

/// A DFA that lists only its live moves, so its size is that of what the pattern says.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// What its symbols are.
    pub unit: Unit,
    /// Disjoint sets of symbols. A symbol in none of them has no move.
    pub classes: Vec<SymbolSet>,
    /// One start state, possibly [`DEAD`]; a searcher has several.
    pub starts: Vec<State>,
    pub(crate) tags: List,
    /// The edges of state `s` are `first[s]..first[s + 1]`, in ascending order of class.
    pub(crate) first: List,
    pub(crate) class: List,
    pub(crate) target: List,
}

impl Dfa {
    /// An automaton without states.
    pub fn new(unit: Unit, classes: Vec<SymbolSet>) -> Self {
        let (tags, mut first, class, target) = <(List, List, List, List)>::default();
        first.push(0);
        Self { unit, classes, starts: Vec::new(), tags, first, class, target }
    }

    /// Adds an edge to the state that the next [`Self::finish_state`] makes.
    #[inline(always)]
    pub fn add_edge(&mut self, class: u32, to: State) {
        self.class.push(class);
        self.target.push(to);
    }

    /// Adds a state with the edges given since the last one.
    pub fn finish_state(&mut self, tag: Tag) {
        self.tags.push(tag);
        self.first.push(self.class.len as u32);
    }

    /// Adds a state with a target, possibly [`DEAD`], for each class.
    pub fn add_row(&mut self, targets: &[State], tag: Tag) {
        let mut class = 0;
        while class < targets.len() {
            if targets[class] != DEAD {
                self.add_edge(class as u32, targets[class]);
            }
            class += 1;
        }
        self.finish_state(tag);
    }

    /// Adds classes for [`NO`] and [`YES`], which have to be the last.
    pub fn add_answer_classes(&mut self) {
        self.classes.push(SymbolSet::one(NO));
        self.classes.push(SymbolSet::one(YES));
    }

    /// Adds a state with a tag from [`asking`], and with its targets on those classes.
    pub fn add_asking_state(&mut self, tag: Tag, targets: [State; 2]) {
        for (class, to) in (self.classes.len() as u32 - 2..).zip(targets) {
            if to != DEAD {
                self.add_edge(class, to);
            }
        }
        self.finish_state(tag);
    }

    /// The question of a state that asks one, and its targets on [`NO`] and [`YES`].
    pub fn question(&self, state: State) -> Option<(u32, [State; 2])> {
        Some((question_of(self.tag(state))?, [self.step(state, NO), self.step(state, YES)]))
    }

    /// Its classes without those of answers, which come last.
    pub fn symbol_classes(&self) -> &[SymbolSet] {
        let answers = self.classes.iter().rev().count_while(|class| class.first() >= Some(NO));
        &self.classes[..self.classes.len() - answers]
    }

    /// Whether any state asks a question.
    pub fn asks(&self) -> bool {
        self.symbol_classes().len() < self.classes.len()
    }

    /// The target of a state on each class.
    pub fn row(&self, state: State) -> Box<[State]> {
        let mut row = filled(DEAD, self.classes.len());
        let (mut edge, end) = self.span(state);
        while edge < end {
            row[self.class.items[edge] as usize] = self.target.items[edge];
            edge += 1;
        }
        row
    }

    /// The same automaton over other classes, each of which lies in one of its own or in none.
    pub(crate) fn with_classes(&self, classes: &[SymbolSet]) -> Self {
        let own = classes.iter().map_vec(|class| self.class_of(class.first()?));
        let mut finer =
            Self { starts: self.starts.clone(), ..Self::new(self.unit, classes.to_vec()) };
        for state in 0..self.states() as State {
            let row = self.row(state);
            let targets = own.iter().map(|class| class.map_or(DEAD, |class| row[class as usize]));
            finer.add_row(&targets.gather(), self.tag(state));
        }
        finer
    }

    /// Whether two minimal DFAs are one, and so have the same language.
    pub(crate) fn is_same_as(&self, other: &Self) -> bool {
        let is_same =
            |own: State| self.tag(own) == other.tag(own) && self.edges(own).eq(other.edges(own));
        (&self.classes, self.states()) == (&other.classes, other.states())
            && (0..self.states() as State).all(is_same)
    }

    /// The number of states, the dead one not counted.
    #[inline(always)]
    pub fn states(&self) -> usize {
        self.tags.len
    }

    /// The first start state.
    pub fn start(&self) -> State {
        self.starts[0]
    }

    /// The tag of a state.
    #[inline(always)]
    pub fn tag(&self, state: State) -> Tag {
        if state == DEAD { 0 } else { self.tags.items[state as usize] }
    }

    /// The indices of a state's edges.
    #[inline(always)]
    pub(crate) fn span(&self, state: State) -> (usize, usize) {
        if state == DEAD {
            return (0, 0);
        }
        (self.first.items[state as usize] as usize, self.first.items[state as usize + 1] as usize)
    }

    /// The class and target of each live move of a state.
    pub fn edges(&self, state: State) -> impl ExactSizeIterator<Item = (u32, State)> + '_ {
        let (first, end) = self.span(state);
        (first..end).map(|edge| (self.class.items[edge], self.target.items[edge]))
    }

    /// The moves of a state, grouped by target and ordered by their first classes.
    pub fn classes_by_target(&self, state: State) -> Vec<(State, Vec<u32>)> {
        let groups = grouped(&self.edges(state).map_vec(|(class, to)| (to, class)));
        sorted_by(&groups, &|(_, classes)| classes[0])
    }

    /// The symbols of some classes.
    pub fn symbols(&self, classes: &[u32]) -> SymbolSet {
        SymbolSet::union(classes.iter().map(|&class| &self.classes[class as usize]))
    }

    /// Whether its classes hold all that a haystack can, the edge and stray bytes too.
    pub(crate) fn has_every_symbol(&self) -> bool {
        self.symbol_classes().iter().map_sum(SymbolSet::len)
            > self.unit.universe().len() + usize::from(self.unit == Unit::Text)
    }

    /// Of one that starts with a step over the symbol next to it: leaves that out if it always leads to the same
    /// state, and tells whether it does.
    pub(crate) fn skip_context(&mut self) -> bool {
        let row = &self.row(self.start())[..self.symbol_classes().len()];
        let is_needless =
            self.has_every_symbol() && row[0] != DEAD && row.iter().all(|&to| to == row[0]);
        if is_needless {
            self.starts[0] = row[0];
        }
        is_needless
    }

    /// The class of a symbol.
    pub fn class_of(&self, symbol: u32) -> Option<u32> {
        self.classes.iter().position(|class| class.contains(symbol)).map(|class| class as u32)
    }

    /// The state after a symbol of a class. The moves of a state ascend by class.
    pub(crate) fn next(&self, state: State, class: u32) -> State {
        let (first, end) = self.span(state);
        let found = self.class.items[first..end].binary_search(&class);
        found.map_or(DEAD, |index| self.target.items[first + index])
    }

    /// The state after one symbol.
    pub fn step(&self, state: State, symbol: u32) -> State {
        let edge =
            self.edges(state).find(|&(class, _)| self.classes[class as usize].contains(symbol));
        edge.map_or(DEAD, |(_, to)| to)
    }

    /// The tag of the state that a word leads to.
    pub fn tag_of(&self, word: impl IntoIterator<Item = u32>) -> Tag {
        self.tag(word.into_iter().fold(self.start(), |state, symbol| self.step(state, symbol)))
    }

    /// Whether a word is accepted.
    pub fn accepts(&self, word: impl IntoIterator<Item = u32>) -> bool {
        self.tag_of(word) != 0
    }

    /// Whether there is a bound on the symbols that it can read without accepting.
    pub(crate) fn has_bounded_failure(&self) -> bool {
        let is_rejecting = |state| self.tag(state) == 0 || question_of(self.tag(state)).is_some();
        self.longest_path(&is_rejecting, &filled(1, self.classes.len())).is_some()
    }

    /// The heaviest path among the states that `include` picks, by the `weight` of each class,
    /// or `None` if they hold a cycle.
    pub fn longest_path(&self, include: &dyn Fn(State) -> bool, weight: &[u32]) -> Option<u32> {
        let states: Vec<State> = (0..self.states() as State).filter_vec(|&s| include(s));
        let mut waiting = filled(0, self.states());
        for &state in &states {
            for (_, to) in self.edges(state) {
                waiting[to as usize] += 1;
            }
        }
        let mut ready: Vec<State> =
            states.iter().copied().filter_vec(|&s| waiting[s as usize] == 0);
        let (mut length, mut done, mut longest) = (filled(0, self.states()), 0, 0);
        while let Some(state) = ready.pop() {
            done += 1;
            longest = longest.max(length[state as usize]);
            for (class, to) in self.edges(state).filter(|&(_, to)| include(to)) {
                let through = length[state as usize] + weight[class as usize];
                length[to as usize] = length[to as usize].max(through);
                waiting[to as usize] -= 1;
                if waiting[to as usize] == 0 {
                    ready.push(to);
                }
            }
        }
        (done == states.len()).then_some(longest)
    }

    /// The same automaton as an NFA, with one move for each pair of states. The empty language
    /// gets a start state, since a picture or a file needs one.
    pub fn to_nfa(&self, cx: &mut Context) -> Result<Nfa> {
        cx.charge(100 * self.states() + 25 * self.target.len)?;
        let mut nfa = Nfa::new(self.unit);
        let (mut known, mut labels) = (Interner::new(), Vec::new());
        for state in 0..self.states() as State {
            nfa.add_state();
            nfa.tags[state as usize] = self.tag(state);
            for (to, classes) in self.classes_by_target(state) {
                let label = known.sequence(&classes) as usize;
                if label == labels.len() {
                    labels.push(self.symbols(&classes));
                }
                nfa.add_move(state, Label::Symbols(labels[label].clone()), to);
            }
        }
        let start = if self.start() == DEAD { nfa.add_state() } else { self.start() };
        nfa.starts.push(start);
        nfa.check_size().map(|()| nfa)
    }

    /// The fewest symbols of a word of a minimal DFA, and the most if there is a bound. Without any
    /// word, both are 1.
    pub fn lengths(&self) -> (u32, Option<u32>) {
        self.shortest_length().map_or((1, Some(1)), |fewest| {
            (fewest, self.longest_path(&|_| true, &filled(1, self.classes.len())))
        })
    }

    /// The symbols of a shortest word, in a DFA that is numbered breadth first.
    pub fn shortest_length(&self) -> Option<u32> {
        let mut depths = filled(0, self.states());
        let mut reached = 1;
        for state in 0..self.states() {
            if self.tag(state as State) != 0 {
                return Some(depths[state]);
            }
            let (mut edge, end) = self.span(state as State);
            while edge < end {
                if self.target.items[edge] as usize == reached {
                    depths[reached] = depths[state] + 1;
                    reached += 1;
                }
                edge += 1;
            }
        }
        None
    }
}
