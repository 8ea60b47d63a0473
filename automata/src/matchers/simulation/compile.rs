//! From an NFA to the instructions of a program.

use regular_dfa_format::simulation::program::{
    ASK, GREEDY, Instruction, LAZY, LOOK, MATCH, SAVE, SPLIT, SYMBOL, UNBOUNDED,
};

use crate::Result;
use crate::conversions::alphabet::Alphabet;
use crate::models::look::{Kind, Look};
use crate::models::nfa::{Label, Nfa, Note, State};
use crate::support::flat::{Interner, List, Marks, NONE, filled};
use crate::support::gather::{Gather, number_in};
use crate::support::limits::SIMULATION_STATES;

/// The instructions that are followed to learn which classes a path can start with.
const GUARD_EFFORT: usize = 48;

/// A bit for each class.
type Set = [u32; 8];

pub(super) struct Code<'a> {
    pub(super) instructions: Vec<Instruction>,
    pub(super) entry: u16,
    pub(super) states: usize,
    /// Each is a [`Set`].
    pub(super) sets: Interner,
    pub(super) looks: Vec<&'a Look>,
}

pub(super) fn compile<'a>(source: &'a Nfa, alphabet: &'a Alphabet) -> Result<Code<'a>> {
    let mut compiler =
        Compiler { source, alphabet, code: Vec::new(), sets: Interner::new(), looks: Vec::new() };
    compiler.translate()?;
    let entry = sort(&mut compiler.code);
    let states = number_counts(&mut compiler.code)?;
    compiler.add_guards();
    compiler.mark_endless();
    Ok(Code {
        instructions: compiler.code,
        entry,
        states,
        sets: compiler.sets,
        looks: compiler.looks,
    })
}

struct Compiler<'a> {
    source: &'a Nfa,
    alphabet: &'a Alphabet,
    code: Vec<Instruction>,
    sets: Interner,
    looks: Vec<&'a Look>,
}

impl Compiler<'_> {
    /// The state that does what `state` does, past those that only pass on.
    fn resolve(&self, mut state: State) -> State {
        for _ in 0..GUARD_EFFORT {
            match &self.source.moves[state as usize][..] {
                [only]
                    if only.label == Label::Epsilon
                        && self.source.note(state) == Note::None
                        && self.source.tags[state as usize] == 0 =>
                {
                    state = only.to
                }
                _ => break,
            }
        }
        state
    }

    /// Writes the instructions, the entry first.
    fn translate(&mut self) -> Result<()> {
        let nfa = self.source;
        let mut first_letter = List::default();
        let mut letters = 0;
        for state in 0..nfa.states() as State {
            first_letter.push(letters);
            letters += nfa.letter_moves(state).count() as u32;
        }
        // Each state that is reached gets an instruction at once, which is filled in later.
        let (mut index_of, mut queue) = (filled(NONE, nfa.states()), Vec::new());
        let mut index = |this: &mut Self, queue: &mut Vec<(State, usize)>, state: State| {
            let state = this.resolve(state);
            if index_of[state as usize] == NONE {
                index_of[state as usize] = this.code.len() as u32;
                queue.push((state, this.code.len()));
                this.code.push(Instruction::default());
            }
            jump(index_of[state as usize] as u16)
        };
        if let [only] = nfa.starts[..] {
            index(self, &mut queue, only);
        } else {
            self.code.push(Instruction::default());
            let choices = nfa.starts.iter().map_vec(|&start| index(self, &mut queue, start));
            self.choose(0, &choices);
        }
        while let Some((state, at)) = queue.pop() {
            let mut choices = Vec::new();
            if nfa.tags[state as usize] != 0 {
                choices.push(Instruction { operation: MATCH, ..Default::default() });
            }
            let mut letter = first_letter.items[state as usize] as usize;
            for m in &nfa.moves[state as usize] {
                let mut this = index(self, &mut queue, m.to);
                match (&m.label, self.source.note(state)) {
                    (Label::Symbols(_), note) => {
                        this = self.read(letter, note, this.next)?;
                        letter += 1;
                    }
                    (Label::Look(look), _) => {
                        (this.operation, this.argument) =
                            (LOOK, number_in(&mut self.looks, look) as u16);
                    }
                    (Label::Question(question), _) => {
                        let number = self.alphabet.questions.iter().position(|own| own == question);
                        (this.operation, this.argument) = (ASK, number.unwrap_or(0) as u16);
                    }
                    (_, Note::Slot(slot)) => {
                        SIMULATION_STATES.check(slot as usize)?;
                        (this.operation, this.argument) = (SAVE, slot as u16);
                    }
                    _ => {}
                }
                choices.push(this);
            }
            self.choose(at, &choices);
            SIMULATION_STATES.check(self.code.len())?;
        }
        Ok(())
    }

    fn read(&mut self, letter: usize, note: Note, next: u16) -> Result<Instruction> {
        let mut set: Set = [0; 8];
        for &class in self.alphabet.partition.classes_of(letter) {
            set[class as usize / 32] |= 1 << (class % 32);
        }
        let symbol = Instruction {
            operation: SYMBOL,
            argument: self.sets.sequence(&set) as u16,
            next,
            ..Default::default()
        };
        let Note::Count { min, max, greedy } = note else { return Ok(symbol) };
        SIMULATION_STATES.check(max.unwrap_or(min) as usize)?;
        let (operation, max) =
            (if greedy { GREEDY } else { LAZY }, max.map_or(UNBOUNDED, |max| max as u16));
        Ok(Instruction { operation, min: min as u16, max, ..symbol })
    }

    /// Makes the instruction `at` try each choice in turn. Halving the choices lets the guards
    /// rule out many at once.
    fn choose(&mut self, at: usize, choices: &[Instruction]) {
        self.code[at] = match choices {
            [] => Instruction {
                operation: SYMBOL,
                argument: self.sets.sequence(&[0; 8]) as u16,
                ..Default::default()
            },
            [only] => *only,
            _ => {
                let (first, second) = choices.split_at(choices.len() / 2);
                let mut entry = |half: &[Instruction]| match half {
                    [only] if only.operation == SPLIT => only.next,
                    _ => {
                        self.code.push(Instruction::default());
                        let at = self.code.len() - 1;
                        self.choose(at, half);
                        at as u16
                    }
                };
                let (next, other) = (entry(first), entry(second));
                Instruction { other, ..jump(next) }
            }
        };
    }

    fn add_guards(&mut self) {
        let mut marks = Marks::new(self.code.len());
        let mut firsts: Vec<Option<Set>> = vec![None; self.code.len()];
        for index in 0..self.code.len() {
            firsts[index] = Some(self.first_classes(index, &firsts, &mut marks));
        }
        for index in 0..self.code.len() {
            let this = self.code[index];
            let mut number = |index: u16| {
                self.sets.sequence(&firsts[usize::from(index)].unwrap_or([u32::MAX; 8])) as u16
            };
            self.code[index] = match this.operation {
                SPLIT => {
                    Instruction { guard: number(this.next), argument: number(this.other), ..this }
                }
                GREEDY | LAZY => Instruction { guard: number(this.next), ..this },
                _ => this,
            };
        }
    }

    /// The classes that can come next on a path from an instruction: all, if it can accept first.
    fn first_classes(&self, index: usize, known: &[Option<Set>], marks: &mut Marks) -> Set {
        let (mut set, mut stack, mut effort) = ([0; 8], vec![index as u16], GUARD_EFFORT);
        marks.clear();
        while let Some(index) = stack.pop() {
            let this = self.code[usize::from(index)];
            let mut add =
                |more: &[u32]| set.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
            match (this.operation, known[usize::from(index)]) {
                _ if !marks.insert(index.into()) => {}
                (_, Some(known)) => add(&known),
                (LOOK, _) => add(&self.passing(
                    this.argument,
                    known[usize::from(this.next)].unwrap_or([u32::MAX; 8]),
                )),
                _ if this.operation == MATCH || effort == 0 => return [u32::MAX; 8],
                (SYMBOL | GREEDY | LAZY, _) => {
                    add(self.sets.get(this.argument.into()));
                    if this.operation != SYMBOL && this.min == 0 {
                        stack.push(this.next);
                    }
                }
                _ => {
                    effort -= 1;
                    stack.extend_from_slice(&successors(&this));
                }
            }
        }
        set
    }

    /// Those of some classes before which a look can hold.
    fn passing(&self, look: u16, mut set: Set) -> Set {
        let look = self.looks[usize::from(look)];
        for &(side, ref classes) in &self.alphabet.sides {
            let may_hold = match look {
                Look::Beside(own) => own.sense.is_behind || look.holds(side, side),
                // Over bytes, those of `UnicodeWord` can be of any kind.
                _ => {
                    side.kind == Kind::UnicodeWord
                        || Kind::ALL.iter().any(|&before| look.may_hold(before, side.kind))
                }
            };
            if !may_hold {
                classes.iter().for_each(|&class| set[class as usize / 32] &= !(1 << (class % 32)));
            }
        }
        set
    }

    /// An instruction is endless unless all its successors are not: a sort from the end.
    fn mark_endless(&mut self) {
        let mut sources: Vec<Vec<usize>> = vec![Vec::new(); self.code.len()];
        let (mut waiting, mut ready) = (Vec::new(), Vec::new());
        for (index, this) in self.code.iter_mut().enumerate() {
            let loops = matches!(this.operation, GREEDY | LAZY) && this.max == UNBOUNDED;
            let successors = successors(this);
            successors.iter().for_each(|&next| sources[usize::from(next)].push(index));
            waiting.push(successors.len() + usize::from(loops));
            if successors.is_empty() {
                ready.push(index);
            }
            this.endless = true;
        }
        while let Some(index) = ready.pop() {
            self.code[index].endless = false;
            for &source in &sources[index] {
                waiting[source] -= 1;
                ready.extend((waiting[source] == 0).then_some(source));
            }
        }
    }
}

/// Puts each instruction after those that it leads to, except in a loop. Gives the new place of the first.
fn sort(code: &mut Vec<Instruction>) -> u16 {
    let (mut place, mut order) = (filled(NONE, code.len()), Vec::new());
    let mut stack = vec![(0, false)];
    while let Some((index, is_done)) = stack.pop() {
        if is_done {
            place[index] = order.len() as u32;
            order.push(code[index]);
        } else if place[index] == NONE {
            place[index] = 0;
            stack.push((index, true));
            successors(&code[index]).iter().map(|&next| (next.into(), false)).push_to(&mut stack);
        }
    }
    for this in &mut order {
        (this.next, this.other) =
            (place[usize::from(this.next)] as u16, place[usize::from(this.other)] as u16);
    }
    *code = order;
    place[0] as u16
}

/// Gives each count of a repetition a state, and returns the number of all states.
fn number_counts(code: &mut [Instruction]) -> Result<usize> {
    let mut states = code.len();
    for this in code.iter_mut().filter(|this| matches!(this.operation, GREEDY | LAZY)) {
        this.other = states as u16 - 1;
        states += usize::from(if this.max == UNBOUNDED { this.min } else { this.max });
        SIMULATION_STATES.check(states)?;
    }
    Ok(states)
}

/// A split whose two ways are one.
fn jump(next: u16) -> Instruction {
    Instruction { operation: SPLIT, next, other: next, ..Default::default() }
}

fn successors(this: &Instruction) -> Vec<u16> {
    match this.operation {
        MATCH => Vec::new(),
        SPLIT => vec![this.next, this.other],
        _ => vec![this.next],
    }
}
